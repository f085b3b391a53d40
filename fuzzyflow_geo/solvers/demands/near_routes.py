"""Finding routes where each demand must keep within a detour limit of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from fuzzyflow_geo.arrays import Floats, Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.solvers.demands.plan import PlanArcs
from fuzzyflow_geo.solvers.demands.routes import Routes, Search, batches
from fuzzyflow_geo.solvers.detours import route_lengths
from fuzzyflow_geo.solvers.graph import Graph

# Of arcs, over all demands.
MOST_COPIES = 10_000_000
# A route of exactly the limit must not be lost to rounding.
_LEEWAY = 1 + 1e-7


class NearRouteFinder:
    """Gives each demand a copy of the arcs within its detour limit, and searches all as one."""

    def __init__(self, arcs: PlanArcs, max_detour: float, tick: Callable[[], None]) -> None:
        demand, self._arc = _allowed_arcs(arcs, max_detour, tick)
        everyone = np.arange(len(arcs.source))
        parts = [
            demand * arcs.node_count + arcs.tail[self._arc],
            demand * arcs.node_count + arcs.head[self._arc],
            everyone * arcs.node_count + arcs.source,
            everyone * arcs.node_count + arcs.sink,
        ]
        nodes = np.unique(np.concatenate(parts))
        tail, head, self._source, self._sink = (np.searchsorted(nodes, part) for part in parts)
        self._search = Search(len(nodes), tail, head)

    def lightest(self, weight: Floats, below: Floats) -> Routes:
        """As ``RouteFinder.lightest``."""
        wanted = np.flatnonzero(below > 0)
        if not len(wanted) or not len(self._arc):
            return Routes.empty(wanted[:0], len(weight))
        reach, previous, _ = dijkstra(
            self._search.weigh(weight[self._arc]),
            indices=self._source[wanted],
            return_predecessors=True,
            min_only=True,
        )
        demand = wanted[reach[self._sink[wanted]] < below[wanted]]
        counts, copies = self._search.walk_back(previous[None], 0 * demand, self._sink[demand])
        return Routes(demand, counts, self._arc[copies], len(weight))


def _allowed_arcs(arcs: PlanArcs, max_detour: float, tick: Callable[[], None]) -> tuple[Ints, Ints]:
    """Pairs of a demand and an arc of a chain that lies on a route within its limit."""
    graph, allowed, total = arcs.chains.graph, [], 0
    length = arcs.chains.total(arcs.plan.length)
    # Hubs, and the arcs to and from stations, are no chains.
    chain_of = np.pad(arcs.leg, (0, len(arcs.tail) - len(arcs.leg)), constant_values=-1)
    chain_of[chain_of >= graph.edge_count] = -1
    for demand, (walks, limit) in enumerate(_walks(arcs, max_detour)):
        tick()
        near = walks <= limit
        chains = np.setdiff1d(chain_of[near], -1)
        chains = chains[_route_lengths(arcs, demand, chains, length[chains]) <= limit]
        own = mask_of(graph.edge_count + 1, chains)[chain_of]
        ends = np.array([graph.tail[chains], graph.head[chains]])
        hubs = graph.edge_count + np.flatnonzero(np.isin(graph.hubs, ends))
        own[: len(arcs.leg)] |= np.isin(arcs.leg, hubs)
        allowed.append(np.flatnonzero(own | near & (chain_of < 0)))
        if (total := total + len(allowed[-1])) > MOST_COPIES:
            raise InputError(
                f"--max-detour {max_detour:g} leaves the demands more than {MOST_COPIES:,} "
                "corridors to choose from in all. Lower it, leave it out, or give fewer demands."
            )
    return np.repeat(np.arange(len(allowed)), list(map(len, allowed))), np.concatenate(allowed)


def _walks(arcs: PlanArcs, max_detour: float) -> Iterator[tuple[Floats, float]]:
    """For each demand, the shortest way through each arc, which may double back, and its limit."""
    onward = Search(arcs.node_count, arcs.tail, arcs.head).weigh(arcs.length)
    back = onward.T.tocsr()
    for batch in batches(len(arcs.source), arcs.node_count):
        sinks = arcs.sink[batch]
        trees = zip(
            _distances(onward, arcs.source[batch]), _distances(back, sinks), sinks, strict=True
        )
        for before, after, sink in trees:
            limit = min(max_detour * (before[sink] + 1e-9) * _LEEWAY, np.finfo(float).max)
            yield before[arcs.tail] + arcs.length + after[arcs.head], limit


def _route_lengths(arcs: PlanArcs, demand: int, chains: Ints, length: Floats) -> Floats:
    """The shortest route through each of some chains that does not go out and back."""
    plan, graph = arcs.plan, arcs.chains.graph
    starts, ends = (
        plan.stop_node[plan.stop_station == station[demand]]
        for station in (plan.origin, plan.destination)
    )
    if not len(chains) or np.isin(starts, ends).any():
        return 0 * length
    # All the origin's stops are place 0, and the destination's are place 1.
    nodes = np.append(graph.tail[chains], graph.head[chains])
    place = np.unique(nodes, return_inverse=True)[1] + 2
    place[np.isin(nodes, starts)], place[np.isin(nodes, ends)] = 0, 1
    return route_lengths(Graph.two_way(int(place.max()) + 2, *place.reshape(2, -1)), length, 0, 1)


def _distances(graph: csr_array, nodes: Ints) -> Floats:
    distinct, position = np.unique(nodes, return_inverse=True)
    return np.asarray(dijkstra(graph, indices=distinct)[position])
