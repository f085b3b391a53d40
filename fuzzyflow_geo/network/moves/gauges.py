"""Where a way passes from one gauge to another."""

from __future__ import annotations

import re

import numpy as np

from fuzzyflow_geo.arrays import Ints, run_heads
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.levels import tag_values

_COLUMNS = (
    *("gauge", "track_gauge", "nominalgauge", "nominal_gauge", "gauge_mm"),
    *("spurweite", "ecartement", "écartement", "ancho_via", "scartamento"),
)
_WORDS = {"standard": "1435", "normalspur": "1435", "regelspur": "1435", "uic": "1435"}
# Trains run through between gauges that differ by this many millimetres, as 1520 and 1524 do.
_PLAY = 5

# Each gauge of a track, in millimetres or as a word such as "narrow".
Gauges = frozenset[int | str]


def gauges_of(network: RailNetwork, sections: Ints) -> dict[int, Gauges]:
    """The gauges of those of some sections that state any."""
    lines, attributes = network.lines.track.line[sections], network.lines.attributes
    stated = (tag_values(attributes, lines, name) for name in _COLUMNS)
    cells = next((cells for cells in stated if cells is not None), None)
    if cells is None:
        return {}
    parsed = {text: _parse(text) for text in cells.unique()}
    if len(set(filter(None, parsed.values()))) < 2:
        return {}
    return dict(zip(sections.tolist(), cells.map(parsed), strict=True))


def changes_along(sections: Ints, gauges: dict[int, Gauges]) -> list[tuple[int, str]]:
    """The positions at which no gauge of the way so far goes on, each with both gauges in words.

    Mixed-gauge track carries a train of either gauge, but does not change it.
    """
    own = np.array([gauges[section] for section in sections.tolist()], dtype=object)
    changes: list[tuple[int, str]] = []
    train: Gauges = frozenset()
    for position in np.flatnonzero(run_heads(own)).tolist():
        if not (track := own[position]):
            continue
        fitting = frozenset(mine for mine in train if any(_fits(mine, its) for its in track))
        if train and not fitting:
            changes.append((position, f"{_named(train)} to {_named(track)}"))
        train = fitting or track
    return changes


def _parse(text: str) -> Gauges:
    """Read "1435;1668", "1,435 mm", "1.435", "standard" or "narrow"."""
    text = re.sub("|".join(_WORDS), lambda word: f" {_WORDS[word[0]]} ", text)
    text = re.sub(r"\b(\d)[.,](\d{1,3})\b", lambda part: part[1] + part[2].ljust(3, "0"), text)
    numbers = frozenset(int(number) for number in re.findall(r"\b\d{3,4}(?!\d)", text))
    return numbers or frozenset(re.findall("narrow|broad|schmalspur|breitspur", text))


def _fits(one: int | str, other: int | str) -> bool:
    if isinstance(one, int) and isinstance(other, int):
        return abs(one - other) <= _PLAY
    # A word may mean any width but the standard one.
    return one == other or (type(one) is not type(other) and 1435 not in (one, other))


def _named(gauges: Gauges) -> str:
    return " or ".join(sorted(f"{each} mm" if isinstance(each, int) else each for each in gauges))
