import os
import shlex
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import pytest

from fuzzyflow_geo.cli.parser import build_parser, parse
from tests.io.osm.conftest import osm_server  # noqa: F401
from tests.samples import FROM_TO, KUZBASS, VALLEY, lines, stations


def process(*words, **environment):
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=True)


def test_maxflow_json(run):
    answer = run("maxflow", *KUZBASS, *FROM_TO, "--json").json
    assert (answer["schema"], answer["problem"], answer["unit"], answer["warnings"]) == (
        1,
        "maxflow",
        "trains/day",
        [],
    )
    assert answer["flow"]["paper"] == {"center": 50, "left": 8, "right": 8}
    exact = answer["flow"]["exact"]
    assert (exact["low"], exact["mode"], exact["high"]) == (41, 50, 59)
    assert {"alpha": 0.5, "low": 45.5, "high": 54.5} in exact["alpha_cuts"]
    assert {(row["id"], row["from"], row["to"]) for row in answer["bottlenecks"]} == {
        ("x5-x6", "Topki", "Proektnaya"),
        ("x9-x11", "Blokpost 149 km", "Sokur"),
    }
    assert sum(row["flow_cost"] for row in answer["sections"]) == answer["flow_cost"] == 4062


def test_mincost_json(run):
    answer = run("mincost", *KUZBASS, *FROM_TO, "--demand", "(45,8,8)", "--json").json
    assert answer["cost"]["paper"] == {"center": 3562, "left": 8, "right": 8}
    assert answer["cost"]["exact"]["alpha_cuts"][0] == {"alpha": 0, "low": 2075, "high": None}
    assert answer["demand"] == {"possibility": 1, "necessity": pytest.approx(5 / 17)}
    assert {"case": "most plausible", "volume": 50, "cost": 4062} in answer["cost_curve"]


def test_the_summary_and_the_trace(run):
    text = run("maxflow", *KUZBASS, *FROM_TO, "--trace").out
    for expected in (
        "at least 41, most plausibly 50, at most 59",
        "(50, 8, 8)",
        "Topki – Proektnaya *",
        "Step 3: push (2, 2, 2)",
        "(26, 5, 4.33)",
    ):
        assert expected in text
    trace = run("mincost", *KUZBASS, *FROM_TO, "--demand", 45, "--trace", "--json").json["trace"]
    assert [step["unit_cost"]["center"] for step in trace] == [75, 86]


def test_demo(run):
    text = run("demo").out
    assert "(50, 8, 8)" in text
    assert "(3562, 8, 8)" in text
    assert "Novosibirsk-Glavny" in Path("fuzzyflow-demo.html").read_text(encoding="utf-8")


def test_origins_pool_and_take_codes_and_positions(run):
    answer = run(
        "maxflow",
        *KUZBASS,
        "--from",
        "870405",
        "--from",
        "Топки",
        "--to",
        "82.8947,55.0359",
        "--json",
    ).json
    assert (answer["from"], answer["flow"]["exact"]["mode"]) == (["Yurga I", "Topki"], 50)


def test_a_western_longitude_is_not_taken_for_an_option(run):
    drawn = lines([(-700_000, 0), (-690_000, 0)]).to_crs(4326)
    drawn.to_file("west.geojson")
    start, end = (f"{x},{y}" for x, y in drawn.geometry[0].coords)
    assert start.startswith("-")
    assert (
        run(
            "maxflow", "west.geojson", "--capacity", 2, "--from", start, "--to", end, "--json"
        ).json["flow"]["exact"]["mode"]
        == 2
    )


def test_no_flow_is_an_answer_with_a_reason(run):
    backwards = run("maxflow", *KUZBASS, "--from", "Sokur", "--to", "Kemerovo", "--json")
    assert backwards.json["flow"]["exact"]["high"] == 0
    assert "one-way" in backwards.json["warnings"][0]
    assert "one-way" in backwards.err
    apart = run("maxflow", VALLEY, "--from", "Quarry", "--to", "Eastgate", "--json").json
    assert apart["gap"]["metres"] == pytest.approx(12, abs=0.5)


@pytest.mark.parametrize(
    ("flags", "mode"),
    [
        (["--close", "Topki"], 28),
        (["--close", "Predkombinat..Yurga I"], 25),
        (["--close", "line:x3-x4"], 48),
        (["--set-capacity", "Topki=10"], 38),
        (["--add-capacity", "Blokpost 149 km..Sokur=10"], 55),
        (["--close", "Topki", "--add-link", "Kemerovo..Inskaya=7+-1@50"], 35),
    ],
)
def test_scenario_flags(run, flags, mode):
    answer = run("maxflow", *KUZBASS, *FROM_TO, *flags, "--json").json
    assert (
        answer["flow"]["exact"]["mode"],
        answer["scenario"]["before"]["flow"]["exact"]["mode"],
    ) == (mode, 50)
    assert "Where the flow moved" in run("maxflow", *KUZBASS, *FROM_TO, *flags).out


