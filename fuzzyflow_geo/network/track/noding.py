"""Cutting lines into sections at the vertices that they share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    as_points,
    as_xy,
    mask_of,
    offsets,
    pair_keys,
    ranges,
    run_heads,
)
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.network.track.sections import SAME_PLACE, Geometries, Track
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.solvers.components import components


@dataclass(frozen=True)
class Drawing:
    """The lines' vertices, less repeats. Lines meet where ``point`` is equal."""

    ground: Ground
    xy: Floats
    point: Ints
    line: Ints
    segments: Ints
    step: Floats
    line_length: Floats

    @classmethod
    def of(cls, geometry: Geometries, ground: Ground, node_ids: Ints | None) -> Drawing:
        parts, part_line = geometry, np.arange(len(geometry))
        if (shapely.get_type_id(geometry) != shapely.GeometryType.LINESTRING).any():
            parts, part_line = shapely.get_parts(geometry, return_index=True)
        xy, part = shapely.get_coordinates(parts, return_index=True)
        # Adding zero makes -0.0 and 0.0 the same key.
        keys = as_points(xy + 0.0) if node_ids is None else node_ids
        point = pd.factorize(keys)[0]
        kept = run_heads(part, point)
        xy, part, point = xy.compress(kept, axis=0), part[kept], point[kept]
        segments = np.flatnonzero(part[:-1] == part[1:])
        step = np.zeros(len(xy))
        step[segments] = ground.distances(xy.take(segments, 0), xy.take(segments + 1, 0))
        line = part_line[part]
        length = np.bincount(line, weights=step, minlength=len(geometry)).astype(float)
        return cls(ground, xy, point, line, segments, step, length)


def with_shared_vertices(geometry: Geometries, ground: Ground) -> Geometries:
    """Make vertices equal again that only the rounding of a reprojection has parted."""
    from scipy.spatial import KDTree

    xy = shapely.get_coordinates(geometry)
    distinct, position = np.unique(as_points(xy), return_inverse=True)
    points = as_xy(distinct)
    plane = np.nan_to_num(ground.conformal_points(points)[0])
    pairs = KDTree(plane).query_pairs(2 * SAME_PLACE, output_type="ndarray")
    place = components(len(points), pairs[:, 0], pairs[:, 1])
    first = np.unique(place, return_index=True)[1]
    return np.asarray(shapely.set_coordinates(geometry.copy(), points[first[place[position]]]))


def drawn_twice(drawing: Drawing, values: Values) -> Bools:
    """Mark the segments that repeat another and state no direction or capacity of their own.

    Of equal copies the one kept has a given capacity, then the highest, then the lowest cost.
    """
    start, end = drawing.point[drawing.segments], drawing.point[drawing.segments + 1]
    pair = pair_keys(start, end, len(drawing.xy))
    shared = np.flatnonzero(pd.Index(pair).duplicated(keep=False))
    line = drawing.line[drawing.segments[shared]]
    own = values.take(line)
    rising = start[shared] < end[shared]
    direction = np.where(rising, 2 * own.forward + own.backward, own.forward + 2 * own.backward)
    price = own.cost[1] / np.maximum(drawing.line_length[line], 1e-9)
    low, mode, high = own.capacity
    order = np.lexsort((price, -low, -high, -mode, ~own.capacity_given, direction, pair[shared]))
    first = run_heads(pair[shared][order], direction[order])
    distinct = run_heads(low[order], mode[order], high[order]) & own.capacity_given[order]
    return mask_of(len(pair), shared[order[~first & ~distinct]])


def cut_into_sections(drawing: Drawing, segments: Ints) -> Track:
    """Make sections of the given segments, ending them wherever other than two segments meet."""
    start, end = drawing.point[segments], drawing.point[segments + 1]
    degree = np.bincount(np.concatenate([start, end]))
    begins = degree[start] != 2
    begins[0] = True
    begins[1:] |= np.diff(segments) != 1
    first = np.flatnonzero(begins)
    counts = np.diff(first, append=len(segments)) + 1
    vertices, starts = ranges(segments[first], counts), offsets(counts)
    step = drawing.step[vertices]
    step[starts[1:] - 1] = 0

    tail, head = start[first], end[first + counts - 2]
    is_node = mask_of(len(degree), np.concatenate([tail, head]))
    number = np.cumsum(is_node) - 1
    return Track(
        drawing.ground,
        drawing.xy.take(vertices, axis=0),
        step,
        starts,
        number[tail],
        number[head],
        int(is_node.sum()),
        drawing.line[segments[first]],
    )
