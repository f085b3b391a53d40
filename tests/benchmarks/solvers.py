"""The fuzzy solvers against crisp solves of the unreduced graph."""

from functools import partial

import networkx as nx
import numpy as np
import pylmcf
from ortools.graph.python.max_flow import SimpleMaxFlow

from fuzzyflow_geo.fuzzy.answer import TENTHS
from fuzzyflow_geo.solvers.cost_curve import cost_bounds
from fuzzyflow_geo.solvers.flow_curve import flow_curve
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.model import FlowModel
from tests.benchmarks.measure import agree, at_most, call, faster, side_by_side
from tests.benchmarks.railways import railway

SIZES = {"10k": 10_000, "100k": 100_000, "1M": 1_000_000}
SEEDS = range(1, 6)
AMPLE = 10**7


def problem_of(network):
    """From bare arrays, so that the reduction is timed too."""
    graph = Graph.two_way(len(network.xy), network.tail, network.head)
    return FlowModel(graph, network.capacity, network.cost, network.stations).problem(
        network.sources, network.sinks
    )


def crisp_arcs(network, row):
    """Tail, head, capacity and cost of both directions. The source and the sink come last."""
    source, count = len(network.xy), len(network.sources)
    tail = np.concatenate([network.tail, network.head, [source] * count, network.sinks])
    head = np.concatenate([network.head, network.tail, network.sources, [source + 1] * count])
    capacity = np.concatenate([network.capacity[row]] * 2 + [[AMPLE] * 2 * count])
    cost = np.concatenate([network.cost[row]] * 2 + [[0] * 2 * count])
    order = np.lexsort((head, tail))
    return *(nodes[order].astype(np.int32) for nodes in (tail, head)), *(
        values[order].astype(np.int64) for values in (capacity, cost)
    )


def ortools_flow(source, tail, head, capacity, _):
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(tail, head, capacity)
    solver.solve(source, source + 1)
    return solver.optimal_flow()


def pylmcf_cost(source, amount, tail, head, capacity, cost):
    solver = pylmcf.Graph(source + 2, tail, head)
    solver.set_node_supply(np.append(np.zeros(source, dtype=np.int64), [amount, -amount]))
    solver.set_edge_capacities(capacity)
    solver.set_edge_costs(cost)
    solver.solve()
    return solver.total_cost()


def fuzzy_flow(network):
    return call(lambda: flow_curve(problem_of(network)))


def against_ortools(network, repeats):
    peer = partial(ortools_flow, len(network.xy), *crisp_arcs(network, 1))
    ours, theirs = side_by_side(partial(fuzzy_flow, network), partial(call, peer), repeats=repeats)
    agree(ours.answer.at(0), theirs.answer)
    return ours, theirs


def maximum_flow(folder):
    for label, size in SIZES.items():
        runs = [
            against_ortools(railway(size, seed=seed), 7 if size < 10**6 else 1) for seed in SEEDS
        ]
        ours, theirs = max(runs, key=lambda pair: pair[0].seconds / pair[1].seconds)
        work = f"Fuzzy maximum flow, {label} sections, worst of {len(SEEDS)} networks"
        row = at_most(work, "one OR-Tools solve", ours, theirs, 1)
        yield row if label == "100k" else row.without_target()


def networkx_flow(folder):
    network = railway(SIZES["100k"])
    graph = nx.DiGraph()
    for row, name in enumerate(("low", "mode", "high")):
        tail, head, capacity, _ = (column.tolist() for column in crisp_arcs(network, row))
        graph.add_weighted_edges_from(zip(tail, head, capacity, strict=True), weight=name)
    source = len(network.xy)
    (ours,) = side_by_side(partial(fuzzy_flow, network), repeats=5)
    theirs = call(
        lambda: [
            nx.maximum_flow_value(graph, source, source + 1, capacity=name)
            for name in ("low", "mode", "high")
        ]
    )
    for pair in zip(ours.answer.corners(), theirs.answer, strict=True):
        agree(*pair)
    yield faster(
        "Fuzzy maximum flow, 100k sections", "networkx at low, mode and high", ours, theirs, 500
    )


def minimum_cost(folder):
    network = railway(SIZES["100k"])
    # A demand that fits at every level, so that no solve is skipped.
    mode = int(flow_curve(problem_of(network)).at(-1) / 1.1)
    demand = np.array([0.9, 1, 1.1]) * mode
    peer = partial(pylmcf_cost, len(network.xy), mode, *crisp_arcs(network, 1))
    ours, theirs = side_by_side(
        lambda: call(lambda: cost_bounds(problem_of(network), demand, TENTHS)),
        partial(call, peer),
        repeats=3,
    )
    agree(ours.answer.mode, theirs.answer)
    yield at_most(
        "Fuzzy minimum cost at 11 α-levels, 100k sections", "one pylmcf solve", ours, theirs, 1
    )
