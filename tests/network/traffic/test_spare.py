"""The capacity that traffic leaves, and what traffic proves about capacity."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.scenarios.changes import apply_scenario
from fuzzyflow_geo.analysis.scenarios.scenario import read_scenario
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.traffic.caveats import capacity_notes, displaced_trains
from tests.io.traffic.feeds import PLACES, main_line, said, trains
from tests.samples import VALLEY, corners, lines, network, stations

TIMETABLE = VALLEY.with_name("timetable")
HALVES = (-0.5, 0.5)


def counts(value, start="A", end="D"):
    return pd.DataFrame({"from": [start], "to": [end], "trains": [value]})


def spare(built, start="A", end="D", **options):
    return corners(ff.max_flow(built, start, end, **options).flow)


def carried(built, corridor, capacity):
    """What a corridor's sections carry from end to end, by networkx."""
    corridors, track, graph = built.corridors, built.lines.track, nx.Graph()
    for section in np.flatnonzero(corridors.of_section == corridor):
        nodes = track.tail[section], track.head[section]
        ends = [
            {0: "s", 1: "t"}.get(at, node)
            for at, node in zip(corridors.span[:, section], nodes, strict=True)
        ]
        before = graph.get_edge_data(*ends, {"capacity": 0})["capacity"]
        graph.add_edge(*ends, capacity=before + capacity[section])
    return nx.maximum_flow_value(graph, "s", "t")


@pytest.mark.parametrize("seed", range(5))
def test_each_corridor_carries_exactly_its_capacity_less_its_traffic(seed):
    rng, valley = np.random.default_rng(seed), ff.read_network(VALLEY)
    corridors, values = valley.corridors, valley.lines.values
    capacity = np.sort(rng.uniform(10, 100, values.capacity.shape), axis=0)
    traffic = np.sort(rng.uniform(0, 70, (3, len(corridors))), axis=0)
    values = replace(values, capacity=capacity, traffic=traffic[:, corridors.of_section])
    left = replace(valley.with_values(values), traffic_label="random").model.capacity
    assert (np.diff(left, axis=0) >= 0).all()
    for corridor in range(len(corridors)):
        for level in range(3):
            whole = carried(valley, corridor, capacity[level])
            expected = max(0, whole - traffic[2 - level, corridor])
            assert carried(valley, corridor, left[level]) == pytest.approx(expected, abs=1e-7)


def spare_errors(capacity, rng):
    """By level and corridor, what the valley's tracks carry less what they should, and notes."""
    valley = ff.read_network(VALLEY)
    corridors, values = valley.corridors, valley.lines.values
    traffic = np.sort(rng.uniform(20, 110, (3, len(corridors))), axis=0)
    values = replace(values, capacity=capacity(valley), traffic=traffic[:, corridors.of_section])
    built = replace(valley.with_values(values), traffic_label="random")

    def error(level, corridor):
        whole = carried(valley, corridor, at_level(values.capacity, level))
        expected = max(0, whole - at_level(traffic, -level)[corridor])
        return carried(valley, corridor, built.model.capacity_at(level)) - expected

    levels = np.linspace(-0.9, 0.9, 10)
    errors = np.array([[error(level, at) for at in range(len(corridors))] for level in levels])
    return errors, " ".join(note.text for note in capacity_notes(built))


@pytest.mark.parametrize("seed", range(3))
def test_unlike_parallel_tracks_run_out_together_between_the_corners(seed):
    rng = np.random.default_rng(seed)

    def capacity(valley):
        """Each track has a triangle of its own, but the narrowest place stays where it is."""
        own = np.sort(rng.uniform(10, 100, valley.lines.values.capacity.shape), axis=0)
        carrying = Carrying(valley)
        bends = sum(abs(carrying(at_level(own, at)) - at_level(carrying(own), at)) for at in HALVES)
        alike = own[1] * np.array([[0.3], [1], [1.5]])
        return np.where(bends[valley.corridors.of_section] > 1e-9, alike, own)

    errors, notes = spare_errors(capacity, rng)
    assert np.abs(errors).max() < 1e-7
    assert "ranges that cross" not in notes


@pytest.mark.parametrize("seed", range(3))
def test_where_ranges_cross_along_parallel_tracks_the_spare_errs_low_and_says_so(seed):
    rng = np.random.default_rng(seed)
    errors, notes = spare_errors(
        lambda valley: np.sort(rng.uniform(10, 100, valley.lines.values.capacity.shape), axis=0),
        rng,
    )
    assert errors.max() < 1e-7
    assert "ranges that cross" in notes


