"""The maximum flow with a few capacities changed, mostly without solving the whole network."""

from __future__ import annotations

import math

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.solvers.crisp import TOLERANCE, MaxFlow, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.problem import Problem


class Variations:
    """Two small graphs bound any variation of a solved flow.

    The arcs that the flow uses carry no more than the whole. Merging the nodes that spare capacity
    joins can only carry more, and keeps every minimum cut.
    """

    def __init__(self, problem: Problem, level: float) -> None:
        self._problem, self._level = problem, level
        self._base = base = problem.max_flow(0.0 if problem.proportional else level)
        self._part = part = base.parts + 2
        part[part == part[SOURCE]], part[part == part[SINK]] = SOURCE, SINK
        self._between = np.flatnonzero(part[base.arcs.tail] != part[base.arcs.head])

    def value(self, varied: Problem) -> float:
        """The maximum flow of the same problem with other capacities."""
        capacity, arcs = varied.leg_capacity(self._level)[varied.arc_leg], varied.arcs
        used = np.flatnonzero(self._base.flow)
        least = _solve(arcs.tail[used], arcs.head[used], capacity[used]).value
        if math.isclose(least, self._merged(capacity).value, rel_tol=TOLERANCE):
            return least
        return solve_max_flow(arcs, capacity).value

    def cut_legs(self, varied: Problem) -> Ints:
        """The minimum cut that a very slight change of capacities favours."""
        flow = self._merged(varied.leg_capacity(self._level)[varied.arc_leg])
        return np.unique(varied.arc_leg[self._between[flow.cut]])

    def may_gain(self, starts: Ints, ends: Ints) -> bool:
        """Whether more might flow if trains could also start on some legs, and end on others."""
        problem, arcs = self._problem, self._problem.arcs
        first, last = (
            self._part[np.append(arcs.tail[on], arcs.head[on])]
            for on in (np.isin(problem.arc_leg, legs) for legs in (starts, ends))
        )
        capacity = problem.leg_capacity(self._level)[problem.arc_leg]
        before = self._merged(capacity).value
        after = _solve(
            np.concatenate(
                [self._part[arcs.tail[self._between]], np.full(len(first), SOURCE), last]
            ),
            np.concatenate([self._part[arcs.head[self._between]], first, np.full(len(last), SINK)]),
            np.append(capacity[self._between], np.full(len(first) + len(last), 2 * before + 1)),
        )
        return after.value > before * (1 + TOLERANCE)

    def _merged(self, capacity: Floats) -> MaxFlow:
        arcs, own = self._problem.arcs, self._between
        return _solve(self._part[arcs.tail[own]], self._part[arcs.head[own]], capacity[own])


def _solve(tail: Ints, head: Ints, capacity: Floats) -> MaxFlow:
    nodes, number = np.unique(np.concatenate([[SOURCE, SINK], tail, head]), return_inverse=True)
    return solve_max_flow(Arcs(len(nodes), *number[2:].reshape(2, -1)), capacity)
