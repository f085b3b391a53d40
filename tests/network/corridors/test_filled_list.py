"""Giving the list of corridors back as a table."""

import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.exports import write_layers
from tests.samples import VALLEY, corners, lines, stations

# Two lines join A and B, and a branch leaves between B and C.
DRAWN = lines(
    [(0, 0), (6000, 0)],
    [(0, 0), (3000, 2500), (6000, 0)],
    [(6000, 0), (9000, 0)],
    [(9000, 0), (14000, 0)],
    [(9000, 0), (12000, -4000)],
    id=["direct", "round", "trunk", "main", "branch"],
    tracks=[2, 1, 2, 2, 1],
)
PLACES = stations({"A": (0, 0), "B": (6000, 0), "=C": (14000, 0), "-D's": (12000, -4000)})
FIGURES = ["tracks", "cap_min", "capacity", "cap_max", "cap_source"]


def read(table=None, **options):
    return ff.read_network(DRAWN, stations=PLACES, table=table, **options)


def listed(built):
    return pd.DataFrame(ff.corridors(built).corridors).drop(columns="geometry")


def edited(table, line, **cells):
    table = table.astype(object)
    table.loc[table["id"] == f"c:{line}", list(cells)] = list(cells.values())
    return table


def row(built, line):
    return listed(built).set_index("id").loc[f"c:{line}", FIGURES].tolist()


def assert_same(one, other):
    for name in ("capacity", "capacity_given", "tracks", "forward"):
        np.testing.assert_array_equal(*(getattr(own.lines.values, name) for own in (one, other)))


@pytest.fixture(scope="module")
def plain():
    return read()


@pytest.fixture(scope="module")
def table(plain):
    return listed(plain)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_untouched_file_changes_nothing(plain, tmp_path, suffix):
    path = tmp_path / f"list{suffix}"
    write_layers(Layers({"corridors": ff.corridors(plain).corridors}, {}), path, ())
    again = read(path)
    assert_same(again, plain)
    assert again.warnings == plain.warnings


def test_a_spreadsheet_may_round_reorder_and_delete(plain, table, tmp_path):
    saved = edited(table.round(2), "branch", capacity=12.5)[::-1].iloc[:, ::-1].convert_dtypes()
    saved.query("id != 'c:main'").rename(columns=str.upper).to_csv(
        tmp_path / "list.csv", sep=";", decimal=",", index=False
    )
    assert_same(read(tmp_path / "list.csv"), read(edited(table, "branch", capacity=12.5)))


@pytest.mark.parametrize(
    ("cells", "bounds"),
    [
        ({"capacity": 7}, [7, 7, 7]),
        ({"capacity": 9000}, [9000, 9000, 9000]),
        ({"capacity": "50+-5"}, [45, 50, 55]),
        ({"capacity": 50, "cap_min": 30, "cap_max": 51}, [30, 50, 51]),
        ({"capacity": 50, "cap_min": None, "cap_max": None}, [50, 50, 50]),
    ],
)
@pytest.mark.parametrize("line", ["round", "trunk"])
def test_an_edited_capacity_holds_for_its_corridor_alone(table, line, cells, bounds):
    built = read(edited(table, line, **cells))
    assert row(built, line)[1:] == [*bounds, "given"]
    others = table["id"] != f"c:{line}"
    pd.testing.assert_frame_equal(listed(built)[others], table[others])


def test_each_corridor_of_drawn_tracks_carries_what_its_row_says():
    table = listed(ff.read_network(VALLEY))
    wanted = np.random.default_rng(1).integers(1, 2000, len(table))
    built = ff.read_network(VALLEY, table=table.assign(capacity=wanted))
    assert listed(built)["capacity"].tolist() == pytest.approx(wanted)
    # Nothing within the stations holds back a whole line.
    built = ff.read_network(VALLEY, table=table.assign(capacity=5000))
    ends = built.stations.query("on_track")["name"].iloc[[0, -1]]
    assert ff.max_flow(built, *ends).flow.low >= 2500


def test_an_edit_decides_the_flow(table):
    built = read(edited(table, "trunk", capacity=11, cap_min=10, cap_max=13))
    assert corners(ff.max_flow(built, "A", "=C").flow) == (10, 11, 13)


def test_saying_given_confirms_an_assumed_figure(plain, table):
    built = read(edited(table, "main", cap_source="Given"))
    assert row(built, "main") == [*row(plain, "main")[:4], "given"]