def test_a_single_line_is_exact_between_the_levels_too():
    drawn = lines([(0, 0), (900, 0)], [(900, 0), (9000, 0)], capacity=["10..50..60", "30..31..32"])
    places = {"A": (0, 0), "D": (9000, 0)}
    empty, loaded = (
        ff.max_flow(network(drawn, places, traffic=traffic), "A", "D").flow
        for traffic in (None, counts(5))
    )
    for alpha in (0.2, 0.5, 0.8):
        assert loaded.exact.cut(alpha) == pytest.approx(np.subtract(empty.exact.cut(alpha), 5))


def test_a_given_capacity_below_the_traffic_is_kept_and_warned_of():
    built = main_line(counts(110))
    assert spare(built) == (0, 0, 10)
    assert "than the given capacity allows on 3 corridors (A – B: 110 against 100" in said(built)


def test_a_spare_runs_out_between_two_levels():
    built = main_line(counts(35), capacity="40±10")
    flow = ff.max_flow(built, "A", "D").flow
    assert corners(flow) == (0, 5, 15)
    assert [flow.exact.cut(alpha)[0] for alpha in (0.3, 0.5, 0.8)] == pytest.approx([0, 0, 3])
    assert ff.min_cost_flow(built, "A", "D", demand=2).demand.necessity == pytest.approx(0.3)
    plan = ff.upgrades(built, "A", "D", target=4, certainty=0.8)
    assert plan.expansions["add"].tolist() == pytest.approx([7] * 3)


@pytest.mark.parametrize(("traffic", "expected"), [(35, (35, 40, 50)), (70, (70, 70, 70))])
def test_trains_that_run_raise_an_assumed_capacity(tmp_path, traffic, expected):
    (profile := tmp_path / "p.toml").write_text('[[rule]]\ncapacity = "30..40..50"\n')
    built = main_line(counts(traffic, "A", "B"), capacity=None, profile=profile)
    first, *others = built.sections[["cap_min", "capacity", "cap_max"]].to_numpy().tolist()
    assert tuple(first) == expected
    assert others == [[30, 40, 50]] * 2
    assert built.lines.values.capacity_basis[0].endswith("raised to the traffic")
    assert ("than was assumed to fit" in " ".join(built.warnings)) == (traffic > 40)
    assert not built.capacity_given.any()


def test_a_throughput_loses_the_trains_that_pass():
    places = stations(PLACES, throughput=[None, "50±10", None, None])
    built = network(lines([(0, 0), (30_000, 0)]), places, capacity=100, traffic=counts(30))
    assert spare(built) == (10, 20, 30)


def test_a_scenario_changes_the_whole_capacity_and_a_position_keeps_the_traffic():
    built = main_line(counts(30))
    change = {"capacity": [{"from": "A", "to": "D", "set": 200}]}
    assert spare(built, scenario=change) == (170, 170, 170)
    position = built.lines.track.ground.position(built.station_set.centre[:2].mean(axis=0))
    assert spare(built, "A", position) == (50, 70, 90)


def test_a_closure_tells_of_the_trains_that_it_displaces():
    built = main_line(counts(30, "A", "C"))

    def told(change):
        return " ".join(displaced_trains(built, apply_scenario(built, read_scenario(change))))

    assert "1 corridor (A – B: 30 against 0)" in told({"close": [{"from": "A", "to": "B"}]})
    assert "station B: 30 against 20" in told({"capacity": [{"station": "B", "set": 20}]})
    assert told({"close": [{"from": "C", "to": "D"}]}) == ""
    assert told({"link": [{"from": "A", "to": "D", "capacity": 5}]}) == ""


def test_a_saved_network_keeps_its_traffic_until_it_is_replaced(run):
    assert run("import", VALLEY, "--traffic", TIMETABLE, "-o", "valley.gpkg").code == 0
    fresh, saved = ff.read_network(VALLEY, traffic=TIMETABLE), ff.read_network("valley.gpkg")
    ends = "Westhaven", "Eastgate"
    assert spare(saved, *ends) == spare(fresh, *ends)
    assert saved.warnings == fresh.warnings
    assert "given capacity allows" in said(ff.read_network("valley.gpkg", capacity=10))

    replaced = ff.read_network("valley.gpkg", traffic=counts(9, *ends), capacity=50)
    assert spare(replaced, *ends) == (91, 91, 91)
    assert "dropped the saved trains of Tuesday" in said(replaced)
    assert "148 trains" not in said(replaced)
    emptied = ff.read_network("valley.gpkg", traffic="none", capacity=50)
    assert (emptied.traffic_label, spare(emptied, *ends)) == ("", (100, 100, 100))


def test_no_trains_leave_everything():
    built = main_line(counts(0))
    assert trains(built) == {}
    assert spare(built) == (80, 100, 120)
