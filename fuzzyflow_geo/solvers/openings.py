"""Tracing the maximum flow across levels at which overfull lines open, as their deficit ends.

The flow is concave only between such levels, and there may be hundreds. Few of them matter. If one
straight cut is minimal at both ends of a range, and the upper end carries as much without the lines
that open within it, then mixing the two flows fills that cut all the way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.solvers.cuts import SAME_VALUE, Cut, crossing_level
from fuzzyflow_geo.solvers.problem import Problem

# Levels nearer than this are one.
_SAME_LEVEL = 1e-12


@dataclass(frozen=True)
class Piece:
    """Levels over which the flow is linear, ``cut`` is minimal, and ``unused`` members may idle."""

    start: float
    end: float
    cut: Cut
    unused: Ints


def straight_pieces(
    problem: Problem,
    opens: Floats,
    ends: tuple[float, float],
    cut_at: Callable[[float], Cut],
    cut_of: Callable[[Problem, float], Cut],
) -> Iterator[Piece]:
    """The pieces from one corner level up to the next. ``opens`` is each member's opening level.

    ``cut_at`` finds a minimum cut of this problem, and ``cut_of`` of one with other capacities.
    """
    cut_at, pending = cache(cut_at), [ends]
    while pending:
        start, end = pending.pop()
        opening = (opens > start + _SAME_LEVEL) & (opens < end - _SAME_LEVEL)
        lower, upper, unused = cut_at(start), cut_at(end), np.flatnonzero(opening)
        least, most = lower.at(start), upper.at(end)
        straight = [cut for cut in (upper, lower) if not opening[cut.members].any()]
        serving = [
            cut
            for cut in straight
            if cut.at(start) <= least + SAME_VALUE * most and cut.at(end) <= most * (1 + SAME_VALUE)
        ]
        split: float | None = None
        if most <= least * (1 + SAME_VALUE):
            # No cut falls as the level rises, so the upper one is minimal throughout.
            serving = [upper]
        elif not serving and len(straight) == 2:
            split = crossing_level(start, lower, end, upper)
        elif not serving:
            members = np.append(lower.members, upper.members)
            split = _middle(opens[members[opening[members]]])
        elif len(unused):
            without = cut_of(problem.with_capacity(unused, 0.0), end)
            if without.at(end) < most * (1 - SAME_VALUE):
                split = _middle(opens[without.members[opening[without.members]]])
        if split is None:
            yield Piece(start, end, serving[0] if serving else upper, unused)
        else:
            pending += [(split, end), (start, split)]


def _middle(levels: Floats) -> float | None:
    return float(np.sort(levels)[len(levels) // 2]) if len(levels) else None
