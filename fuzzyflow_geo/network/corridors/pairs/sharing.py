"""Sharing a capacity that is stated for a whole line among its parallel tracks."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.network.corridors.pairs.lines import PairLine
from fuzzyflow_geo.solvers.crisp import CheapestFlows, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs, MinCostEngine
from fuzzyflow_geo.solvers.graph import reachable
from fuzzyflow_geo.solvers.problem import pooled_arcs

# A track is filled in steps, each dearer than the last, that end at the shares of so many tracks.
_TRACKS = np.array([120, 24, 12, 8, 6, 5, 4, 3, 2, 1])
_WHOLE = 120
_STEP = np.diff(_WHOLE // _TRACKS, prepend=0)
# The first step is nearly free, so that even a roundabout track gets a share.
_STEP_COST = np.append(1, 100 * 3 ** np.arange(len(_TRACKS) - 1))
# In metres: the longest crossover, and how far from a station its switches may lie.
_CROSSOVER = 150.0
_THROAT = 1000.0


def equal_shares(pair_line: PairLine) -> Floats:
    """Each section's share of a capacity: the flow on it when the tracks carry it most evenly.

    The tracks across any one place then add up to exactly the whole, so trains that join or leave
    on a branch cannot add to it.
    """
    graph = pair_line.chains.graph
    shares = np.ones(graph.edge_count)
    if graph.edge_count >= graph.node_count:
        ahead = pair_line.reach
        for start, end, reach, served in (
            (SOURCE, SINK, ahead, ~pair_line.opposed),
            (SINK, SOURCE, -ahead, pair_line.opposed),
        ):
            if served.any() and (flow := _even_flow(pair_line, start, end)).any():
                widened = _widened(pair_line, flow, reach, start, end)
                shares[served] = widened[served]
    return np.asarray(shares[pair_line.chains.owner])


def _even_flow(pair_line: PairLine, start: int, end: int) -> Floats:
    """Each chain's share of one flow, negative against its direction; none if the line is shut."""
    graph = pair_line.chains.graph
    arcs, leg, along, _ = pooled_arcs(graph, np.array([start]), np.array([end]), ordered=True)
    shut = (
        not (graph.forward & graph.backward).all()
        and not (reachable(arcs.node_count, arcs.tail, arcs.head, SOURCE)[SINK])
    )
    if shut:
        return np.zeros(graph.edge_count)
    steps = Arcs(arcs.node_count, arcs.tail.repeat(len(_STEP)), arcs.head.repeat(len(_STEP)))
    cost = np.outer(np.ceil(pair_line.chain_length[leg] + 1).astype(np.int64), _STEP_COST).ravel()
    units = MinCostEngine(steps).solve(np.tile(_STEP, len(leg)), cost, _WHOLE)
    flow = units.reshape(len(leg), -1).sum(axis=1)
    return np.bincount(leg, np.where(along, flow, -flow), graph.edge_count) / _WHOLE


def _widened(pair_line: PairLine, flow: Floats, reach: Floats, start: int, end: int) -> Floats:
    """Give crossovers and stations' throats more than their flow, so that they limit nothing."""
    graph, share = pair_line.chains.graph, np.abs(flow)
    tail, head = graph.tail, graph.head
    busiest = np.zeros(graph.node_count)
    np.maximum.at(busiest, np.append(tail, head), np.tile(share, 2))
    busiest[busiest == 0] = share[share > 0].min()
    between_branches = pair_line.open_nodes[tail] & pair_line.open_nodes[head]
    crossing = (share == 0) | ((pair_line.chain_length < _CROSSOVER) & ~between_branches)
    widened = np.where(crossing, np.minimum(busiest[tail], busiest[head]), share)
    for station, onward, distance in ((start, flow, reach), (end, -flow, -reach)):
        throat = _throat(pair_line, onward, distance - distance[station], station)
        widened[throat[tail] & throat[head]] = 1
        leaving = (throat[tail] != throat[head]) & (graph.forward | graph.backward)
        widened[leaving] = share[leaving]
    return widened


def _throat(pair_line: PairLine, flow: Floats, distance: Floats, station: int) -> Bools:
    """The most nodes near a station that no branch leaves, and that every track leads away from."""
    graph = pair_line.chains.graph
    distance = np.where(np.arange(graph.node_count) == station, -np.inf, distance)
    order = np.argsort(distance, kind="stable")
    rank = np.argsort(order)
    stop = pair_line.open_nodes | (distance > min(_THROAT, pair_line.length / 3))
    most = 1 + int(np.argmax(stop[order[1:]]))
    tail, head = rank[graph.tail], rank[graph.head]
    idle = flow * (head - tail) <= 0
    low, high = np.minimum(tail, head)[idle], np.maximum(tail, head)[idle]
    size = next((n for n in range(most, 1, -1) if not ((low < n) & (n <= high)).any()), 1)
    return rank < size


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
