"""One table saved as xlsx, xls and ods, and geometry in cells."""

import json
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from fuzzyflow_geo import InputError
from fuzzyflow_geo.io.gis.coordinates import read_features
from fuzzyflow_geo.io.tables.table import read_table

HEADER = ["id", "capacity", "cap_left", "cap_right"]
CELLS = {4: ["007", "50", "10%", "12.5%"], 5: ["Köln Süd", "50", "2.5", "10%"]}


def xls(_):
    """Written by xlwt, with the same cells and formats as `xlsx`, after a hidden sheet."""
    return Path(__file__).with_name("percent.xls")


def xlsx(folder):
    book = openpyxl.Workbook()
    for row in (["Capacities"], [], HEADER, [7, 50, 0.1, 0.125], ["Köln Süd", None, 2.5, 10]):
        book.active.append(row)
    for cell, shown in {"A4": "000", "C4": "0%", "D4": "0.0%", "D5": '0"%"'}.items():
        book.active[cell].number_format = shown
    book.active.merge_cells("B4:B5")
    book.save(folder / "t.xlsx")
    return folder / "t.xlsx"


def cell(shown, kind="string", value="", more=""):
    return (
        f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}>'
        f"<text:p>{shown}</text:p></table:table-cell>"
    )


def row(*cells, times=1):
    edge = '<table:table-cell table:number-columns-repeated="16000"/>'
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}{edge}'
        "</table:table-row>"
    )


def ods(folder, last=""):
    rows = [
        row(cell("Capacities")),
        row(),
        row(*map(cell, HEADER)),
        row(
            cell("007", "float", 7),
            cell("50", "float", 50, 'table:number-rows-spanned="2"'),
            cell("10 %", "percentage", 0.1),
            cell("13 %", "percentage", 0.125),
        ),
        row(
            cell("Köln<text:s/>Süd"),
            "<table:covered-table-cell/>",
            cell("2,5", "float", 2.5),
            cell("10%", "float", 10),
        ),
        last or row(times=1_048_000),
    ]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(folder / "t.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><table:table table:name="Lines">{"".join(rows)}'
            "</table:table></office:document-content>",
        )
    return folder / "t.ods"


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_percent_signs_zeros_and_merged_cells_are_kept(tmp_path, save):
    frame = read_table(save(tmp_path), expected=HEADER).frame
    assert frame.T.to_dict("list") == CELLS


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_workbook_cut_short_is_refused(tmp_path, save):
    whole = save(tmp_path)
    cut = tmp_path / f"cut{whole.suffix}"
    cut.write_bytes(whole.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_table(cut, expected=HEADER)


@pytest.mark.parametrize(("across", "down"), [(10**9, 1), (1, 10**9), (16_000, 10**6)])
def test_repeats_past_the_limits_are_refused_before_they_are_made(tmp_path, across, down):
    last = row(cell("x", more=f'table:number-columns-repeated="{across}"'), times=down)
    with pytest.raises(InputError, match="which is the limit"):
        read_table(ods(tmp_path, last), expected=HEADER)


def features(folder, points=False, **columns):
    pd.DataFrame(columns).to_csv(folder / "t.csv", sep=";", index=False)
    return read_features(folder / "t.csv", points=points, crs=None, encoding=None).frame


def test_geojson_in_a_cell_is_in_degrees(tmp_path):
    line = {"type": "LineString", "coordinates": [[10, 50], [11, 51]]}
    feature = {"type": "Feature", "properties": {}, "geometry": line}
    frame = features(tmp_path, id=[1, 2], **{"Geo Shape": map(json.dumps, (line, feature))})
    assert frame.geometry.to_wkt().tolist() == ["LINESTRING (10 50, 11 51)"] * 2
    assert frame.crs == "EPSG:4326"


@pytest.mark.parametrize(
    ("opening", "core", "closing"),
    [
        ("GEOMETRYCOLLECTION (", "POINT (1 2)", ")"),
        ('{"type": "GeometryCollection", "geometries": [', "", "]}"),
        ('{"a": "]}\\"]}", "type": "GeometryCollection", "geometries": [', "", "]}"),
    ],
    ids=["wkt", "geojson", "brackets in strings"],
)
def test_endless_nesting_is_refused(tmp_path, opening, core, closing):
    with pytest.raises(InputError, match=r"row 2.*nests collections too deeply"):
        features(tmp_path, id=[1], geometry=[opening * 30_000 + core + closing * 30_000])


def test_many_parts_are_no_nesting(tmp_path):
    parts = ", ".join(f"({x} 0, {x} 1)" for x in range(300))
    assert features(tmp_path, id=[1], wkt=[f"MULTILINESTRING ({parts})"]).length.sum() == 300


@pytest.mark.parametrize("code", ["LON", "LAT", "X", "WKT"])
def test_a_code_that_is_a_columns_name_is_data(tmp_path, code):
    stations = {"name": ["A", "B"], "code": ["ALP", code], "side": ["E", "N"]}
    assert features(tmp_path, True, **stations, E=[10, 11], N=[50, 51])["code"].iloc[1] == code
    with pytest.raises(InputError, match=r"name, code, a, b"):
        features(tmp_path, True, name=["A", "B"], code=["ALP", code], a=[10, 11], b=[50, 51])


@pytest.mark.parametrize(("title", "warns"), [("Trains per hour", True), ("Daily, 2026", False)])
def test_a_unit_in_a_title_is_pointed_out(tmp_path, title, warns):
    (tmp_path / "t.csv").write_text(f"{title}\nid;Capacity（2026）\n1;5\n", encoding="utf-8")
    notes = read_table(tmp_path / "t.csv", expected=HEADER).notes
    assert any(note.warning and title in note.text for note in notes) == warns
