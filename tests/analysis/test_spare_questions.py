"""Each question on seeded random railways whose traffic overfills lines at some levels.

The oracles see only crisp capacities: at each level, max(0, capacity - traffic).
"""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.flows.stretches import Stretches
from fuzzyflow_geo.network.traffic.spare import hub_traffic
from tests.analysis.demands.test_random_demands import as_routes, plain_plan
from tests.analysis.moves.test_against_program import Layout, at_level
from tests.analysis.rankings.test_random_rankings import by_line, closings
from tests.oracle import Railway, at, random_question
from tests.solvers.demands.arc_program import ArcProgram

LEVELS = [Fraction(step, 10) for step in range(-10, 11)]
SOME_LEVELS = [Fraction(step, 10) for step in (-8, -5, -2, 3, 7)]


def near(expected):
    return pytest.approx(np.array(expected, dtype=float), rel=1e-6, abs=1e-6)


def loaded(network, traffic):
    """``traffic`` has a column for each corridor."""
    of_sections = np.pad(traffic, ((0, 0), (0, 1)))[:, network.corridors.of_section]
    values = replace(network.lines.values, traffic=of_sections)
    return replace(network.with_values(values), traffic_label="random")


@dataclass(frozen=True)
class Busy:
    """``trains`` holds the traffic of each line and of each station with a throughput."""

    railway: Railway
    trains: dict

    def left_at(self, level):
        def left(name, capacity):
            return (max(0, at(capacity, level) - at(self.trains[name], -level)),) * 3

        edges = [replace(one, capacity=left(one.id, one.capacity)) for one in self.railway.edges]
        limits = {name: left(name, ends) for name, ends in self.railway.throughput.items()}
        return replace(self.railway, edges=edges, throughput=limits)

    def flows(self, ends, levels):
        return [self.left_at(level).max_flow(*ends, level) for level in levels]


@cache
def question(seed):
    railway, *ends = random_question(seed, two_way=seed % 2 == 0)
    railway = railway.widened({*(edge.id for edge in railway.edges), *railway.throughput}, 4)
    empty, draw = as_routes(railway), np.random.default_rng(seed)
    corridors = empty.corridors
    narrowest = corridors.reduce(np.minimum, empty.lines.values.capacity[1])
    traffic = np.sort((narrowest * draw.uniform(0.4, 1.2, (3, len(corridors)))).round(), axis=0)
    built = loaded(empty, traffic)
    names = [*built.sections["id"], *built.station_set.names[built.hub_stations]]
    columns = np.hstack([built.lines.values.traffic, hub_traffic(built)]).T.tolist()
    trains = {name: tuple(map(Fraction, own)) for name, own in zip(names, columns, strict=True)}
    return Busy(railway, trains), built, ends


def flows_of(answer, levels):
    return [answer.exact.cut(float(1 - abs(level)))[level > 0] for level in levels]


@pytest.mark.parametrize("seed", range(12))
def test_the_maximum_flow(seed):
    busy, built, ends = question(seed)
    result = ff.max_flow(built, *ends)
    levels = [*LEVELS, *result.journey.curve.levels.tolist()]
    assert flows_of(result.flow, levels) == near(busy.flows(ends, levels))
    for level in (-1, -0.5, 0, 0.5):
        case = result.case_at(level)
        assert case.amount == near(busy.flows(ends, [level])[0])
        assert (np.abs(case.flow) <= case.capacity + 1e-9).all()


@pytest.mark.parametrize("seed", range(8))
def test_cost_and_necessity(seed):
    busy, built, ends = question(seed)
    demand = busy.flows(ends, [Fraction(-3, 10)])[0] or busy.flows(ends, [0])[0]
    if not demand:
        with pytest.raises(ff.InfeasibleError):
            ff.min_cost_flow(built, *ends, demand=1)
        return
    result = ff.min_cost_flow(built, *ends, demand=float(demand))
    costs = [busy.left_at(level).min_cost(*ends, level, demand) for level in SOME_LEVELS]
    assert flows_of(result.cost, [-level for level in SOME_LEVELS]) == near(costs)
    fitting = -result.demand.necessity
    just_below, there = busy.flows(ends, [fitting - 1e-4, fitting])
    assert there == near(demand)
    assert just_below < demand or fitting == -1


@pytest.mark.parametrize("seed", range(4))
def test_closures(seed):
    busy, built, ends = question(seed)
    result = ff.closures(built, *ends)
    effects = by_line(built, result.effects)
    for name, closed in closings(busy.railway, ends).items():
        found = effects[name].flow if name in effects else result.baseline.flow
        expected = replace(busy, railway=closed).flows(ends, SOME_LEVELS)
        assert flows_of(found, SOME_LEVELS) == near(expected), name


