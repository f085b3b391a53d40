"""Finding the layers of a file, a File Geodatabase or a zip archive."""

import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats import gdal, geojson, kml, parquet, shapefile
from fuzzyflow_geo.io.gis.formats.stored import StoredLayer
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import SHAPEFILE_SIDECARS, typed_path

FORMATS = "a shapefile, GeoPackage, GeoJSON, FlatGeobuf, KML, File Geodatabase or GeoParquet"
_GEOJSON = (".geojson", ".json", ".geojsonl", ".geojsons")
_SINGLE_FILES = (".gpkg", ".fgb", ".kml", ".parquet", ".geoparquet", *_GEOJSON)
_GDB_CATALOGUE = "a00000001.gdbtable"


@contextmanager
def open_layers(
    source: str | os.PathLike[str], encoding: str | None
) -> Iterator[list[StoredLayer]]:
    """Yield the layers of a source. They can be read until the block ends."""
    path = typed_path(source)
    try:
        if not (path.suffix.lower() == ".gdb" and path.is_dir()):
            path = limits.check_file(source)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            yield _list_layers(path, path.name, Path(scratch), encoding)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error}). Check the permissions and the free disk space."
        ) from None


def _list_layers(path: Path, source: str, scratch: Path, encoding: str | None) -> list[StoredLayer]:
    suffix = path.suffix.lower()
    if path.is_dir():
        if not (path / _GDB_CATALOGUE).is_file():
            raise InputError(f"{source} is not a whole File Geodatabase. Copy the folder again.")
        return gdal.list_layers(path, source, scratch)
    if suffix in SHAPEFILE_SIDECARS:
        raise InputError(f"{source} is one part of a shapefile. Give {path.stem}.shp instead.")
    if path.parent.suffix.lower() == ".gdb" and suffix not in _SINGLE_FILES:
        raise InputError(f"{source} is part of a File Geodatabase. Give {path.parent} instead.")
    with path.open("rb") as stream:
        head = stream.read(1024)
    if suffix == ".shp":
        read = partial(shapefile.read_shapefile, path, source, scratch, encoding)
        return [StoredLayer(path.stem, read, shapefile.declared_dimensions(head))]
    if head.startswith(b"SQLite format 3\0") and (suffix == ".gpkg" or head[68:70] == b"GP"):
        _check_database_length(path, head, source)
        return gdal.list_layers(path, source, scratch)
    if head.startswith(b"fgb\x03fgb") and b"\0" in head[:12]:
        return gdal.list_layers(path, source, scratch)
    if head.startswith(b"PAR1"):
        return parquet.list_layers(path, source)
    if head.startswith(b"PK") or suffix == ".zip":
        if scratch in path.parents:
            raise InputError(f"{source} is an archive within an archive. Unpack it first.")
        return _list_archive(path, scratch, encoding)
    if suffix in _GEOJSON or head.lstrip().startswith(b"{"):
        return geojson.list_layers(path, source, scratch, encoding)
    if suffix == ".kml" or b"<kml" in head:
        return kml.list_layers(path, source, encoding)
    if suffix in (*_SINGLE_FILES, ".kmz"):
        raise gdal.damaged(source, f"it does not begin as a {suffix} file does")
    raise InputError(f"{source} is not in a format that is read. Export it as {FORMATS}.")


def _check_database_length(path: Path, head: bytes, source: str) -> None:
    page_bytes = int.from_bytes(head[16:18])
    stated = (65536 if page_bytes == 1 else page_bytes) * int.from_bytes(head[28:32])
    size = path.stat().st_size
    # While another program has it open, the newest pages may lie in a file beside it.
    if size < stated and not Path(f"{path}-wal").exists():
        raise gdal.damaged(source, f"it has {size:,} of {stated:,} bytes")


def _list_archive(path: Path, scratch: Path, encoding: str | None) -> list[StoredLayer]:
    members = {PurePosixPath(m.filename.replace("\\", "/")): m for m in limits.check_archive(path)}
    members = {
        name: member
        for name, member in members.items()
        if not (member.is_dir() or "__MACOSX" in name.parts or name.name.startswith("."))
    }
    found: list[tuple[PurePosixPath, StoredLayer]] = []
    for name, member in members.items():
        suffix = name.suffix.lower()
        source = f"{path.name}/{name}"
        if suffix == ".shp":
            stem = str(name.with_suffix("")).casefold()
            parts = {
                f"layer{other.suffix.lower()}": part
                for other, part in members.items()
                if other.suffix.lower() in shapefile.PARTS and str(other)[:-4].casefold() == stem
            }
            with _opened(path) as archive, archive.open(member) as stream:
                declared = shapefile.declared_dimensions(stream.read(shapefile.HEADER_BYTES))
            read = partial(_read_zipped_shapefile, path, parts, source, scratch, encoding)
            layers = [StoredLayer(name.stem, read, declared)]
        elif name.name == _GDB_CATALOGUE:
            tables = {
                other.name: part
                for other, part in members.items()
                if other.parent == name.parent and other.name.replace(".", "").isalnum()
            }
            folder = _unpack(path, tables, scratch, suffix=".gdb")
            layers = _list_layers(folder, f"{path.name}/{name.parent}", scratch, encoding)
        elif suffix in _SINGLE_FILES:
            file = _unpack(path, {f"layer{suffix}": member}, scratch) / f"layer{suffix}"
            if suffix == ".json" and not _mentions_features(file):
                continue  # portals pack their metadata beside the data
            layers = _list_layers(file, source, scratch, encoding)
            for layer in layers:
                layer.name = name.stem if layer.name == file.stem else layer.name
        else:
            continue
        found += [(name, layer) for layer in layers]
    if not found:
        raise InputError(f"{path.name} holds no GIS layer. It should hold {FORMATS}.")
    names = [layer.name.casefold() for _, layer in found]
    for name, layer in found:
        if names.count(layer.name.casefold()) > 1:
            layer.name = str(name) if layer.name == name.stem else f"{name}/{layer.name}"
    return [layer for _, layer in found]


def _mentions_features(file: Path) -> bool:
    with file.open("rb") as stream:
        return b'"Feature' in stream.read(limits.MEGABYTE)


def _read_zipped_shapefile(
    path: Path, parts: dict[str, zipfile.ZipInfo], source: str, scratch: Path, encoding: str | None
) -> Layer:
    folder = _unpack(path, parts, scratch)
    return shapefile.read_shapefile(folder / "layer.shp", source, scratch, encoding)


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except NotImplementedError:
        raise InputError(
            f"{path.name} is compressed in a way that is not read. Unpack it first."
        ) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeError) as error:
        raise gdal.damaged(path.name, error) from None


def _unpack(
    path: Path, members: dict[str, zipfile.ZipInfo], scratch: Path, suffix: str = ""
) -> Path:
    """Unpack members under names of our choosing, so none can land outside the folder."""
    folder = Path(tempfile.mkdtemp(suffix, dir=scratch))
    with _opened(path) as archive:
        for name, member in members.items():
            with archive.open(member) as packed, (folder / name).open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked, limits.MEGABYTE)
    return folder
