"""The paper's spread scale, which gives a computed centre its spreads."""

import numpy as np

from fuzzyflow_geo.arrays import Floats, run_heads
from fuzzyflow_geo.fuzzy.triangular import Triangular


class SpreadScale:
    """Spreads interpolated between marks, which are a network's input capacities.

    >>> scale = SpreadScale(np.array([[14.0, 18], [16, 20], [18, 23]]))
    >>> print(scale.blur(17), scale.blur(1), scale.blur(50), scale.blur(0))
    (17, 2, 2.25) (1, 1, 2) (50, 2, 3) (0, 0, 0)
    """

    def __init__(self, bounds: Floats) -> None:
        marks = bounds[:, bounds[1] > 0]
        low, mode, high = marks[:, np.argsort(marks[1])]
        first = np.flatnonzero(run_heads(mode))
        self._centers = mode[first]
        # Marks with one centre take the widest spreads.
        self._left = np.maximum.reduceat(mode - low, first)
        self._right = np.maximum.reduceat(high - mode, first)

    def blur(self, center: float) -> Triangular:
        """The fuzzy number that the paper's arithmetic gives for a centre."""
        left, right = self.spreads(np.array([center]))
        return Triangular(center, left[0], right[0])

    def spreads(self, centers: Floats) -> tuple[Floats, Floats]:
        """The left and right spread for each centre. Zero has none, and no low end is negative."""
        if not len(self._centers):
            return 0 * centers, 0 * centers
        left = np.minimum(np.interp(centers, self._centers, self._left), centers.clip(0))
        return left, np.interp(centers, self._centers, self._right) * (centers > 0)
