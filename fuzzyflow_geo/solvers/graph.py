"""A network as plain arrays, and the paths through it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, least_of_each, pair_keys


@dataclass(frozen=True)
class Graph:
    """Edges between numbered nodes. An edge open neither forward nor backward is closed.

    ``hubs`` are the nodes that have a capacity of their own.
    """

    node_count: int
    tail: Ints
    head: Ints
    forward: Bools
    backward: Bools
    hubs: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    @classmethod
    def two_way(cls, node_count: int, tail: Ints, head: Ints) -> Graph:
        """A graph whose edges are all open both ways."""
        both = np.ones(len(tail), dtype=bool)
        return cls(node_count, tail, head, both, both)

    @property
    def edge_count(self) -> int:
        return len(self.tail)

    def degrees(self) -> Ints:
        """How many edge ends meet at each node."""
        return np.bincount(np.concatenate([self.tail, self.head]), minlength=self.node_count)


def reachable(node_count: int, tail: Ints, head: Ints, start: int) -> Bools:
    """The nodes that arcs lead to from a start."""
    from scipy.sparse.csgraph import breadth_first_order

    matrix = _matrix(node_count, tail, head, np.ones(len(tail)))
    reached = np.zeros(node_count, dtype=bool)
    reached[breadth_first_order(matrix, start, return_predecessors=False)] = True
    return reached


class PathFinder:
    """Shortest paths that ignore direction."""

    def __init__(self, graph: Graph, length: Floats) -> None:
        self._size = graph.node_count
        pair = pair_keys(graph.tail, graph.head, self._size)
        self._edges = edges = least_of_each(pair, length)
        self._pairs = pair[edges]
        tail, head = graph.tail[edges], graph.head[edges]
        # A sparse matrix cannot tell an edge of no length from no edge.
        weight = np.tile(length[edges] + 1e-9, 2)
        self._matrix = _matrix(self._size, np.append(tail, head), np.append(head, tail), weight)

    def shortest(
        self, sources: Ints, sinks: Ints, limit: float = np.inf
    ) -> tuple[Ints, Floats] | None:
        """The edges of a shortest path within a limit, if any, and each node's distance."""
        from scipy.sparse.csgraph import dijkstra

        reach, previous, _ = dijkstra(
            self._matrix, indices=sources, min_only=True, return_predecessors=True, limit=limit
        )
        nodes = [int(sinks[np.argmin(reach[sinks])])]
        if np.isinf(reach[nodes[0]]):
            return None
        while previous[nodes[-1]] >= 0:
            nodes.append(int(previous[nodes[-1]]))
        path = np.array(nodes[::-1])
        steps = pair_keys(path[:-1], path[1:], self._size)
        return self._edges[np.searchsorted(self._pairs, steps)], reach


def _matrix(size: int, tail: Ints, head: Ints, weight: Floats) -> object:
    from scipy.sparse import csr_array

    ends = tail.astype(np.int32), head.astype(np.int32)
    return csr_array((weight, ends), shape=(size, size))
