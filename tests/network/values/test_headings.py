"""A column or heading that may change the answer is used, or named in a message."""

import re

import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.fuzzy.text import Notation
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from tests.samples import corners, flow, layer, lines, stations

PLACES = {"A": (0, 0), "B": (2000, 0)}


def read(columns, quantity="capacity", choice=None, unit="trains/day"):
    table = ValueTable(pd.DataFrame([columns]), "t.csv", str, Notation(unit=unit))
    return table.read(quantity, choice)


def one_line(columns, **options):
    drawn = lines([(0, 0), (2000, 0)], **{name: [cell] for name, cell in columns.items()})
    return ff.read_network(drawn, **{"stations": stations(PLACES)} | options)


@pytest.mark.parametrize("quantity", ["capacity", "throughput", "demand"])
@pytest.mark.parametrize(
    "heading",
    [
        "Capacity (trains an hour)", "Capacity per hour", "hourlyCapacity", "cap_tph", "cap_h",
        "Paths [per 18 h]", "Capacity (train pairs)", "trains/day each way", "Trains per direction",
        "trains per track", "Trains (per week)", "Trains per 15 min", "Capacity (Mt/year)",
        "tonnes/train", "Capacity (TEU)",
        "Capacity ('000)", "Capacity (%)", "Züge/h", "Zugpaare pro Tag",
        "Züge je Richtung", "sillons par heure", "trenes por sentido", "par pociągów na dobę",
        "пар поездов в сутки", "поездов в час", "本/時", "对/日", "Capacity (junaa/tunti)",
    ],
)  # fmt: skip
def test_another_unit_is_refused_until_it_is_the_one_in_use(heading, quantity):
    with pytest.raises(ff.InputError, match=re.escape(heading)) as refusal:
        read({heading: 6}, quantity, heading)
    if offered := re.search(r'--unit "(.+)"', str(refusal.value)):
        found = read({heading: 6}, quantity, heading, offered[1])
        assert (found.bounds[1, 0], found.warnings) == (6, ())


@pytest.mark.parametrize(
    "heading",
    [
        "Capacity (trains/day)", "Capacity (trains a day, both directions)", "daily paths", "tpd",
        "Capacity (2026)", "Capacity (estimated)", "Züge/24h", "Kapazität (Züge pro Tag)",
        "trains/jour", "поездов в сутки", "pociągów/dobę", "本/日", "cap_t", "line_cap_a",
        "passenger_trains", "ore trains daily", "Capacity (year 2030)", "scenario_2_daily",
    ],
)  # fmt: skip
def test_trains_a_day_pass_however_spelt(heading):
    assert read({heading: 6}, choice=heading).warnings == ()


def test_a_unit_is_the_same_in_other_words():
    assert read({"Capacity (Züge/h)": 6}, unit="trains an hour").warnings == ()
    with pytest.raises(ff.InputError, match="not in train pairs/day"):
        read({"Capacity (trains/day)": 6}, unit="train pairs/day")


@pytest.mark.parametrize(
    "heading", ["Cost per km", "cost_per_train_km", "€/km", "Kosten je Zugkm", "$ a mile", "руб/км"]
)
def test_a_cost_by_distance_is_refused(heading):
    with pytest.raises(ff.InputError, match="by distance"):
        read({heading: 6}, "cost", heading)


@pytest.mark.parametrize(
    ("heading", "doubted"),
    [
        *((name, True) for name in ("cost_km", "Cost (EUR km)", "Cost per tonne", "Annual cost")),
        *((name, False) for name in ("length_km", "Cost (km)", "Time (hours)", "EUR per train")),
    ],
)
def test_a_cost_that_may_be_a_rate_is_doubted(heading, doubted):
    assert bool(read({heading: 6}, "cost", heading).warnings) == doubted


@pytest.mark.parametrize(
    "columns",
    [
        {"Min capacity": 45, "Max capacity": 60},
        {"cap_low": 45, "cap_high": 60},
        {"CAPMIN": 45, "CAPMAX": 60},
        {"capacityLowerBound": 45, "capacityUpperBound": 60},
        {"Capacity (min)": 45, "Capacity (max)": 60},
        {"Capacity minus": 5, "Capacity plus": 10},
        {"cap_left": "10%", "cap_right": "20 %"},
        {"cap_left (%)": 10, "cap_right (%)": 20},
    ],
    ids=str,
)
def test_a_range_under_other_names_is_used(columns):
    result = ff.max_flow(one_line({"capacity": 50} | columns), "A", "B")
    assert (corners(result.flow), result.warnings) == ((45, 50, 60), [])


