"""Importing networks, and asking questions of saved ones."""

import re

import geopandas as gpd
import pytest

import fuzzyflow_geo as ff

ENDS = {"ORIGIN": "Kemerovo", "DESTINATION": "Novosibirsk-Glavny"}


@pytest.fixture
def saved(qgis, samples, tmp_path):
    network = ff.read_network(
        samples / "kuzbass/lines.shp", stations=samples / "kuzbass/stations.shp"
    )
    ff.save_network(network, tmp_path / "net.gpkg")
    qgis.add_layer(f"{tmp_path}/net.gpkg|layername=sections", "Sections")
    return tmp_path / "net.gpkg"


def test_a_capacity_edited_in_qgis_changes_the_answer(qgis, saved, corners):
    qgis.edit("Sections", "line_id = 'x5-x6'", {"capacity": 32})
    assert corners(qgis.run("maxflow", ENDS | {"LINES": "Sections"})) == [43, 53, 62]
    qgis.edit("Sections", "false", {}, save=True)
    flow = ff.max_flow(ff.read_network(saved), *ENDS.values()).flow
    assert (flow.low, flow.mode, flow.high) == (43, 53, 62)


def test_an_added_section_is_refused_with_a_remedy_for_qgis(qgis, saved):
    qgis.edit("Sections", "line_id = 'x5-x6'", {"fid": None}, as_copy=True)
    error = qgis.run("maxflow", ENDS | {"LINES": "Sections"})["error"]
    assert error.startswith("“Sections”, feature ")
    assert error.endswith("export the layer to a new file and choose that.")


def test_unsaved_edits_to_its_stations_are_never_ignored(qgis, saved, corners):
    qgis.add_layer(f"{saved}|layername=stations", "Its stations")
    qgis.edit("Its stations", "name = 'Topki'", {"throughput": 10})
    asked = ENDS | {"LINES": "Sections"}
    assert "“Its stations”, have unsaved edits" in qgis.run("maxflow", asked)["error"]
    assert corners(qgis.run("maxflow", asked | {"STATIONS": "Its stations"})) == [33, 38, 43]


def test_a_copy_of_its_sections_gets_a_warning(qgis, saved, question):
    qgis.add_layer(f"{saved}|layername=sections", "Copy", in_memory=True)
    run = qgis.run("maxflow", question | {"LINES": "Copy"})
    assert "joined afresh" in run["results"]["WARNINGS"]


def test_an_open_network_is_not_replaced(qgis, saved, question):
    run = qgis.run("importlayers", {"LINES": "Track", "NETWORK": saved})
    assert "is open in this project as “Sections”" in run["error"]


def test_the_valley_keeps_its_area_station_and_its_assumptions(qgis, samples, corners):
    valley = samples / "valley/valley.osm"
    run = qgis.run("importosm", {"FILE": valley}, load=["NETWORK"])
    assert run["loaded"] == ["Network sections", "Network stations"]
    assert (run["results"]["STATION_COUNT"], run["results"]["PIECE_COUNT"]) == (8, 2)
    assert qgis.drawn("Network sections")["legend"]["Capacity given"] == 0
    ends = {"ORIGIN": "Millbrook", "DESTINATION": "Stonebridge"}
    run = qgis.run("maxflow", ends | {"LINES": "Network sections"})
    flow = ff.max_flow(ff.read_network(valley), *ends.values()).flow
    assert corners(run) == [flow.low, flow.mode, flow.high]
    assert "rests on assumed capacities" in run["results"]["WARNINGS"]


def test_a_download_keeps_tracks_apart_that_only_touch(qgis, osm_server, corners, tmp_path):
    west, east, track, _ = osm_server.elements
    # A bridge, with a vertex of its own exactly above one of the track's.
    points = [{"lon": 10.1, "lat": lat} for lat in (49.95, 50.0, 50.05)]
    bridge = track | {"id": 12, "nodes": [6, 7, 8], "geometry": points}
    north = east | {"id": 8, "lon": 10.1, "lat": 50.05}
    osm_server.elements = [west, north, track, bridge]
    path = tmp_path / "shire.gpkg"
    run = qgis.run("importosm", {"PLACE": "Testshire", "NETWORK": path})
    assert (run["results"]["PIECE_COUNT"], osm_server.searches) == (2, ["Testshire"])
    run = qgis.run("maxflow", {"LINES": path, "ORIGIN": "West", "DESTINATION": "East"})
    assert corners(run) == [0, 0, 0]


def test_an_extent_is_downloaded_in_degrees(qgis, osm_server, tmp_path):
    extent = "1102063,1146591,6428975,6463612 [EPSG:3857]"
    run = qgis.run("importosm", {"EXTENT": extent, "NETWORK": tmp_path / "box.gpkg"})
    assert run["results"]["STATION_COUNT"] == 2
    box = re.search(r"\(([\d.,]+)\)", osm_server.queries[0])[1]
    assert list(map(float, box.split(","))) == pytest.approx([49.9, 9.9, 50.1, 10.3], abs=1e-4)
    assert len(gpd.read_file(tmp_path / "box.gpkg", layer="stations")) == 2


def test_an_import_needs_exactly_one_source(qgis, osm_server):
    run = qgis.run("importosm", {"NETWORK": "TEMPORARY_OUTPUT"})
    assert "Give a file, a place or an extent" in run["error"]
    assert not osm_server.queries
