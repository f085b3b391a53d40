"""Removing nodes while keeping every cut's value between the nodes that stay.

A node with at most three two-way edges can be replaced by a triangle among its neighbours.
Repeated, this folds up double track with its crossovers. Only the values of flows remain.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, offsets, pair_keys
from fuzzyflow_geo.solvers.graph import Graph

# Rounds go on for as long as a few of them together remove this share of the edges.
_ROUNDS_PER_CHECK, _WORTH_GOING_ON = 4, 0.02
# Each way to choose two of four neighbours, followed by the other two.
_PAIRINGS = np.array(
    [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]]
)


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
    two_way = graph.tail[free], graph.head[free], edge_capacity[free]
    edges = _eliminate(_Edges.merged(graph.node_count, two_way), kept)
    (one, other), width = edges.ends, edges.width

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


@dataclass(frozen=True)
class _Edges:
    """Two-way edges among ``size`` nodes, with no repeats, in order of ``key``."""

    size: int
    key: Ints
    width: Floats

    @classmethod
    def merged(cls, size: int, *parts: tuple[Ints, Ints, Floats]) -> _Edges:
        one, other, width = (np.concatenate(column) for column in zip(*parts, strict=True))
        real = (one != other) & (width > 0)
        key, position = np.unique(pair_keys(one[real], other[real], size), return_inverse=True)
        return cls(size, key, np.bincount(position, width[real], len(key)).astype(float))

    @cached_property
    def ends(self) -> tuple[Ints, Ints]:
        return np.divmod(self.key, self.size)

    @cached_property
    def degree(self) -> Ints:
        return np.bincount(np.concatenate(self.ends), minlength=self.size)

    def find(self, one: Ints, other: Ints) -> Ints:
        """The position of the edge between each pair of nodes, or -1."""
        key = pair_keys(one, other, self.size)
        position = np.searchsorted(self.key, key).clip(max=len(self.key) - 1)
        return np.where(self.key[position] == key, position, -1)

    def apart(self, wanted: Bools, rank: Ints) -> Bools:
        """Some of the wanted nodes, no two of them neighbours."""
        one, other = self.ends
        rivals = wanted[one] & wanted[other]
        return wanted & ~mask_of(self.size, np.where(rank[one] < rank[other], one, other)[rivals])

    def spokes(self, centres: Bools, most: int) -> tuple[Ints, Floats]:
        """A column for each centre, of its neighbours and of its edges' widths, padded with 0."""
        one, other = self.ends
        near, far = np.append(one, other), np.append(other, one)
        spokes = np.flatnonzero(centres[near])
        spokes = spokes[np.argsort(near[spokes], kind="stable")]
        column = (np.cumsum(centres) - 1)[near[spokes]]
        row = np.arange(len(spokes)) - offsets(self.degree[centres])[column]
        shape = most, int(centres.sum())
        neighbour, width = np.zeros(shape, dtype=np.int64), np.zeros(shape)
        neighbour[row, column], width[row, column] = far[spokes], self.width[spokes % len(one)]
        return neighbour, width

    def without(self, nodes: Bools, edges: Ints) -> tuple[Ints, Ints, Floats]:
        one, other = self.ends
        stays = ~(nodes[one] | nodes[other] | mask_of(len(one), edges))
        return one[stays], other[stays], self.width[stays]


def _eliminate(edges: _Edges, kept: Bools) -> _Edges:
    draw = np.random.default_rng(0)
    while True:
        before = len(edges.key)
        for _ in range(_ROUNDS_PER_CHECK):
            edges = _remove_stars(edges, kept, draw.permutation(edges.size))
            edges = _flip_triangles(edges, kept, draw.permutation(edges.size))
        if len(edges.key) >= before * (1 - _WORTH_GOING_ON):
            return edges


def _remove_stars(edges: _Edges, kept: Bools, rank: Ints) -> _Edges:
    going = edges.apart((edges.degree > 0) & (edges.degree <= 3) & ~kept, rank)
    rest = edges.without(going, np.zeros(0, dtype=np.int64))
    return _Edges.merged(edges.size, rest, *_triangle(*edges.spokes(going, 3)))


def _flip_triangles(edges: _Edges, kept: Bools, rank: Ints) -> _Edges:
    """At a node of four edges, move the edge between two neighbours to the other two.

    That is a triangle made a star and a star made a triangle. It leaves the first two neighbours
    with an edge less, so that they can go in turn.
    """
    centres = edges.apart((edges.degree == 4) & ~kept, rank)
    neighbour, width = edges.spokes(centres, 4)
    a, b, c, d = neighbour[_PAIRINGS.T]
    base = edges.find(a, b)
    freed = [(edges.degree[node] <= 4) & ~kept[node] for node in (a, b)]
    merit = (base >= 0) * (3 * (edges.find(c, d) >= 0) + freed[0] + freed[1])
    best = merit.argmax(axis=0)
    column = np.flatnonzero(merit.max(axis=0))
    moved, first = np.unique(base[best[column], column], return_index=True)
    column = column[first]

    rows = _PAIRINGS[best[column]].T
    (a, b, c, d), (to_a, to_b, to_c, to_d) = neighbour[rows, column], width[rows, column]
    centre = np.flatnonzero(centres)[column]
    return _Edges.merged(
        edges.size,
        edges.without(mask_of(edges.size, centre), moved),
        (centre, a, to_a + edges.width[moved]),
        (centre, b, to_b + edges.width[moved]),
        *_triangle(np.array([centre, c, d]), np.array([to_a + to_b, to_c, to_d])),
    )


def _triangle(corner: Ints, reach: Floats) -> list[tuple[Ints, Ints, Floats]]:
    """The three edges that part three corners at the same cost as a star's spokes to them do."""
    order = np.argsort(-reach, axis=0)
    first, second, third = np.take_along_axis(corner, order, axis=0)
    widest, middle, least = np.take_along_axis(reach, order, axis=0)
    # In this form a narrow spoke loses no digits to two wide ones.
    lead = np.minimum(widest - middle, least)
    return [
        (first, second, middle + (lead - least) / 2),
        (first, third, (least + lead) / 2),
        (second, third, (least - lead) / 2),
    ]
