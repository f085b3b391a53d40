"""Corridors, today's traffic and answers by corridor, on the valley."""

import shutil

import pytest

import fuzzyflow_geo as ff

ENDS = {"ORIGIN": "Millbrook", "DESTINATION": "Stonebridge"}
HILL = {"ORIGIN": "Fernhill", "DESTINATION": "Highmoor"}


@pytest.fixture
def network(samples):
    return ff.read_network(samples / "valley/valley.osm")


@pytest.fixture
def valley(qgis, network, tmp_path):
    ff.save_network(network, tmp_path / "valley.gpkg")
    qgis.add_layer(f"{tmp_path}/valley.gpkg|layername=sections", "Valley")
    return {"LINES": "Valley"}


def by_ends(rows, column):
    return {frozenset((row["from"], row["to"])): row[column] for row in rows}


def test_a_corridor_corrected_in_the_layer_holds_in_the_next_answer(qgis, valley, network):
    run = qgis.run("corridors", valley, load=["CORRIDORS"])
    assert run["results"]["CORRIDOR_COUNT"] == len(qgis.rows("Corridors")) == len(network.corridors)
    qgis.edit("Corridors", '\'Fernhill\' IN ("from", "to")', {"capacity": 7})
    asked = valley | {"TABLE_LAYER": "Corridors", "ORIGIN": "Fernhill", "DESTINATION": "Eastgate"}
    run = qgis.run("maxflow", asked | {"CLOSE": "Highmoor"})
    assert run["results"]["FLOW_HIGH"] == 7, run["error"]


def test_a_list_saved_as_a_workbook_is_taken_back_and_never_overwritten(qgis, valley, tmp_path):
    path = tmp_path / "list.xlsx"
    qgis.run("corridors", valley | HILL | {"CORRIDORS": path, "PROFILE_NAME": "suburban"})
    run = qgis.run("corridors", valley | {"TABLE": path})
    assert "list.xlsx" in run["results"]["WARNINGS"]  # it was made with another profile
    run = qgis.run("corridors", valley | {"TABLE": path, "CORRIDORS": path})
    assert "would overwrite the input" in run["error"]


def test_a_feed_and_a_layer_of_counts_add_up_on_the_dialogs_day(qgis, valley, samples, tmp_path):
    (tmp_path / "freight.csv").write_text("from,to,trains\nFernhill,Highmoor,5\n")
    qgis.add_layer(tmp_path / "freight.csv", "Freight", in_memory=True)
    feed = shutil.make_archive(tmp_path / "feed", "zip", samples / "valley/timetable")
    asked = valley | {"TRAFFIC": feed, "TRAFFIC_LAYER": "Freight", "DATE": "2026-01-10"}
    run = qgis.run_from_dialog("utilisation", asked, load=["CORRIDORS"])
    assert "Saturday 2026-01-10" in run["results"]["ANSWER"], run["error"]
    assert "“Freight”" in run["results"]["ANSWER"]
    rows = qgis.rows("Utilisation")
    traffic = by_ends(rows, "traffic")
    assert 76 in traffic.values()  # no express on a Saturday
    assert traffic[frozenset(HILL.values())] == 16 + 5
    assert run["results"]["HIGHEST_USE"] == pytest.approx(max(row["use"] for row in rows))
    assert any("%" in label for label in qgis.drawn("Utilisation")["legend"])


def test_utilisation_needs_traffic(qgis, valley):
    assert "no trains to count" in qgis.run_from_dialog("utilisation", valley)["error"]


def test_a_saved_network_keeps_its_traffic_and_its_kind(qgis, samples, corners):
    source, feed = samples / "valley/valley.osm", samples / "valley/timetable"
    asked = {"FILE": source, "TRAFFIC_FOLDER": feed, "PROFILE_NAME": "suburban", "FERRIES": True}
    qgis.run("importosm", asked, load=["NETWORK"])
    run = qgis.run("maxflow", ENDS | {"LINES": "Network sections"}, load=["CORRIDORS"])
    flow = ff.max_flow(
        ff.read_network(source, traffic=feed, profile="suburban"), *ENDS.values()
    ).flow
    assert corners(run) == pytest.approx([flow.low, flow.mode, flow.high])
    assert "spare capacity" in run["results"]["ANSWER"]
    assert 132 in by_ends(qgis.rows("Flow by corridor"), "traffic").values()


def test_a_corridor_closes_whole_and_a_track_alone(qgis, valley):
    asked = valley | {"ORIGIN": "Westhaven", "DESTINATION": "Eastgate", "CAPACITY": "10"}
    run = qgis.run("closures", asked, load=["CORRIDORS"])
    assert run["results"]["CORRIDOR_LOSS"] == run["results"]["FLOW_MODE"] == 20
    assert max(row["loss"] for row in qgis.rows("Closures by corridor")) == 20


def test_one_more_track_gains_what_setting_the_tracks_does(qgis, valley):
    asked = valley | HILL | {"MAX_DETOUR": 1.2}
    ranked = qgis.run("upgrades", asked, load=["CORRIDORS"])["results"]
    assert (ranked["BEST_GAIN"], ranked["CORRIDOR_PRICE"]) == (None, None)
    assert ranked["CORRIDOR_GAIN"] == pytest.approx(qgis.rows("Upgrades by corridor")[0]["gain"])
    doubled = qgis.run("maxflow", asked | {"SET_TRACKS": "Fernhill..Highmoor=2"})["results"]
    assert doubled["FLOW_MODE"] - ranked["FLOW_MODE"] == pytest.approx(ranked["CORRIDOR_GAIN"])
    assert ranked["CORRIDOR_GAIN"] > 0
