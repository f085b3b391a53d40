"""Checking what GDAL wrote: it reports no failure that comes while it closes a file."""

from __future__ import annotations

import os
import sqlite3
import struct
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

_SHAPE_HEADER_BYTES = 100
_INDEX_ENTRY_BYTES = 8


def check_geojson(path: Path) -> None:
    """Raise OSError unless the collection is closed. GDAL writes each feature on one line."""
    _require(_tail(path, 16).replace(b"\r", b"").endswith(b"\n]\n}\n"), path)


def check_shapefile(path: Path, count: int) -> None:
    """Raise OSError unless each part is as long as its header says, and holds every feature."""
    for part in (path, path.with_suffix(".shx")):
        (words,) = struct.unpack(">I", _head(part, _SHAPE_HEADER_BYTES)[24:28])
        _require(part.stat().st_size == 2 * words, part)
    index, table = path.with_suffix(".shx"), path.with_suffix(".dbf")
    _require(index.stat().st_size == _SHAPE_HEADER_BYTES + count * _INDEX_ENTRY_BYTES, index)
    rows, header_bytes, row_bytes = struct.unpack("<IHH", _head(table, 12)[4:])
    _require(rows == count and table.stat().st_size > header_bytes + rows * row_bytes, table)
    _require(_head(path.with_suffix(".cpg"), 5) == b"UTF-8", path.with_suffix(".cpg"))
    if (crs := path.with_suffix(".prj")).exists():
        text = crs.read_bytes()
        _require(text.count(b"[") == text.count(b"]") > 0, crs)


def check_geopackage(path: Path, counts: Mapping[str, int]) -> None:
    """Raise OSError unless each layer has all its rows, and each with geometry its index."""
    try:
        with closing(sqlite3.connect(path)) as database:
            tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
            listed = dict(database.execute("SELECT table_name, data_type FROM gpkg_contents"))
            for name, count in counts.items():
                quoted = name.replace('"', '""')
                (rows,) = database.execute(f'SELECT count(*) FROM "{quoted}"').fetchone()
                indexed = listed.get(name) != "features" or f"rtree_{name}_geom" in tables
                _require(rows == count and name in listed and indexed, path)
    except sqlite3.Error:
        _require(False, path)


def _head(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        head = file.read(size)
    _require(len(head) == size, path)
    return head


def _tail(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - size, 0))
        return file.read()


def _require(is_whole: bool, path: Path) -> None:
    if not is_whole:
        raise OSError(f"only a part of {path.name} reached the disk")
