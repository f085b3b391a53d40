import csv
import math
from contextlib import contextmanager
from pathlib import Path

import geopandas as gpd
import openpyxl
import pandas as pd
import pyogrio
import pytest
from python_calamine import CalamineWorkbook

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.exports import SUFFIXES, write_layers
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
    assert set(styled) == {"flows", "corridors", "bottlenecks", "routes", "stations"}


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


def flows(count=40, vertices=2, **columns):
    shapes = [[(100 * step, 10 * row) for step in range(vertices)] for row in range(count)]
    return Layers({"flows": lines(*shapes, **columns)}, {})


def files_in(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@contextmanager
def room_for(size):
    """No file can grow past `size`, as when the disk fills."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize(
    ("name", "vertices"), [("a.shp", 30), *((f"a{suffix}", 2) for suffix in SUFFIXES)]
)
def test_a_full_disk_leaves_the_good_file(tmp_path, name, vertices):
    layers = flows(vertices=vertices, name=[f"line {row}" for row in range(40)])
    write_layers(layers, tmp_path / name, [])
    good = files_in(tmp_path)
    size = max(map(len, good.values()))
    # A workbook holds the time of day, so its packed size varies a little.
    for room in {0, 50, size - 20, *range(size - 20, 0, -4096), size - 1 - 20 * ("xlsx" in name)}:
        with pytest.raises(InputError, match="cannot be written"), room_for(room):
            write_layers(layers, tmp_path / name, [])
        assert files_in(tmp_path) == good


@pytest.mark.parametrize("part", [".shp", ".shx", ".dbf", ".prj", ".cpg"])
def test_each_part_of_a_shapefile_is_checked(tmp_path, monkeypatch, part):
    write = pyogrio.write_dataframe

    def cut_short(frame, path, **options):
        write(frame, path, **options)
        path.with_suffix(part).write_bytes(path.with_suffix(part).read_bytes()[:-1])

    monkeypatch.setattr(pyogrio, "write_dataframe", cut_short)
    with pytest.raises(InputError, match=f"only a part of a{part}"):
        write_layers(flows(name=["x"] * 40), tmp_path / "a.shp", [])
    assert not files_in(tmp_path)


def test_a_full_disk_leaves_the_saved_network(run):
    assert run("import", *KUZBASS, "-o", "saved.gpkg").code == 0
    good = Path("saved.gpkg").read_bytes()
    with room_for(len(good) - 1):
        failed = run("import", *KUZBASS, "-o", "saved.gpkg")
    assert (failed.code, Path("saved.gpkg").read_bytes()) == (2, good)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_empty_answer_is_written(tmp_path, suffix):
    nothing = Layers({"flows": flows(name=["x"] * 40).main["flows"].iloc[:0]}, {})
    write_layers(nothing, tmp_path / f"a{suffix}", [])
    assert (tmp_path / f"a{suffix}").stat().st_size


def test_a_workbook_holds_numbers_under_a_frozen_header(run):
    assert run("mincost", *KUZBASS, *FROM_TO, "--demand", 45, "--out", "result.XLSX").code == 0
    assert pd.read_excel("result.XLSX", "flows", engine="calamine")["flow_cost"].sum() == 3562
    sheet = openpyxl.load_workbook("result.XLSX")["flows"]
    name = next(cell for cell in sheet[1] if cell.value == "name")
    assert sheet.freeze_panes == "A2"
    assert sheet.column_dimensions[name.column_letter].width > len(name.offset(row=1).value)


def test_text_stays_text_in_a_workbook(tmp_path):
    texts = ["=1+1", "#N/A", "007", "-3", "@a", "_x0041_", "a\nb", "<&>", "Köln 駅"]
    count = len(texts)
    layers = flows(count, **{"=name": texts, "id": [2**60 + 1] * count, "n": [math.inf] * count})
    assert write_layers(layers, tmp_path / "a.xlsx", []) == []
    header, *rows = (
        CalamineWorkbook.from_path(str(tmp_path / "a.xlsx")).get_sheet_by_index(0).to_python()
    )
    assert header == ["=name", "id", "n"]
    assert rows == [[text, str(2**60 + 1), "inf"] for text in texts]
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active.iter_rows()
    assert {cell.data_type for row in cells for cell in row} == {"s"}


def test_what_a_workbook_cannot_hold_is_told(tmp_path, monkeypatch):
    layers = flows(3, name=["a\x00b\uffff", "x" * 40_000, None], flow=[1.5, math.nan, 2])
    (remark,) = write_layers(layers, tmp_path / "a.xlsx", [])
    assert "2 cells" in remark
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)[1:]
    assert rows == [("a\ufffdb\ufffd", 1.5), ("x" * 32_767, None), (None, 2)]
    monkeypatch.setattr("fuzzyflow_geo.io.writing.workbook.MOST_ROWS", 2)
    with pytest.raises(InputError, match=r"has 3 rows.*\.csv"):
        write_layers(layers, tmp_path / "a.xlsx", [])


@pytest.mark.parametrize("suffix", ["csv", "geojson", "shp"])
def test_a_users_own_file_beside_the_output_is_kept(run, suffix):
    run("corridors", *KUZBASS, "--out", f"rail_corridors.{suffix}")
    own = {path: path.read_bytes() for path in Path().glob("rail_corridors.*")}
    for _ in range(2):
        done = run("closures", *KUZBASS, *FROM_TO, "--out", f"rail.{suffix}")
        assert f"The corridors layer is in rail_corridors_2.{suffix}" in done.err
    assert own
    assert all(path.read_bytes() == content for path, content in own.items())
