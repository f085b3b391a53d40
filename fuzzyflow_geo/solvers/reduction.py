"""Shrinking a graph by contracting chains and dropping dead ends, with no loop per edge."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, offsets, owners, ranges
from fuzzyflow_geo.solvers.graph import Graph

_LAYERS_PER_ROUND = 12


@dataclass(frozen=True)
class Chains:
    """A graph whose edges stand for chains of another graph's edges, on the same node numbers.

    Chain ``c`` is ``members[starts[c]:starts[c + 1]]`` in order from its tail to its head, and
    ``along`` says which members point the same way.
    """

    graph: Graph
    members: Ints
    along: Bools
    starts: Ints

    @cached_property
    def owner(self) -> Ints:
        """The chain of each member."""
        return owners(self.starts)

    def chain_of(self, edge_count: int) -> Ints:
        """The chain of each edge of the other graph, or -1 if it was dropped."""
        chain = np.full(edge_count, -1)
        chain[self.members] = self.owner
        return chain

    def total(self, values: Floats) -> Floats:
        """Sum the edges' values, in the last axis, over each chain."""
        return np.add.reduceat(values.take(self.members, axis=-1), self.starts[:-1], axis=-1)

    def least(self, values: Floats) -> Floats:
        """The least of the edges' values, in the last axis, on each chain."""
        return np.minimum.reduceat(values.take(self.members, axis=-1), self.starts[:-1], axis=-1)

    def select(self, chosen: Ints, ascending: Bools | None = None) -> Chains:
        """The chosen chains, turned round where ``ascending`` is false."""
        counts = np.diff(self.starts)[chosen]
        same = np.ones(len(chosen), dtype=bool) if ascending is None else ascending
        picks = ranges(self.starts[chosen], counts, ascending)
        old = self.graph
        graph = replace(
            old,
            tail=np.where(same, old.tail[chosen], old.head[chosen]),
            head=np.where(same, old.head[chosen], old.tail[chosen]),
            forward=np.where(same, old.forward[chosen], old.backward[chosen]),
            backward=np.where(same, old.backward[chosen], old.forward[chosen]),
        )
        along = self.along[picks] == np.repeat(same, counts)
        return Chains(graph, self.members[picks], along, offsets(counts))

    def over(self, inner: Chains) -> Chains:
        """These chains of chains as chains of the inner ones' members."""
        flat = inner.select(self.members, self.along)
        return Chains(self.graph, flat.members, flat.along, flat.starts[self.starts])


def reduce_graph(graph: Graph, kept_nodes: Ints) -> Chains:
    """Contract chains and drop whatever no path between kept nodes or hubs can use."""
    kept = mask_of(graph.node_count, np.concatenate([kept_nodes, graph.hubs]))
    first = contract_chains(graph, kept)
    # Later rounds work on the first round's chains, which are far fewer than the edges.
    later: Chains | None = None
    while True:
        current = first.graph if later is None else later.graph
        useful = _without_dead_ends(current, kept)
        if len(useful) == current.edge_count:
            return first if later is None else later.over(first)
        pruned = (later or _singletons(current)).select(useful)
        later = contract_chains(pruned.graph, kept).over(pruned)


def _without_dead_ends(graph: Graph, kept: Bools) -> Ints:
    """The edges left once loops, and then a few layers of dead ends, are peeled off."""
    edges = np.flatnonzero(graph.tail != graph.head)
    tail, head = graph.tail[edges], graph.head[edges]
    # A kept node counts as having edges to spare.
    degree = np.bincount(np.append(tail, head), minlength=graph.node_count) + 2 * kept
    for _ in range(_LAYERS_PER_ROUND):
        dead = (degree[tail] == 1) | (degree[head] == 1)
        if not dead.any():
            break
        np.subtract.at(degree, np.append(tail[dead], head[dead]), 1)
        edges, tail, head = edges[~dead], tail[~dead], head[~dead]
    return edges


def contract_chains(graph: Graph, kept: Bools) -> Chains:
    """Join edges through each node that has two of them and is not kept. Bare rings vanish."""
    # Half-edge 2e runs along edge e, and 2e + 1 against it.
    leaves = np.column_stack([graph.tail, graph.head]).ravel()
    arrives = np.column_stack([graph.head, graph.tail]).ravel()
    passing = (np.bincount(leaves, minlength=graph.node_count) == 2) & ~kept
    last, steps = _walk_to_chain_ends(leaves, arrives, passing)

    edges = np.flatnonzero(~passing[arrives[last[::2]]])
    along = last[2 * edges] < last[2 * edges + 1]
    first = 2 * edges + ~along
    onward, back = last[first], first ^ 1
    final = np.flatnonzero(mask_of(len(leaves), onward))
    number = np.empty(len(leaves), dtype=np.int64)
    number[final] = np.arange(len(final))
    starts = offsets(steps[final ^ 1] + 1)
    slot = starts[number[onward]] + steps[back]
    members, member_along = np.empty_like(edges), np.empty_like(along)
    members[slot], member_along[slot] = edges, along

    forward, backward = graph.forward[members], graph.backward[members]
    reduced = replace(
        graph,
        tail=arrives[last[final ^ 1]],
        head=arrives[final],
        forward=np.logical_and.reduceat(np.where(member_along, forward, backward), starts[:-1]),
        backward=np.logical_and.reduceat(np.where(member_along, backward, forward), starts[:-1]),
    )
    return Chains(reduced, members, member_along, starts)


def _walk_to_chain_ends(leaves: Ints, arrives: Ints, passing: Bools) -> tuple[Ints, Ints]:
    """For each half-edge, the last one of its chain and the steps to it, by pointer doubling."""
    half_edges = np.arange(len(leaves))
    # Two half-edges leave a passing node, so their sum less one of them is the other.
    sums = np.bincount(leaves, weights=half_edges, minlength=len(passing)).astype(np.int64)
    goes_on = passing[arrives]
    last = np.where(goes_on, sums[arrives] - (half_edges ^ 1), half_edges)
    steps = goes_on.astype(np.int64)
    walking = np.flatnonzero(goes_on[last])
    for _ in range(len(leaves).bit_length()):
        ahead = last[walking]
        steps[walking] += steps[ahead]
        last[walking] = further = last[ahead]
        walking = walking[goes_on[further]]
    return last, steps


def _singletons(graph: Graph) -> Chains:
    count = graph.edge_count
    return Chains(graph, np.arange(count), np.ones(count, dtype=bool), np.arange(count + 1))
