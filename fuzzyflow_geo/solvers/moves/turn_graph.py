"""A flow problem in which a train leaves each node only by the arms that its arrival allows.

An *arm* is one end of a chain: arm ``2c`` is chain ``c`` at its tail, and ``2c + 1`` at its head.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, matches
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.graph import reachable
from fuzzyflow_geo.solvers.problem import Problem

# No switch has this many arms, so such a node is a point on a diagram, and bans nothing.
MOST_ARMS = 64


def turn_problem(
    chains: Chains,
    allowed: Callable[[Ints, Ints], Bools],
    capacity: Floats,
    cost: Floats,
    ends: tuple[Ints, Ints],
) -> Problem:
    """The question of flow between ``ends``, where ``allowed`` judges arms to arrive and leave by.

    A leg may have several arcs, which share its capacity. The last leg is made up, for the moves
    that need an arc but have no capacity of their own; its element is one past the real ones.
    """
    graph, (sources, sinks) = chains.graph, ends
    node = np.column_stack([graph.tail, graph.head]).ravel()
    arms = np.arange(len(node))
    # A train is at the source, at the sink, arriving by an arm, or leaving by one.
    arriving, leaving, size = 2 + arms, 2 + len(arms) + arms, 2 + 2 * len(arms)
    free_leg = graph.edge_count + len(graph.hubs)
    leg_at = np.full(graph.node_count, free_leg)
    leg_at[graph.hubs] = graph.edge_count + np.arange(len(graph.hubs))

    starts, stops = np.isin(node, sources), np.isin(node, sinks)
    crowded = (np.bincount(node)[node] > MOST_ARMS) & (leg_at[node] == free_leg)
    judged = arms[~starts & ~stops & ~crowded]
    into, out = judged[np.array(matches(node[judged], node[judged]))]
    legal = allowed(into, out)
    into, out = into[legal], out[legal]
    tail = np.concatenate([arriving[into], np.full(starts.sum(), SOURCE), arriving[stops]])
    head = np.concatenate([leaving[out], leaving[starts], np.full(stops.sum(), SINK)])
    leg = leg_at[np.concatenate([node[into], node[starts], node[stops]])]

    merges = (leg == free_leg) & _all_to_all(size, tail, head)
    crowd = arms[crowded & ~starts & ~stops]
    number = components(
        size + graph.node_count,
        np.concatenate([tail[merges], arriving[crowd], leaving[crowd]]),
        np.concatenate([head[merges], np.tile(size + node[crowd], 2)]),
    )
    runs = arms[np.column_stack([graph.forward, graph.backward]).ravel()]
    tail = number[np.append(leaving[runs], tail[~merges])]
    head = number[np.append(arriving[runs ^ 1], head[~merges])]
    along = np.append(runs % 2 == 0, np.ones((~merges).sum(), dtype=bool))
    leg = np.append(runs // 2, leg[~merges])
    arcs, kept = _on_the_way(tail, head)

    hubs = np.arange(len(graph.hubs) + 1)
    element = np.append(chains.members, cost.shape[1] + hubs)
    unlimited = capacity.clip(0).sum(axis=1, keepdims=True)
    return Problem(
        arcs,
        leg[kept],
        along[kept],
        starts=np.append(chains.starts, chains.starts[-1] + 1 + hubs),
        element=element,
        member_capacity=np.hstack([capacity, unlimited]).take(element, axis=1),
        leg_cost=np.hstack([chains.total(cost), np.zeros((3, len(hubs)))]),
    )


def _all_to_all(size: int, tail: Ints, head: Ints) -> Bools:
    """The moves in groups where every way in leads to every way out, as at an ordinary switch.

    Such a group is as good as one node.
    """
    group = components(size, tail, head)
    ways_in, ways_out = (
        np.bincount(group[mask_of(size, end)], minlength=size) for end in (tail, head)
    )
    complete = np.bincount(group[tail], minlength=size) == ways_in * ways_out
    return np.asarray(complete[group[tail]])


def _on_the_way(tail: Ints, head: Ints) -> tuple[Arcs, Ints]:
    """The arcs that lie on some way from source to sink, renumbered, and their old positions."""
    size = int(max(tail.max(initial=SINK), head.max(initial=SINK))) + 1
    useful = reachable(size, tail, head, SOURCE) & reachable(size, head, tail, SINK)
    kept = np.flatnonzero(useful[tail] & useful[head] & (tail != head))
    useful[[SOURCE, SINK]] = True
    number = np.cumsum(useful) - 1
    kept = kept[np.argsort(tail[kept] * size + head[kept], kind="stable")]
    return Arcs(int(useful.sum()), number[tail[kept]], number[head[kept]]), kept