def test_a_fraction_under_a_percent_heading_is_ambiguous():
    with pytest.raises(ff.InputError, match=r"may be 0\.1% or 10%"):
        read({"capacity": 50, "cap_left (%)": 0.1, "cap_right (%)": 0.1})


@pytest.mark.parametrize(
    ("columns", "named"),
    [
        ({"capacity": 50, "Max capacity": 60}, "Max capacity"),
        ({"capacity": 50, "min": 40, "max": 60}, "min, max"),
        ({"capacity": 50, "capacity_2040": 60}, "capacity_2040"),
        ({"capacity": 50, "unit": "trains/hour"}, "trains/hour"),
        ({"capacity": 50, "lanes": 2}, "lanes"),
        ({"Capacity (junaa tunnissa)": 50}, "junaa tunnissa"),
        ({"Capacity per hour": 5}, "Capacity per hour"),
        ({"Streckenkapazität": 50}, "Streckenkapazität"),
        ({"haulage_cost": 5}, "haulage_cost"),
        ({"TRAVEL_DIR": "FT"}, "TRAVEL_DIR"),
    ],
)
def test_an_unread_column_is_named_once(tmp_path, columns, named):
    built = one_line(columns)
    ff.save_network(built, tmp_path / "saved.gpkg")
    for network in (built, ff.read_network(tmp_path / "saved.gpkg")):
        assert sum(named in warning for warning in network.warnings) == 1


def test_other_columns_raise_no_warning():
    columns = {"v_max": 160, "maxspeed": 90, "capital": 1, "richtung": "Gegengleis", "unit": "R2"}
    assert one_line(columns | {"capacity": 5, "cost_centre": 4711}).warnings == []


def test_a_stations_columns_are_read_as_a_lines_are():
    limited = stations(PLACES, throughput=[5, 9], thr_low=[4, 9], thr_high=[7, 9])
    built = one_line({"capacity": 50}, stations=limited)
    assert corners(ff.max_flow(built, "A", "B").flow) == (4, 5, 7)
    built = one_line({"capacity": 50}, stations=stations(PLACES, capacity=[5, 9]))
    assert '--throughput "capacity"' in built.warnings[0]


@pytest.mark.parametrize("column", ["STOPNAME", "StationNm", "NOM_ARRET", "Haltestellenname"])
def test_kin_of_stop_name(column):
    places = layer(stations(PLACES).geometry.translate(-500_000, -5_600_000), MODE=["x", "y"])
    built = one_line({"capacity": 5}, stations=places.assign(**{column: ["A", "B"]}))
    assert flow(built) == 5


@pytest.mark.parametrize(
    ("more", "flows"),
    [({"directed": True}, [60, 0]), ({"directed": 1, "dir_flag": -1}, [0, 60]), ({}, [60, 60])],
)
def test_gmns_links(tmp_path, more, flows):
    link = {"link_id": 1, "from_node_id": 1, "to_node_id": 2, "lanes": 2, "capacity": 30}
    built = one_line(link | {"directed": "false"} | more)
    ff.save_network(built, tmp_path / "saved.gpkg")
    for network in (built, ff.read_network(tmp_path / "saved.gpkg")):
        assert [flow(network, *pair) for pair in ("AB", "BA")] == flows
        assert "per lane and hour" in network.warnings[0]


def test_a_profiles_unit_is_not_silently_that_of_given_values(tmp_path):
    profile = tmp_path / "p.toml"
    profile.write_text('unit = "trains/hour"\n[[rule]]\ncapacity = 5\n')
    assert "trains/hour" in one_line({"capacity": 45}, profile=profile).warnings[0]
    assert one_line({"capacity": 45}, profile=profile, unit="trains/hour").warnings == []


def test_a_saved_stations_unread_column_is_named_once(tmp_path):
    built = one_line({"capacity": 50}, stations=stations(PLACES, capacity=[5, 9]))
    ff.save_network(built, tmp_path / "saved.gpkg")
    assert ff.read_network(tmp_path / "saved.gpkg").warnings == built.warnings
