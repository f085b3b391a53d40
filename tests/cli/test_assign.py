"""``assign`` from the command line."""

import json
import shutil
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest

from tests.samples import KUZBASS, KUZBASS_LINES

DEMANDS = KUZBASS_LINES.with_name("demands.csv")
ASSIGN = ("assign", *KUZBASS, "--demands", DEMANDS)


def test_json_adds_up(run):
    answer = run(*ASSIGN, "--json").json
    routes = [route for demand in answer["demands"] for route in demand["routes"]]
    assert sum(route["flow"] for route in routes) == answer["demand"]["total"] == 47
    assert (
        sum(route["flow"] * route["unit_cost"] for route in routes)
        == answer["cost"]["exact"]["mode"]
    )
    assert answer["cost"]["exact"]["high"] is None
    # All but 9 of the 47 must cross two lines, of 28 and 22.
    assert answer["growth"]["exact"]["mode"] == pytest.approx(50 / 38)
    stops = [row["capacity"] for row in answer["corridors"] if row["stops_growth"]]
    assert sorted(stops) == [22, 28]


def test_a_plan_that_does_not_fit_is_told_and_written_before_exit_code_3(run):
    done = run(
        *ASSIGN,
        "--close",
        "Topki..Proektnaya",
        "--json",
        "--out",
        "plan.gpkg",
        "--map",
        "plan.html",
    )
    assert done.code == 3
    assert "10 trains/day are left behind" in done.err
    answer = json.loads(done.out)
    assert (answer["fits"], answer["scenario"]["before"]["fits"]) == (False, True)
    assert gpd.read_file("plan.gpkg", layer="demands")["left_behind"].sum() == 10
    assert gpd.read_file("plan.gpkg", layer="routes")["flow"].sum() == 37
    assert gpd.read_file("plan.gpkg", layer="assigned")["use"].max() == 1
    assert Path("plan.html").stat().st_size


@pytest.mark.parametrize("suffix", ["csv", "geojson", "shp"])
def test_nothing_carried_is_still_written(run, suffix):
    Path("back.csv").write_text("from,to,demand\nSokur,Kemerovo,3\n")
    done = run(
        "assign", *KUZBASS, "--demands", "back.csv", "--out", f"plan.{suffix}", "--map", "plan.html"
    )
    assert done.code == 3
    assert "one-way in the other direction" in done.err
    read = pd.read_csv if suffix == "csv" else gpd.read_file
    assert read(f"plan_demands.{suffix}")["blocked_at"].tolist() == ["no route"]


def test_the_demands_are_never_overwritten(run):
    shutil.copy(DEMANDS, "plan_demands.csv")
    question = "assign", *KUZBASS, "--demands", "plan_demands.csv", "--out"
    assert run(*question, "plan_demands.csv").code == 2
    assert "plan_demands_2.csv" in run(*question, "plan.csv").err
    assert Path("plan_demands.csv").read_bytes() == DEMANDS.read_bytes()
