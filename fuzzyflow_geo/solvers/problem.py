"""One origin and destination question on a reduced graph, at any level of its fuzzy values."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, least_of_each, mask_of, ranges
from fuzzyflow_geo.fuzzy.levels import (
    CORNER_LEVELS,
    HIGH,
    LOW,
    MODE,
    at_level,
    has_deficit,
    room_at,
)
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.crisp import MaxFlow, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.graph import Graph


@dataclass(frozen=True)
class Problem:
    """Arcs from one pooled source to one pooled sink.

    Each arc belongs to a *leg*: a chain of edges or, after the chains, a hub. A leg's *members*
    are its edges or its hub, and its capacity is their least at each level, which is no triangle.
    ``element`` numbers each member in the unreduced graph, where hubs follow the edges.
    ``member_capacity`` is signed, as in ``FlowModel``.
    """

    arcs: Arcs
    arc_leg: Ints
    arc_along: Bools
    starts: Ints
    element: Ints
    member_capacity: Floats
    leg_cost: Floats

    @classmethod
    def build(
        cls, chains: Chains, capacity: Floats, cost: Floats, sources: Ints, sinks: Ints
    ) -> Problem:
        """``capacity`` has a column for each edge and then each hub; ``cost`` for each edge."""
        hubs = np.arange(len(chains.graph.hubs))
        element = np.concatenate([chains.members, cost.shape[1] + hubs])
        arcs, arc_leg, arc_along, _ = pooled_arcs(chains.graph, sources, sinks, ordered=True)
        return cls(
            arcs,
            arc_leg,
            arc_along,
            starts=np.concatenate([chains.starts, chains.starts[-1] + 1 + hubs]),
            element=element,
            member_capacity=capacity.take(element, axis=1),
            leg_cost=np.hstack([chains.total(cost), np.zeros((3, len(hubs)))]),
        )

    @property
    def leg_count(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def member_counts(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def proportional(self) -> bool:
        """Whether all capacities keep their ratios at every level, so one cut serves for all."""
        return not has_deficit(self.member_capacity) and is_proportional(self.member_capacity)

    def leg_capacity(self, level: float) -> Floats:
        return np.minimum.reduceat(room_at(self.member_capacity, level), self.starts[:-1])

    def arc_cost(self, level: float) -> Floats:
        return at_level(self.leg_cost, level)[self.arc_leg]

    def max_flow(self, level: float, *, enough: float = math.inf) -> MaxFlow:
        """The maximum flow; or, if that is above ``enough``, some flow that is too."""
        if enough == math.inf and level in self._corner_flows:
            return self._corner_flows[level]
        flow = solve_max_flow(self.arcs, self.leg_capacity(level)[self.arc_leg], ceiling=enough)
        if enough == math.inf and level in CORNER_LEVELS:
            self._corner_flows[level] = flow
        return flow

    @cached_property
    def _corner_flows(self) -> dict[float, MaxFlow]:
        """The curve, the page's cases and the cost curves all start from these."""
        return {}

    def members_of(self, legs: Ints) -> Ints:
        return ranges(self.starts[legs], self.member_counts[legs])

    def narrowest(self, legs: Ints, level: float) -> Ints:
        """The member that limits each of some distinct legs at a level."""
        members = self.members_of(legs)
        leg = np.repeat(legs, self.member_counts[legs])
        return members[least_of_each(leg, at_level(self.member_capacity[:, members], level))]

    def leg_mask(self, arcs: Bools) -> Bools:
        return mask_of(self.leg_count, self.arc_leg[arcs])

    def leg_flow(self, arc_flow: Floats) -> Floats:
        """Each leg's net flow, negative where it runs from head to tail."""
        signed = np.where(self.arc_along, arc_flow, -arc_flow)
        net = np.bincount(self.arc_leg, weights=signed, minlength=self.leg_count)
        return net.astype(np.float64)

    def with_arcs(self, kept: Bools) -> Problem:
        arcs = Arcs(self.arcs.node_count, self.arcs.tail[kept], self.arcs.head[kept])
        return replace(self, arcs=arcs, arc_leg=self.arc_leg[kept], arc_along=self.arc_along[kept])

    def with_capacity(self, members: Ints, bounds: Floats | float) -> Problem:
        capacity = self.member_capacity.copy()
        capacity[:, members] = bounds
        return replace(self, member_capacity=capacity)


def is_proportional(bounds: Floats) -> bool:
    """Whether each triangle is a multiple of one and the same triangle."""
    low, mode, high = bounds.sum(axis=1)
    if mode == 0:
        return bool(high == 0)
    return bool(
        np.allclose(bounds[LOW], bounds[MODE] * (low / mode), rtol=1e-12, atol=0)
        and np.allclose(bounds[HIGH], bounds[MODE] * (high / mode), rtol=1e-12, atol=0)
    )


def pooled_arcs(
    graph: Graph, sources: Ints, sinks: Ints, *, ordered: bool = False
) -> tuple[Arcs, Ints, Bools, Ints]:
    """The graph's arcs, the leg of each, whether it runs along it, and each node's number or -1.

    A hub becomes an entry and an exit with one arc between them. Sources merge into one node and
    so do sinks, which needs no arcs of infinite capacity.
    """
    size, hubs = graph.node_count, graph.hubs
    exit_of = np.arange(size)
    exit_of[hubs] = size + np.arange(len(hubs))
    forward, backward = np.flatnonzero(graph.forward), np.flatnonzero(graph.backward)
    tail = np.concatenate([exit_of[graph.tail[forward]], exit_of[graph.head[backward]], hubs])
    head = np.concatenate([graph.head[forward], graph.tail[backward], exit_of[hubs]])
    leg = np.concatenate([forward, backward, graph.edge_count + np.arange(len(hubs))])
    along = np.repeat([True, False, True], [len(forward), len(backward), len(hubs)])

    inner = mask_of(size + len(hubs), np.concatenate([tail, head]))
    inner[sources] = inner[exit_of[sinks]] = False
    number = np.where(inner, np.cumsum(inner) + 1, -1)
    number[sources], number[exit_of[sinks]] = SOURCE, SINK
    node_count = int(inner.sum()) + 2
    tail, head = number[tail], number[head]
    order = np.flatnonzero((tail != head) & (head != SOURCE) & (tail != SINK))
    if ordered:
        order = order[np.argsort(tail[order] * node_count + head[order], kind="stable")]
    return Arcs(node_count, tail[order], head[order]), leg[order], along[order], number
