"""Many triangles at once, as an array of three rows: low, mode and high.

A *level* runs from -1 (every low end) through 0 (the modes) to 1 (every high end), so the α-cut
of a triangle runs from level α - 1 to level 1 - α.
"""

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.fuzzy.triangular import Triangular

LOW, MODE, HIGH = 0, 1, 2
CORNER_LEVELS = (-1.0, 0.0, 1.0)


def at_level(bounds: Floats, level: float) -> Floats:
    """Each triangle's value at a level.

    >>> at_level(bounds_of(Triangular(45, 8, 4)), -0.5).item()
    41.0
    """
    mode: Floats = bounds[MODE]
    end: Floats = bounds[HIGH if level > 0 else LOW]
    if level == 0:
        return mode
    return end if abs(level) == 1 else mode + abs(level) * (end - mode)


def bounds_of(number: Triangular) -> Floats:
    """One triangle as a single column."""
    return np.array([[number.low], [number.mode], [number.high]])
