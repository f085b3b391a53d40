"""Each algorithm on the paper's network, against the paper's figures."""

import json
import shutil
import subprocess

import pyogrio
import pytest

READING = (
    "NAME_FIELD CAPACITY_FIELD COST_FIELD DIRECTION_FIELD THROUGHPUT_FIELD CAPACITY PROFILE SNAP "
    "STATION_RADIUS"
)
QUESTION = f"LINES STATIONS ORIGIN ORIGIN_POINT DESTINATION DESTINATION_POINT {READING}"
FLOW_LAYERS = "FLOWS BOTTLENECKS BOTTLENECK_STATIONS ROUTES OUTPUT_STATIONS"
FLOW = "FLOW_LOW FLOW_MODE FLOW_HIGH"
COUNTS = "SECTION_COUNT STATION_COUNT PIECE_COUNT"
# Saved models rely on these inputs, layers and numbers.
SURFACE = {
    "importlayers": (f"LINES STATIONS {READING}", "NETWORK", COUNTS),
    "importosm": ("FILE PLACE EXTENT CAPACITY PROFILE SNAP STATION_RADIUS", "NETWORK", COUNTS),
    "maxflow": (QUESTION, FLOW_LAYERS, FLOW),
    "mincost": (
        f"{QUESTION} DEMAND",
        FLOW_LAYERS,
        "COST_LOW COST_MODE COST_HIGH POSSIBILITY NECESSITY",
    ),
    "closures": (
        f"{QUESTION} DEMAND",
        "CLOSURES CLOSURE_STATIONS OUTPUT_STATIONS",
        f"{FLOW} WORST_LOSS",
    ),
    "upgrades": (
        f"{QUESTION} ADD TARGET CERTAINTY PRICE_FIELD",
        "UPGRADES UPGRADE_STATIONS EXPANSIONS OUTPUT_STATIONS",
        f"{FLOW} BEST_GAIN PRICE",
    ),
}


def flows_by_id(rows):
    return {row["id"]: (row["flow_min"], row["flow"], row["flow_max"]) for row in rows}


def test_names_stay_as_released(qgis):
    surface = qgis.surface()
    assert surface.keys() == {*SURFACE, "corridors", "utilisation", "assign"}
    for name, (inputs, layers, numbers) in SURFACE.items():
        assert set(surface[name]["parameters"]) >= set(f"{inputs} {layers} EXTRA REPORT".split())
        outputs = f"{layers} {numbers} REPORT ANSWER WARNINGS"
        assert set(surface[name]["outputs"]) >= set(outputs.split())
    assert all("\n" in own["help"] for own in surface.values())


def test_corridors_load_by_default_and_tracks_on_request(qgis):
    for name, own in qgis.surface().items():
        assert ("NETWORK" if name.startswith("import") else "CORRIDORS") in own["loads"]
        assert not {"FLOWS", "CLOSURES", "UPGRADES", "EXPANSIONS"} & set(own["loads"])


def test_maximum_flow_loads_styled_layers_and_a_report(qgis, question, corners, tmp_path):
    report = tmp_path / "report.html"
    run = qgis.run("maxflow", question | {"REPORT": report}, load=FLOW_LAYERS.split())
    assert corners(run) == [41, 50, 59]
    assert run["results"]["WARNINGS"] == ""
    assert run["loaded"] == ["Bottlenecks", "Flows", "Routes", "Stations, with the two ends"]
    assert {row["id"] for row in qgis.rows("Bottlenecks")} == {"x5-x6", "x9-x11"}
    assert sum(row["flow"] for row in qgis.rows("Routes")) == 50
    flows = qgis.drawn("Flows")
    assert sum(flows["legend"].values()) == 16
    assert (flows["legend"]["Bottleneck"], flows["legend"]["Idle"]) == (2, 4)
    assert "#e8491d" in flows["colours"]
    stations = qgis.drawn("Stations, with the two ends")
    assert stations["legend"] == {"Origin": 1, "Destination": 1, "Station": 10}
    assert "<html" in report.read_text(encoding="utf-8")


