"""Recognising and opening OpenStreetMap files."""

from __future__ import annotations

import bz2
import gzip
import json
import os
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.limits import GIGABYTE, MEGABYTE, check_file, describe_bytes
from fuzzyflow_geo.io.osm.extract import Extract
from fuzzyflow_geo.io.osm.layers import Locator, build_layers, build_stations
from fuzzyflow_geo.io.osm.osm_xml import read_xml
from fuzzyflow_geo.io.osm.overpass import add_reply
from fuzzyflow_geo.io.osm.pbf import Built, read_pbf
from fuzzyflow_geo.io.osm.selection import TrackFilter
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import typed_path

MAX_XML_BYTES = GIGABYTE
#: XML packs about tenfold, so a larger archive would pass the limit above, only later.
MAX_PACKED_BYTES = 100 * MEGABYTE
MAX_JSON_BYTES = 300 * MEGABYTE

_SUFFIXES = (".osm", ".osm.gz", ".osm.bz2", ".pbf")
_HEAD_BYTES = 4096
_GZIP, _BZIP2 = b"\x1f\x8b", b"BZh"
_TELLING_KEY = re.compile(rb'"(osm3s|elements|features|type)"\s*:')


def is_osm_file(path: str | os.PathLike[str]) -> bool:
    """Tell an OpenStreetMap file by its name, and Overpass JSON by its first bytes."""
    path = typed_path(path)
    name = path.name.lower()
    if name.endswith(_SUFFIXES):
        return True
    if path.suffix.lower() not in (".json", ".geojson", ".xml", "") or not path.is_file():
        return False
    try:
        head = _head(path)
    except OSError:
        return False
    if not _is_json(head):
        return re.search(rb"<osm[\s>]", head) is not None
    # GeoJSON from overpass-turbo names Overpass too, but its "type" or "features" comes first.
    key = _TELLING_KEY.search(head)
    return key is not None and key[1] in (b"osm3s", b"elements")


def read_osm_file(path: str | os.PathLike[str], tracks: TrackFilter) -> tuple[Layer, Layer]:
    """Return the chosen lines, one for each way, and their stations, of which there may be none."""
    return _read(path, lambda extract, locate: build_layers(extract, tracks, locate))


def read_osm_stations(path: str | os.PathLike[str], tracks: TrackFilter) -> Layer:
    """Return the stations of a file that need hold no lines."""
    return _read(path, lambda extract, locate: build_stations(extract, tracks, locate))


def _read(path: str | os.PathLike[str], build: Callable[[Extract, Locator], Built]) -> Built:
    path = check_file(path)
    try:
        head = _head(path)
        if path.suffix.lower() == ".pbf" or b"OSMHeader" in head[:20]:
            return read_pbf(path, build)
        extract = _read_json(path) if _is_json(head) else read_xml(_chunks(path, head), path.name)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            f"{path.name} is cut short or damaged ({error}). Download it again."
        ) from error
    return build(extract, extract.locate)


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _is_json(head: bytes) -> bool:
    return head.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{")


def _read_json(path: Path) -> Extract:
    _check_size(path, path.stat().st_size, MAX_JSON_BYTES, "Overpass JSON")
    try:
        reply = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path.name} is cut short or is not valid JSON ({error}). Download it again."
        ) from error
    extract = Extract(path.name)
    add_reply(extract, reply)
    return extract


def _chunks(path: Path, head: bytes) -> Iterator[bytes]:
    """Yield the XML. Content decides how, as browsers unpack downloads and keep their names."""
    size = path.stat().st_size
    if head.startswith((_GZIP, _BZIP2)):
        _check_size(path, size, MAX_PACKED_BYTES, "packed XML")
        opener = gzip.open if head.startswith(_GZIP) else bz2.open
        # No archive states a size that can be trusted, and unpacking is far quicker than parsing.
        size = 0
        with opener(path, "rb") as file:
            while chunk := file.read(MEGABYTE):
                size += len(chunk)
                _check_size(path, size, MAX_XML_BYTES, "XML once unpacked")
        with opener(path, "rb") as file:
            yield from iter(lambda: file.read(MEGABYTE), b"")
    else:
        _check_size(path, size, MAX_XML_BYTES, "XML")
        with path.open("rb") as plain:
            yield from iter(lambda: plain.read(MEGABYTE), b"")


def _check_size(path: Path, size: int, limit: int, form: str) -> None:
    if size > limit:
        raise InputError(
            f"{path.name} is over the limit of {describe_bytes(limit)} for {form}. Use a .osm.pbf "
            "extract of the region, or keep only the railway with "
            "'osmium tags-filter FILE railway public_transport -o rail.osm.pbf'."
        )
