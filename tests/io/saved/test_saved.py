import sqlite3
from contextlib import closing

import geopandas as gpd
import pytest
import shapely

import fuzzyflow_geo as ff
from tests.oracle import random_question
from tests.samples import ENDS, VALLEY, corners, flow, lines, network, stations


def edit(path, change, layer="sections"):
    frame = gpd.read_file(path, layer=layer)
    changed = change(frame)
    (frame if changed is None else changed).to_file(path, layer=layer)


def setting(line, column, value):
    def change(frame):
        frame.loc[frame["line_id"] == line, column] = value

    return change


@pytest.fixture
def saved(tmp_path, kuzbass):
    ff.save_network(kuzbass, tmp_path / "net.gpkg")
    return tmp_path / "net.gpkg"


@pytest.fixture
def valley(tmp_path):
    ff.save_network(ff.read_network(VALLEY, snap=15), tmp_path / "valley.gpkg")
    return tmp_path / "valley.gpkg"


@pytest.mark.parametrize("seed", range(8))
def test_a_saved_network_gives_the_same_answers(tmp_path, seed):
    railway, *ends = random_question(seed)
    source = railway.network()
    ff.save_network(source, tmp_path / "net.gpkg")
    before, after = (
        ff.max_flow(built, *ends) for built in (source, ff.read_network(tmp_path / "net.gpkg"))
    )
    assert corners(after.flow) == corners(before.flow)
    assert after.likeliest.cost == pytest.approx(before.likeliest.cost)
    assert after.sections["id"].equals(before.sections["id"])


def test_joins_assumptions_names_and_credit_survive_saving_twice(valley, tmp_path):
    source = ff.read_network(VALLEY, snap=15)
    ff.save_network(ff.read_network(valley), tmp_path / "again.gpkg")
    again = ff.read_network(tmp_path / "again.gpkg")
    before, after = (ff.max_flow(built, "Quarry", "Eastgate") for built in (source, again))
    assert corners(after.flow) == corners(before.flow) != (0, 0, 0)
    assert (after.warnings, again.notes, again.cost_unit) == (
        before.warnings,
        source.notes,
        "train-km",
    )
    assert again.findings.credits == source.findings.credits != []
    assert list(again.sections.columns) == list(source.sections.columns)
    assert again.stations[["name", "other_names", "codes", "on_track"]].equals(
        source.stations[["name", "other_names", "codes", "on_track"]]
    )
    assert (
        ff.check_network(again).findings["kind"].tolist()
        == ff.check_network(source).findings["kind"].tolist()
        != []
    )


@pytest.mark.parametrize(
    ("column", "value", "expected"),
    [
        ("capacity", 38, (45, 55, 65)),
        ("capacity", 0, (18, 22, 26)),
        ("capacity", 3, (18, 25, 34)),
        ("direction", "closed", (18, 22, 26)),
    ],
)
def test_edits_are_honoured(saved, column, value, expected):
    edit(saved, setting("x9-x11", column, value))
    assert corners(ff.max_flow(ff.read_network(saved), *ENDS).flow) == expected


def test_an_edited_assumption_counts_as_given_and_leaves_other_costs_alone(valley):
    before = ff.read_network(valley).sections

    def change(frame):
        frame.loc[0, ["capacity", "cost"]] = 500

    edit(valley, change)
    after = ff.read_network(valley).sections
    assert after["cap_source"].tolist() == ["given"] + ["assumed"] * (len(after) - 1)
    assert after["cost"].tolist() == pytest.approx([500, *before["cost"][1:]])
    table = valley.with_name("values.csv")
    table.write_text("from,to,capacity\nFernhill,Highmoor,9\n")
    assert ff.read_network(valley, table=table).sections["cost"].equals(after["cost"])


def test_deleted_sections_and_edited_stations_are_honoured(saved):
    edit(saved, lambda frame: frame[frame["line_id"] != "x3-x4"])
    assert flow(ff.read_network(saved), *ENDS) == 48
    edit(
        saved,
        lambda frame: frame.assign(throughput=(frame["name"] == "Topki").map({True: 10.0})),
        "stations",
    )
    assert flow(ff.read_network(saved), *ENDS) == 38


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame.iloc[[*range(len(frame)), 0]],
        setting("x1-x2", "geometry", shapely.LineString([(86, 55), (85, 55)])),
    ],
    ids=["copied", "moved"],
)
def test_new_geometry_is_refused_with_a_remedy_that_works(saved, change):
    edit(saved, change)
    with pytest.raises(ff.InputError, match=r"added, split or moved.*--layer sections"):
        ff.read_network(saved)
    assert flow(ff.read_network(saved, layer="sections"), *ENDS) in (45, 50)


def test_options_apply_as_they_would_to_the_source(valley, tmp_path):
    (tmp_path / "rules.toml").write_text('unit = "t/h"\n[[rule]]\ncapacity = 7')
    (tmp_path / "pairs.csv").write_text("from,to,capacity\nWesthaven,Eastgate,33\n")
    for options in (
        {"capacity": 1, "cost": 5},
        {"profile": tmp_path / "rules.toml"},
        {"table": tmp_path / "pairs.csv"},
        {"where": "usage = 'main'"},
    ):
        expected = ff.max_flow(ff.read_network(VALLEY, snap=15, **options), "Westhaven", "Eastgate")
        found = ff.max_flow(ff.read_network(valley, **options), "Westhaven", "Eastgate")
        assert (corners(found.flow), found.unit) == (corners(expected.flow), expected.unit)
        assert found.likeliest.cost == pytest.approx(expected.likeliest.cost)
    with pytest.raises(ff.InputError, match="cannot be undone"):
        ff.read_network(valley, snap=1)


def test_stations_of_mixed_shapes_are_saved(tmp_path):
    places = [stations({"A": shapely.LineString([(0, 9), (90, 9)])}), stations({"B": (900, 0)})]
    ff.save_network(
        ff.read_network(lines([(0, 0), (900, 0)]), stations=places, capacity=2),
        tmp_path / "net.gpkg",
    )
    assert flow(ff.read_network(tmp_path / "net.gpkg")) == 2


def test_awkward_attributes_are_saved(tmp_path):
    drawn = lines([(0, 0), (900, 0)], fid=["x"], Piece=[3], tags=[["a", 1]], geom=["y"])
    ff.save_network(network(drawn, {"A": (0, 0), "B": (900, 0)}), tmp_path / "net.gpkg")
    row = ff.read_network(tmp_path / "net.gpkg").sections.iloc[0]
    assert (row["src_fid"], row["src_Piece"], row["tags"], row["src_geom"]) == (
        "x",
        3,
        "['a', 1]",
        "y",
    )


@pytest.mark.parametrize(
    ("version", "cause"), [("3", "net.gpkg is a saved network of format 3"), ("x", "damaged")]
)
def test_a_newer_or_damaged_format_is_refused(saved, version, cause):
    with closing(sqlite3.connect(saved)) as database, database:
        database.execute(
            "UPDATE fuzzyflow_geo SET value = ? WHERE key = 'format_version'", [version]
        )
    with pytest.raises(ff.InputError, match=cause):
        ff.read_network(saved)


def test_a_network_is_never_saved_over_its_source(saved):
    with pytest.raises(ff.InputError, match="overwrite the input"):
        ff.save_network(ff.read_network(saved), saved)
