"""Every shortcut in closures, upgrades and matrices against brute force through networkx."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.flows.stretches import Stretches
from tests.oracle import random_question, random_railway

LEVELS = (-1, Fraction(-2, 5), 0, Fraction(2, 5), 1)


def close(values):
    return pytest.approx([float(value) for value in values], rel=1e-7, abs=1e-7)


def flows_of(answer):
    return [answer.exact.cut(float(1 - abs(level)))[level > 0] for level in LEVELS]


def by_line(built, effects):
    """Each effect under the id of each of its lines, or under its station's name."""
    ids = built.sections["id"].to_numpy()
    return {
        name: effect
        for effect in effects
        for name in (
            [effect.part.id] if effect.part.kind == "station" else ids[effect.part.elements]
        )
    }


def closings(railway, ends):
    lines = {edge.id: railway.without({edge.id}) for edge in railway.edges}
    others = set(railway.stations) - {*ends[0], *ends[1]}
    return lines | {name: railway.without(railway.at_station(name)) for name in others}


def uniform(railway):
    """The same railway with every spread in one proportion, which takes a shortcut of its own."""

    def spread(ends):
        return ends[1] / 2, ends[1], ends[1] * 2

    edges = [replace(edge, capacity=spread(edge.capacity)) for edge in railway.edges]
    return replace(
        railway,
        edges=edges,
        throughput={name: spread(ends) for name, ends in railway.throughput.items()},
    )


@pytest.mark.parametrize("seed", range(24))
def test_closures(seed):
    railway, *ends = random_question(seed)
    railway = uniform(railway) if seed % 4 == 1 else railway
    built = railway.network()
    result = ff.closures(built, *ends)
    effects = by_line(built, result.effects)
    for name, closed in closings(railway, ends).items():
        found = effects[name].flow if name in effects else result.baseline.flow
        assert flows_of(found) == close(closed.max_flow(*ends, level) for level in LEVELS), name
    remaining = result.closures["flow"].round(7).tolist()
    assert remaining == sorted(remaining)


@pytest.mark.parametrize("seed", range(10))
def test_closures_by_cost(seed):
    railway, *ends = random_question(seed)
    built, demand = railway.network(), railway.max_flow(*ends, 0) * Fraction(2, 5)
    result = ff.closures(built, *ends, demand=float(demand))
    effects = by_line(built, result.effects)
    for name, closed in closings(railway, ends).items():
        cost = effects[name].cost if name in effects else result.baseline.cost
        expected = [closed.min_cost(*ends, level, demand) for level in (1, 0, -1)]
        if cost is None:
            assert expected[1] == math.inf
        else:
            assert [cost.low, cost.mode, cost.high] == close(expected), name


@pytest.mark.parametrize("seed", range(20))
def test_upgrades(seed):
    railway, *ends = random_question(seed)
    built = railway.network()
    result = ff.upgrades(built, *ends, add=7)
    effects, ids = by_line(built, result.effects), built.sections["id"]
    stretch = Stretches(built).of_element[: len(ids)]
    groups = [set(group) for _, group in ids.groupby(stretch)] + [
        {name} for name in railway.throughput
    ]
    for group in groups:
        found = effects[min(group)].flow if min(group) in effects else result.baseline.flow
        widened = railway.widened(group, 7)
        assert flows_of(found) == close(widened.max_flow(*ends, level) for level in LEVELS), group
    assert result.upgrades["gain"].is_monotonic_decreasing


@pytest.mark.parametrize("seed", range(40))
def test_the_cheapest_expansion(seed):
    railway, *ends = random_question(seed)
    built, certainty = railway.network(), Fraction(seed % 3, 2)
    target = railway.max_flow(*ends, 0) + 5
    price = railway.min_cost(*ends, -certainty, target, price=lambda edge: edge.cost[1])
    question = {"target": float(target), "certainty": float(certainty), "price": "cost"}
    if price == math.inf:
        with pytest.raises(ff.InfeasibleError, match="is the most"):
            ff.upgrades(built, *ends, **question)
        return
    result = ff.upgrades(built, *ends, **question)
    assert [result.expansions["price"].sum()] == close([price])
    assert result.flow.exact.cut(float(1 - certainty))[0] >= target - 1e-7


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    "traits",
    [
        {},
        {"two_way": True},
        {"two_way": True, "hubs": False},
        {"two_way": True, "hubs": False, "multi_track": False},
    ],
    ids=["any", "two-way", "no hubs", "cut tree"],
)
def test_matrix(seed, traits):
    railway = random_railway(seed, **traits)
    railway = uniform(railway) if seed % 4 == 1 else railway
    pairs = ff.matrix(railway.network()).pairs
    assert len(pairs) == 30
    for start, end, *found in pairs.iloc[:, :5].itertuples(index=False):
        assert found == close(railway.max_flow([start], [end], level) for level in (-1, 0, 1))
