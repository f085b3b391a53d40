"""Lines, stations and areas from GIS files, tables, frames and databases.

Every layer returned has a CRS and only finite, non-empty, two-dimensional geometry.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import shapely
from geopandas import GeoDataFrame
from pandas import DataFrame

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis import geometries, layer_choice
from fuzzyflow_geo.io.gis.crs import settle_crs
from fuzzyflow_geo.io.gis.formats import containers
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredLayer
from fuzzyflow_geo.io.gis.layer_choice import FOR_AREAS, FOR_LINES, FOR_STATIONS, Purpose
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import TABLE_SUFFIXES
from fuzzyflow_geo.secrets import DatabaseAddress, guarded

Source: TypeAlias = "str | os.PathLike[str] | DataFrame | Dataset"

_CANDIDATES: dict[Purpose, Callable[[list[StoredLayer]], list[StoredLayer]]] = {
    FOR_LINES: layer_choice.line_candidates,
    FOR_STATIONS: layer_choice.station_candidates,
    FOR_AREAS: layer_choice.area_candidates,
}


@dataclass(frozen=True)
class Dataset:
    """An open source. A table or a frame has no `layers`."""

    given: Any
    label: str = ""
    layers: list[StoredLayer] | None = None
    encoding: str | None = None


@contextmanager
def opened(
    source: Source, encoding: str | None = None, near: shapely.Geometry | None = None
) -> Iterator[Dataset]:
    """Open a source once for several reads. A database may leave out lines not `near` a region."""
    source = guarded(source)
    if isinstance(source, Dataset):
        yield source
    elif isinstance(source, DatabaseAddress):
        from fuzzyflow_geo.io.postgis.tables import open_tables

        with open_tables(source, near) as tables:
            yield Dataset(source, str(source), tables)
    elif isinstance(source, str | os.PathLike) and not _is_table(source):
        with containers.open_file(source, encoding) as file:
            yield Dataset(source, file.source, containers.list_layers(file))
    else:
        yield Dataset(source, encoding=encoding)


def read_lines(source: Source, *, layer: str | None = None, crs: str | None = None) -> Layer:
    """Read LineStrings and MultiLineStrings. `crs` outranks the one that the source states."""
    found = _read(source, FOR_LINES, layer, crs)
    return settle_crs(geometries.only(found, LINES), crs, overrides=True)


def read_stations(
    source: Source, *, layer: str | None = None, crs: str | None = None, fallback_crs: Any = None
) -> Layer:
    """Read stations drawn as points, polygons or lines, or listed with their coordinates.

    `fallback_crs` is that of the lines. It serves where nothing else names a projected CRS.
    """
    found = _without_track(_read(source, FOR_STATIONS, layer, crs))
    return settle_crs(geometries.repaired(found), crs, fallback=fallback_crs)


def read_whole_layer(path: Path, name: str) -> Layer:
    """Read one layer's features of every shape."""
    return settle_crs(_read(path, FOR_STATIONS, name, None), None)


def find_stations(source: Source, *, crs: str | None = None) -> Layer | None:
    """Return the stations that lie in the same source as the lines, if there are any."""
    with opened(source) as data:
        if data.layers is None:
            if _is_table(data.given):
                return None
            found = _from_frame(data.given, FOR_STATIONS)
        elif candidates := layer_choice.station_candidates(data.layers):
            found = layer_choice.sole_layer(data.layers, candidates, data.label, FOR_STATIONS)
            if len(data.layers) > 1 and layer_choice.names_stations(candidates[0]):
                if not len(found.frame):
                    return None
                found = _without_track(geometries.usable(found))
                return settle_crs(geometries.repaired(found), crs)
        else:
            return None
    stations = geometries.are_stations(found)
    if not stations.any():
        return None
    found = geometries.usable(found.keep(stations))
    if (areas := geometries.dimensions(found) == AREAS).any():
        count, ids = geometries.describe(found, areas)
        found = found.noting(f"took the polygons of {count} as stations ({ids}).")
    return settle_crs(geometries.repaired(found), crs)


def read_areas(source: Source, *, crs: str | None = None) -> Layer:
    """Read valid Polygons and MultiPolygons."""
    found = geometries.only(_read(source, FOR_AREAS, None, crs), AREAS)
    # Repair may collapse a polygon with no area into a line.
    return settle_crs(geometries.only(geometries.repaired(found), AREAS), crs)


def _read(source: Source, purpose: Purpose, name: str | None, crs: str | None) -> Layer:
    with opened(source) as data:
        if data.layers is not None and name is not None:
            found = layer_choice.named_layer(data.layers, name, data.label, purpose).layer
        elif data.layers is not None:
            candidates = _CANDIDATES[purpose](data.layers)
            found = layer_choice.sole_layer(data.layers, candidates, data.label, purpose)
        elif _is_table(data.given):
            from fuzzyflow_geo.io.gis.coordinates import read_features

            points = purpose is FOR_STATIONS
            found = read_features(
                data.given, points=points, crs=crs, encoding=data.encoding, sheet=name
            )
        else:
            found = _from_frame(data.given, purpose)
    return geometries.usable(found)


def _is_table(source: object) -> bool:
    if isinstance(source, str | os.PathLike):
        return Path(source).suffix.lower() in TABLE_SUFFIXES
    return isinstance(source, DataFrame) and not isinstance(source, GeoDataFrame)


def _from_frame(frame: Any, purpose: Purpose) -> Layer:
    source = f"the {purpose.noun} GeoDataFrame"
    if not isinstance(frame, GeoDataFrame) or frame.active_geometry_name not in frame.columns:
        raise InputError(
            f"The {purpose.noun} must be a path, a DataFrame, or a GeoDataFrame with a geometry "
            f"column; this {type(frame).__name__} is none of these."
        )
    if not frame.columns.is_unique:
        raise InputError(f"{source} has two columns with one name. Rename one.")
    limits.check_count(source, len(frame), limits.MAX_FEATURES, "features")
    frame = frame.copy()
    if frame.geometry.name != "geometry":
        frame = frame.rename(columns={"geometry": "geometry_field"}).rename_geometry("geometry")
    if frame.index.is_unique:
        return Layer(frame, source)
    layer = Layer(frame.reset_index(drop=True), source)
    return layer.noting("its index repeats, so features are numbered by position from 0.")


def _without_track(layer: Layer) -> Layer:
    """Lines beside points are the track. Read as a station, one would span a whole route."""
    dimensions = geometries.dimensions(layer)
    if not (dimensions == POINTS).any():
        return layer
    return geometries.drop(layer, dimensions == LINES, "drawn as lines among station points")
