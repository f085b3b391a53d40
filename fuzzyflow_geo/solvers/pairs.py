"""The maximum flow between many pairs of terminals, each a set of nodes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.solvers.batch import Runner
from fuzzyflow_geo.solvers.crisp import solve_max_flow
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.problem import is_proportional, pooled_arcs
from fuzzyflow_geo.solvers.star_triangle import shrink

# Pairs among this many terminals and as many others are solved together, on a graph shrunk to them.
_BLOCK = 12


@dataclass(frozen=True)
class _Crisp:
    """A graph at one level, with its terminals."""

    graph: Graph
    capacity: Floats
    terminals: dict[int, Ints]

    def shrunk_to(self, chosen: Ints) -> _Crisp:
        kept = {terminal: self.terminals[terminal] for terminal in np.unique(chosen).tolist()}
        graph, capacity, number = shrink(
            self.graph, self.capacity, np.concatenate(list(kept.values()))
        )
        return _Crisp(
            graph, capacity, {terminal: number[nodes] for terminal, nodes in kept.items()}
        )

    def max_flow(self, start: int, end: int) -> float:
        arcs, leg, _, _ = pooled_arcs(self.graph, self.terminals[start], self.terminals[end])
        return solve_max_flow(arcs, self.capacity[leg]).value


def pair_flows(
    graph: Graph, capacity: Floats, terminals: Sequence[Ints], pairs: Ints, runner: Runner
) -> Floats:
    """Rows of low, mode and high, with a column for each row of ``pairs``.

    A pair's terminals share no node. ``capacity`` has a column for each edge and then each hub.
    """
    if not len(pairs):
        return np.zeros((3, 0))
    two_way = bool((graph.forward == graph.backward).all())
    distinct, position = np.unique(
        np.sort(pairs) if two_way else pairs, axis=0, return_inverse=True
    )
    totals = capacity.sum(axis=1)
    proportional = is_proportional(capacity) and totals[1] > 0
    levels = [
        _Crisp(graph, row, dict(enumerate(terminals))).shrunk_to(distinct)
        for row in (capacity[1:2] if proportional else capacity)
    ]
    flows = np.zeros((len(levels), len(distinct)))

    # A cut tree is exact only between single nodes: pooling a station's tracks would join them.
    single = np.array([len(nodes) == 1 for nodes in terminals])[distinct].all(axis=1)
    in_tree, place = np.unique(distinct[single], return_inverse=True)
    by_tree = single & (two_way and not len(graph.hubs) and single.sum() > len(in_tree))
    if by_tree.any():
        start, end = place.reshape(-1, 2).T
        tables = runner.run(_solve_trees, (levels, in_tree), range(len(levels)))
        flows[:, by_tree] = [table[start, end] for table in tables]

    rest = np.flatnonzero(~by_tree)
    block = distinct[rest] // _BLOCK
    rest = rest[np.lexsort(block.T)]
    chunks = np.array_split(distinct[rest], max(1, len(rest) // _BLOCK**2))
    if len(rest):
        flows[:, rest] = np.hstack(runner.run(_solve_chunks, levels, chunks, largest_batch=2))
    flows = flows[:, position.ravel()]
    return flows * (totals / totals[1])[:, None] if proportional else flows


def _solve_chunks(levels: list[_Crisp], chunks: Sequence[Ints]) -> list[Floats]:
    return [
        np.array(
            [
                [small.max_flow(start, end) for start, end in chunk.tolist()]
                for small in (level.shrunk_to(chunk) for level in levels)
            ]
        )
        for chunk in chunks
    ]


def _solve_trees(job: tuple[list[_Crisp], Ints], chosen: Sequence[int]) -> list[Floats]:
    levels, terminals = job
    return [_tree_flows(levels[at].shrunk_to(terminals), terminals) for at in chosen]


def _tree_flows(crisp: _Crisp, terminals: Ints) -> Floats:
    """All pairs' flows from one solve for each terminal, by Gusfield's equivalent flow tree."""
    node = np.concatenate([crisp.terminals[terminal] for terminal in terminals.tolist()])
    flows = np.full((len(node), len(node)), np.inf)
    parent = np.zeros(len(node), dtype=np.int64)
    for at in range(1, len(node)):
        value, above = np.inf, parent[at]
        if node[at] != node[above]:
            arcs, leg, _, number = pooled_arcs(crisp.graph, node[[at]], node[[above]])
            solved = solve_max_flow(arcs, crisp.capacity[leg])
            value = solved.value
            beside = solved.source_side[number[node]] & (number[node] >= 0)
            parent[(parent == above) & beside & (np.arange(len(node)) > at)] = at
        flows[at, :at] = flows[:at, at] = np.minimum(value, flows[above, :at])
    return flows
