import re

import numpy as np
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.corridors.carrying import Carrying
from tests.samples import ENDS, VALLEY, corners, flow, lines, network

WAY = "Westhaven", "Alder Junction"
THREE = {"A": (0, 0), "M": (9000, 0), "B": (18000, 0)}


@pytest.fixture(scope="module")
def valley():
    return ff.read_network(VALLEY)


def ids(built, *ends):
    return ff.corridors(built, *ends).corridors["id"].tolist()


def carried(built):
    return Carrying(built)(built.lines.values.capacity)


def two_lines(**columns):
    return network(lines([(0, 0), (9000, 0)], [(9000, 0), (18000, 0)], **columns), THREE)


def test_a_change_by_id_holds_exactly_and_leaves_other_corridors_alone(valley):
    before = carried(valley)
    for number, name in enumerate(valley.corridor_names.ids(np.arange(len(valley.corridors)))):
        for change, expected in (
            ({"set_capacity": f"{name}=7±2"}, [5, 7, 9]),
            ({"add_capacity": f"{name}=7±2"}, before[:, number] + [5, 7, 9]),
            ({"close": name}, [0, 0, 0]),
        ):
            wanted = before.copy()
            wanted[:, number] = expected
            assert carried(ff.max_flow(valley, *WAY, **change).network) == pytest.approx(wanted)


def test_a_stations_own_track_does_not_hold_a_widened_corridor_back(valley):
    along = ",".join(ids(valley, *WAY))
    assert ff.max_flow(valley, *WAY, set_capacity=f"{along}=5000").flow.mode == pytest.approx(5000)


def test_a_corridor_of_no_capacity_gains_just_what_is_added():
    built = two_lines(capacity=[0, 50])
    assert ff.max_flow(built, "A", "B", add_capacity=f"{ids(built, 'A', 'M')[0]}=8").flow.mode == 8


def test_doubling_a_line_gives_what_a_double_line_has():
    single, double = (
        two_lines(tracks=[1, 1], capacity=None),
        two_lines(tracks=[2, 2], capacity=None),
    )
    expected = corners(ff.max_flow(double, "A", "B").flow)
    assert flow(single) < expected[1]
    for where in ({"from": "A", "to": "B"}, {"corridor": ids(single, "A", "B")}):
        result = ff.max_flow(single, "A", "B", scenario={"capacity": [where | {"tracks": 2}]})
        assert corners(result.flow) == pytest.approx(expected)
        assert result.scenario.applied[0].text.endswith("set to 2 tracks")


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"tracks": [2, 2]}, "has 2 tracks already"),
        ({"tracks": [1, 4]}, "takes tracks away from [MB] – [MB]"),
        ({"capacity": [5, 5]}, "given capacity of . – . stays"),
    ],
)
def test_tracks_that_do_not_do_what_they_seem_to_are_pointed_out(columns, warning):
    scenario = {"capacity": [{"from": "A", "to": "B", "tracks": 2}]}
    result = ff.max_flow(two_lines(**columns), "A", "B", scenario=scenario)
    assert any(re.search(warning, text) for text in result.warnings)


def test_a_new_link_can_be_widened_and_closed_by_its_id():
    built, link = two_lines(capacity=[5, 5]), "c:new A – B"
    assert ff.max_flow(built, "A", "B", add_link="A..B=3", add_capacity=f"{link}=1").flow.mode == 9
    assert ff.max_flow(built, "A", "B", add_link="A..B=3", close=link).flow.mode == 5


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"corridor": "c:x0", "set": 1}, "capacity 1: No corridor has the id 'c:x0'"),
        ({"corridor": [], "set": 1}, "an id in quotes"),
        ({"corridor": "c:x1-x2", "tracks": 1.5}, "whole number"),
        ({"corridor": "c:x1-x2", "tracks": True}, "whole number"),
        ({"corridor": "c:x1-x2", "tracks": 999}, "not a number of tracks"),
        ({"corridor": "c:x1-x2", "tracks": 2, "set": 9}, "either set or add"),
        ({"station": "Topki", "tracks": 2}, "a station has no number of tracks"),
    ],
)
def test_faulty_entries_are_named(kuzbass, entry, cause):
    with pytest.raises(ff.InputError, match=cause):
        ff.max_flow(kuzbass, *ENDS, scenario={"capacity": [entry]})


def test_a_new_track_runs_past_one_that_only_crossovers_reach():
    main = [[(x, y) for x in (0, 3000, 4000, 9000)] for y in (0, 5)]
    third, leads = [(3080, 10), (3920, 10)], ([(3000, 5), (3080, 10)], [(3920, 10), (4000, 5)])
    drawn = lines(*main, third, *leads, railway="rail", service=[None] * 3 + ["crossover"] * 2)
    built = network(drawn, {"A": (0, 0), "B": (9000, 0)}, capacity=None)
    assert flow(built, set_tracks="A..B=3") == pytest.approx(1.5 * flow(built))
