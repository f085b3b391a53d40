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
        self._base = problem.max_flow(0.0 if problem.proportional else level)

    def value(self, varied: Problem) -> float:
        """The maximum flow of the same problem with other capacities."""
        capacity, arcs = self._capacity(varied), varied.arcs
        used = np.flatnonzero(self._base.flow)
        least = _solve(arcs.tail[used], arcs.head[used], capacity[used]).value
        # The most plausible flow's merging is at hand already, and mostly serves.
        for base in (self._problem.max_flow(0.0), self._base):
            between, tail, head = _merged(base)
            if math.isclose(least, _solve(tail, head, capacity[between]).value, rel_tol=TOLERANCE):
                return least
        return solve_max_flow(arcs, capacity).value

    def cut_legs(self, varied: Problem) -> Ints:
        """The minimum cut that a very slight change of capacities favours."""
        between, tail, head = _merged(self._base)
        cut = _solve(tail, head, self._capacity(varied)[between]).cut
        return np.unique(varied.arc_leg[between[cut]])

    def may_gain(self, starts: Ints, ends: Ints) -> bool:
        """Whether more might flow if trains could also start on some legs, and end on others."""
        problem, arcs = self._problem, self._problem.arcs
        first, last = (
            _merged_nodes(self._base, np.append(arcs.tail[on], arcs.head[on]))
            for on in (np.isin(problem.arc_leg, legs) for legs in (starts, ends))
        )
        between, tail, head = _merged(self._base)
        capacity = self._capacity(problem)[between]
        before = _solve(tail, head, capacity).value
        after = _solve(
            np.concatenate([tail, np.full(len(first), SOURCE), last]),
            np.concatenate([head, first, np.full(len(last), SINK)]),
            np.append(capacity, np.full(len(first) + len(last), 2 * before + 1)),
        )
        return after.value > before * (1 + TOLERANCE)

    def _capacity(self, problem: Problem) -> Floats:
        return problem.leg_capacity(self._level)[problem.arc_leg]


def _merged(base: MaxFlow) -> tuple[Ints, Ints, Ints]:
    """The arcs that are left once the nodes are merged, and their new ends."""
    tail, head = base.arcs.tail, base.arcs.head
    between = np.flatnonzero(base.parts[tail] != base.parts[head])
    return between, _merged_nodes(base, tail[between]), _merged_nodes(base, head[between])


def _merged_nodes(base: MaxFlow, nodes: Ints) -> Ints:
    part = base.parts[nodes]
    ends = [part == base.parts[SOURCE], part == base.parts[SINK]]
    return np.select(ends, [SOURCE, SINK], part + 2)


def _solve(tail: Ints, head: Ints, capacity: Floats) -> MaxFlow:
    nodes, number = np.unique(np.concatenate([[SOURCE, SINK], tail, head]), return_inverse=True)
    return solve_max_flow(Arcs(len(nodes), *number[2:].reshape(2, -1)), capacity)
