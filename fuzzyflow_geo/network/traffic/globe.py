"""Points on a globe, in metres, between which distance is as the crow flies."""

from __future__ import annotations

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.track.ground import WGS84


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
        self._tree = shapely.STRtree(shapely.points(points @ self._axes))

    def within(self, points: Floats, metres: Floats | float) -> tuple[Ints, Ints, Floats]:
        """Pairs of a given point and an indexed one, and their distance. NaN is near nothing."""
        flat, reach = points @ self._axes, np.broadcast_to(metres, len(points))
        own, found = self._tree.query(shapely.box(*(flat.T - reach), *(flat.T + reach)))
        away = apart(points[own], self._points[found])
        close = away <= reach[own]
        return own[close], found[close], away[close]

    def at_least(self, points: Floats) -> Floats:
        """How far each point lies from all the indexed ones, at least."""
        metres = np.full(len(points), np.inf)
        known = np.flatnonzero(~np.isnan(points[:, 0]))
        (own, _), away = self._tree.query_nearest(
            shapely.points(points[known] @ self._axes), return_distance=True, all_matches=False
        )
        metres[known[own]] = away
        return metres
