import pandas as pd
import pytest

import fuzzyflow_geo as ff
from tests.samples import lines, stations

PLACES = {"Aue": (0, 0), "Bad": (5000, 0), "Celle": (10_000, 0)}


def read(**options):
    drawn = lines([(0, 0), (5000, 0)], [(5000, 0), (10_000, 0)], id=[1, 2], capacity=[300, 300])
    return ff.read_network(drawn, stations=stations(PLACES), **options)


def first_line(**options):
    answer = ff.max_flow(read(**options), "Aue", "Bad")
    return answer.flow.mode, " ".join(answer.warnings)


def swapped(start, end):
    return pd.DataFrame(
        {"id": [1, 2], start: ["Bad", "Aue"], end: ["Celle", "Bad"], "capacity": [10, 200]}
    )


@pytest.mark.parametrize(
    "pair",
    [
        ("Von", "Nach"),
        ("Start station", "End station"),
        ("Startbahnhof", "Zielbahnhof"),
        ("Gare de départ", "Gare d'arrivée"),
        ("Stacja od", "Stacja do"),
        ("Откуда", "Куда"),
    ],
)
def test_row_numbers_do_not_outrank_stations_headed_in_other_words(pair):
    assert first_line(table=swapped(*pair))[0] == 200
    assert first_line(table=swapped(*pair).drop(columns="id")) == (200, "")


def test_stations_under_unknown_headings_still_show_that_the_ids_disagree():
    assert "honnan and hova name other track" in first_line(table=swapped("honnan", "hova"))[1]


def test_kilometres_from_and_to_leave_a_table_by_id_alone():
    table = pd.DataFrame({"id": [1, 2], "von": [0, 5], "bis": [5, 10]})
    assert first_line(table=table.assign(capacity=[10, 200])) == (10, "")
    assert first_line(traffic=table.assign(trains=[10, 200])) == (290, "")


def test_counts_and_demands_in_another_language():
    table = pd.DataFrame({"von": ["Aue"], "nach": ["Celle"], "Züge pro Tag": [400]})
    assert first_line(traffic=table.assign(**{"Züge pro Tag": 40})) == (260, "")
    assert ff.assign(read(), table).demands["carried"].tolist() == [300]


@pytest.mark.parametrize(
    ("column", "named"), [({"via": "Bad"}, "via is not read"), ({"period": "week"}, "says 'week'")]
)
@pytest.mark.parametrize("option", ["table", "traffic"])
def test_a_column_that_changes_what_a_row_means_is_named(option, column, named):
    value = {"capacity" if option == "table" else "trains": 40}
    table = pd.DataFrame({"from": ["Aue"], "to": ["Celle"], **value, **column})
    assert named in first_line(**{option: table})[1]


@pytest.mark.parametrize(
    ("heading", "doubted"),
    [
        ("capacity (trains/day at 75% occupancy)", True),
        ("capacity (daily, 22 h window)", True),
        ("capacity (peak season)", True),
        ("capacity_std", True),
        ("cap_dir", True),
        ("capacity (freight trains per day)", False),
    ],
)
def test_a_remark_on_trains_a_day_is_no_other_unit(heading, doubted):
    flow, warnings = first_line(table=pd.DataFrame({"id": [1], heading: [40]}), capacity=heading)
    assert (flow, "is taken to be in" in warnings) == (40, doubted)


@pytest.mark.parametrize("heading", ["kapacitet_tim", "Zuege_Std", "capacity_roundtrips"])
def test_more_spellings_of_another_unit(heading):
    with pytest.raises(ff.InputError, match="is not in trains/day"):
        read(table=pd.DataFrame({"id": [1], heading: [40]}), capacity=heading)
