"""Shapefiles: checking that the set is whole, and decoding its text."""

import shutil
import struct
from functools import partial
from pathlib import Path

import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats import gdal
from fuzzyflow_geo.io.gis.formats.legacy_text import EVERY_BYTE, decode_cells
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredFile, StoredLayer
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import side_files
from fuzzyflow_geo.phrases import counted

HEADER_BYTES = 100
_MAGIC = b"\x00\x00\x27\x0a"
# The code page byte of a .dbf header. 0x57 means only "this computer's", so it is not here.
_DBF_CODE_PAGES = {
    0x02: "cp850", 0x03: "cp1252", 0x13: "cp932", 0x26: "cp866", 0x4D: "gbk", 0x4E: "cp949",
    0x4F: "cp950", 0x50: "cp874", 0x58: "cp1252", 0x64: "cp852", 0x65: "cp866", 0x78: "cp950",
    0x79: "cp949", 0x7A: "gbk", 0x7B: "cp932", 0x7C: "cp874", 0x7D: "cp1255", 0x7E: "cp1256",
    0xC8: "cp1250", 0xC9: "cp1251", 0xCA: "cp1254", 0xCB: "cp1253", 0xCC: "cp1257",
}  # fmt: skip


def declared_dimensions(header: bytes) -> frozenset[int] | None:
    """Tell points, lines and areas apart by the header of a .shp file."""
    if len(header) < HEADER_BYTES or not header.startswith(_MAGIC):
        return None
    dimension = {1: POINTS, 8: POINTS, 3: LINES, 5: AREAS}.get(header[32] % 10)
    return None if dimension is None else frozenset({dimension})


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return the file's one layer."""
    return [StoredLayer(file.path.stem, partial(_read, file), declared_dimensions(file.head()))]


def _read(stored: StoredFile) -> Layer:
    """Read a shapefile whose .shp, .shx and .dbf are whole and agree."""
    path, source = stored.path, stored.source
    parts = {".shp": path, **side_files(path)}
    _check_length(path, source)
    for suffix in (".shx", ".dbf"):
        if suffix not in parts:
            raise InputError(
                f"{source}: its {suffix} file is missing. A shapefile is a set of files; "
                "copy the .shp, .shx, .dbf, .prj and .cpg together."
            )
    count = (_check_length(parts[".shx"], f"{source}: its .shx file") - HEADER_BYTES) // 8
    limits.check_count(source, count, limits.MAX_FEATURES, "features")
    declared = _check_table(parts[".dbf"], count, source)
    if ".cpg" in parts:
        declared = parts[".cpg"].read_bytes()[:100].decode("ascii", "ignore").strip() or declared
    spelt_plainly = all(
        file.stem == path.stem and file.suffix in (suffix, suffix.upper())
        for suffix, file in parts.items()
    )
    # pyogrio fails on a .prj file that names its system in a legacy code page.
    projection = parts[".prj"].read_bytes() if ".prj" in parts else b""
    if not (spelt_plainly and projection.isascii() and gdal.is_plain_path(path)):
        path = stored.place_for_copy(".shp")
        for suffix, file in parts.items():
            shutil.copyfile(file, path.with_suffix(suffix))
        path.with_suffix(".prj").write_text(projection.decode("ascii", "ignore").replace("\0", ""))
    layer = gdal.read_layer(str(path.absolute()), source, encoding=EVERY_BYTE)
    kinds = shapely.get_dimensions(layer.frame.geometry.to_numpy())
    if len(set(kinds[kinds >= 0].tolist())) > 1:
        raise gdal.damaged(source, "its shapes are of several kinds")
    if deleted := count - len(layer.frame):
        text = f"left out {counted(deleted, 'feature')} marked as deleted in the .dbf file."
        layer = layer.noting(text, warning=True)
    return decode_cells(layer, stored.encoding, declared)


def _check_length(path: Path, label: str) -> int:
    with path.open("rb") as stream:
        header = stream.read(HEADER_BYTES)
    if not header.startswith(_MAGIC):
        raise InputError(f"{label} is not in shapefile format. Copy or export it again.")
    size = path.stat().st_size
    stated = max(HEADER_BYTES, 2 * int.from_bytes(header[24:28]))
    if size < stated:
        raise gdal.damaged(label, f"it has {size:,} of {stated:,} bytes")
    return stated


def _check_table(path: Path, count: int, source: str) -> str | None:
    """Check the .dbf file and return the code page that its header names."""
    label = f"{source}: its .dbf file"
    with path.open("rb") as stream:
        header = stream.read(32)
    if len(header) < 32:
        raise gdal.damaged(label, "it has no header")
    records, header_bytes, record_bytes = struct.unpack_from("<IHH", header, 4)
    size, stated = path.stat().st_size, header_bytes + records * record_bytes
    if size < stated:
        raise gdal.damaged(label, f"it has {size:,} of {stated:,} bytes")
    if records != count:
        raise InputError(
            f"{label} has {counted(records, 'row')} for {counted(count, 'shape')}, so they do "
            "not belong together. Export the shapefile again."
        )
    return _DBF_CODE_PAGES.get(header[29])
