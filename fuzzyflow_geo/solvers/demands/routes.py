"""Routes, and finding the lightest one for each of many demands at once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from fuzzyflow_geo.arrays import Bools, Floats, Ints, offsets, ranges, run_heads
from fuzzyflow_geo.solvers.demands.plan import PlanArcs

# How many distances are held at once.
_BATCH_CELLS = 4_000_000


@dataclass(frozen=True)
class Routes:
    """Route ``r`` serves ``demand[r]`` over the next ``counts[r]`` of ``arcs``, in order.

    A route without arcs stands for leaving its demand behind.
    """

    demand: Ints
    counts: Ints
    arcs: Ints
    arc_count: int

    @classmethod
    def empty(cls, demand: Ints, arc_count: int) -> Routes:
        return cls(demand, np.zeros_like(demand), demand[:0], arc_count)

    def __len__(self) -> int:
        return len(self.demand)

    @cached_property
    def starts(self) -> Ints:
        return offsets(self.counts)

    @cached_property
    def matrix(self) -> csr_array:
        """A row for each route, with a one for each of its arcs."""
        entries = np.ones(len(self.arcs)), self.arcs.astype(np.int32), self.starts.astype(np.int32)
        return csr_array(entries, shape=(len(self), self.arc_count))

    def weights(self, arc_weight: Floats, penalty: float = 0.0) -> Floats:
        """Each route's weight. ``penalty`` is that of leaving a unit behind."""
        return np.where(self.counts > 0, self.matrix @ arc_weight, penalty)

    def least_of(self, weights: Floats, demand_count: int) -> Floats:
        """The least of the routes' weights for each demand; infinite if it has no route."""
        least = np.full(demand_count, np.inf)
        np.minimum.at(least, self.demand, weights)
        return least

    def take(self, chosen: Ints | Bools) -> Routes:
        arcs = self.arcs[ranges(self.starts[:-1][chosen], self.counts[chosen])]
        return Routes(self.demand[chosen], self.counts[chosen], arcs, self.arc_count)

    def plus(self, *others: Routes) -> Routes:
        parts = [(routes.demand, routes.counts, routes.arcs) for routes in (self, *others)]
        demand, counts, arcs = map(np.concatenate, zip(*parts, strict=True))
        return Routes(demand, counts, arcs, self.arc_count)


class Search:
    """Dijkstra's search on fixed arcs, some of them parallel, whose weights change."""

    def __init__(self, node_count: int, tail: Ints, head: Ints) -> None:
        self._size = node_count
        pair = tail * node_count + head
        self._order = np.argsort(pair, kind="stable")
        heads = run_heads(pair[self._order])
        self._first, self._pair_of = np.flatnonzero(heads), np.cumsum(heads) - 1
        self._pairs = pair[self._order[heads]]
        rows = offsets(np.bincount(self._pairs // node_count, minlength=node_count))
        self._layout = (self._pairs % node_count).astype(np.int32), rows.astype(np.int32)

    def weigh(self, weight: Floats) -> csr_array:
        """The graph to search. An arc of infinite weight is barred."""
        weight = weight[self._order]
        least = np.minimum.reduceat(weight, self._first)
        lightest = np.flatnonzero(weight == least[self._pair_of])
        self._arc = self._order[lightest[run_heads(self._pair_of[lightest])]]
        return csr_array((least, *self._layout), shape=(self._size, self._size))

    def walk_back(self, previous: Ints, tree: Ints, node: Ints) -> tuple[Ints, Ints]:
        """How many arcs lead to each node in its tree, and those arcs. All walk in step."""
        count, walker, steps = len(node), np.arange(len(node)), []
        while len(walker):
            before = previous[tree[walker], node].astype(np.int64)
            going = before >= 0
            steps.append((walker[going], before[going] * self._size + node[going]))
            walker, node = walker[going], before[going]
        if not steps:
            return walker, walker
        walker, pair = map(np.concatenate, zip(*reversed(steps), strict=True))
        pair = pair[np.argsort(walker, kind="stable")]
        return np.bincount(walker, minlength=count), self._arc[np.searchsorted(self._pairs, pair)]


class RouteFinder:
    """Searches the whole network, once from each origin."""

    def __init__(self, arcs: PlanArcs) -> None:
        self._arcs = arcs
        self._search = Search(arcs.node_count, arcs.tail, arcs.head)

    def lightest(self, weight: Floats, below: Floats) -> Routes:
        """The lightest route of each demand that has one lighter than its value in ``below``."""
        arcs, graph = self._arcs, self._search.weigh(weight)
        wanted = np.flatnonzero(below > 0)
        sources, tree = np.unique(arcs.source[wanted], return_inverse=True)
        found = []
        for batch in batches(len(sources), arcs.node_count):
            own = (tree >= batch.start) & (tree < batch.stop)
            demand, row = wanted[own], tree[own] - batch.start
            reach, previous = dijkstra(
                graph, indices=sources[batch], return_predecessors=True, limit=below[demand].max()
            )
            light = reach[row, arcs.sink[demand]] < below[demand]
            walks = self._search.walk_back(previous, row[light], arcs.sink[demand[light]])
            found.append(Routes(demand[light], *walks, len(weight)))
        return Routes.empty(wanted[:0], len(weight)).plus(*found)


def batches(count: int, width: int) -> Iterator[slice]:
    step = max(1, _BATCH_CELLS // max(width, 1))
    return (slice(start, start + step) for start in range(0, count, step))
