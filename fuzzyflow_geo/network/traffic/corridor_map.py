"""Where corridors lie, for finding those that are at a stop or under a train's shape."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely
from pyproj import CRS

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, owners
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.ground import LONLAT, Ground, norms
from fuzzyflow_geo.network.traffic.globe import in_space

# In metres: a corridor this near a shape lies under it.
_UNDER = 120.0
# A corridor drawn in long chords may stray from the real line by this share of one.
_STRAY = 0.15
_SAMPLES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])


class CorridorMap:
    """``lines`` are in Mercator coordinates, of which ``stretch`` make a metre on each."""

    def __init__(self, network: RailNetwork) -> None:
        corridors, ground = network.corridors, network.lines.track.ground
        self._world = Ground(CRS(LONLAT), ground.meridian)
        self._starts = starts = corridors.shape_starts
        self._plane, stretch = ground.conformal_points(corridors.shape_xy)
        self.stretch = stretch[starts[:-1]]
        self.lines = shapely.linestrings(self._plane, indices=owners(starts))
        self.sites = in_space(ground.to_lonlat(corridors.site_xy))

    def headings(self, metres: float) -> Floats:
        """A unit vector for each corridor's tail and then its head, to some metres along it."""
        length = shapely.length(self.lines)
        sight = np.minimum(metres * self.stretch, length / 2)
        along = np.column_stack([sight, length - sight]).ravel()
        ahead = shapely.get_coordinates(shapely.line_interpolate_point(self.lines.repeat(2), along))
        ends = np.column_stack([self._starts[:-1], self._starts[1:] - 1]).ravel()
        offset = ahead - self._plane[ends]
        return np.asarray(offset / np.maximum(norms(offset), 1e-9)[:, None])

    def doubles_back(self, metres: float, cosine: float) -> Bools:
        """Whether each corridor has a corner that sharp, seen over some metres to either side."""
        plane, corridor = self._plane, owners(self._starts)
        mileage = np.append(0, np.cumsum(self._steps[:-1]))
        behind, ahead = mileage + np.array([[-metres], [metres]]) * self.stretch[corridor]
        first, last = self._starts[corridor], self._starts[corridor + 1] - 1
        # Not at the very ends, where a corridor is drawn across to its site.
        inner = np.flatnonzero((behind > mileage[first]) & (ahead < mileage[last]))
        if not len(inner):
            return np.zeros(len(self.lines), dtype=bool)
        one, other = (
            np.column_stack([np.interp(at[inner], mileage, axis) for axis in plane.T])
            - plane[inner]
            for at in (behind, ahead)
        )
        sharp = (one * other).sum(axis=1) > cosine * norms(one) * norms(other)
        return mask_of(len(self.lines), corridor[inner[sharp]])

    def near(self, lonlat: Floats, metres: float) -> tuple[Ints, Ints, Floats, Floats]:
        """Pairs of a point and a corridor within reach, how far along it is, and how far off."""
        plane, stretch = self._world.conformal_points(lonlat)
        points = shapely.points(plane)
        reach = (metres * stretch)[:, None]
        point, corridor = self._tree.query(shapely.box(*(plane - reach).T, *(plane + reach).T))
        lines, points = self.lines[corridor], points[point]
        with np.errstate(invalid="ignore"):
            share = np.nan_to_num(shapely.line_locate_point(lines, points, normalized=True))
        off = shapely.distance(lines, points) / stretch[point]
        close = off <= metres
        return point[close], corridor[close], share[close], off[close]

    def projected(self, shapes: np.ndarray) -> np.ndarray:
        """Lines in longitude and latitude, made ready for ``under``."""
        if len(shapes):
            shapes = shapely.transform(shapes, lambda xy: self._world.conformal_points(xy)[0])
            shapely.prepare(shapes)
        return shapes

    def under(self, shape: shapely.Geometry, corridors: Ints) -> Bools:
        """For five points along each of some corridors, whether the shape passes there."""
        points, reach = self._samples
        return np.asarray(shapely.dwithin(shape, points[corridors], reach[corridors, None]))

    def around(self, shape: shapely.Geometry) -> Ints:
        """The corridors that might lie under a shape."""
        box = shapely.envelope(shape).buffer(self._samples[1].max(), quad_segs=1)
        return np.asarray(self._tree.query(box))

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.lines)

    @cached_property
    def _steps(self) -> Floats:
        """The distance from each vertex to the next of its corridor."""
        step = np.append(norms(np.diff(self._plane, axis=0)), 0)
        step[self._starts[1:] - 1] = 0
        return step

    @cached_property
    def _samples(self) -> tuple[np.ndarray, Floats]:
        longest = np.maximum.reduceat(self._steps, self._starts[:-1])
        points = shapely.line_interpolate_point(self.lines[:, None], _SAMPLES, normalized=True)
        return points, _UNDER * self.stretch + _STRAY * longest
