from dataclasses import replace

import numpy as np
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.build import build_network
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.options import BuildOptions
from tests.samples import flow, lines, network, stations

MIDDLE = (2000, 0)
PLACES = {"W": (0, 0), "E": (4000, 0), "S": (0, -500), "N": (4000, 500)}
CROSS = [PLACES["W"], MIDDLE, PLACES["E"]], [PLACES["S"], MIDDLE, PLACES["N"]]
ARMS = [[place, MIDDLE] for place in PLACES.values()]


def reached(built):
    return "".join(name for name in "ESN" if flow(built, "W", name))


def with_flat_crossing(*paths):
    spot = stations({"": MIDDLE}).to_crs(4326).get_coordinates().to_numpy()
    drawn = replace(Layer(lines(*paths), "lines"), crossings=np.round(spot, 7))
    return build_network([drawn], [Layer(stations(PLACES), "stations")], BuildOptions())


@pytest.mark.parametrize(
    "columns",
    [
        {"layer": [0, 1]},
        {"LAYER": [None, "-1"]},
        {"bridge": ["F", "T"]},
        {"Bridge": [None, "viaduct"]},
        {"tunnel": [False, True]},
        {"bridge": ["yes", "yes"], "layer": [1, 2]},
        {"verticalPosition": ["onGroundSurface", "underground"]},
        {"other_tags": [None, '"gauge"=>"1435","bridge"=>"yes"']},
    ],
    ids=str,
)
def test_lines_on_different_levels_do_not_join(columns):
    built = network(lines(*CROSS, **columns), PLACES)
    assert (reached(built), flow(built, "S", "N")) == ("E", 1)
    assert any("different levels at 1 flyover" in note for note in built.notes)


@pytest.mark.parametrize(
    "columns",
    [
        {"layer": ["main lines", "branches"]},
        {"layer": [10, 20]},
        {"bridge": ["no", None]},
        {"bridge": ["yes", "no"], "layer": [1, 1]},
    ],
    ids=str,
)
def test_lines_on_one_level_join(columns):
    assert reached(network(lines(*CROSS, **columns), PLACES)) == "ESN"


@pytest.mark.parametrize("bridge", [(0, 1, 0, 0), (0, 1, 0, 1), (1, 1, 0, 1)])
def test_a_junction_at_the_end_of_a_bridge_joins(bridge):
    assert reached(network(lines(*ARMS, bridge=bridge), PLACES)) == "ESN"


@pytest.mark.parametrize("paths", [CROSS, ARMS])
def test_trains_go_straight_over_a_flat_crossing(paths):
    built = with_flat_crossing(*paths)
    assert (reached(built), flow(built, "S", "N") > 0) == ("E", True)


def test_a_slip_joins_the_lines_of_a_flat_crossing():
    slip = [(1980, 0), (2020, 5)]
    assert "N" in reached(with_flat_crossing(*CROSS, slip))


def test_a_switch_that_is_tagged_as_a_crossing_still_joins():
    fan = ([MIDDLE, end] for end in (PLACES["E"], PLACES["N"], (4000, -500)))
    assert reached(with_flat_crossing(ARMS[0], *fan)) == "EN"


@pytest.mark.parametrize(
    "drawn",
    [
        lines(*CROSS, [(2000, 0.3), (2000, 900)], layer=[0, 1, 0]),
        lines(CROSS[0], [PLACES["S"], MIDDLE, (2002, 0.5)], layer=[0, 1]),
    ],
    ids=["an end beside it", "an end just past it"],
)
def test_snapping_and_stops_do_not_join_a_flyover(drawn):
    assert flow(network(drawn, PLACES | {"M": MIDDLE}, snap=5), "W", "S") == 0


def test_a_saved_network_keeps_its_crossings(tmp_path):
    ff.save_network(with_flat_crossing(*CROSS), tmp_path / "net.gpkg")
    assert reached(ff.read_network(tmp_path / "net.gpkg", snap=20)) == "E"
