"""Shrinking a graph by contracting chains and dropping dead ends, with no loop per edge."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, offsets, owners, ranges, renumbered
from fuzzyflow_geo.solvers.graph import Graph

_LAYERS_PER_ROUND = 12
# A walk has a half-edge in its upper bits, and a number of steps in the lower ones.
_SHIFT, _STEPS = 32, 2**32 - 1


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
        same = np.ones(len(chosen), dtype=bool) if ascending is None else ascending
        old = self.graph
        graph = replace(
            old,
            tail=np.where(same, old.tail[chosen], old.head[chosen]),
            head=np.where(same, old.head[chosen], old.tail[chosen]),
            forward=np.where(same, old.forward[chosen], old.backward[chosen]),
            backward=np.where(same, old.backward[chosen], old.forward[chosen]),
        )
        return Chains(graph, *self._laid_out(chosen, same))

    def over(self, inner: Chains) -> Chains:
        """These chains of chains as chains of the inner ones' members."""
        members, along, starts = inner._laid_out(self.members, self.along)
        return Chains(self.graph, members, along, starts[self.starts])

    def _laid_out(self, chosen: Ints, ascending: Bools) -> tuple[Ints, Bools, Ints]:
        """The ``members``, ``along`` and ``starts`` of some chains."""
        counts = np.diff(self.starts)[chosen]
        picks = ranges(self.starts[chosen], counts, ascending)
        along = self.along.take(picks) == np.repeat(ascending, counts)
        return self.members.take(picks), along, offsets(counts)


def reduce_graph(graph: Graph, kept_nodes: Ints, *, loops: bool = False) -> Chains:
    """Contract chains and drop whatever no path between kept nodes or hubs can use.

    ``loops`` are of use only to trains that may not reverse, which turn round on them.
    """
    kept = mask_of(graph.node_count, np.concatenate([kept_nodes, graph.hubs]))
    first = contract_chains(graph, kept)
    # The rest works on these chains and their ends, which are far fewer.
    nodes, (tail, head) = renumbered(graph.node_count, first.graph.tail, first.graph.head)
    useful = _useful_edges(tail, head, kept[nodes], loops)
    if len(useful) == len(tail):
        return first
    forward, backward = first.graph.forward[useful], first.graph.backward[useful]
    later = contract_chains(
        Graph(len(nodes), tail[useful], head[useful], forward, backward), kept[nodes]
    )
    reduced = replace(
        later.graph,
        node_count=graph.node_count,
        tail=nodes[later.graph.tail],
        head=nodes[later.graph.head],
        hubs=graph.hubs,
    )
    return replace(later, graph=reduced, members=useful[later.members]).over(first)


def _useful_edges(tail: Ints, head: Ints, kept: Bools, loops: bool) -> Ints:
    """The edges on no dead end and no unwanted loop.

    Each round peels some off, and lets one edge stand for each chain that this leaves. So a long
    branch takes few rounds, and a ring at its end becomes a loop.
    """
    edges, stands_for = np.arange(len(tail)), np.arange(len(tail))
    while True:
        left, degree = _peeled(tail, head, kept, loops)
        if left.all():
            break
        passing = degree == 2
        own = np.flatnonzero(left & (passing.take(tail) | passing.take(head)))
        chains = contract_chains(Graph.two_way(len(kept), tail[own], head[own]), ~passing)
        members = edges[own[chains.members]]
        leaders = members[chains.starts[:-1]]
        stands_for[members] = leaders[chains.owner]
        left[own] = False
        edges = np.append(edges[left], leaders)
        tail = np.append(tail[left], chains.graph.tail)
        head = np.append(head[left], chains.graph.head)
    while not np.array_equal(further := stands_for.take(stands_for), stands_for):
        stands_for = further
    return np.flatnonzero(mask_of(len(stands_for), edges).take(stands_for))


