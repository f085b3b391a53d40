import csv
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest

from tests.samples import FROM_TO, KUZBASS, lines, stations

OWN_FILES = ("lines.gpkg", "--stations", "stations.gpkg")


def test_a_geopackage_holds_flows_bottlenecks_routes_and_stations(run):
    assert run("maxflow", *KUZBASS, *FROM_TO, "--out", "result.gpkg").code == 0
    flows, bottlenecks, routes, places = (
        gpd.read_file("result.gpkg", layer=name)
        for name in ("flows", "bottlenecks", "routes", "stations")
    )
    assert (
        len(flows),
        flows["flow_cost"].sum(),
        bottlenecks["flow"].sum(),
        routes["flow"].sum(),
    ) == (16, 4062, 50, 50)
    assert places.set_index("role").loc["origin", "name_ru"] == "Кемерово"
    styled = pyogrio.read_dataframe("result.gpkg", layer="layer_styles")["f_table_name"]
    assert set(styled) == {"flows", "bottlenecks", "routes", "stations"}


@pytest.mark.parametrize("name", ["result.geojson", "result.shp", "result.csv", "RESULT.CSV"])
def test_other_formats_hold_the_flows(run, name):
    assert run("mincost", *KUZBASS, *FROM_TO, "--demand", 45, "--out", name).code == 0
    table = pd.read_csv(name) if name.lower().endswith("csv") else gpd.read_file(name)
    assert table["flow_cost"].sum() == 3562
    assert table["name"][0] == "Kemerovo – Kemerovo-Sortirovochnaya"


def test_geojson_is_in_degrees_and_lines_follow_the_flow(run):
    lines([(0, 0), (900, 0)], direction=["backward"]).to_file("lines.gpkg")
    stations({"A": (0, 0), "B": (900, 0)}).to_file("stations.gpkg")
    run("maxflow", *OWN_FILES, "--from", "B", "--to", "A", "--out", "result.geojson")
    row = gpd.read_file("result.geojson").iloc[0]
    assert (row["from"], row["direction"], row.geometry.coords[-1][0]) == (
        "B",
        "forward",
        pytest.approx(9),
    )


def test_a_shapefile_of_closures_puts_the_stations_beside_it(run):
    done = run("closures", *KUZBASS, *FROM_TO, "--out", "worst.shp")
    assert "worst_closure_stations.shp" in done.err
    assert (
        gpd.read_file("worst.shp")["flow"][0]
        == gpd.read_file("worst_closure_stations.shp")["flow"][0]
        == 20
    )


def test_a_plan_left_beside_the_output_by_another_run_is_named_and_kept(run):
    question = "upgrades", *KUZBASS, *FROM_TO, "--add", 10, "--out", "best.csv"
    assert "there before" not in run(*question, "--target", 60).err
    plan = Path("best_expansions.csv").read_bytes()
    assert "best_expansions.csv was there before" in run(*question).err
    assert Path("best_expansions.csv").read_bytes() == plan


@pytest.mark.parametrize("suffix", ["gpkg", "geojson", "shp", "csv"])
@pytest.mark.parametrize(
    "command", [["maxflow"], ["closures"], ["upgrades", "--add", 1]], ids=lambda words: words[0]
)
def test_an_answer_of_nothing_can_be_written(run, command, suffix):
    assert (
        run(
            *command, *KUZBASS, "--from", "Sokur", "--to", "Kemerovo", "--out", f"none.{suffix}"
        ).code
        == 0
    )
    assert len(pyogrio.read_dataframe(f"none.{suffix}", layer=0)) == (
        16 if command == ["maxflow"] else 0
    )


def test_a_matrix_as_csv(run):
    run("matrix", *KUZBASS, "--out", "matrix.csv")
    row = pd.read_csv("matrix.csv").set_index(["from", "to"]).loc["Kemerovo", "Novosibirsk-Glavny"]
    assert row.tolist() == [41, 50, 59, 8, 8]


def test_csv_cells_cannot_become_formulas(run):
    attacks = ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t=1", "x;=1+1"]
    drawn = lines(
        *([(0, y), (900, y)] for y in range(0, 35, 5)), **{"=head": attacks, "offset": [-1.5] * 7}
    )
    drawn.to_file("lines.gpkg")
    stations({"=A": (0, 0), "B": (900, 0)}).to_file("stations.gpkg")
    run("maxflow", *OWN_FILES, "--from", "=A", "--to", "B", "--out", "result.csv")
    text = Path("result.csv").read_text(encoding="utf-8-sig")
    for delimiter in ",;":
        cells = {cell for row in csv.reader(text.splitlines(), delimiter=delimiter) for cell in row}
        assert {cell for cell in cells if cell.strip()[:1] in tuple("=+-@")} <= {"-1.5"}
    assert "'=1+1" in text
    assert ",-1.5" in text
