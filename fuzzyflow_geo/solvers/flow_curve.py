"""The exact fuzzy maximum flow, with every breakpoint, from a few crisp solves.

On each side of the mode a cut's capacity is linear in the level, and the maximum flow is the least
of those lines. Solving where two known lines cross confirms a breakpoint or finds a new line.
A side on which some capacity rises through 0 is left to ``openings.py``.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.fuzzy.answer import ExactBounds
from fuzzyflow_geo.fuzzy.levels import CORNER_LEVELS, has_deficit, opening_levels
from fuzzyflow_geo.solvers.crisp import TOLERANCE
from fuzzyflow_geo.solvers.cuts import SAME_VALUE, Cut, crossing_level
from fuzzyflow_geo.solvers.openings import Piece, straight_pieces
from fuzzyflow_geo.solvers.problem import Problem
from fuzzyflow_geo.solvers.uncut_nodes import Merged


@dataclass(frozen=True)
class FlowCurve:
    """The maximum flow at levels from -1 to 1, between which it is linear.

    ``limiting`` holds the members of cuts that between them are minimal at every level.
    ``pieces`` cover the sides on which overfull lines open, where the flow is not concave.
    """

    levels: Floats
    values: Floats
    limiting: Ints
    pieces: tuple[Piece, ...] = ()

    def at(self, level: float) -> float:
        return float(np.interp(level, self.levels, self.values))

    def corners(self) -> Floats:
        """The low, mode and high values."""
        return np.interp(CORNER_LEVELS, self.levels, self.values)

    def bounds(self) -> ExactBounds:
        return ExactBounds.from_curve(self.levels, self.values)

    def differs_from(self, other: FlowCurve) -> bool:
        levels = np.union1d(self.levels, other.levels)
        mine, theirs = (np.interp(levels, curve.levels, curve.values) for curve in (self, other))
        return not np.allclose(mine, theirs, rtol=TOLERANCE, atol=0)

    def fitting_level(self, demand: Floats) -> float | None:
        """The least level at which a demand, taken at minus that level, fits; if any."""
        needed = np.interp(-self.levels, CORNER_LEVELS, demand)
        margin = self.values - needed
        margin[np.abs(margin) <= TOLERANCE * needed] = 0
        if margin[-1] < 0:
            return None
        first = int(np.argmax(margin >= 0))
        if first == 0:
            return -1.0
        return float(
            np.interp(0, margin[first - 1 : first + 1], self.levels[first - 1 : first + 1])
        )

    def capped_by(self, demand: Floats) -> FlowCurve:
        """The lesser of this flow and a demand, each at the same level."""
        excess = self.values - np.interp(self.levels, CORNER_LEVELS, demand)
        crossing = np.flatnonzero(excess[:-1] * excess[1:] < 0)
        share = excess[crossing] / (excess[crossing] - excess[crossing + 1])
        crossings = self.levels[crossing] + share * np.diff(self.levels)[crossing]
        levels = np.union1d(self.levels, crossings)
        own = np.interp(levels, self.levels, self.values)
        return FlowCurve(
            levels, np.minimum(own, np.interp(levels, CORNER_LEVELS, demand)), self.limiting
        )


def flow_curve(problem: Problem) -> FlowCurve:
    """Find the maximum flow at every level."""
    flows = {0.0: problem.max_flow(0.0)}

    def cut_at(level: float) -> Cut:
        if level not in flows:
            flows[level] = problem.max_flow(level)
        return Cut.of(problem, problem.arc_leg[flows[level].cut], level)

    def between(end: float, shortfall: float) -> Callable[[float], Cut]:
        merged = Merged(problem, (flows[0.0], flows[end]), shortfall)
        return lambda level: Cut.of(problem, merged.cut_legs(level), level)

    return curve_of_cuts(problem, cut_at, between, _minimum_cut)


def _minimum_cut(problem: Problem, level: float) -> Cut:
    return Cut.of(problem, problem.arc_leg[problem.max_flow(level).cut], level)


def curve_of_cuts(
    problem: Problem,
    cut_at: Callable[[float], Cut],
    between: Callable[[float, float], Callable[[float], Cut]],
    cut_of: Callable[[Problem, float], Cut],
) -> FlowCurve:
    """Trace the least of all cuts, given a way to find a minimum one at any level.

    ``between`` gives a quicker way for the levels from 0 to an end. It is told that end, and the
    most by which the curve can rise above a straight line there. ``cut_of`` finds one for the
    problem with other capacities.
    """
    middle = cut_at(0.0)
    if problem.proportional:
        return FlowCurve(np.array(CORNER_LEVELS), middle.bounds, middle.members)
    points = {0.0: middle.at(0.0)}
    cuts = [middle]
    pieces: list[Piece] = []
    signed = problem.member_capacity
    opens = opening_levels(signed) if has_deficit(signed) else np.zeros(0)
    for end in (-1.0, 1.0):
        outer = cut_at(end)
        points[end] = outer.at(end)
        cuts.append(outer)
        if (opens * end > 0).any():
            side = min(end, 0.0), max(end, 0.0)
            pieces += straight_pieces(problem, opens, side, cut_at, cut_of)
            continue
        peak = crossing_level(0.0, middle, end, outer)
        if peak is None:
            continue
        mixed = points[0.0] + abs(peak) * (points[end] - points[0.0])
        inner_cut_at = between(end, middle.at(peak) - mixed)
        pending = [(0.0, middle, end, outer)]
        while pending:
            near, near_cut, far, far_cut = pending.pop()
            level = crossing_level(near, near_cut, far, far_cut)
            if level is None:
                continue
            cut = inner_cut_at(level)
            points[level] = cut.at(level)
            if cut.at(level) < near_cut.at(level) * (1 - SAME_VALUE):
                cuts.append(cut)
                pending += [(near, near_cut, level, cut), (level, cut, far, far_cut)]
    for piece in pieces:
        points.setdefault(piece.end, piece.cut.at(piece.end))
        cuts.append(piece.cut)
    levels, values = np.array(sorted(points.items())).T
    bends = _bends(levels, values)
    limiting = np.unique(np.concatenate([cut.members for cut in cuts]))
    return FlowCurve(levels[bends], values[bends], limiting, tuple(pieces))


def _bends(levels: Floats, values: Floats) -> Ints:
    """The corners, and the points that do not lie on a line between their neighbours."""
    share = (levels[1:-1] - levels[:-2]) / (levels[2:] - levels[:-2])
    straight = values[:-2] + share * (values[2:] - values[:-2])
    bent = np.abs(values[1:-1] - straight) > SAME_VALUE / 100 * values[1:-1]
    return np.flatnonzero(np.concatenate([[True], bent | (levels[1:-1] == 0), [True]]))