def _peeled(tail: Ints, head: Ints, kept: Bools, loops: bool) -> tuple[Bools, Ints]:
    """The edges left without unwanted loops and a few layers of dead ends, and nodes' degrees."""
    left = (tail != head) | loops
    # A kept node counts as having edges to spare.
    degree = np.bincount(np.append(tail[left], head[left]), minlength=len(kept)) + 3 * kept
    for _ in range(_LAYERS_PER_ROUND):
        is_tip = degree == 1
        dead = np.flatnonzero(left & (is_tip.take(tail) | is_tip.take(head)))
        if not len(dead):
            break
        np.subtract.at(degree, np.append(tail[dead], head[dead]), 1)
        left[dead] = False
    return left, degree


def contract_chains(graph: Graph, kept: Bools) -> Chains:
    """Join edges through each node that has two of them and is not kept. Bare rings vanish."""
    # Half-edge 2e runs along edge e, and 2e + 1 against it.
    arrives = np.column_stack([graph.head, graph.tail]).ravel()
    passing = (np.bincount(arrives, minlength=graph.node_count) == 2) & ~kept
    goes_on = passing.take(arrives)
    walk = _walk_to_chain_ends(arrives, goes_on, graph.node_count)

    # Each chain runs towards the lesser of its two last half-edges.
    final = np.flatnonzero(~goes_on)
    final = final[final < walk[final ^ 1] >> _SHIFT]
    back = walk[final ^ 1]
    starts = offsets((back & _STEPS) + 1)
    last_slot = np.full(len(walk), -1, dtype=np.int32)
    last_slot[final] = starts[1:] - 1
    onward = np.minimum(walk[::2], walk[1::2])
    slot = last_slot.take(onward >> _SHIFT) - (onward & _STEPS)
    edges = np.flatnonzero(slot >= 0)
    members = np.empty_like(edges)
    members[slot.take(edges)] = edges

    along = (walk[::2] < walk[1::2]).take(members)
    forward, backward = graph.forward.take(members), graph.backward.take(members)
    turned = ~along & (forward ^ backward)
    reduced = replace(
        graph,
        tail=arrives[back >> _SHIFT],
        head=arrives[final],
        forward=np.logical_and.reduceat(forward ^ turned, starts[:-1]),
        backward=np.logical_and.reduceat(backward ^ turned, starts[:-1]),
    )
    return Chains(reduced, members, along, starts)


def _walk_to_chain_ends(arrives: Ints, goes_on: Bools, node_count: int) -> Ints:
    """For each half-edge, the last one of its chain and the steps to it, by pointer doubling.

    The two share one number, as the time goes on fetching from scattered places.
    """
    walk = np.arange(len(arrives))
    # Two half-edges arrive at a passing node. Their sum less one is the other, the way on reversed.
    sums = np.zeros(node_count, dtype=np.int64)
    np.add.at(sums, arrives, walk)
    np.copyto(walk, (sums.take(arrives) - walk) ^ 1, where=goes_on)
    walk <<= _SHIFT
    walk += goes_on

    walking: Ints | slice = slice(None)
    for _ in range(len(walk).bit_length()):
        ahead = walk.take(walk[walking] >> _SHIFT)
        ahead += walk[walking] & _STEPS
        walk[walking] = ahead
        unfinished = goes_on.take(ahead >> _SHIFT)
        if not unfinished.any():
            break
        # Picking some out pays only once they are few.
        if not isinstance(walking, slice):
            walking = walking[unfinished]
        elif np.count_nonzero(unfinished) < len(walk) / 8:
            walking = np.flatnonzero(unfinished)
    return walk


def dead_ends(graph: Graph, kept: Bools) -> Bools:
    """The edges that lead to no kept node and no ring. Quick only where dead ends are short."""
    ends, edges = np.append(graph.tail, graph.head), np.arange(graph.edge_count)
    degree = graph.degrees() + 2 * kept
    # The sum of a node's edges is its last edge, once it has only one.
    last = np.bincount(ends, np.tile(edges, 2), graph.node_count).astype(np.int64)
    dead = np.zeros(graph.edge_count, dtype=bool)
    tips = np.flatnonzero(degree == 1)
    while len(tips):
        peeled = np.unique(last[tips])
        dead[peeled] = True
        nodes = np.append(graph.tail[peeled], graph.head[peeled])
        np.subtract.at(degree, nodes, 1)
        np.subtract.at(last, nodes, np.tile(peeled, 2))
        tips = nodes[degree[nodes] == 1]
    return dead
