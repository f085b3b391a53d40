"""A traffic plan on plain arrays, and the directed arcs that it is solved on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.sparse import csr_array

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.solvers.chains import reduce_graph
from fuzzyflow_geo.solvers.graph import Graph

BOTH, FORWARD, BACKWARD = 0, 1, 2


@dataclass(frozen=True)
class TrafficPlan:
    """Demands between stations, whose trains start and end at any of the station's stops.

    Attributes
    ----------
    capacity
        For a level, a column for each edge and then each hub. The rows are the capacities of
        ``BOTH`` directions together, of ``FORWARD`` alone and of ``BACKWARD`` alone.
    max_detour
        Each demand keeps to edges on some route at most this many times as long as its shortest.
    """

    graph: Graph
    capacity: Callable[[float], Floats]
    cost: Floats
    length: Floats
    stop_station: Ints
    stop_node: Ints
    origin: Ints
    destination: Ints
    amount: Floats
    max_detour: float | None = None


class PlanArcs:
    """The plan's graph, reduced to *legs*: chains of edges, and then hubs.

    Each leg has three *limits*, one for each row of the capacities, numbered row by row. An arc
    runs over a leg, or joins a stop to a node at which its station's demands start or end.

    Amounts and limits are counted in ``flow_unit`` and costs in ``cost_unit``, which bring them
    near the sizes that the engine's tolerances suit.
    """

    def __init__(self, plan: TrafficPlan) -> None:
        self.plan = plan
        stations, ends = np.unique([plan.origin, plan.destination], return_inverse=True)
        served = np.isin(plan.stop_station, stations)
        station = np.searchsorted(stations, plan.stop_station[served])
        stop = plan.stop_node[served]
        self.chains = reduce_graph(plan.graph, stop)
        graph, hubs = self.chains.graph, plan.graph.hubs
        self.leg_count = graph.edge_count + len(hubs)
        hub_legs = np.arange(graph.edge_count, self.leg_count)
        self.leg_of = np.append(self.chains.chain_of(plan.graph.edge_count), hub_legs)

        # A hub is entered at its own node and left from a new one.
        exit_of = np.arange(graph.node_count)
        exit_of[hubs] = graph.node_count + np.arange(len(hubs))
        starts = graph.node_count + len(hubs) + np.arange(len(stations))
        finishes = starts + len(stations)
        ahead, back = np.flatnonzero(graph.forward), np.flatnonzero(graph.backward)
        groups = [
            (exit_of[graph.tail[ahead]], graph.head[ahead]),
            (exit_of[graph.head[back]], graph.tail[back]),
            (hubs, exit_of[hubs]),
            (starts[station], stop),
            (exit_of[stop], finishes[station]),
        ]
        tail, head = (np.concatenate(side) for side in zip(*groups, strict=True))
        origin, destination = ends.reshape(2, -1)
        parts = [tail, head, starts[origin], finishes[destination]]
        nodes, number = np.unique(np.concatenate(parts), return_inverse=True)
        self.node_count = len(nodes)
        self.tail, self.head, self.source, self.sink = np.split(
            number, np.cumsum([len(part) for part in parts[:-1]])
        )

        # The arcs that run over a leg come first.
        self.leg = np.concatenate([ahead, back, hub_legs])
        self.along = np.repeat([True, False, True], [len(ahead), len(back), len(hubs)])
        own_way = np.where(self.along, FORWARD, BACKWARD) * self.leg_count + self.leg
        entries = np.tile(np.arange(len(self.leg)), 2), np.append(self.leg, own_way)
        self.uses = csr_array(
            (np.ones(2 * len(self.leg)), entries), shape=(len(self.tail), 3 * self.leg_count)
        )
        self.length = self._summed(plan.length)
        self.capacity = cache(plan.capacity)
        self.flow_unit = _typical(plan.amount) / 16
        self.cost_unit = _typical(self.chains.total(plan.cost)) / 16

    def limits(self, capacity: Floats) -> Floats:
        """Each limit, from the capacities of edges and hubs."""
        chains, edge_count = self.chains, self.plan.graph.edge_count
        own = capacity[:, chains.members]
        own = np.where(chains.along, own, own[[BOTH, BACKWARD, FORWARD]])
        least = np.minimum.reduceat(own, chains.starts[:-1], axis=1)
        return np.asarray(np.hstack([least, capacity[:, edge_count:]]).ravel() / self.flow_unit)

    def limits_at(self, level: float) -> Floats:
        return self.limits(self.capacity(level))

    def cost_at(self, level: float) -> Floats:
        """Each arc's cost. A higher level is a luckier one, with lower costs."""
        return self._summed(at_level(self.plan.cost, -level)) / self.cost_unit

    def amount_at(self, level: float) -> Floats:
        """Each demand. A higher level is a luckier one, with less to carry."""
        return at_level(self.plan.amount, -level) / self.flow_unit

    def barring(self, limits: Floats) -> Floats:
        """A weight for each arc: infinite if one of its limits is 0, and otherwise 0."""
        return np.where(self.uses @ (limits == 0) > 0, np.inf, 0)

    def _summed(self, of_edges: Floats) -> Floats:
        of_legs = np.append(self.chains.total(of_edges), np.zeros(len(self.plan.graph.hubs)))
        return np.append(of_legs[self.leg], np.zeros(len(self.tail) - len(self.leg)))


def distinct_limits(limits: Floats) -> Bools:
    """Leave out each direction that may have all that both directions may."""
    by_way = limits.reshape(3, -1)
    distinct = by_way < by_way[BOTH]
    distinct[BOTH] = True
    return np.asarray(distinct.ravel())


def _typical(values: Floats) -> float:
    """A power of two, as dividing by one rounds nothing."""
    positive = values[values > 0]
    return float(2 ** np.round(np.log2(positive).mean())) if len(positive) else 1.0