def test_edited_tracks_are_rated_again(plain, table):
    assert row(read(edited(table, "branch", tracks=2)), "branch") == row(plain, "main")
    assert row(read(edited(table, "branch", tracks=2, capacity=70)), "branch")[:3] == [2, 70, 70]
    assert ff.max_flow(read(edited(table, "branch", tracks=0)), "A", "-D's").flow.high == 0


def test_a_second_round_keeps_the_first(table):
    first = edited(edited(table, "branch", tracks=2), "trunk", capacity=70)
    second = read(edited(listed(read(first)), "round", capacity=9))
    assert_same(second, read(edited(first, "round", capacity=9)))
    assert not [text for text in second.warnings if "unedited" in text]


def test_a_saved_network_takes_the_list_of_its_source(plain, table, tmp_path):
    ff.save_network(plain, tmp_path / "net.gpkg")
    filled = edited(edited(table, "branch", tracks=2), "trunk", capacity=70)
    built = ff.read_network(tmp_path / "net.gpkg", table=filled)
    pd.testing.assert_frame_equal(listed(built)[FIGURES], listed(read(filled))[FIGURES])


@pytest.mark.parametrize("dropped", [[], ["as_listed"]])
def test_figures_that_traffic_raised_are_not_taken_for_edits(plain, dropped):
    busy = listed(read(traffic=pd.DataFrame({"from": ["B"], "to": ["-D's"], "trains": [900]})))
    assert busy["capacity"].max() == pytest.approx(900)
    again = read(busy.drop(columns=dropped))
    assert_same(again, plain)
    assert again.warnings == plain.warnings


def test_figures_that_another_profile_assumed_are_not_taken_for_edits(plain):
    again = read(listed(read(profile="suburban")))
    assert_same(again, plain)
    assert "assume another capacity" in again.warnings[-1]


def test_ids_and_capacities_are_enough(table):
    built = read(pd.DataFrame({"id": ["c:round"], "capacity": [33]}))
    assert_same(built, read(edited(table, "round", capacity=33)))


def test_a_row_is_found_by_its_ends_if_its_id_has_changed(table):
    filled = edited(table, "branch", capacity=8)
    assert_same(read(edited(filled, "branch", id="c:main")), read(filled))


def test_a_row_for_part_of_a_corridor_is_refused_once_edited(plain):
    spot = lines([(11000, 0), (12000, 0)]).to_crs(4326).geometry[0].coords[0]
    way = pd.DataFrame(ff.corridors(plain, "B", spot).corridors).drop(columns="geometry")
    assert "for no corridor of this network" in read(way).warnings[-1]
    with pytest.raises(ff.InputError, match="row 1: this is no corridor"):
        read(way.assign(capacity=5))


def test_columns_that_are_not_read_are_warned_of(table):
    assert (
        "not cost, new capacity" in read(table.assign(cost=1, **{"new capacity": 2})).warnings[-1]
    )


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"tracks": "two"}, "tracks 'two' is not a count"),
        ({"tracks": 1.5}, "is not a count"),
        ({"capacity": "many"}, "capacity 'many'"),
        ({"capacity": -4}, "capacity '-4'"),
        ({"cap_min": 9000}, "not between cap_min and cap_max"),
        ({"capacity": None, "cap_max": 7}, "but capacity is not"),
        ({"capacity": "5..6..7", "cap_min": 1}, "a range twice"),
        ({"tracks": 0, "capacity": 5}, "0 tracks carry nothing"),
        ({"as_listed": "checked"}, "as_listed was changed"),
    ],
)
def test_a_faulty_row_is_named(table, cells, message):
    position = table["id"].tolist().index("c:main")
    with pytest.raises(ff.InputError, match=f"row {position}: .*{message}"):
        read(edited(table, "main", **cells))


def test_rows_that_disagree_are_refused(table):
    twice = pd.concat([table, edited(table, "main", capacity=5)], ignore_index=True)
    with pytest.raises(ff.InputError, match="gives this corridor other figures"):
        read(twice)


def test_the_list_of_another_network_is_refused(kuzbass):
    with pytest.raises(ff.InputError, match="no row is a corridor of this network"):
        read(listed(kuzbass))


def test_unedited_figures_of_a_corridor_that_was_longer_are_left_out(plain):
    other = listed(read(tracks=3))
    again = read(other.assign(length_m=other["length_m"] + 200))
    assert_same(again, plain)
    assert "are for no corridor" in again.warnings[-1]
