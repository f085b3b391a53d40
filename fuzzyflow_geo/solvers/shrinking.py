"""Removing nodes while keeping every cut's value between the nodes that stay.

A node with at most three two-way edges can be replaced by a triangle among its neighbours.
Repeated, this folds up double track with its crossovers. Only the values of flows remain.
"""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, offsets
from fuzzyflow_geo.solvers.graph import Graph

# A round that removes less than this share of the nodes is the last.
_WORTH_A_ROUND = 0.01


def shrink(graph: Graph, capacity: Floats, kept_nodes: Ints) -> tuple[Graph, Floats, Ints]:
    """A smaller graph, its capacities, and each old node's new number.

    Capacities are those of the edges and then of the hubs.
    """
    edge_capacity = capacity[: graph.edge_count]
    is_hub = mask_of(graph.node_count, graph.hubs)
    # A triangle sends some flow by way of its third corner, so no corner may be a hub.
    fixed = (graph.forward != graph.backward) | is_hub[graph.tail] | is_hub[graph.head]
    free = graph.forward & graph.backward & ~fixed
    pinned = np.concatenate([kept_nodes, graph.hubs, graph.tail[fixed], graph.head[fixed]])
    kept = mask_of(graph.node_count, pinned)
    one, other, width = _eliminate(graph.tail[free], graph.head[free], edge_capacity[free], kept)

    kept[one] = kept[other] = True
    number, both = np.cumsum(kept) - 1, np.ones(len(one), dtype=bool)
    small = Graph(
        int(kept.sum()),
        number[np.append(one, graph.tail[fixed])],
        number[np.append(other, graph.head[fixed])],
        np.append(both, graph.forward[fixed]),
        np.append(both, graph.backward[fixed]),
        number[graph.hubs],
    )
    return (
        small,
        np.concatenate([width, edge_capacity[fixed], capacity[graph.edge_count :]]),
        number,
    )


def _eliminate(one: Ints, other: Ints, width: Floats, kept: Bools) -> tuple[Ints, Ints, Floats]:
    size = len(kept)
    rank = np.random.default_rng(0).permutation(size)
    while True:
        one, other, width = _merge_parallel(one, other, width, size)
        degree = np.bincount(np.append(one, other), minlength=size)
        going = (degree > 0) & (degree <= 3) & ~kept
        # Two neighbours cannot go in the same round.
        rivals = going[one] & going[other]
        going[np.where(rank[one] < rank[other], one, other)[rivals]] = False
        if going.sum() <= _WORTH_A_ROUND * (degree > 0).sum():
            return one, other, width

        spoke = going[one] | going[other]
        centre = np.where(going[one], one, other)[spoke]
        order = np.lexsort((-width[spoke], centre))
        row = (np.cumsum(going) - 1)[centre[order]]
        column = np.arange(len(row)) - offsets(degree[going])[row]
        corner, reach = np.zeros((3, going.sum()), dtype=np.int64), np.zeros((3, going.sum()))
        corner[column, row] = np.where(going[one], other, one)[spoke][order]
        reach[column, row] = width[spoke][order]
        widest, middle, least = reach
        lead = np.minimum(widest - middle, least)
        sides = middle + (lead - least) / 2, (least + lead) / 2, (least - lead) / 2
        one = np.concatenate([one[~spoke], corner[0], corner[0], corner[1]])
        other = np.concatenate([other[~spoke], corner[1], corner[2], corner[2]])
        width = np.concatenate([width[~spoke], *sides])


def _merge_parallel(one: Ints, other: Ints, width: Floats, size: int) -> tuple[Ints, Ints, Floats]:
    real = (one != other) & (width > 0)
    key = np.minimum(one, other)[real] * size + np.maximum(one, other)[real]
    pairs, pair = np.unique(key, return_inverse=True)
    return pairs // size, pairs % size, np.bincount(pair, width[real], len(pairs)).astype(float)
