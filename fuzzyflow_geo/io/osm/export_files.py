"""The stations and flat crossings that lie in one GIS file with OpenStreetMap's lines."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis import geometries
from fuzzyflow_geo.io.gis import layers as gis
from fuzzyflow_geo.io.gis.crs import settle_crs
from fuzzyflow_geo.io.gis.formats.stored import LINES
from fuzzyflow_geo.io.osm import exports, tags
from fuzzyflow_geo.io.osm.packed_tags import packed_column, unpacked
from fuzzyflow_geo.io.osm.selection import TrackFilter, select_lines, select_stations
from fuzzyflow_geo.network.layer import Layer, Note


def read_export(
    source: Any,
    drawn: Layer,
    tracks: TrackFilter,
    *,
    find_stations: bool,
    crs: str | None = None,
) -> tuple[Layer, Layer | None]:
    """Return the chosen lines of a GIS source, and its stations if they are wanted.

    `drawn` is all its lines. Where they are not from OpenStreetMap, nothing is left out.
    """
    lines = select_lines(drawn, tracks)
    found = None
    with gis.opened(source) as data:
        if find_stations:
            found = _places(data, drawn, crs)
        elif lines.from_osm and exports.may_hold_any_tag(drawn.frame):
            # Only crossings are looked for, so a doubt about the layer of stations is no fault.
            with suppress(InputError):
                found = _places(data, drawn, crs)
    if found is None:
        return lines, None
    crossing = (exports.railway_values(found.frame) == tags.CROSSING) & geometries.are_points(found)
    if crossing.any():
        points = found.frame.geometry[crossing].to_crs("EPSG:4326").to_numpy()
        lines = replace(lines, crossings=shapely.get_coordinates(points))
    return lines, select_stations(found, tracks, drawn) if find_stations else None


def _places(data: gis.Dataset, drawn: Layer, crs: str | None) -> Layer | None:
    converted = _from_gdal_layers(data, drawn, crs) if packed_column(drawn.frame) else None
    return converted or gis.find_stations(data, crs=crs)


def _from_gdal_layers(data: gis.Dataset, drawn: Layer, crs: str | None) -> Layer | None:
    """GDAL puts a station into points, lines or multipolygons, by its shape and its other tags."""
    by_name = {
        one.name.lower().removesuffix(".shp").split("/")[-1]: one for one in data.layers or ()
    }
    if "points" not in by_name:
        return None
    parts = [by_name[name].layer for name in ("points", "multipolygons") if name in by_name]
    parts = [settle_crs(geometries.usable(part), crs) for part in parts if len(part.frame)]
    frames = []
    notes: list[Note] = []
    for part in (*parts, replace(drawn, notes=())):
        railway = exports.railway_values(part.frame)
        wanted = np.isin(railway, [*tags.STOP_VALUES, tags.CROSSING])
        if (modes := exports.tag_values(part.frame, "public_transport")) is not None:
            wanted |= np.isin(modes, tags.PUBLIC_TRANSPORT_VALUES)
        wanted &= ~(np.isin(railway, tags.TRACK_KINDS) & (geometries.dimensions(part) == LINES))
        places = unpacked(part.keep(wanted), tags.station_keys)
        frames.append(places.frame.to_crs(drawn.frame.crs))
        notes += places.notes
    frame = pd.concat(frames, ignore_index=True).dropna(axis="columns", how="all")
    if frame.empty:
        return None
    shapes = frame.geometry.to_numpy().copy()
    rings = shapely.is_ring(shapes)
    shapes[rings] = shapely.build_area(shapes[rings])
    frame.index = _labels(frame, shapes)
    layer = Layer(frame, data.label, tuple(notes), item="station")
    return geometries.repaired(geometries.with_geometry(layer, shapes))


def _labels(frame: Any, shapes: Any) -> pd.Index:
    """Name each feature as OpenStreetMap does, if that tells them apart."""
    ids, ways = (exports.tag_values(frame, key) for key in ("osm_id", "osm_way_id"))
    if ids is None:
        return frame.index
    is_relation = frame.geom_type.isin(["Polygon", "MultiPolygon"])
    element = np.select(
        [shapely.get_dimensions(shapes) == 0, is_relation], ["node/", "relation/"], "way/"
    )
    labels = element.astype(object) + ids
    index = pd.Index(labels if ways is None else np.where(ways == "", labels, "way/" + ways))
    return index if index.is_unique else frame.index
