"""Lines, stations and areas from GIS files, tables and GeoDataFrames.

Every layer returned has a CRS and only finite, non-empty, two-dimensional geometry.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from geopandas import GeoDataFrame

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis import geometries, layer_choice
from fuzzyflow_geo.io.gis.coordinates import read_features
from fuzzyflow_geo.io.gis.crs import settle_crs
from fuzzyflow_geo.io.gis.formats.containers import open_layers
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredLayer
from fuzzyflow_geo.io.gis.layer_choice import FOR_AREAS, FOR_LINES, FOR_STATIONS, Purpose
from fuzzyflow_geo.io.tables.table import TABLE_SUFFIXES
from fuzzyflow_geo.network.layer import Layer

Source: TypeAlias = "str | os.PathLike[str] | GeoDataFrame"

_CANDIDATES: dict[Purpose, Callable[[list[StoredLayer]], list[StoredLayer]]] = {
    FOR_LINES: layer_choice.line_candidates,
    FOR_STATIONS: layer_choice.station_candidates,
    FOR_AREAS: layer_choice.area_candidates,
}


def read_lines(
    source: Source, *, layer: str | None = None, crs: str | None = None, encoding: str | None = None
) -> Layer:
    """Read LineStrings and MultiLineStrings. `crs` outranks the one that the source states."""
    found = _read(source, FOR_LINES, layer, crs, encoding)
    return settle_crs(geometries.only(found, LINES), crs, overrides=True)


def read_stations(
    source: Source,
    *,
    layer: str | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    fallback_crs: Any = None,
) -> Layer:
    """Read stations drawn as points, polygons or lines, or listed with their coordinates.

    `fallback_crs` is that of the lines. It serves where nothing else names a projected CRS.
    """
    found = _without_track(_read(source, FOR_STATIONS, layer, crs, encoding))
    return settle_crs(geometries.repaired(found), crs, fallback=fallback_crs)


def read_whole_layer(path: Path, name: str) -> Layer:
    """Read one layer's features of every shape."""
    return settle_crs(_read(path, FOR_STATIONS, name, None, None), None)


def find_stations(
    source: Source, *, crs: str | None = None, encoding: str | None = None
) -> Layer | None:
    """Return the stations that lie in the same file as the lines, if there are any."""
    if not isinstance(source, str | os.PathLike):
        found = _from_frame(source, FOR_STATIONS)
    elif Path(source).suffix.lower() in (".shp", *TABLE_SUFFIXES):
        return None
    else:
        with open_layers(source, encoding) as layers:
            candidates = layer_choice.station_candidates(layers)
            if not candidates:
                return None
            found = layer_choice.sole_layer(layers, candidates, Path(source).name, FOR_STATIONS)
            if len(layers) > 1 and layer_choice.names_stations(candidates[0]):
                if not len(found.frame):
                    return None
                found = _without_track(geometries.usable(found))
                return settle_crs(geometries.repaired(found), crs)
    points = geometries.are_points(found)
    if not points.any():
        return None
    return settle_crs(geometries.usable(found.keep(points)), crs)


def read_areas(source: Source, *, crs: str | None = None, encoding: str | None = None) -> Layer:
    """Read valid Polygons and MultiPolygons."""
    found = geometries.only(_read(source, FOR_AREAS, None, crs, encoding), AREAS)
    # Repair may collapse a polygon with no area into a line.
    return settle_crs(geometries.only(geometries.repaired(found), AREAS), crs)


def _read(
    source: Source, purpose: Purpose, name: str | None, crs: str | None, encoding: str | None
) -> Layer:
    if not isinstance(source, str | os.PathLike):
        found = _from_frame(source, purpose)
    elif Path(source).suffix.lower() in TABLE_SUFFIXES:
        points = purpose is FOR_STATIONS
        found = read_features(source, points=points, crs=crs, encoding=encoding, sheet=name)
    else:
        label = Path(source).name
        with open_layers(source, encoding) as layers:
            if name is not None:
                found = layer_choice.named_layer(layers, name, label, purpose).layer
            else:
                candidates = _CANDIDATES[purpose](layers)
                found = layer_choice.sole_layer(layers, candidates, label, purpose)
    return geometries.usable(found)


def _from_frame(frame: Any, purpose: Purpose) -> Layer:
    source = f"the {purpose.noun} GeoDataFrame"
    if not isinstance(frame, GeoDataFrame) or frame.active_geometry_name not in frame.columns:
        raise InputError(
            f"The {purpose.noun} must be a path or a GeoDataFrame with a geometry column; "
            f"this {type(frame).__name__} is neither."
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
