"""Flows told by corridor: the rows must be true of the tracks that they stand for."""

from dataclasses import replace
from itertools import pairwise

import pytest

import fuzzyflow_geo as ff
from tests.oracle import random_question
from tests.samples import lines, network, stations

PLACES = {name: (5000 * at, 2) for at, name in enumerate("ABCD")}


def track(y, *breaks):
    stops = [0, *breaks, 15_000]
    return [[(start, y), (end, y)] for start, end in pairwise(stops)]


def told(result):
    return [(str(limit.row), limit.capacity, limit.in_cut) for limit in result.told.limits]


def test_a_double_line_is_one_bottleneck_and_one_route():
    result = ff.max_flow(network(lines(*track(0), *track(4)), PLACES, capacity=50), "D", "A")
    assert told(result) == [("D – A, 2 tracks", 100, True)]
    assert len(result.routes) == 2
    assert result.corridor_routes[["flow", "via"]].to_numpy().tolist() == [[100, ["C", "B"]]]
    (row,) = result.corridors.to_dict("records")
    assert (row["flow"], row["capacity"], row["tracks"], row["use"]) == (100, 100, 2, 1)
    assert row["length_m"] == pytest.approx(15_000, rel=0.01)
    assert row["geometry"].coords[0][0] > row["geometry"].coords[-1][0]


def test_rows_do_not_merge_through_the_origin():
    built = network(lines(*track(0), *track(4)), PLACES)
    assert sorted(told(ff.max_flow(built, "B", ["A", "D"]))) == [
        ("B – A, 2 tracks", 2, True),
        ("B – D, 2 tracks", 2, True),
    ]


def test_tracks_that_are_narrow_in_different_corridors_are_told_as_parts():
    drawn = lines(*track(0, 1000, 2000), *track(4, 11_000, 12_000), capacity=[9, 3, 9, 9, 4, 9])
    assert told(ff.max_flow(network(drawn, PLACES), "A", "D")) == [
        ("C – D, 1 of 2 tracks", 4, True),
        ("A – B, 1 of 2 tracks", 3, True),
    ]


def test_a_full_corridor_with_a_way_round_one_track_does_not_split_the_cut():
    """B to D is longer and as full as A to B, but one of its tracks has a relief line."""
    relief = [(5000, 0), (10_000, -9000), (15_000, 0)]
    drawn = lines(
        *track(0, 5000), *track(4), relief, capacity=["1", "0..1..2", "1", "1"], cost=[1, 1, 1, 99]
    )
    rows = told(ff.max_flow(network(drawn, PLACES), "A", "D"))
    assert [row for row in rows if row[2]] == [("A – B, 2 tracks", 2, True)]


def test_a_crossover_is_not_told_as_its_corridor():
    near, far = [[(0, 0), (7000, 0)], [(7000, 0), (15_000, 0)]], track(4, 7100)
    drawn = lines(
        *near,
        *far,
        [(7000, 0), (7100, 4)],
        capacity=[9, 1, 1, 9, 2],
        service=[None] * 4 + ["crossover"],
    )
    result = ff.max_flow(network(drawn, {"A": (0, 2), "D": (15_000, 2)}), "A", "D")
    assert told(result) == [("A – D, 2 tracks", 4, True)]
    assert result.flow.mode == 4
    # With the narrow tracks further off, the corridor at the crossover has room.
    near, far = track(0, 7000, 11_000), track(4, 4000, 7100)
    drawn = lines(
        *near,
        *far,
        [(7000, 0), (7100, 4)],
        capacity=[9, 9, 1, 1, 9, 9, 2],
        service=[None] * 6 + ["crossover"],
    )
    assert told(ff.max_flow(network(drawn, PLACES), "A", "D"))[0] == (
        "crossover or siding in B – C",
        2,
        True,
    )


def test_a_throughput_is_told_as_its_station():
    limited = stations(PLACES, throughput=[None, 30, None, None])
    result = ff.max_flow(network(lines(*track(0), *track(4)), limited, capacity=50), "A", "D")
    assert told(result) == [("B (station)", 30, True)]
    assert result.limits.geom_type.tolist() == ["Point"]
    assert not result.corridors["bottleneck"].any()