def test_closures_and_upgrades(run):
    worst = run("closures", *KUZBASS, *FROM_TO, "--json").json["closures"][0]
    assert (worst["from"], worst["to"], worst["flow"]["exact"]["mode"], worst["loss"]) == (
        "Kemerovo",
        "Predkombinat",
        20,
        30,
    )
    priced = run("closures", *KUZBASS, *FROM_TO, "--demand", 15, "--json").json["closures"]
    assert [row["added_cost"] for row in priced[:2]] == [375, 375]
    answer = run("upgrades", *KUZBASS, *FROM_TO, "--add", 10, "--target", 60, "--json").json
    assert [(row["id"], row["gain"]) for row in answer["upgrades"]] == [("x9-x11", 5), ("x5-x6", 3)]
    assert {row["id"] for row in answer["upgrades"][0]["binds_next"]} == {"x3-x8", "x4-x5"}
    assert answer["plan"]["flow"]["exact"]["low"] == 60


def test_matrix_of_chosen_stations_or_pairs(run):
    Path("pairs.csv").write_text("Origin;Destination\nKemerovo;850609\nSokur;Inskaya\n")
    Path("chosen.csv").write_text("name\nKemerovo\nTopki\n")

    def modes(*flags):
        return [
            pair["flow"]["exact"]["mode"]
            for pair in run("matrix", *KUZBASS, *flags, "--json").json["pairs"]
        ]

    assert modes("--pairs", "pairs.csv") == [50, 20]
    assert (
        modes("--between", "chosen.csv")
        == modes("--between", "Kemerovo", "--between", "Topki")
        == [25, 0]
    )
    assert len(modes()) == 132


def test_import_reports_and_saves(run):
    report = run("import", VALLEY, "-o", "net.gpkg", "--json").json
    assert (report["pieces"], report["stations_off_track"], report["findings"][0]["kind"]) == (
        2,
        [],
        "gap",
    )
    assert "left out 2 of 11 lines" in run("import", VALLEY).out
    assert [
        row["name"] for row in run("stations", "net.gpkg", "gate", "--json").json["stations"]
    ] == ["Eastgate"]


def test_stations_are_searched_in_any_script_and_order_of_arguments(run):
    assert "Yurga II" in run("stations", *KUZBASS, "юрга").out
    assert len(run("stations", *KUZBASS, "--json").json["stations"]) == 12
    assert "Did you mean 'Topki'" in run("stations", *KUZBASS, "Tobki").err


def test_a_download_stands_in_for_the_source(run, osm_server):  # noqa: F811
    question = "--from", "West", "--to", "East", "--capacity", 3, "--json"
    gpd.GeoDataFrame(geometry=[osm_server.places["Testshire"]], crs=4326).to_file("shire.gpkg")
    for region in (
        ("--place", "Testshire"),
        ("--bbox", "9.9,49.9,10.3,50.1"),
        ("--boundary", "shire.gpkg"),
    ):
        assert run("maxflow", *region, *question).json["flow"]["exact"]["mode"] == 3
    assert "West" in run("stations", "--place", "Testshire", "wes").out
    osm_server.overpass_script.append(osm_server.railway(remark="runtime error: Query timed out"))
    assert run("maxflow", "--place", "Testshire", "--refresh", *question).code == 2


def test_the_printed_profile_is_the_default_one(run):
    Path("rules.toml").write_text(run("profile").out, encoding="utf-8")
    question = "maxflow", VALLEY, "--from", "Westhaven", "--to", "Eastgate", "--json"
    assert run(*question, "--profile", "rules.toml").json["flow"] == run(*question).json["flow"]


def test_names_cannot_command_the_terminal(run):
    lines([(0, 0), (900, 0)]).to_file("lines.gpkg")
    stations({"A\x1b[2J": (0, 0), "B": (900, 0)}).to_file("stations.gpkg")
    listing = run("stations", "lines.gpkg", "--stations", "stations.gpkg").out
    assert "A [2J" in listing


def test_a_legacy_code_page_gets_latin_letters():
    done = process("-m", "fuzzyflow_geo", "stations", *KUZBASS, "Topki", PYTHONIOENCODING="cp437")
    assert done.stdout.count(b"Topki") == 2
    done = process("-m", "fuzzyflow_geo", "maxflow", *KUZBASS, *FROM_TO, PYTHONIOENCODING="cp437")
    assert b"Topki - Proektnaya" in done.stdout


def test_help_loads_nothing_heavy():
    imports = process(
        "-X", "importtime", "-m", "fuzzyflow_geo", "maxflow", "--help"
    ).stderr.decode()
    assert "fuzzyflow_geo.cli.parser" in imports
    assert not [name for name in ("geopandas", "folium", "osmnx", "numpy") if name in imports]


@pytest.mark.parametrize("command", build_parser()[1])
def test_every_command_has_examples_that_parse(run, command):
    examples = run(command, "--help").out.split("examples:\n")[1].splitlines()
    assert examples
    assert all(parse(shlex.split(example)[1:]).run for example in examples)


@pytest.mark.skipif(os.name == "nt", reason="needs bash")
def test_completion_works_in_bash():
    script = (
        'eval "$(fuzzyflow-geo completion bash)"; compopt() { :; }; '
        'COMP_LINE="fuzzyflow-geo maxflow --stat"; '
        'COMP_POINT=${#COMP_LINE}; _python_argcomplete fuzzyflow-geo; echo "${COMPREPLY[@]}"'
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-c", script],
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": path},
        check=True,
    )
    assert set(done.stdout.split()) == {"--stations", "--station-layer", "--station-radius"}
