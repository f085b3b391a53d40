"""GeoJSON and Esri JSON, handed to GDAL only as UTF-8 and with nothing that it would fetch."""

import json
import re
from dataclasses import replace
from functools import partial
from typing import Any

import pyproj

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.crs import in_degree_range
from fuzzyflow_geo.io.gis.formats import esri_paths, gdal, topojson
from fuzzyflow_geo.io.gis.formats.paging import paging_notes
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredFile, StoredLayer
from fuzzyflow_geo.network.layer import Layer, Note

_TYPE_NAMES = {POINTS: 'Point"', LINES: 'LineString"', AREAS: 'Polygon"'}
_COLLECTION = re.compile(r'"type"\s*:\s*"FeatureCollection"')
_TOPOLOGY = re.compile(r'"type"\s*:\s*"Topology"')
_ESRI_FEATURE = re.compile(
    r'"geometry"\s*:\s*\{[^{}]{0,200}?"(?:paths|curvePaths|rings|points|x)"\s*:'
)
_ESRI_TYPE = re.compile(r'"geometryType"\s*:\s*"esriGeometry')
# GDAL's parser ignores letter case, and takes single quotes and comments.
_CRS_MEMBER = re.compile(r"""["'][cC][rR][sS](?:\\u0000[^"']*)?["']\s*(?:(?=/)|:\s*(?=[{/]))""")
_ESCAPED_LETTER = re.compile(r"\\\\|\\u00([46][1-9a-fA-F]|[57][0-9aA])")


def mentions_features(head: bytes) -> bool:
    """Tell data from the metadata that portals pack beside it."""
    return re.search(rb'"Feature|"Topology"|"paths"|"attributes"\s*:[^[]*"x"', head) is not None


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return the layers of any kind of JSON, telling GeoJSON's types without parsing it."""
    text, notes = file.text(limits.MAX_GEOJSON_BYTES)
    if not re.match(r"[\s\x1e]*\{", text):
        raise InputError(f"{file.source} is not GeoJSON. Export the layer again as GeoJSON.")
    notes += paging_notes(text, file.source)
    if not _COLLECTION.search(text):
        if _TOPOLOGY.search(text) and '"objects"' in text:
            return _topology_layers(text, notes, file)
        if '"features"' in text and (_ESRI_TYPE.search(text) or _ESRI_FEATURE.search(text)):
            return [StoredLayer(file.path.stem, partial(_read_esri, text, notes, file))]
    return [_stored(file.path.stem, text, notes, file)]


def _stored(name: str, text: str, notes: tuple[Note, ...], file: StoredFile) -> StoredLayer:
    declared = frozenset(kind for kind, word in _TYPE_NAMES.items() if word in text)
    return StoredLayer(name, partial(_read, text, notes, file), declared)


def _topology_layers(text: str, notes: tuple[Note, ...], file: StoredFile) -> list[StoredLayer]:
    collections = topojson.as_geojson(_parsed(text, file.source), file.source)
    label = "{}" if len(collections) == 1 else "{}, layer {}"
    return [
        _stored(name, collection, notes, replace(file, source=label.format(file.source, name)))
        for name, collection in collections.items()
    ]


def _read_esri(text: str, notes: tuple[Note, ...], file: StoredFile) -> Layer:
    document = _parsed(text, file.source)
    features = document.get("features")
    if isinstance(features, list) and esri_paths.needs_plain_paths(text):
        esri_paths.make_paths_plain(features)
        text = json.dumps(document | {"hasZ": False, "hasM": False})
    layer = _through_gdal("ESRIJSON", text, file)
    # GDAL would pass over a feature that it cannot parse.
    if not isinstance(features, list) or len(features) != len(layer.frame):
        raise gdal.damaged(file.source, "its features are not one list that can be read")
    return replace(layer, notes=notes + layer.notes)


def _through_gdal(driver: str, text: str, file: StoredFile) -> Layer:
    copy = file.place_for_copy(".json")
    copy.write_bytes(text.encode())
    try:
        return gdal.read_layer(f"{driver}:{copy}", file.source)
    except InputError as error:
        document = _parsed(text, file.source)
        if "features" in document or document.get("type") == "Feature":
            raise error from None
    if isinstance(reply := document.get("error"), dict):
        raise InputError(
            f"{file.source} holds a server's error ({str(reply.get('message'))[:200]}) and no "
            "features. Download it again."
        )
    raise InputError(f"{file.source} is JSON but not GeoJSON. Export the layer as GeoJSON.")


def _read(text: str, notes: tuple[Note, ...], file: StoredFile) -> Layer:
    source = file.source
    text, stated, linked = _take_crs(text.strip().rstrip("\x1a"), source)
    if re.match(r"\s*\x1e|\s*\{[^\n]*\}\s*\n\s*\{", text):
        # GDAL would skip the broken lines of a sequence; as a collection it is checked whole.
        lines = (line.strip("\x1e \t\r") for line in text.split("\n"))
        text = f'{{"type": "FeatureCollection", "features": [{",".join(filter(None, lines))}]}}'
    layer = _through_gdal("GeoJSON", text, file)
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
            _parsed(text, source)
            raise gdal.damaged(source, "its crs is unreadable") from None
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
    features = _parsed(text, source).get("features")
    if isinstance(features, list) and len(features) > count:
        types = [entry.get("type") if isinstance(entry, dict) else None for entry in features]
        first = next((number for number, kind in enumerate(types) if kind != "Feature"), count)
        raise InputError(
            f'{source}, feature {first}: its "type" is not "Feature". Correct it, '
            "or export the layer again."
        )


def _parsed(text: str, source: str) -> dict[str, Any]:
    """Python's parser names the line where GDAL's does not."""
    try:
        return dict(json.loads(text, strict=False))
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno}, column {error.colno}: {error.msg}"
    except RecursionError:
        cause = "it nests too deeply"
    except ValueError:
        cause = "it is not valid JSON"
    raise gdal.damaged(source, cause)
