"""The compiled solvers, each behind one small interface. They take integers only."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Ints, mask_of

SOURCE, SINK = 0, 1


@dataclass(frozen=True)
class Arcs:
    """Directed arcs. Node 0 is the source and node 1 the sink.

    A minimum cost flow needs them in order of tail, then head.
    """

    node_count: int
    tail: Ints
    head: Ints


def max_flow(arcs: Arcs, capacity: Ints) -> tuple[int, Ints, Bools]:
    """The maximum flow's value, each arc's flow, and the source side of a minimum cut."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    added = solver.add_arcs_with_capacity(arcs.tail, arcs.head, capacity)
    # The solver knows a node only through its arcs.
    solver.add_arc_with_capacity(SOURCE, SINK, 0)
    status = solver.solve(SOURCE, SINK)
    if status != solver.OPTIMAL:
        raise RuntimeError(f"The maximum flow engine stopped with status {status}.")
    reached = solver.get_source_side_min_cut()
    side = mask_of(arcs.node_count, np.fromiter(reached, np.int64, len(reached)))
    return solver.optimal_flow(), solver.flows(added), side


def min_cost_by_paths(arcs: Arcs, capacity: Ints, cost: Ints, amount: int) -> Ints:
    """Each arc's flow in a cheapest way to send an amount that fits, found path by path."""
    from pylmcf.pylmcf_cpp import lmcf_capacity_scaling

    supply = _supply(arcs.node_count, amount)
    return np.asarray(lmcf_capacity_scaling(supply, arcs.tail, arcs.head, capacity, cost))


def _supply(node_count: int, amount: int) -> Ints:
    supply = np.zeros(node_count, dtype=np.int64)
    supply[SOURCE], supply[SINK] = amount, -amount
    return supply


class MinCostEngine:
    """Network simplex on fixed arcs. Each solve starts from the one before."""

    def __init__(self, arcs: Arcs) -> None:
        import pylmcf

        self._node_count = arcs.node_count
        self._graph = pylmcf.Graph(
            arcs.node_count, arcs.tail.astype(np.int32), arcs.head.astype(np.int32)
        )

    def solve(self, capacity: Ints, cost: Ints, amount: int) -> Ints:
        """Each arc's flow in a cheapest way to send an amount that is known to fit."""
        if amount == 0:
            return np.zeros_like(capacity)
        self._graph.set_node_supply(_supply(self._node_count, amount))
        self._graph.set_edge_capacities(capacity)
        self._graph.set_edge_costs(cost)
        self._graph.solve()
        flow: Ints = self._graph.result()
        return flow

    def capacity_worth(self) -> Ints:
        """What one more unit of capacity on each arc would save, after a solve."""
        return np.asarray(np.maximum(-self._graph.reduced_costs(), 0))
