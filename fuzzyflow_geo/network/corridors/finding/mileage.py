"""Chains of track laid end to end on one scale of metres, so that a number names a point."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, Points, as_points, as_xy, offsets, ranges
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.solvers.chains import Chains

# In metres: positions closer than this are the same.
SAME = 1e-4
_METRES_PER_DEGREE = 111_200.0
# Between two chains, so that the end of one is not the start of the next.
_APART = 1.0


class Mileage:
    """``start`` and ``end`` have an entry for each chain, ``member_start`` for each member."""

    def __init__(self, track: Track, chains: Chains) -> None:
        self.chains = chains
        self._vertex, starts = track.vertices_of(chains.members, chains.along)
        advance = track.step[np.minimum(self._vertex[:-1], self._vertex[1:])]
        advance[starts[1:-1] - 1] = 0
        advance[starts[chains.starts[1:-1]] - 1] = _APART
        self._scale = np.append(0, np.cumsum(advance))
        self._points = as_points(track.xy).take(self._vertex)
        self.member_start, self.member_end = self._scale[starts[:-1]], self._scale[starts[1:] - 1]
        self.start = self.member_start[chains.starts[:-1]]
        self.end = self.member_end[chains.starts[1:] - 1]
        self._geographic = track.ground.crs.is_geographic
        drawn = np.abs(np.diff(as_points(track.xy)))[track.step[:-1] > 0].sum()
        self._metres_per_unit = track.step.sum() / (drawn or 1)

    def point_at(self, mileage: Floats) -> Points:
        return np.asarray(np.interp(mileage, self._scale, self._points))

    def offset(self, start: Points, end: Points) -> Points:
        """Metres east and north between nearby points; exact enough to tell what lies together."""
        step = end - start
        if not self._geographic:
            return np.asarray(step * self._metres_per_unit)
        east = step.real * np.cos(np.radians(start.imag))
        return np.asarray((east + 1j * step.imag) * _METRES_PER_DEGREE)

    def member_at(self, mileage: Floats) -> Ints:
        return np.searchsorted(self.member_start, mileage + 1e-6, "right") - 1

    def segment_at(self, mileage: Floats) -> tuple[Ints, Floats]:
        """The track's segment at each mileage inside a section, and how far along it that is."""
        before = np.searchsorted(self._scale, mileage, "right") - 1
        share = (mileage - self._scale[before]) / (self._scale[before + 1] - self._scale[before])
        one, other = self._vertex[before], self._vertex[before + 1]
        return np.minimum(one, other), np.where(one < other, share, 1 - share)

    def paths(self, start: Floats, end: Floats) -> tuple[Floats, Ints]:
        """The vertices from each mileage to another on its chain, and where each path starts."""
        first = np.searchsorted(self._scale, np.minimum(start, end), "right")
        inner = (np.searchsorted(self._scale, np.maximum(start, end), "left") - first).clip(0)
        starts = offsets(inner + 2)
        points = self._points.take(ranges(first - 1, inner + 2, start <= end), mode="clip")
        points[starts[:-1]], points[starts[1:] - 1] = self.point_at(start), self.point_at(end)
        return as_xy(points), starts


def unit(offset: Points) -> Points:
    """The direction of each offset; 0 where it has no length."""
    return np.asarray(offset / np.maximum(np.abs(offset), 1e-300))
