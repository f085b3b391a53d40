"""Sharing a capacity that is stated for a whole line among its parallel tracks."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.corridors.pair_lines import PairLine
from fuzzyflow_geo.solvers.crisp import CheapestFlows, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.problem import pooled_arcs


def equal_shares(pair_line: PairLine) -> Floats:
    """Each section's share: one over the number of open tracks across the line at that place.

    That number is the size of the smallest cut through the section. Every cut then has at least
    the whole, and the narrowest exactly that.
    """
    graph = pair_line.chains.graph
    tracks = np.ones(graph.edge_count)
    if graph.edge_count >= graph.node_count:
        for edge, opposed in enumerate(pair_line.opposed.tolist()):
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
    return np.asarray(1 / tracks[pair_line.chains.owner])


def flow_shares(pair_line: PairLine, capacity: Floats, length: Floats) -> Floats:
    """Each section's share of the line's own maximum flow, in the direction that it serves.

    Capacity added in these shares raises that flow by exactly what is added, since the flow
    crosses the cut that limits it only once.
    """
    chains = pair_line.chains
    shares = np.zeros(chains.graph.edge_count)
    for ends, served in (((SOURCE, SINK), ~pair_line.opposed), ((SINK, SOURCE), pair_line.opposed)):
        arcs, leg, _, _ = pooled_arcs(chains.graph, *np.array(ends)[:, None], ordered=True)
        limit = solve_max_flow(arcs, chains.least(capacity)[leg])
        if not limit.value:
            limit = solve_max_flow(arcs, np.ones(len(leg)))
        if limit.value:
            flow = CheapestFlows(arcs).solve(limit, chains.total(length)[leg]) / limit.value
            shares[served] = np.bincount(leg, flow, len(shares))[served]
    return np.asarray(shares[chains.owner])


def _cut_size(graph: Graph, sources: list[int], sinks: list[int]) -> float:
    ends: list[Ints] = [np.array(nodes) for nodes in (sources, sinks)]
    arcs = pooled_arcs(graph, ends[0], ends[1])[0]
    return solve_max_flow(arcs, np.ones(len(arcs.tail))).value
