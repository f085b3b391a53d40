"""GeoJSON, handed to GDAL only as UTF-8 and with nothing in it that GDAL would fetch."""

import json
import re
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import pyproj

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.crs import in_degree_range
from fuzzyflow_geo.io.gis.formats import gdal
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredLayer
from fuzzyflow_geo.io.text.decoding import decode_text
from fuzzyflow_geo.network.layer import Layer, Note

_TYPE_NAMES = {POINTS: 'Point"', LINES: 'LineString"', AREAS: 'Polygon"'}
# GDAL's parser ignores letter case, and takes single quotes and comments.
_CRS_MEMBER = re.compile(r"""["'][cC][rR][sS](?:\\u0000[^"']*)?["']\s*(?:(?=/)|:\s*(?=[{/]))""")
_ESCAPED_LETTER = re.compile(r"\\\\|\\u00([46][1-9a-fA-F]|[57][0-9aA])")


def list_layers(path: Path, source: str, scratch: Path, encoding: str | None) -> list[StoredLayer]:
    """Return the file's one layer, telling its geometry types without parsing it."""
    limits.check_file(path, max_bytes=limits.MAX_GEOJSON_BYTES)
    text, notes = decode_text(path.read_bytes(), source, encoding=encoding)
    if not re.match(r"[\s\x1e]*\{", text):
        raise InputError(f"{source} is not GeoJSON. Export the layer again as GeoJSON.")
    declared = frozenset(kind for kind, word in _TYPE_NAMES.items() if word in text)
    return [StoredLayer(path.stem, partial(_read, text, notes, source, scratch), declared)]


def _read(text: str, notes: tuple[Note, ...], source: str, scratch: Path) -> Layer:
    text, stated, linked = _take_crs(text.strip().rstrip("\x1a"), source)
    if re.match(r"\s*\x1e|\s*\{[^\n]*\}\s*\n\s*\{", text):
        # GDAL would skip the broken lines of a sequence; as a collection it is checked whole.
        lines = (line.strip("\x1e \t\r") for line in text.split("\n"))
        text = f'{{"type": "FeatureCollection", "features": [{",".join(filter(None, lines))}]}}'
    copy = Path(tempfile.mkdtemp(dir=scratch), "copy.geojson")
    copy.write_bytes(text.encode())
    try:
        layer = gdal.read_layer(f"GeoJSON:{copy}", source)
    except InputError as error:
        raise _explain(text, source) or error from None
    frame = layer.frame
    # GDAL passes over a feature with a misspelt type without a word.
    if text.count('"geometry"') != len(frame):
        _check_features(text, len(frame), source)
    if stated is not None:
        frame = frame.set_crs(stated, allow_override=True)
    elif linked or not in_degree_range(frame):
        # GDAL reports the standard's WGS 84 even where the file is plainly in something else.
        frame = frame.set_crs(None, allow_override=True)
    else:
        frame = frame.set_crs("EPSG:4326", allow_override=True)
    return replace(layer, frame=frame, notes=notes + layer.notes)


def _take_crs(text: str, source: str) -> tuple[str, pyproj.CRS | None, bool]:
    """Remove the "crs" members, as GDAL downloads those that are links.

    Also return the CRS that they name, and whether there was one that names nothing known.
    """
    if re.search(r"\\u00[4-7]", text):
        text = _ESCAPED_LETTER.sub(lambda m: chr(int(m[1], 16)) if m[1] else m[0], text)
    pieces, labels, done = [], set(), 0
    for match in _CRS_MEMBER.finditer(text):
        if match.start() < done:
            continue
        try:
            member, end = json.JSONDecoder().raw_decode(text, match.end())
        except (ValueError, RecursionError):
            raise _explain(text, source) or gdal.damaged(source, "its crs is unreadable") from None
        pieces += [text[done : match.end()], "null"]
        done = end
        if isinstance(details := member.get("properties"), dict):
            labels.add(str(details.get("name") or details.get("code") or details.get("href")))
    found = {_known_crs(label) for label in labels}
    if len(found) > 1:
        raise InputError(f"{source} mixes coordinate systems. Export it again in a single one.")
    crs = next(iter(found), None)
    return "".join([*pieces, text[done:]]), crs, bool(labels) and crs is None


def _known_crs(label: str) -> pyproj.CRS | None:
    if label.upper().endswith("CRS84"):
        return pyproj.CRS("EPSG:4326")
    code = re.search(r"(?i)epsg(?::[\d.]*:|/0/|[:/])(\d+)", label)
    try:
        return pyproj.CRS(f"EPSG:{code[1]}" if code else label)
    except pyproj.exceptions.CRSError:
        return None


def _check_features(text: str, count: int, source: str) -> None:
    try:
        features = json.loads(text, strict=False).get("features")
    except (ValueError, RecursionError):
        raise _explain(text, source) or gdal.damaged(source, "it is not valid JSON") from None
    if isinstance(features, list) and len(features) > count:
        types = [entry.get("type") if isinstance(entry, dict) else None for entry in features]
        first = next((number for number, kind in enumerate(types) if kind != "Feature"), count)
        raise InputError(
            f'{source}, feature {first}: its "type" is not "Feature". Correct it, '
            "or export the layer again."
        )


def _explain(text: str, source: str) -> InputError | None:
    """Python's parser names the line where GDAL's does not."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        return gdal.damaged(source, f"line {error.lineno}, column {error.colno}: {error.msg}")
    except (ValueError, RecursionError):
        return None
    if document.get("type") in ("FeatureCollection", "Feature"):
        return None
    return InputError(f"{source} is JSON but not GeoJSON. Export the layer as GeoJSON.")