def test_a_scenario_moves_flow_by_corridor():
    built = network(lines(*track(0), *track(4)), PLACES, capacity=50)
    moved = ff.max_flow(built, "A", "D", set_capacity="B..C=60").moved_corridors[0]
    assert moved[["from", "to", "flow_before", "flow"]].to_numpy().tolist() == [["A", "D", 100, 60]]


def test_a_demand_shows_its_own_flow_on_the_bottlenecks_of_the_most():
    built = network(lines(*track(0), *track(4)), PLACES, capacity=50)
    limits = ff.min_cost_flow(built, "A", "D", demand=30).limits
    assert limits[["kind", "flow", "capacity"]].to_numpy().tolist() == [["corridor", 30, 100]]


@pytest.mark.parametrize("seed", range(30))
def test_the_marked_limits_are_a_minimum_cut(seed):
    railway, *ends = random_question(seed)
    result = ff.max_flow(railway.network(), *ends)
    cut = [limit for limit in result.told.limits if limit.in_cut]
    assert sum(limit.capacity for limit in cut) == pytest.approx(result.flow.mode)
    assert sum(limit.flow for limit in cut) == pytest.approx(result.flow.mode)
    assert result.corridor_routes["flow"].sum() == pytest.approx(result.flow.mode)
    assert (result.corridors["flow"] <= result.corridors["capacity"] + 1e-9).all()
    ids = set()
    for row in (limit.row for limit in cut):
        is_station = row.kind == "station"
        ids |= {row.start} if is_station else set(result.network.lines.section_ids(row.elements))
    assert railway.widened(ids, -1000).max_flow(*ends, 0) == 0


def test_what_to_find_out_against_solving_with_it_known():
    tried = 0
    for seed in range(20):
        railway, *ends = random_question(seed, hubs=False)
        built = railway.network()
        values = built.lines.values
        built = built.with_values(replace(values, capacity_given=~values.capacity_given))
        result = ff.max_flow(built, *ends)
        gains = result.find_out["narrows_by"].tolist()
        assert gains == pytest.approx(sorted(gains, reverse=True))
        for unknown in result.unknowns:
            ids = built.lines.section_ids(unknown.row.elements)
            edges = [
                replace(edge, capacity=(edge.capacity[1],) * 3) if edge.id in ids else edge
                for edge in railway.edges
            ]
            right = [float(replace(railway, edges=edges).max_flow(*ends, end)) for end in (-1, 1)]
            assert [unknown.low, unknown.high] == pytest.approx(right)
            tried += 1
    assert tried > 20


def test_nothing_is_to_be_found_out_of_given_capacities(kuzbass):
    assert ff.max_flow(kuzbass, "Kemerovo", "Sokur").find_out.empty


@pytest.mark.parametrize("dead_end", [False, True])
def test_an_answer_that_hangs_on_the_radius_says_what_another_gives(dead_end):
    """A second line reaches B, and passes 300 m from A or ends there."""
    other = [(-3000 * (not dead_end), 300), (4000, 300), (5000, 0)]
    drawn = lines([(0, 0), (5000, 0)], other, capacity=[10, 5])
    places = {"A": (0, 0), "B": (5000, 0)}

    def warnings(radius):
        result = ff.max_flow(network(drawn, places, station_radius=radius), "A", "B")
        return " ".join(text for text in result.warnings if "hangs on" in text)

    assert "count as A: it is most plausibly 10 " in warnings(200)
    assert "15 at 400 m" in warnings(200)
    assert "10 at 200 m" in warnings(400)
    assert not warnings(100)
    assert not warnings(700)


def test_a_track_within_reach_that_adds_nothing_raises_no_alarm():
    drawn = lines([(0, 0), (2000, 0)], [(0, 300), (2000, 0)], [(2000, 0), (5000, 0)])
    for radius in (200, 400):
        built = network(drawn, {"A": (0, 0), "B": (5000, 0)}, station_radius=radius)
        assert not ff.max_flow(built, "A", "B").warnings
