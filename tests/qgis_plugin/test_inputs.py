"""Layers as the project shows them, and stations by name or by a click."""

import shutil

import geopandas as gpd
import pytest

KEMEROVO_IN_WEB_MERCATOR = "9580500,7429500 [EPSG:3857]"


def test_unsaved_edits_count(qgis, question, corners, samples):
    qgis.add_layer(samples / "kuzbass/lines.shp", "On disk")
    qgis.edit("On disk", "id = 'x9-x11'", {"capacity": 38})
    assert corners(qgis.run("maxflow", question | {"LINES": "On disk"})) == [45, 55, 65]


def test_a_filter_and_a_selection_count_and_are_reported(qgis, question, corners):
    qgis.set_filter("Track", "id <> 'x3-x4'")
    qgis.select("Track", "id <> 'x9-x11'")
    run = qgis.run("maxflow", question, selected=["LINES"])
    assert corners(run) == [18, 20, 23]
    assert "selected features of “Track”" in run["results"]["WARNINGS"]
    assert "id <> 'x3-x4'" in run["results"]["WARNINGS"]


def test_an_error_names_the_layer_and_the_features_own_id(qgis, question, samples, tmp_path):
    lines = gpd.read_file(samples / "kuzbass/lines.shp")
    # A field called fid, with repeats, is what merging GeoPackages into a shapefile leaves.
    lines.assign(fid=7, geom="x").to_file(tmp_path / "merged.shp")
    qgis.add_layer(tmp_path / "merged.shp", "My <b>track</b> / 2")
    qgis.set_filter("My <b>track</b> / 2", "id <> 'x1-x2'")
    qgis.edit("My <b>track</b> / 2", "id = 'x5-x6'", {"capacity": -3})
    error = qgis.run("maxflow", question | {"LINES": "My <b>track</b> / 2"})["error"]
    assert error.startswith(f"“My <b>track</b> / 2”, feature {list(lines['id']).index('x5-x6')}:")
    assert ".gpkg" not in error


def test_a_click_in_any_crs_takes_the_nearest_station_among_namesakes(qgis, question, corners):
    qgis.edit("Stops", "name = 'Novosibirsk-Glavny'", {"name": "Topki"})
    clicks = {
        "ORIGIN": "",
        "ORIGIN_POINT": KEMEROVO_IN_WEB_MERCATOR,
        "DESTINATION": "",
        "DESTINATION_POINT": "82.85,55.04 [EPSG:4326]",
        "EXTRA": "--close 'Predkombinat..Yurga I' --snap 2",
    }
    run = qgis.run("maxflow", question | clicks)
    assert corners(run) == [20, 25, 29]
    assert "The origin is Kemerovo, 0." in run["log"]
    assert "The destination is Topki, 2.9 km from the click" in run["results"]["WARNINGS"]


def test_a_click_far_from_every_station_is_refused(qgis, question):
    run = qgis.run("maxflow", question | {"ORIGIN": "", "ORIGIN_POINT": "80,50 [EPSG:4326]"})
    assert "Click closer" in run["error"]


def test_names_stay_text(qgis, question, corners, tmp_path):
    origin = f"--help; $(touch {tmp_path}/x) `id` \"'<b>&%PATH%\\"
    destination = "-東京 {{7*7}} Łódź"
    qgis.edit("Stops", "node = 'x1'", {"name": origin})
    qgis.edit("Stops", "node = 'x12'", {"name": destination})
    ends = {"ORIGIN": origin, "DESTINATION": destination}
    assert corners(qgis.run("maxflow", question | ends, load=["ROUTES"])) == [41, 50, 59]
    assert {(row["from"], row["to"]) for row in qgis.rows("Routes")} == {(origin, destination)}
    assert not (tmp_path / "x").exists()


def test_pooled_origins_and_a_station_that_is_the_bottleneck(qgis, question, corners):
    pooled = {"ORIGIN": "Predkombinat; Ishanovo", "EXTRA": "--set-capacity Topki=10"}
    run = qgis.run("maxflow", question | pooled, load=["BOTTLENECK_STATIONS"])
    assert corners(run) == [33, 38, 43]
    assert [row["id"] for row in qgis.rows("Stations that are bottlenecks")] == ["Topki"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ORIGIN_POINT": KEMEROVO_IN_WEB_MERCATOR}, "not both"),
        ({"DESTINATION": " ; "}, "it has neither"),
        ({"ORIGIN": "", "ORIGIN_POINT": "9580500,7429500"}, "Give its CRS"),
        ({"CAPACITY": "20", "CAPACITY_FIELD": "capacity"}, "not both"),
        ({"EXTRA": "--unit 'open"}, "unclosed quote"),
        ({"STATIONS": None}, "--stations is “Stations”"),
    ],
)
def test_a_faulty_dialog_gets_a_plain_message(qgis, question, change, message):
    error = qgis.run("maxflow", question | change)["error"]
    assert message in error
    assert "Traceback" not in error


def test_a_layer_with_no_crs_is_refused(qgis, question, samples, tmp_path):
    for suffix in ("shp", "shx", "dbf"):
        shutil.copy(samples / f"kuzbass/lines.{suffix}", tmp_path)
    qgis.add_layer(tmp_path / "lines.shp", "Bare")
    assert "“Bare” has no CRS" in qgis.run("maxflow", question | {"LINES": "Bare"})["error"]


def test_an_output_never_overwrites_an_input(qgis, question, samples, tmp_path):
    path = tmp_path / "mine.gpkg"
    gpd.read_file(samples / "kuzbass/lines.shp").to_file(path)
    before = path.read_bytes()
    run = qgis.run("maxflow", question | {"LINES": path, "FLOWS": path})
    assert "would overwrite the input" in run["error"]
    run = qgis.run("importlayers", {"LINES": path, "NETWORK": path})
    assert "would overwrite the input" in run["error"]
    assert path.read_bytes() == before
