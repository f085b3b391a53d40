"""How long the shortest route through each edge is."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, least_of_each
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.graph import Graph


def shortest_tree(arcs: Arcs, length: Floats, root: int) -> tuple[Floats, Ints]:
    """Each node's distance from a root, and the arc by which it is reached, or -1."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    size = arcs.node_count
    keys = arcs.tail * size + arcs.head
    best = least_of_each(keys, length)
    ends = arcs.tail[best].astype(np.int32), arcs.head[best].astype(np.int32)
    # A sparse matrix cannot tell an arc of no length from no arc.
    matrix = csr_array((length[best] + 1e-9, ends), shape=(size, size))
    distance, previous = dijkstra(matrix, indices=root, return_predecessors=True)
    reached, arc_to = np.flatnonzero(previous >= 0), np.full(size, -1)
    wanted = previous[reached].astype(np.int64) * size + reached
    arc_to[reached] = best[np.searchsorted(keys[best], wanted)]
    return distance, arc_to


def walk_lengths(arcs: Arcs, length: Floats) -> tuple[Floats, Ints]:
    """For each arc, the shortest way from source to sink through it, which may double back.

    Also returns the arcs of the shortest way of all; none if there is no way.
    """
    before, arc_to = shortest_tree(arcs, length, SOURCE)
    after = shortest_tree(Arcs(arcs.node_count, arcs.head, arcs.tail), length, SINK)[0]
    path, node = [], SINK
    while arc_to[node] >= 0:
        path.append(arc_to[node])
        node = arcs.tail[path[-1]]
    return before[arcs.tail] + length + after[arcs.head], np.array(path, dtype=np.int64)


def route_lengths(graph: Graph, length: Floats, start: int, end: int) -> Floats:
    """For each two-way edge, the shortest route through it that passes no node twice.

    Such a route is two paths to the edge's middle, one from each end, that share no node. So
    each node becomes an arc, and the paths must share no arc.
    """
    size, count = graph.node_count, graph.edge_count
    node, middle, root = np.arange(size), 2 * size + np.arange(count), 2 * size + count
    leaving = np.append(graph.tail, graph.head) + size
    arcs = Arcs(
        root + 1,
        np.concatenate([[root, root], node, leaving, leaving]),
        np.concatenate([[start, end], node + size, graph.head, graph.tail, middle, middle]),
    )
    lengths = np.concatenate([np.zeros(2 + size), length, length, length / 2, length / 2])
    return _PathPairs(arcs, lengths, root).lengths()[middle]


class _PathPairs:
    """The shortest two paths from a root to every node that share no arc (Suurballe and Tarjan).

    Nodes are settled in order of what the second path adds. Each is then taken out of the tree
    of shortest paths, and an arc between two of the pieces that this leaves can be used.
    """

    def __init__(self, arcs: Arcs, length: Floats, root: int) -> None:
        self._root = root
        self._distance, arc_to = shortest_tree(arcs, length, root)
        self._tree: list[list[int]] = [[] for _ in range(arcs.node_count)]
        self._others: list[list[tuple[int, int, float]]] = [[] for _ in range(arcs.node_count)]
        distance, in_tree = self._distance.tolist(), set(arc_to.tolist())
        rows = zip(arcs.tail.tolist(), arcs.head.tolist(), length.tolist(), strict=True)
        for arc, (tail, head, metres) in enumerate(rows):
            if arc in in_tree:
                self._tree[tail].append(head)
                self._tree[head].append(tail)
            elif distance[tail] < math.inf:
                other = tail, head, max(distance[tail] + metres - distance[head], 0)
                self._others[tail].append(other)
                self._others[head].append(other)
        # The piece of the tree that each node is in, or -1 once it is settled.
        self._piece = [0] * arcs.node_count

    def lengths(self) -> Floats:
        piece, added = self._piece, [math.inf] * len(self._piece)
        queue = [(0.0, self._root)]
        while queue:
            so_far, node = heapq.heappop(queue)
            if piece[node] < 0:
                continue
            piece[node] = -1
            for moved in [node, *self._split(node)]:
                for tail, head, extra in self._others[moved]:
                    parted = piece[head] >= 0 and piece[tail] != piece[head]
                    if parted and so_far + extra < added[head]:
                        added[head] = so_far + extra
                        heapq.heappush(queue, (added[head], head))
        return np.asarray(2 * self._distance + added)

    def _split(self, node: int) -> list[int]:
        """Relabel all but the largest of the pieces round a node, and return their nodes.

        They are searched in step, so that the largest need not be gone through.
        """
        firsts = [first for first in self._tree[node] if self._piece[first] >= 0]
        searches: list[tuple[Iterator[int], list[int]]] = [(self._walk(at), []) for at in firsts]
        moved: list[int] = []
        while len(searches) > 1:
            walk, found = searches.pop(0)
            if (step := next(walk, None)) is not None:
                found.append(step)
                searches.append((walk, found))
                continue
            # Unique, as this neighbour and this node are parted only once.
            label = (node + 1) * len(self._piece) + found[0]
            for member in found:
                self._piece[member] = label
            moved += found
        return moved

    def _walk(self, first: int) -> Iterator[int]:
        stack = [(first, -1)]
        while stack:
            node, previous = stack.pop()
            yield node
            stack += [
                (onward, node)
                for onward in self._tree[node]
                if onward != previous and self._piece[onward] >= 0
            ]
