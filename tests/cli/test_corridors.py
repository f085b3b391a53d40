"""The corridors command."""

import re
from importlib.resources import files

import pandas as pd
import pyogrio
import pytest

from fuzzyflow_geo.report.map.utilisation_themes import TRACK_BANDS, USE_BANDS
from tests.samples import FROM_TO, KUZBASS, VALLEY, lines, stations

TIMETABLE = ("--traffic", VALLEY.with_name("timetable"))


def test_the_terminal_merges_what_the_files_keep_apart(run):
    lines([(0, 0), (60_000, 0)], capacity=["30+-5"], tracks=[2]).to_file("lines.gpkg")
    stations({f"S{km}": (km * 1000, 0) for km in range(61)}).to_file("stations.gpkg")
    words = "corridors", "lines.gpkg", "--stations", "stations.gpkg", "--from", "S60", "--to", "S0"
    printed = run(*words, "-o", "way.csv").out
    assert re.search(r"S60 – S0 +60.0 km +2 +30 \(25 to 35\) +given: column capacity", printed)
    assert len(printed.splitlines()) < 10
    names = [f"S{km}" for km in range(60, 0, -1)]
    assert pd.read_csv("way.csv")["from"].tolist() == names
    assert [row["from"] for row in run(*words, "--json").json["corridors"]] == names


def test_a_filled_workbook_changes_an_answer(run):
    run("corridors", *KUZBASS, "-o", "list.xlsx")
    table = pd.read_excel("list.xlsx", engine="openpyxl")
    table["capacity"] *= 2
    table.to_excel("filled.xlsx", index=False)
    flow = run("maxflow", *KUZBASS, *FROM_TO, "--table", "filled.xlsx", "--json").json["flow"]
    assert flow["exact"]["mode"] == 100


def test_traffic_adds_use_and_spare(run):
    assert "use" not in run("corridors", VALLEY, "--json").json["corridors"][0]
    rows = run("corridors", VALLEY, *TIMETABLE, "--json").json["corridors"]
    assert any(row["traffic"] for row in rows)
    for row in rows:
        assert row["use"] * row["capacity"] == pytest.approx(row["traffic"])
        assert row["spare"] + row["traffic"] == pytest.approx(row["capacity"])
    printed = run("corridors", VALLEY, *TIMETABLE).out
    shares = [int(share) for share in re.findall(r"  (\d+)%", printed)]
    assert shares == sorted(shares, reverse=True)
    assert shares[0] == int(100 * max(row["use"] for row in rows) + 1e-6)


@pytest.mark.parametrize(
    ("more", "style", "bands"),
    [((), "corridors", TRACK_BANDS), (TIMETABLE, "utilisation", USE_BANDS)],
)
def test_the_layer_has_the_colours_of_the_page(run, more, style, bands):
    assert run("corridors", VALLEY, *more, "-o", "out.gpkg").code == 0
    styles = pyogrio.read_dataframe("out.gpkg", layer="layer_styles").set_index("f_table_name")
    text = styles.loc["corridors", "styleQML"]
    assert text == (files("fuzzyflow_geo.report") / "styles" / f"{style}.qml").read_text()
    colours = [
        bytes(map(int, rgb.split(",")))
        for rgb in re.findall(r'line_color" value="(.*?),255"', text)
    ]
    labels = re.findall(r'<rule .*label="(.*?)"', text)[::-1]
    assert [(label, f"#{rgb.hex()}") for label, rgb in zip(labels, colours, strict=True)] == [
        (band.label, band.colour) for band in bands
    ]
