"""A cut's capacity at every level, and where two cuts are equal."""

from __future__ import annotations

from dataclasses import dataclass

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.fuzzy.levels import LOW, at_level, room_at
from fuzzyflow_geo.solvers.problem import Problem

SAME_VALUE = 1e-11


@dataclass(frozen=True)
class Cut:
    """Members whose capacities together limit the flow.

    Those with a deficit each have a column in ``short``. The rest add up to ``bounds``.
    """

    members: Ints
    bounds: Floats
    short: Floats

    @classmethod
    def of(cls, problem: Problem, legs: Ints, level: float, weight: Floats | None = None) -> Cut:
        """``weight`` is how often each of the legs, which must then be in order, counts."""
        members = problem.narrowest(legs, level)
        own = problem.member_capacity[:, members] * (1 if weight is None else weight)
        is_short = own[LOW] < 0
        return cls(members, own[:, ~is_short].sum(axis=1), own[:, is_short])

    def at(self, level: float) -> float:
        value = float(at_level(self.bounds, level))
        return value + float(room_at(self.short, level).sum()) if self.short.size else value


def crossing_level(near: float, near_cut: Cut, far: float, far_cut: Cut) -> float | None:
    """Where two cuts, each minimal at its own level, are equal; None if one serves throughout."""
    lead = far_cut.at(near) - near_cut.at(near)
    lag = near_cut.at(far) - far_cut.at(far)
    if lead <= SAME_VALUE * near_cut.at(near) or lag <= SAME_VALUE * far_cut.at(far):
        return None
    level = near + (far - near) * lead / (lead + lag)
    return None if level in (near, far) else level
