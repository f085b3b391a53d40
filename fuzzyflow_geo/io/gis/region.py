"""Cutting a layer to a region."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import geopandas
import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.geometries import with_geometry
from fuzzyflow_geo.network.layer import CLIP_SHARE, Layer
from fuzzyflow_geo.network.track.ground import LONLAT
from fuzzyflow_geo.phrases import counted

# An edge that is straight in degrees is a curve once projected.
_EDGE_STEP_DEGREES = 0.01
_WIDEST_MAPPED_DEGREES = 45
_NEW_VERTEX = -1


def parse_bbox(value: str | Sequence[float]) -> shapely.Polygon:
    """Return the box WEST,SOUTH,EAST,NORTH, given in degrees."""
    form = "Give WEST,SOUTH,EAST,NORTH in degrees, such as 6.8,50.8,7.2,51.1."
    parts: Sequence[Any] = value
    if isinstance(value, str):
        text = value.replace("−", "-").strip("()[] \t\n")
        parts = text.replace(",", ".").split(";") if ";" in text else re.split(r"\s*,\s*|\s+", text)
    try:
        west, south, east, north = (float(part) for part in parts)
    except (TypeError, ValueError):
        raise InputError(f"The box {value!r} is not four numbers. {form}") from None
    if not all(abs(x) <= 180 and abs(y) <= 90 for x, y in ((west, south), (east, north))):
        raise InputError(f"The box {value!r} is out of range for degrees. {form}")
    if west >= east or south >= north:
        raise InputError(f"The box {value!r} needs west below east and south below north. {form}")
    return shapely.box(west, south, east, north)


def clip(layer: Layer, region: shapely.Geometry) -> Layer:
    """Cut lines at the edge of a region in degrees, and keep other features that touch it."""
    area = _in_layer_crs(region, layer)
    shapely.prepare(area)
    whole = layer.frame.geometry.to_numpy()
    kept = shapely.intersects(area, whole)
    crossing = kept & (shapely.get_dimensions(whole) == 1)
    crossing[crossing] = ~shapely.covers(area, whole[crossing])
    geometry = whole.copy()
    counts = shapely.get_num_coordinates(whole)
    starts = np.cumsum(counts) - counts
    # For each vertex that stays: its feature, and its place among the layer's coordinates.
    untouched = np.repeat(kept & ~crossing, counts)
    owners = [np.repeat(np.arange(len(whole)), counts)[untouched]]
    origins = [np.flatnonzero(untouched)]
    for position in np.flatnonzero(crossing):
        geometry[position], vertices = _cut(whole[position], area)
        kept[position] = len(vertices) > 0
        owners.append(np.full(len(vertices), position))
        origins.append(np.where(vertices == _NEW_VERTEX, _NEW_VERTEX, vertices + starts[position]))
    if not kept.any():
        raise nothing_in_region(layer.source)
    cut = crossing & kept
    result = with_geometry(replace(layer, node_ids=None), geometry)
    if cut.any():
        share = np.ones(len(whole))
        share[cut] = shapely.length(geometry[cut]) / shapely.length(whole[cut])
        result.frame[CLIP_SHARE] = share * layer.frame.get(CLIP_SHARE, 1.0)
    result = result.keep(kept)
    if layer.node_ids is not None:
        origin = np.concatenate(origins)[np.argsort(np.concatenate(owners), kind="stable")]
        node_ids, new = layer.node_ids[origin], origin == _NEW_VERTEX
        node_ids[new] = min(layer.node_ids.min(), 0) - 1 - np.arange(new.sum())
        result = replace(result, node_ids=node_ids)
    return result.noting(
        f"left out {counted(int((~kept).sum()), layer.item)} outside the region "
        f"and cut {int(cut.sum()):,} at its edge."
    )


def nothing_in_region(source: str) -> InputError:
    """The error for a region that misses a whole layer."""
    return InputError(f"{source}: nothing lies in the region. Check it; longitude comes first.")


def bounds_in(region: shapely.Geometry, crs: pyproj.CRS) -> list[float] | None:
    """Bounds in a CRS that hold a region with room to spare. None if it cannot be mapped there."""
    box = shapely.box(*region.bounds).buffer(_EDGE_STEP_DEGREES, join_style="mitre")
    west, south, east, north = box.bounds
    if max(east - west, north - south) > _WIDEST_MAPPED_DEGREES:
        return None
    edge = shapely.get_coordinates(shapely.segmentize(box, _EDGE_STEP_DEGREES)).T
    transformer = pyproj.Transformer.from_crs(LONLAT, crs, always_xy=True)
    mapped = np.array(transformer.transform(*edge))
    back = transformer.transform(mapped[0], mapped[1], direction="INVERSE")
    if not np.allclose(back, edge, rtol=0, atol=_EDGE_STEP_DEGREES / 10):
        return None
    return [*mapped.min(axis=1).tolist(), *mapped.max(axis=1).tolist()]


def _in_layer_crs(region: shapely.Geometry, layer: Layer) -> shapely.Geometry:
    area = shapely.union_all(shapely.make_valid(region, method="structure"))
    crs = layer.frame.crs
    if crs.equals(LONLAT, ignore_axis_order=True):
        return area
    # Far from the layer its projection may be undefined, so only the near part is converted.
    to_degrees = pyproj.Transformer.from_crs(crs, LONLAT, always_xy=True)
    west, south, east, north = to_degrees.transform_bounds(*layer.frame.total_bounds)
    if west <= east and np.isfinite([west, south, east, north]).all():
        area = shapely.intersection(area, shapely.box(west - 1, south - 1, east + 1, north + 1))
    dense = geopandas.GeoSeries([shapely.segmentize(area, _EDGE_STEP_DEGREES)], crs=LONLAT)
    return shapely.make_valid(dense.to_crs(crs).iloc[0], method="structure")


def _cut(line: shapely.Geometry, area: shapely.Geometry) -> tuple[Any, NDArray[np.intp]]:
    """Return the part of a line inside an area, and which old vertex each new one is.

    This goes segment by segment. Intersecting the whole line would add a vertex, and so a
    junction, where it bridges itself, and would not keep its direction.
    """
    points, part = shapely.get_coordinates(shapely.get_parts(line), return_index=True)
    firsts = np.flatnonzero(part[:-1] == part[1:])
    segments = shapely.linestrings(np.stack([points[firsts], points[firsts + 1]], axis=1))
    inside = shapely.covers(area, segments)
    runs: list[list[tuple[int, Any]]] = []
    for index in np.flatnonzero(shapely.intersects(area, segments)):
        first = int(firsts[index])
        start, end = points[first], points[first + 1]
        whole = inside[index] or (start == end).all()
        for near, far in [(start, end)] if whole else _spans(segments[index], start, area):
            near_id = first if (near == start).all() else _NEW_VERTEX
            far_id = first + 1 if (far == end).all() else _NEW_VERTEX
            if not (runs and runs[-1][-1][0] == near_id and (runs[-1][-1][1] == near).all()):
                runs.append([(near_id, near)])
            runs[-1].append((far_id, far))
    pieces = [(shapely.LineString([point for _, point in run]), run) for run in runs]
    pieces = [(piece, run) for piece, run in pieces if piece.length > 0]
    vertices = np.array([vertex for _, run in pieces for vertex, _ in run], dtype=np.intp)
    lines = [piece for piece, _ in pieces]
    return lines[0] if len(lines) == 1 else shapely.MultiLineString(lines), vertices


def _spans(segment: shapely.Geometry, start: Any, area: shapely.Geometry) -> list[tuple[Any, Any]]:
    """Return the stretches of one segment inside an area, in its own direction."""

    def distance(point: Any) -> float:
        return float(np.hypot(*(point - start)))

    parts = shapely.get_parts(shapely.intersection(segment, area))
    ends = [sorted(shapely.get_coordinates(part), key=distance) for part in parts if part.length]
    return sorted(((found[0], found[-1]) for found in ends), key=lambda span: distance(span[0]))
