"""Seeded random railways: many demands against the arc program, and one against ``mincost``."""

import random
from functools import partial
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from tests.oracle import random_railway
from tests.solvers.demands.arc_program import ArcProgram, value_at


def near(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-6)


def as_routes(railway):
    """Random lines may happen to run side by side, like the tracks of one corridor."""
    with patch.object(ff, "read_network", partial(ff.read_network, drawn="routes")):
        return railway.network()


def plain_plan(railway, rows):
    """Straight from the railway's description, so that corridors play no part."""
    number = {}

    def node(own):
        return number.setdefault(railway.node(own), len(number))

    edges, limits = railway.edges, railway.throughput
    stops = [(name, node(own)) for name, nodes in railway.stations.items() for own in nodes]
    capacity = np.array([*(edge.capacity for edge in edges), *limits.values()], dtype=float).T
    graph = SimpleNamespace(
        tail=[node(edge.tail) for edge in edges],
        head=[node(edge.head) for edge in edges],
        forward=[edge.direction != "backward" for edge in edges],
        backward=[edge.direction != "forward" for edge in edges],
        hubs=[number[name] for name in limits],
    )
    return SimpleNamespace(
        graph=graph,
        capacity=lambda level: np.array([value_at(capacity, level)] * 3),
        cost=np.array([edge.cost for edge in edges], dtype=float).T,
        stop_station=np.array([name for name, _ in stops]),
        stop_node=np.array([own for _, own in stops]),
        origin=np.array([row[0] for row in rows]),
        destination=np.array([row[1] for row in rows]),
        amount=np.array([row[2:] for row in rows]).T,
        max_detour=None,
    )


@pytest.mark.parametrize("seed", range(8))
def test_many_demands_agree_with_the_arc_program(seed):
    railway, draw = (
        random_railway(seed, two_way=seed % 2 == 0),
        random.Random(seed),
    )
    rows = [
        (*draw.sample("ABCDEF", 2), *sorted(draw.uniform(0, 1 + seed % 4) for _ in range(3)))
        for _ in range(5)
    ]
    table = pd.DataFrame(rows, columns=["from", "to", "demand_min", "demand", "demand_max"])
    result, plan = ff.assign(as_routes(railway), table), plain_plan(railway, rows)
    for alpha in (0, 0.4, 1):
        unlucky, lucky = ArcProgram(plan, alpha - 1), ArcProgram(plan, 1 - alpha)
        assert result.growth.exact.cut(alpha) == near((unlucky.growth(), lucky.growth()))
        assert result.cost.exact.cut(alpha) == near((lucky.least_cost(), unlucky.least_cost()))
    demands, routes, corridors = result.demands, result.routes, result.corridors
    assert demands["carried"].sum() == near(lucky.most_carried())
    assert demands["cost"].sum() == near(lucky.cheapest_of_most())
    assert routes["flow"] @ routes["unit_cost"] == near(result.flow_cost)
    assert routes["flow"] @ routes["length_m"] == near(corridors["flow"] @ corridors["length_m"])
    assert (corridors["flow"] <= corridors["capacity"] + 1e-6).all()
    assert result.bottlenecks.geometry.notna().all()


@pytest.mark.parametrize("seed", range(10))
def test_one_demand_agrees_with_mincost(seed):
    network, detour = as_routes(random_railway(seed)), 1.8 if seed % 2 else None
    most = ff.max_flow(network, "A", "B", max_detour=detour).flow
    demand = ff.Triangular(0.7 * most.mode or 1, 0.2 * most.mode, 0.1 * most.mode)
    table = pd.DataFrame({"from": ["A"], "to": ["B"], "demand": [demand]})
    result = ff.assign(network, table, max_detour=detour)
    assert result.growth.mode * demand.mode == near(most.mode)
    if most.mode:
        single = ff.min_cost_flow(network, "A", "B", demand=demand, max_detour=detour)
        assert result.demand.necessity == near(single.demand.necessity)
        for alpha, low, high in result.cost.exact.alpha_cuts:
            assert (low, high) == near(single.cost.exact.cut(alpha))
