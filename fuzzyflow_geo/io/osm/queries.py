"""The Overpass queries that cover a region."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.servers import QUERY_SECONDS
from fuzzyflow_geo.io.osm.tags import CROSSING, STOP_VALUES, TRACK_KINDS

MAX_AREA_KM2 = 250_000
MAX_QUERIES = 40
TILE_DEGREES = 2

_EARTH_RADIUS_KM = 6371


def queries_for(region: shapely.Geometry, name: str) -> list[str]:
    """Return a query for each tile of a region. Only numbers and fixed words go into them.

    They ask for every kind of track, so that another choice of kinds needs no new download.
    """
    west, south, east, north = region.bounds
    if region.area == 0 or max(-west, east) > 180 or max(-south, north) > 90:
        raise InputError(
            f"{name} is not an area in degrees of longitude and latitude. "
            "Give a polygon, or a box as west, south, east, north."
        )
    remedy = "Choose a smaller area, or read a .osm.pbf extract of it."
    if (area := _area_km2(region)) > MAX_AREA_KM2:
        raise InputError(
            f"{name} covers {area:,.0f} km², over the limit of {MAX_AREA_KM2:,} km² "
            f"for a download. {remedy}"
        )
    tiles = [
        shapely.box(left, bottom, right, top)
        for left, right in _steps(west, east)
        for bottom, top in _steps(south, north)
    ]
    pieces = [tile.intersection(region) for tile in tiles if tile.intersects(region)]
    boxes = [piece.bounds for piece in pieces if piece.area > 0]
    if len(boxes) > MAX_QUERIES:
        raise InputError(
            f"{name} is so spread out that it needs {len(boxes)} requests, over the limit of "
            f"{MAX_QUERIES}. {remedy}"
        )
    return [_query(*box) for box in boxes]


def _steps(start: float, stop: float) -> list[tuple[float, float]]:
    count = math.ceil((stop - start) / TILE_DEGREES)
    return list(pairwise(np.linspace(start, stop, count + 1).tolist()))


def _area_km2(region: shapely.Geometry) -> float:
    """Measure on Lambert's cylindrical projection, which keeps areas."""
    flat = shapely.transform(
        region, lambda xy: np.c_[np.radians(xy[:, 0]), np.sin(np.radians(xy[:, 1]))]
    )
    return float(flat.area) * _EARTH_RADIUS_KM**2


def _query(west: float, south: float, east: float, north: float) -> str:
    box = f"({south:.7f},{west:.7f},{north:.7f},{east:.7f})"
    return (
        f"[out:json][timeout:{QUERY_SECONDS}];"
        f'way["railway"~"^({"|".join(TRACK_KINDS)})$"]{box}->.tracks;'
        "(.tracks;"
        'node(w.tracks)["public_transport"="stop_position"];'
        f'node(w.tracks)["railway"="{CROSSING}"];'
        f'nwr["railway"~"^({"|".join(STOP_VALUES)})$"]{box};'
        f'nwr["public_transport"="station"]{box};'
        ");out geom;"
    )
