"""The GIS file formats that are read. A new one is a module and an entry in `FORMATS`."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.formats import gdal, geojson, gml, kml, mapinfo, parquet, shapefile
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer
from fuzzyflow_geo.paths import main_file

GDB_CATALOGUE = "a00000001.gdbtable"
_XML = rb"(?:\xef\xbb\xbf)?\s*(?=<)"


@dataclass(frozen=True)
class Format:
    """How to know a format, and how to list its layers.

    Attributes
    ----------
    signature
        How its files begin, whatever they are called.
    needs_signature
        The suffix alone is not enough, as GDAL would take the file for whatever it looks like.
    shared_suffixes, holds_data
        Suffixes that other kinds of file have too, and how to tell by the first bytes. In an
        archive, the other kinds are passed over.
    dimensions_from_head
        For a format with one layer, so that an archive need not be unpacked to list it.
    gives_way
        In an archive, a file of the same name in a format listed earlier is read in its place.
    """

    title: str
    suffixes: tuple[str, ...]
    list_layers: Callable[[StoredFile], list[StoredLayer]]
    signature: bytes | None = None
    needs_signature: bool = False
    shared_suffixes: tuple[str, ...] = ()
    holds_data: Callable[[bytes], bool] = bool
    dimensions_from_head: Callable[[bytes], frozenset[int] | None] | None = None
    gives_way: bool = False


FORMATS = (
    Format(
        "a shapefile",
        (".shp",),
        shapefile.list_layers,
        dimensions_from_head=shapefile.declared_dimensions,
    ),
    Format(
        "GeoPackage", (".gpkg",), gdal.list_geopackage, rb"SQLite format 3\0", needs_signature=True
    ),
    Format("FlatGeobuf", (".fgb",), gdal.list_layers, rb"fgb\x03fgb.{0,4}\0", needs_signature=True),
    Format(
        "GeoParquet",
        (".parquet", ".geoparquet"),
        parquet.list_layers,
        b"PAR1",
        needs_signature=True,
    ),
    Format(
        "GeoJSON, Esri JSON, TopoJSON",
        (".geojson", ".json", ".geojsonl", ".geojsons", ".esrijson", ".topojson"),
        geojson.list_layers,
        rb"\s*\{",
        shared_suffixes=(".json",),
        holds_data=geojson.mentions_features,
    ),
    Format("KML", (".kml",), kml.list_layers, _XML + b".*<kml"),
    Format(
        "MapInfo TAB or MIF",
        (".tab", ".mif"),
        mapinfo.list_layers,
        shared_suffixes=(".tab",),
        holds_data=mapinfo.has_features,
        gives_way=True,
    ),
    Format(
        "GML",
        (".gml", ".xml"),
        gml.list_layers,
        _XML + rb".*opengis\.net/gml",
        shared_suffixes=(".xml",),
        holds_data=gml.has_features,
        gives_way=True,
    ),
)
TITLES = f"{', '.join(kind.title for kind in FORMATS)} or a File Geodatabase"
_BY_SUFFIX = {suffix: kind for kind in FORMATS for suffix in kind.suffixes}


def is_archive(file: StoredFile) -> bool:
    """Say whether a file is a zip archive, or is called one."""
    if file.path.is_dir() or file.path.suffix.lower() == ".shp":
        return False
    head = file.head()
    return head.startswith(b"PK") or (file.path.suffix.lower() == ".zip" and not _signed(head))


def packed_format(suffix: str, namesakes: Collection[str]) -> Format | None:
    """The format in which to read a file of an archive, given the suffixes of its namesakes."""
    kind = _BY_SUFFIX.get(suffix)
    if kind and kind.gives_way and suffix != next(one for one in _BY_SUFFIX if one in namesakes):
        return None
    return kind


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return the layers of a file or a File Geodatabase."""
    path, source, suffix = file.path, file.source, file.path.suffix.lower()
    if path.is_dir():
        if not (path / GDB_CATALOGUE).is_file():
            raise InputError(f"{source} is not a whole File Geodatabase. Copy the folder again.")
        return gdal.list_layers(file)
    named = _BY_SUFFIX.get(suffix)
    if path.parent.suffix.lower() == ".gdb" and not named:
        raise InputError(f"{source} is part of a File Geodatabase. Give {path.parent} instead.")
    if is_archive(file):
        raise InputError(f"{source} is an archive within an archive. Unpack it first.")
    # A file that has side files is known by its name.
    kind = None if named and not named.signature else _signed(file.head())
    if kind is None and named and not named.needs_signature:
        kind = named
    if (main := main_file(path)) and (kind is None or main.exists()):
        raise InputError(f"{source} is one part of a set of files. Give {main.name} instead.")
    if kind is not None:
        return kind.list_layers(file)
    if named or suffix == ".kmz":
        raise gdal.damaged(source, f"it does not begin as a {suffix} file does")
    raise InputError(f"{source} is not in a format that is read. Export it as {TITLES}.")


def _signed(head: bytes) -> Format | None:
    signed = (kind for kind in FORMATS if kind.signature and re.match(kind.signature, head, re.S))
    return next(signed, None)
