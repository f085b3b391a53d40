"""Finding the nearest of some points, however far away it is."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.track.ground import Ground

# For so few points, an index of the others costs more than it saves.
_FEW = 8


class Nearest:
    """Call it with points, for the position of the nearest of ``among`` to each."""

    def __init__(self, ground: Ground, among: Floats) -> None:
        self._ground, self._among = ground, ground.conformal_points(among)[0]

    def __call__(self, xy: Floats) -> Ints:
        own = self._ground.conformal_points(xy)[0]
        if len(own) <= _FEW:
            return np.asarray(((own[:, None] - self._among) ** 2).sum(axis=2).argmin(axis=1))
        return np.asarray(self._index.nearest(shapely.points(own)))

    @cached_property
    def _index(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points(self._among))
