"""Sharing a capacity that is stated for a whole line among its parallel tracks."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.corridor import Corridor
from fuzzyflow_geo.solvers.crisp import CheapestFlows, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.problem import pooled_arcs


def equal_shares(corridor: Corridor) -> Floats:
    """Each section's share: one over the number of open tracks across the line at that place.

    That number is the size of the smallest cut through the section. Every cut then has at least
    the whole, and the narrowest exactly that.
    """
    graph = corridor.chains.graph
    tracks = np.ones(graph.edge_count)
    if graph.edge_count >= graph.node_count:
        for edge, opposed in enumerate(corridor.opposed.tolist()):
            start, end = (SINK, SOURCE) if opposed else (SOURCE, SINK)
            tail, head = int(graph.tail[edge]), int(graph.head[edge])
            ways = [(tail, head)] * int(graph.forward[edge]) + [(head, tail)] * int(
                graph.backward[edge]
            )
            cuts = [
                _cut_size(graph, [start, near], [end, far])
                for near, far in ways
                if near != end and far != start
            ]
            tracks[edge] = min(cuts, default=1)
    return np.asarray(1 / tracks[corridor.chains.owner])


def flow_shares(corridor: Corridor, capacity: Floats, length: Floats) -> Floats:
    """Each section's share of the line's own maximum flow, in the direction that it serves.

    Capacity added in these shares raises that flow by exactly what is added, since the flow
    crosses the cut that limits it only once.
    """
    chains = corridor.chains
    shares = np.zeros(chains.graph.edge_count)
    for ends, served in (((SOURCE, SINK), ~corridor.opposed), ((SINK, SOURCE), corridor.opposed)):
        arcs, link, _, _ = pooled_arcs(chains.graph, *np.array(ends)[:, None], ordered=True)
        limit = solve_max_flow(arcs, chains.least(capacity)[link])
        if not limit.value:
            limit = solve_max_flow(arcs, np.ones(len(link)))
        if limit.value:
            flow = CheapestFlows(arcs).solve(limit, chains.total(length)[link]) / limit.value
            shares[served] = np.bincount(link, flow, len(shares))[served]
    return np.asarray(shares[chains.owner])


def _cut_size(graph: Graph, sources: list[int], sinks: list[int]) -> float:
    ends: list[Ints] = [np.array(nodes) for nodes in (sources, sinks)]
    arcs = pooled_arcs(graph, ends[0], ends[1])[0]
    return solve_max_flow(arcs, np.ones(len(arcs.tail))).value
