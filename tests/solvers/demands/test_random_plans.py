"""Seeded random plans against the arc program, at every level."""

import math
from dataclasses import replace

import numpy as np
import pytest

from fuzzyflow_geo.solvers.demands import program
from fuzzyflow_geo.solvers.demands.plan import TrafficPlan
from fuzzyflow_geo.solvers.demands.solve import solve_plan
from fuzzyflow_geo.solvers.graph import Graph
from tests.solvers.demands.arc_program import ArcProgram, value_at


def near(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-6)


def triangles(random, count, most, zeros=0.0):
    values = random.integers(1, most, (3, count)) * (random.random((3, count)) >= zeros)
    return np.sort(values, axis=0).astype(float)


def random_plan(seed):
    """With chains, parallel and one-way lines, hubs, zeros, and stations of several stops."""
    random = np.random.default_rng(seed)
    nodes, stations, demands = int(random.integers(6, 13)), 5, int(random.integers(1, 8))
    extra = random.integers(0, nodes, (2, random.integers(0, nodes)))
    tail, head = np.hstack([[np.arange(nodes), np.roll(np.arange(nodes), 1)], extra])
    count = len(tail)
    forward, backward = random.random((2, count)) > 0.12
    hubs = random.choice(nodes, random.integers(0, 3), replace=False)
    both = triangles(random, count + len(hubs), 60, zeros=0.04)
    ways = [np.minimum(both, triangles(random, both.shape[1], 120)) for _ in range(2)]
    for way in ways:
        way[:, count:] = both[:, count:]
    origin = random.integers(0, stations, demands)
    return TrafficPlan(
        Graph(nodes, tail, head, forward, backward, hubs),
        lambda level: np.array([value_at(bounds, level) for bounds in (both, *ways)]),
        triangles(random, count, 9, zeros=0.1),
        random.integers(1, 9, count).astype(float),
        np.append(np.arange(stations), 0),
        random.choice(nodes, stations + 1, replace=False),
        origin,
        (origin + random.integers(1, stations, demands)) % stations,
        triangles(random, demands, random.choice([8, 20, 40]), zeros=0.08),
        1.6 if seed % 4 == 3 else None,
    )


@pytest.fixture(params=range(12))
def plan(request, monkeypatch):
    if request.param % 3 == 2:
        monkeypatch.setattr(program, "STEPS_BEFORE_ESTIMATE", -1)
    return random_plan(request.param)


def test_every_figure_agrees_with_the_arc_program(plan):
    answer = solve_plan(plan)
    for growth, cost in zip(answer.growth.alpha_cuts, answer.cost.alpha_cuts, strict=True):
        unlucky, lucky = ArcProgram(plan, cost.alpha - 1), ArcProgram(plan, 1 - cost.alpha)
        assert growth[1:] == near((unlucky.growth(), lucky.growth()))
        assert cost[1:] == near((lucky.least_cost(), unlucky.least_cost()))
    corners = [ArcProgram(plan, level) for level in (1, 0, -1)]
    left = answer.left_behind
    assert [left.low, left.mode, left.high] == near(
        [corner.amount.sum() - corner.most_carried() for corner in corners]
    )
    assert answer.flow_cost == near(corners[1].cheapest_of_most())
    check_how_sure(plan, answer)
    check_routes(plan, answer)
    check_bottlenecks(plan, answer)


def check_how_sure(plan, answer):
    level = 1 - answer.possibility - answer.necessity
    if answer.possibility > 0:
        assert ArcProgram(plan, level).growth() >= 1 - 1e-7
    if answer.necessity < 1:
        assert ArcProgram(plan, level - 1e-4).growth() < 1


def check_routes(plan, answer):
    loads, graph = answer.loads, plan.graph
    carried = np.bincount(loads.demand, loads.flow, len(plan.origin))
    assert carried + answer.left == near(plan.amount[1])
    assert (loads.load <= loads.capacity + 1e-6).all()
    cost = np.append(plan.cost[1], np.zeros(len(graph.hubs)))
    assert loads.total(cost) @ loads.flow == near(answer.flow_cost)
    for route, demand in enumerate(loads.demand):
        own = (loads.route == route) & (loads.element < graph.edge_count)
        edges, along = loads.element[own], loads.along[own]
        assert np.where(along, graph.forward[edges], graph.backward[edges]).all()
        starts = np.where(along, graph.tail[edges], graph.head[edges])
        ends = np.where(along, graph.head[edges], graph.tail[edges])
        assert (starts[1:] == ends[:-1]).all()
        assert starts[0] in plan.stop_node[plan.stop_station == plan.origin[demand]]
        assert ends[-1] in plan.stop_node[plan.stop_station == plan.destination[demand]]


def check_bottlenecks(plan, answer):
    plan = replace(plan, amount=plan.amount * answer.routable)
    left = answer.left[answer.routable].sum()
    assert ((answer.bottlenecks.blocking >= 0) == (answer.left > 0) & answer.routable).all()
    for group, worth in enumerate(answer.bottlenecks.worth):
        wider = ArcProgram(
            plan, capacity=plan.capacity(0) + (answer.bottlenecks.of_element == group)
        )
        if left:
            assert worth == near(wider.most_carried() - (wider.amount.sum() - left))
        else:
            assert worth == near(answer.flow_cost - wider.least_cost())
        assert worth <= answer.bottlenecks.at_most[group] + 1e-6
    # With all else unlimited, the corridors named must still hold the growth where it is.
    if 0 < answer.routable_growth < math.inf:
        capacity = plan.capacity(0)
        alone = np.where((answer.growth_group >= 0) | (capacity == 0), capacity, 1e6)
        assert ArcProgram(plan, capacity=alone).growth() == near(answer.routable_growth)


@pytest.mark.parametrize(("flows", "costs"), [(1e-6, 1e9), (1e9, 1e-6)])
def test_units_change_nothing(flows, costs):
    plan = random_plan(0)
    scaled = replace(
        plan,
        capacity=lambda level: flows * plan.capacity(level),
        amount=flows * plan.amount,
        cost=costs * plan.cost,
    )
    plain, other = solve_plan(plan), solve_plan(scaled)
    assert plain.flow_cost > 0
    assert other.flow_cost / flows / costs == near(plain.flow_cost)
    assert np.array(other.growth.alpha_cuts) == near(np.array(plain.growth.alpha_cuts))
