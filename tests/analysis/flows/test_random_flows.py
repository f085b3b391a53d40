"""Flows on seeded random railways against networkx, and the invariants that any flow must keep."""

import math
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import fuzzyflow_geo as ff
from tests.oracle import at, random_question

SEEDS = range(60)
TINY = Fraction(1, 1000)


def close(value):
    return pytest.approx(float(value), rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("seed", SEEDS)
def test_maximum_flow_at_every_alpha(seed):
    railway, *ends = random_question(seed)
    exact = ff.max_flow(railway.network(), *ends).flow.exact
    listed = [cut.alpha for cut in exact.alpha_cuts]
    # A missed breakpoint would show between the levels that are listed.
    for alpha in [*listed[::2], *np.convolve(listed, [0.5, 0.5], "valid")]:
        low, high = exact.cut(alpha)
        assert low == close(railway.max_flow(*ends, alpha - 1))
        assert high == close(railway.max_flow(*ends, 1 - alpha))


def test_the_seeds_cover_moving_bottlenecks_and_separate_pieces():
    results = [
        ff.max_flow(railway.network(), *ends) for railway, *ends in map(random_question, SEEDS)
    ]
    assert sum(len(result.journey.curve.levels) > 3 for result in results) >= 20
    assert sum(result.flow.mode == 0 for result in results) >= 3


def check_flow(railway, ends, result, level):
    """Bounds, directions and conservation. Returns the flow on each line, along its drawing."""
    state = result.case_at(level)
    ids = result.network.lines.line_ids
    flow = dict(zip(ids, state.flow, strict=False))
    balance, entering = Counter(), Counter()
    for edge in railway.edges:
        own, (tail, head) = flow[edge.id], (railway.node(edge.tail), railway.node(edge.head))
        assert abs(own) <= at(edge.capacity, level) + 1e-9
        assert {"forward": own >= 0, "backward": own <= 0, "both": True}[edge.direction]
        balance.update({tail: own})
        balance.update({head: -own})
        entering.update({head if own > 0 else tail: abs(own)})
    sources, sinks = (
        {railway.node(node) for name in names for node in railway.stations[name]} for names in ends
    )
    assert sum(balance[node] for node in sources) == close(state.amount)
    assert all(abs(net) < 1e-9 for node, net in balance.items() if node not in sources | sinks)
    for name, limit in railway.throughput.items():
        assert entering[name] + max(balance[name], 0) <= at(limit, level) + 1e-9
    return flow


@pytest.mark.parametrize("seed", SEEDS)
def test_the_flow_shown_is_feasible_cheapest_and_equal_to_its_cut(seed):
    railway, *ends = random_question(seed)
    result = ff.max_flow(railway.network(), *ends)
    for level in (-1, -0.5, 0, 1):
        flow, state = check_flow(railway, ends, result, level), result.case_at(level)
        most = railway.max_flow(*ends, level)
        assert state.amount == close(most)
        assert state.capacity[state.cut].sum() == close(most)
        assert state.cost == close(railway.min_cost(*ends, level, most))
        used = [
            (edge.tail, edge.head)[:: 1 if flow[edge.id] > 0 else -1]
            for edge in railway.edges
            if flow[edge.id]
        ]
        assert nx.is_directed_acyclic_graph(nx.DiGraph(used))
    assert result.routes["flow"].sum() == close(result.flow.mode)
    assert result.routes["flow_cost"].sum() == close(result.sections["flow_cost"].sum())
    assert set(result.routes["from"]) <= set(ends[0])
    assert set(result.routes["to"]) <= set(ends[1])


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_bottlenecks_are_what_narrowing_would_make_flow_fall(seed):
    railway, *ends = random_question(seed)
    result = ff.max_flow(railway.network(), *ends)
    most = railway.max_flow(*ends, 0)
    sections, stations = result.sections.set_index("id"), set(result.bottlenecks["id"])
    for edge in (edge for edge in railway.edges if edge.capacity[1]):
        falls = railway.widened({edge.id}, -TINY).max_flow(*ends, 0) < most
        assert sections["bottleneck"][edge.id] == falls
        assert sections["saturated"][edge.id] == (
            sections["flow"][edge.id] == close(edge.capacity[1])
        )
    for name in (name for name, limit in railway.throughput.items() if limit[1]):
        assert (name in stations) == (railway.widened({name}, -TINY).max_flow(*ends, 0) < most)


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_minimum_cost_and_certainty(seed):
    railway, *ends = random_question(seed)
    mode = railway.max_flow(*ends, 0) * Fraction(seed % 5 + 6, 10)
    demand = (mode * Fraction(8, 10), mode, mode * Fraction(10 + seed % 3, 10))
    result = ff.min_cost_flow(railway.network(), *ends, demand=ff.Triangular.from_bounds(*demand))
    for alpha in (0, Fraction(3, 10), Fraction(7, 10), 1):
        low, high = result.cost.exact.cut(float(alpha))
        assert low == close(railway.min_cost(*ends, 1 - alpha, at(demand, alpha - 1)))
        assert high == close(railway.min_cost(*ends, alpha - 1, at(demand, 1 - alpha)))
        carried = min(railway.max_flow(*ends, alpha - 1), at(demand, alpha - 1))
        assert result.flow.exact.cut(float(alpha))[0] == close(carried)
    check_flow(railway, ends, result, 0)

    def fits(level):
        return railway.max_flow(*ends, level) >= at(demand, -level)

    necessity = result.demand.necessity
    assert fits(min(0, 1e-6 - necessity))
    assert necessity == 1 or not fits(-necessity - 1e-6)


@pytest.mark.parametrize("seed", SEEDS[:30])
def test_the_papers_algorithms_agree_with_networkx(seed):
    railway, *ends = random_question(seed)
    built, most = railway.network(), railway.max_flow(*ends, 0)
    result = ff.max_flow(built, *ends, solver="paper")
    assert result.flow.paper.center == close(most)
    assert result.routes["flow"].sum() == close(most)
    check_flow(railway, ends, result, 0)
    result = ff.min_cost_flow(built, *ends, demand=float(most), solver="paper")
    assert result.cost.paper.center == close(railway.min_cost(*ends, 0, most))


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_cost_against_volume(seed):
    railway, *ends = random_question(seed)
    curve = ff.max_flow(railway.network(), *ends).cost_curve
    for level, case in ((-1, "pessimistic"), (0, "most plausible"), (1, "optimistic")):
        own, most = curve[curve["case"] == case], railway.max_flow(*ends, level)
        assert own["volume"].iloc[-1] == close(most)
        for volume in (most * step / 7 for step in range(8)):
            expected = railway.min_cost(*ends, level, volume)
            assert math.isfinite(expected)
            assert np.interp(float(volume), own["volume"], own["cost"]) == close(expected)
