"""Merging the nodes that no minimum cut parts, at any level between two solved ones.

A mix of the two flows is feasible at each level between them, and a cut exceeds its value by the
room left across that cut. So if the mix never falls short of the maximum by more than some amount,
no minimum cut crosses an arc that has more room than that, both ways, in both flows. This
holds only if no capacity rises through 0 between the two levels.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, offsets
from fuzzyflow_geo.fuzzy.levels import room_at
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.crisp import TOLERANCE, MaxFlow, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.problem import Problem


class Merged:
    """A far smaller graph with the same minimum cuts, between the levels of the ``flows``."""

    def __init__(self, problem: Problem, flows: Sequence[MaxFlow], shortfall: float) -> None:
        arcs, opposite = problem.arcs, _opposite_arcs(problem)
        # Each arc's capacity was rounded for the engine.
        doubt = sum(TOLERANCE * flow.value + len(opposite) / flow.scale for flow in flows)
        room = np.min([_room(flow, opposite) for flow in flows], axis=0)
        # One arc of each opposite pair is enough.
        roomy = np.flatnonzero((room > shortfall + doubt) & (opposite < np.arange(len(opposite))))
        # Labels go by least node, so the source and the sink keep their numbers.
        part = components(arcs.node_count, arcs.tail[roomy], arcs.head[roomy])
        tail, head = part[arcs.tail], part[arcs.head]
        kept = np.flatnonzero((tail != head) & (head != SOURCE) & (tail != SINK))
        self._arcs = Arcs(int(part.max()) + 1, tail[kept], head[kept])
        self._leg = problem.arc_leg[kept]
        self._starts = offsets(problem.member_counts[self._leg])[:-1]
        self._capacity = problem.member_capacity.take(problem.members_of(self._leg), axis=1)

    def cut_legs(self, level: float) -> Ints:
        """The legs of a minimum cut."""
        capacity = np.minimum.reduceat(room_at(self._capacity, level), self._starts)
        return self._leg[solve_max_flow(self._arcs, capacity).cut]


def _opposite_arcs(problem: Problem) -> Ints:
    """For each arc, the one of its leg that joins the same nodes the other way; or -1."""
    tail, head = problem.arcs.tail, problem.arcs.head
    slot = 2 * problem.arc_leg + problem.arc_along
    arc_in = np.full(2 * problem.leg_count, -1)
    arc_in[slot] = np.arange(len(slot))
    other = arc_in[slot ^ 1]
    # At a hub the two ways use different nodes: its entry and its exit.
    return np.where((tail[other] == head) & (head[other] == tail), other, -1)


def _room(solved: MaxFlow, opposite: Ints) -> Floats:
    """How much more could pass between each arc's ends, in the direction that has less room."""
    spare, paired = solved.capacity - solved.flow, opposite >= 0
    onward = spare + solved.flow[opposite] * paired
    back = solved.flow + spare[opposite] * paired
    return np.asarray(np.minimum(onward, back) / solved.scale)
