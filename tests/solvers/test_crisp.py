import networkx as nx
import numpy as np
import pytest

from fuzzyflow_geo.solvers import engines
from fuzzyflow_geo.solvers.crisp import cheapest_flow, solve_max_flow
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs


def grid(seed, widths):
    """Two-way lines between neighbours, with the source and the sink anywhere among them."""
    draw = np.random.default_rng(seed)
    plain = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12)).to_directed()
    tail, head = np.array(sorted(draw.permutation(144)[list(plain.edges)].tolist())).T.copy()
    capacity, cost = draw.choice(widths, len(tail)), draw.integers(0, 50, len(tail))
    return Arcs(144, tail, head), capacity.astype(float), cost.astype(float)


def least_cost(arcs, capacity, cost, amount):
    plain = nx.DiGraph()
    plain.add_nodes_from([(SOURCE, {"demand": -amount}), (SINK, {"demand": amount})])
    for one, other, width, price in zip(arcs.tail, arcs.head, capacity, cost, strict=True):
        plain.add_edge(int(one), int(other), capacity=int(width), weight=int(price))
    return nx.min_cost_flow_cost(plain)


@pytest.fixture
def path_solves(monkeypatch):
    calls, solve = [], engines.min_cost_by_paths
    monkeypatch.setattr(engines, "min_cost_by_paths", lambda *own: calls.append(1) or solve(*own))
    return calls


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("share", [1, 0.4])
@pytest.mark.parametrize(("widths", "by_paths"), [([0, 30, 70, 120], True), (range(1, 200), False)])
def test_one_solve_finds_a_cheapest_flow_either_way(seed, share, widths, by_paths, path_solves):
    arcs, capacity, cost = grid(seed, widths)
    limit = solve_max_flow(arcs, capacity)
    amount = int(share * limit.value)
    flow = cheapest_flow(limit, cost, amount)
    net = np.bincount(arcs.tail, flow, 144) - np.bincount(arcs.head, flow, 144)
    assert net == pytest.approx([amount, -amount] + [0] * 142)
    assert (flow <= capacity).all()
    assert flow @ cost == pytest.approx(least_cost(arcs, capacity, cost, amount))
    assert bool(path_solves) == (by_paths and amount > 0)


@pytest.mark.parametrize("seed", range(5))
def test_a_huge_cost_elsewhere_does_not_blur_the_choice_of_route(seed):
    arcs, capacity, cost = grid(seed, [30, 70, 120])
    cost[np.flatnonzero(arcs.tail > SINK)[-1]] = 1e16
    flow = cheapest_flow(solve_max_flow(arcs, capacity), cost, 25)
    assert flow @ cost == pytest.approx(least_cost(arcs, capacity, cost, 25))
