"""Connected components.

Every answer needs them, and importing scipy for that would add an eighth to a national run.
"""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Ints, pair_keys


def components(node_count: int, tail: Ints, head: Ints) -> Ints:
    """Label each node with its component, whatever the edges' direction. Labels run from 0."""
    root = np.arange(node_count)
    while len(tail):
        # Each root hooks onto its least neighbour, and then every node jumps to its new root.
        np.minimum.at(root, np.maximum(tail, head), np.minimum(tail, head))
        while not np.array_equal(jumped := root[root], root):
            root = jumped
        apart = root[tail] != root[head]
        tail, head = root[tail[apart]], root[head[apart]]
    return np.asarray(np.cumsum(root == np.arange(node_count)) - 1)[root]


def strong_components(node_count: int, tail: Ints, head: Ints) -> Ints:
    """Give two nodes the same label if arcs lead from each to the other."""
    # Most track is open both ways, so joining opposed arcs first leaves little to search.
    # Opposed arcs get numbers that differ only in the last bit.
    arcs = np.sort(2 * pair_keys(tail, head, node_count) + (tail < head))
    opposed = arcs[1:][(arcs[1:] ^ arcs[:-1]) == 1] // 2
    part = components(node_count, *np.divmod(opposed, node_count))
    size = int(part.max(initial=0)) + 1
    start, end = np.divmod(np.unique(part[tail] * size + part[head]), size)
    first = np.searchsorted(start, np.arange(size + 1))
    return np.array(_search(first.tolist(), end.tolist()), dtype=np.int64)[part]


def _search(first: list[int], end: list[int]) -> list[int]:
    """Gabow's path-based search. Node ``v`` has arcs to ``end[first[v]:first[v + 1]]``."""
    size = len(first) - 1
    label, depth, cursor = [-1] * size, [-1] * size, first[:-1]
    unlabelled: list[int] = []
    boundaries: list[int] = []
    for root in range(size):
        path = [root] if depth[root] < 0 else []
        while path:
            node = path[-1]
            if depth[node] < 0:
                depth[node] = len(unlabelled)
                boundaries.append(depth[node])
                unlabelled.append(node)
            if cursor[node] < first[node + 1]:
                other = end[cursor[node]]
                cursor[node] += 1
                if depth[other] < 0:
                    path.append(other)
                elif label[other] < 0:
                    while boundaries[-1] > depth[other]:
                        boundaries.pop()
                continue
            path.pop()
            if boundaries[-1] == depth[node]:
                boundaries.pop()
                while label[node] < 0:
                    label[unlabelled.pop()] = node
    return label