@pytest.mark.parametrize("seed", range(3))
def test_an_addition_first_makes_up_a_deficit(seed):
    busy, built, ends = question(seed)
    result = ff.upgrades(built, *ends, add=3)
    effects, ids = by_line(built, result.effects), built.sections["id"]
    groups = [set(own) for _, own in ids.groupby(Stretches(built).of_element[: len(ids)])]
    for group in [*groups, *({name} for name in busy.railway.throughput)]:
        widened = replace(busy, railway=busy.railway.widened(group, 3))
        expected = near(widened.flows(ends, SOME_LEVELS))
        found = effects[min(group)].flow if min(group) in effects else result.baseline.flow
        assert flows_of(found, SOME_LEVELS) == expected, group
        key = "station" if min(group) in busy.railway.throughput else "line"
        scenario = {"capacity": [{key: name, "add": 3} for name in group]}
        assert flows_of(ff.max_flow(built, *ends, scenario=scenario).flow, SOME_LEVELS) == expected


@pytest.mark.parametrize("seed", [0, 2, 4, 6, 8, 10])
@pytest.mark.parametrize("certainty", [Fraction(2, 5), Fraction(4, 5)])
def test_a_plan_carries_its_target_with_the_certainty_asked_for(seed, certainty):
    busy, built, ends = question(seed)
    (target,) = busy.flows(ends, [-certainty])
    asked = {"target": float(target + 2), "certainty": float(certainty)}
    hubs_only = busy.railway.widened({edge.id for edge in busy.railway.edges}, 1000)
    if replace(busy, railway=hubs_only).flows(ends, [-certainty])[0] < target + 2:
        with pytest.raises(ff.InfeasibleError):
            ff.upgrades(built, *ends, **asked)
        return
    result = ff.upgrades(built, *ends, **asked)
    assert flows_of(result.flow, [-certainty]) == near([target + 2])


@pytest.mark.parametrize("seed", range(6))
def test_a_limit_on_detours(seed):
    busy, built, ends = question(seed)
    result = ff.max_flow(built, *ends, max_detour=1.6)
    # Which track is allowed does not depend on the traffic, and has tests of its own.
    problem = ff.max_flow(as_routes(busy.railway), *ends, max_detour=1.6).journey.problem
    ids = built.sections["id"].to_numpy()
    allowed = problem.element[problem.members_of(np.unique(problem.arc_leg))]
    barred = set(ids) - set(ids[allowed[allowed < len(ids)]])
    expected = replace(busy, railway=busy.railway.without(barred)).flows(ends, LEVELS)
    assert flows_of(result.flow, LEVELS) == near(expected)


@pytest.mark.parametrize("seed", range(2))
def test_the_matrix(seed):
    busy, built, _ = question(seed)
    for start, end, *found in ff.matrix(built).pairs.iloc[:, :5].itertuples(index=False):
        assert found == near(busy.flows(([start], [end]), (-1, 0, 1)))


@pytest.mark.parametrize("seed", range(0, 12, 2))
def test_many_demands(seed):
    (busy, built, _), draw = question(seed), random.Random(seed)
    rows = [(*draw.sample("ABCDEF", 2), 0.1, 0.2, 0.4) for _ in range(2)]
    table = pd.DataFrame(rows, columns=["from", "to", "demand_min", "demand", "demand_max"])
    result = ff.assign(built, table)

    def program(level):
        return ArcProgram(plain_plan(busy.left_at(level), rows), float(level))

    programs = [program(level) for level in SOME_LEVELS]
    assert flows_of(result.growth, SOME_LEVELS) == near([one.growth() for one in programs])
    costs = flows_of(result.cost, [-level for level in SOME_LEVELS])
    assert costs == near([one.least_cost() for one in programs])
    if 0 < result.demand.necessity < 1:
        assert program(-result.demand.necessity).growth() == near(1)


@pytest.mark.parametrize("rule", ["stations", "none"])
@pytest.mark.parametrize("seed", range(4))
def test_reversals(seed, rule):
    layout = Layout(seed)
    layout.throughput, gross = {}, layout.capacity
    empty = layout.built()
    corridors, line = empty.corridors, empty.lines.track.line
    narrowest = corridors.reduce(np.minimum, gross[1, line])
    traffic = narrowest * np.random.default_rng(seed).uniform(0.5, 1.1, len(corridors))
    built, trains = loaded(empty, np.tile(traffic, (3, 1))), np.zeros(gross.shape[1])
    trains[line] = built.lines.values.traffic[1]

    def solve(level, amount=None):
        layout.capacity = np.tile(np.maximum(at_level(gross, level) - trains, 0), (3, 1))
        return layout.solve(rule, level, amount)

    levels = [float(level) for level in LEVELS]
    result = ff.max_flow(built, "A", "B", reversals=rule)
    assert flows_of(result.flow, levels) == near([solve(level) for level in levels])
    if demand := result.flow.mode / 3:
        cost = ff.min_cost_flow(built, "A", "B", demand=demand, reversals=rule).cost
        assert flows_of(cost, levels) == near([solve(-level, demand) for level in levels])
