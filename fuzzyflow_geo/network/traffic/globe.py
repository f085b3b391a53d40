"""Points on a globe, in metres, between which distance is as the crow flies."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints, ranges
from fuzzyflow_geo.network.track.ground import WGS84

# So many pairs are measured faster than a tree is built.
_FEW = 200_000


def in_space(lonlat: Floats) -> Floats:
    lon, lat = np.radians(lonlat).T
    ring = np.cos(lat)
    unit = np.column_stack([ring * np.cos(lon), ring * np.sin(lon), np.sin(lat)])
    return np.asarray(WGS84.a * unit)


def apart(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.linalg.norm(one - other, axis=-1))


def as_tuples(points: Floats) -> list[tuple[float, ...]]:
    """For ``math.dist``, which measures one pair far faster than arrays can."""
    return list(zip(*points.T.tolist(), strict=True))


class PointIndex:
    """Searches the points as seen from above, where no distance is longer than it really is.

    A k-d tree would do, but importing SciPy's takes longer than loading a timetable.
    """

    def __init__(self, points: Floats) -> None:
        self._points = points
        self._axes = np.linalg.svd(points.sum(axis=0, keepdims=True))[2][1:].T
        self._flat = points @ self._axes

    def within(self, points: Floats, metres: Floats | float) -> tuple[Ints, Ints, Floats]:
        """Pairs of a given point and an indexed one, and their distance. NaN is near nothing."""
        flat, reach = points @ self._axes, np.broadcast_to(metres, len(points))
        own, found = self._candidates(flat, reach)
        away = apart(points[own], self._points[found])
        close = away <= reach[own]
        return own[close], found[close], away[close]

    def at_least(self, points: Floats) -> Floats:
        """How far each point lies from all the indexed ones, at least."""
        metres = np.full(len(points), np.inf)
        known = np.flatnonzero(~np.isnan(points[:, 0]))
        if len(known) * len(self._flat) <= _FEW:
            (x, y), (other_x, other_y) = (points[known] @ self._axes).T, self._flat.T
            squares = (x[:, None] - other_x) ** 2 + (y[:, None] - other_y) ** 2
            metres[known] = np.sqrt(squares.min(axis=1, initial=np.inf))
            return metres
        (own, _), away = self._tree.query_nearest(
            shapely.points(points[known] @ self._axes), return_distance=True, all_matches=False
        )
        metres[known[own]] = away
        return metres

    def _candidates(self, flat: Floats, reach: Floats) -> tuple[Ints, Ints]:
        """The pairs within reach along one axis if those are few, or else along both."""
        order = np.argsort(self._flat[:, 0])
        along = self._flat[order, 0]
        first = np.searchsorted(along, flat[:, 0] - reach)
        counts = np.searchsorted(along, flat[:, 0] + reach, side="right") - first
        if counts.sum() <= _FEW:
            return np.arange(len(flat)).repeat(counts), order[ranges(first, counts)]
        own, found = self._tree.query(shapely.box(*(flat.T - reach), *(flat.T + reach)))
        return own, found

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points(self._flat))