def test_minimum_cost_has_no_high_end_where_the_worst_case_does_not_fit(qgis, question, corners):
    run = qgis.run("mincost", question | {"DEMAND": "(45, 8, 8)", "COST_FIELD": "cost"})
    assert corners(run, "COST") == [2075, 3562, None]
    assert run["results"]["POSSIBILITY"] == 1
    assert run["results"]["NECESSITY"] == pytest.approx(5 / 17)


def test_a_demand_that_does_not_fit_fails_and_says_what_does(qgis, question):
    run = qgis.run("mincost", question | {"DEMAND": "70"})
    assert not run["results"]
    assert "50" in run["error"]
    assert "Traceback" not in run["error"]


def test_closures(qgis, question, corners):
    run = qgis.run("closures", question, load=["CLOSURES", "CLOSURE_STATIONS"])
    assert (corners(run), run["results"]["WORST_LOSS"]) == ([41, 50, 59], 30)
    lines = flows_by_id(qgis.rows("Closures"))
    assert (lines["x1-x3"], lines["x3-x4"]) == ((18, 20, 23), (41, 48, 56))
    assert flows_by_id(qgis.rows("Closures of stations"))["Topki"] == (23, 28, 33)


def test_upgrades(qgis, question):
    asked = question | {"ADD": "10", "TARGET": "52", "CERTAINTY": 0}
    run = qgis.run("upgrades", asked, load=["UPGRADES", "EXPANSIONS"])
    assert flows_by_id(qgis.rows("Upgrades")) == {"x9-x11": (45, 55, 65), "x5-x6": (43, 53, 62)}
    assert run["results"]["BEST_GAIN"] == 5
    (expansion,) = qgis.rows("Expansions")
    assert (expansion["id"], expansion["add"]) == ("x5-x6", 2)
    assert run["results"]["PRICE"] == pytest.approx(2 * expansion["length_m"] / 1000)


def test_an_output_left_blank_in_a_batch_row_is_skipped(qgis, question, corners, tmp_path):
    row = question | {"FLOWS": tmp_path / "row.shp", "ROUTES": "", "REPORT": ""}
    run = qgis.run("maxflow", row, load=["FLOWS", "ROUTES"])
    assert (corners(run), run["loaded"]) == ([41, 50, 59], ["row"])
    assert qgis.drawn("row")["legend"]["Bottleneck"] == 2


def test_a_model_passes_on_a_network_and_a_number(qgis, question, tmp_path):
    layers = {key: question.pop(key) for key in ("LINES", "STATIONS")}
    on_network = question | {"LINES": ["importlayers", "NETWORK"]}
    steps = [
        ("importlayers", layers),
        ("maxflow", on_network),
        ("mincost", on_network | {"DEMAND": ["maxflow", "FLOW_MODE"]}),
    ]
    qgis.save_model(tmp_path / "chain.model3", steps, "FLOWS")
    run = qgis.run(tmp_path / "chain.model3", {}, load=["mincost:Result"])
    assert run["loaded"] == ["Result"], run["error"]
    assert sum(row["flow_cost"] for row in qgis.rows("Result")) == 4062
    assert qgis.drawn("Result")["legend"]["Bottleneck"] == 2


def test_qgis_process(profile, samples, tmp_path):
    # Debian's wrapper passes a flag that its version rejects.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    if not program:
        pytest.skip("qgis_process is not installed")

    def call(*arguments):
        return subprocess.run(
            [program, *arguments], env=profile[1], cwd=tmp_path, capture_output=True, check=True
        ).stdout

    call("plugins", "enable", "fuzzyflow_geo_qgis")
    output = call(
        *("--json", "run", "fuzzyflow:mincost", "--"),
        *(f"LINES={samples}/kuzbass/lines.shp", f"STATIONS={samples}/kuzbass/stations.shp"),
        *(
            "ORIGIN=Кемерово",
            "DESTINATION=850609",
            "DEMAND=30",
            "REVERSALS=anywhere",
            "FLOWS=flows.gpkg",
        ),
    )
    results = json.loads(output)["results"]
    assert [results[f"COST_{end}"] for end in ("LOW", "MODE", "HIGH")] == [1650, 2272, 3031]
    assert pyogrio.read_dataframe(tmp_path / "flows.gpkg")["flow_cost"].sum() == 2272
