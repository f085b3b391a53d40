"""Many triangles at once, as an array of three rows: low, mode and high.

A *level* runs from -1 (every low end) through 0 (the modes) to 1 (every high end), so the α-cut
of a triangle runs from level α - 1 to level 1 - α.
"""

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.fuzzy.triangular import Triangular

LOW, MODE, HIGH = 0, 1, 2
CORNER_LEVELS = (-1.0, 0.0, 1.0)
# What rounding can leave of a deficit that is just made up, as a share of it.
_SLIVER = 1e-12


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


def room_at(signed: Floats, level: float) -> Floats:
    """Each capacity at a level. One that is below 0, as on an overfull line, gives no room.

    >>> [room_at(np.array([[-5.0], [5.0], [15.0]]), level).item() for level in (-0.75, -0.25)]
    [0.0, 2.5]
    """
    value = at_level(signed, level)
    if not has_deficit(signed):
        return value
    return np.where(value > _SLIVER * np.maximum(-signed[LOW], 0), value, 0.0)


def has_deficit(signed: Floats) -> bool:
    return bool(signed[LOW].min(initial=0) < 0)


def opening_levels(signed: Floats) -> Floats:
    """The level at which each capacity rises through 0; NaN unless that is between two corners."""
    low, mode, high = signed
    rise = np.select([(low < 0) & (mode > 0), (mode < 0) & (high > 0)], [mode - low, high - mode])
    return np.asarray(-mode / np.where(rise > 0, rise, np.nan))


def bounds_of(number: Triangular) -> Floats:
    """One triangle as a single column."""
    return np.array([[number.low], [number.mode], [number.high]])
