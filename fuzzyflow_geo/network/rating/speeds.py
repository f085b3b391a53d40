"""Each line's speed limit, from whichever columns state one."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.values.conditions import KMH_PER_MPH

_NAMES = (
    *("maxspeed", "max_speed", "v_max", "vmax", "speed", "line_speed", "speed_limit"),
    *("geschwindigkeit", "vitesse", "speed_kmh", "maxspeed_kmh", "speed_mph", "maxspeed_mph"),
)
_DIRECTED = ("maxspeed:forward", "maxspeed:backward")
_NUMBER = re.compile(r"(?<![-\d.,])-?\d+(?:[.,]\d+)?|(?<=\d-)\d+")
_AT_MOST = re.compile(r"\s*(bis|up to|<|≤)")
# In km/h. Anything else is a code, such as 0 or 999 for unknown.
_CREDIBLE = 5, 500
_UNKNOWN = (np.nan,) * 3


def speed_limits(columns: pd.DataFrame) -> Floats:
    """Low, mode and high in km/h, or NaN. Those of the two directions are averaged by time."""
    general = np.full((3, len(columns)), np.nan)
    for name in _NAMES:
        # Layers that were read together may each have their own column.
        if (column := find_column(columns.columns, name)) is not None:
            general = np.where(np.isnan(general), _read(columns[column]), general)
    # A shapefile's maxspeed_f and maxspeed_b are found too.
    directed = [find_column(columns.columns, name) for name in _DIRECTED]
    if not any(directed):
        return general
    ways = np.array([_read(columns[column]) if column else general for column in directed])
    ways = np.where(np.isnan(ways), general, ways)
    ways = np.where(np.isnan(ways), ways[::-1], ways)
    return np.asarray(2 / (1 / ways).sum(axis=0))


def _read(cells: pd.Series) -> Floats:
    codes, texts = pd.factorize(as_text(cells))
    in_mph = "mph" in column_key(cells.name)
    speeds = np.array([_speed(text.casefold(), in_mph) for text in texts]).reshape(-1, 3)
    return np.asarray(speeds.T[:, codes])


def _speed(text: str, in_mph: bool) -> tuple[float, float, float]:
    """Several speeds, as in "80;100" or "ab 50 bis 100 km/h", are a range."""
    scale = KMH_PER_MPH if "mph" in text or (in_mph and "km" not in text) else 1
    numbers = [float(number.replace(",", ".")) * scale for number in _NUMBER.findall(text)]
    speeds = [speed for speed in numbers if _CREDIBLE[0] <= speed <= _CREDIBLE[1]]
    if not speeds:
        return _UNKNOWN
    high = max(speeds)
    low = high / 2 if len(speeds) == 1 and _AT_MOST.match(text) else min(speeds)
    return low, (low + high) / 2, high
