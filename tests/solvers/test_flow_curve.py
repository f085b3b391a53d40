"""Graphs large enough for the bottleneck to move several times on each side of the mode."""

from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np
import pytest

from fuzzyflow_geo.solvers.batch import Runner
from fuzzyflow_geo.solvers.flow_curve import flow_curve
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.harmful_closures import harmful_closures
from fuzzyflow_geo.solvers.model import FlowModel
from fuzzyflow_geo.solvers.uncut_nodes import Merged

SIDE, SEEDS = 8, range(30)
SOURCES, SINKS = np.arange(SIDE), np.arange(SIDE**2 - SIDE, SIDE**2)


@cache
def grid(seed):
    """From its first row to its last. Some lines are one-way, and some nodes have a limit."""
    draw = np.random.default_rng(seed)
    tail, head = (np.array(nx.grid_2d_graph(SIDE, SIDE).edges) @ [SIDE, 1]).T
    forward, backward = draw.random((2, len(tail))) > 0.15 * (seed % 2)
    hubs = draw.permutation(SIDE**2)[: 15 * (seed % 3)]
    mode = draw.integers(0, 60, len(tail) + len(hubs))
    capacity = np.array([draw.integers(mode + 1), mode, mode + draw.integers(0, 90, len(mode))])
    graph = Graph(SIDE**2, tail, head, forward, backward, hubs)
    ends = np.append(SOURCES, SINKS)
    return FlowModel(graph, capacity.astype(float), np.ones((3, len(tail))), ends)


def oracle(model, level):
    graph, scale = model.graph, 10**12
    widths = [
        max(0, round(np.interp(level, (-1, 0, 1), ends) * scale))
        for ends in model.signed_capacity.T
    ]
    plain = nx.DiGraph(((node, "in"), (node, "out")) for node in range(graph.node_count))
    for hub, width in zip(graph.hubs, widths[graph.edge_count :], strict=True):
        plain.add_edge((hub, "in"), (hub, "out"), capacity=width)
    for edge, (tail, head) in enumerate(zip(graph.tail, graph.head, strict=True)):
        if graph.forward[edge]:
            plain.add_edge((tail, "out"), (head, "in"), capacity=widths[edge])
        if graph.backward[edge]:
            plain.add_edge((head, "out"), (tail, "in"), capacity=widths[edge])
    plain.add_edges_from(("source", (node, "in")) for node in SOURCES)
    plain.add_edges_from(((node, "out"), "sink") for node in SINKS)
    return nx.maximum_flow_value(plain, "source", "sink") / scale


@pytest.mark.parametrize("seed", SEEDS)
def test_the_curve_is_exact_at_and_between_its_breakpoints(seed):
    curve = flow_curve(grid(seed).problem(SOURCES, SINKS))
    for level in [*curve.levels, *(curve.levels[1:] + curve.levels[:-1]) / 2]:
        assert curve.at(level) == pytest.approx(oracle(grid(seed), level), rel=1e-9, abs=1e-9)


def overfull(seed):
    """Most lines have a deficit at the low end, and some at the mode too."""
    capacity = grid(seed).capacity
    trains = capacity[1] * np.random.default_rng(seed).uniform(0.3, 1.2, capacity.shape[1])
    return replace(grid(seed), signed_capacity=capacity - trains.round())


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_is_exact_where_lines_open_between_the_corners(seed):
    model = overfull(seed)
    curve = flow_curve(model.problem(SOURCES, SINKS))
    for level in [*curve.levels, *(curve.levels[1:] + curve.levels[:-1]) / 2]:
        assert curve.at(level) == pytest.approx(oracle(model, level), rel=1e-9, abs=1e-9)


def test_a_closure_may_harm_only_until_another_line_opens():
    """A narrow line leads to two wide ones, of which the last is overfull below level -0.5."""
    graph, ends = Graph.two_way(3, np.array([0, 1, 1]), np.array([1, 2, 2])), np.array([0, 2])
    signed = np.array([[0.0, 10, 10], [50, 50, 50], [-100, 100, 100]]).T
    problem = FlowModel(graph, signed, np.ones((3, 3)), ends).problem(ends[:1], ends[1:])
    narrow, wide, overfull = ((int(leg),) for leg in np.argsort(problem.element))
    found = harmful_closures(problem, flow_curve(problem), [narrow, wide, overfull], None, Runner())
    assert set(found) == {narrow, wide}
    assert [found[wide].flow.at(level) for level in (-1, -0.5, -0.4, 0)] == pytest.approx(
        [0, 0, 6, 10]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_merging_keeps_a_minimum_cut_given_only_the_true_shortfall(seed):
    problem, ends = grid(seed).problem(SOURCES, SINKS), (0.0, 1.0)
    flows = [problem.max_flow(level) for level in ends]
    for level in (0.2, 0.5, 0.8):
        exact = oracle(grid(seed), level)
        shortfall = exact - np.interp(level, ends, [flow.value for flow in flows])
        legs = Merged(problem, flows, shortfall).cut_legs(level)
        assert problem.leg_capacity(level)[legs].sum() == pytest.approx(exact, rel=1e-9)
