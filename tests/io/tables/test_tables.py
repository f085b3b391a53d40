import zipfile

import openpyxl
import pytest

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.tables.table import read_table
from tests.io.gis_samples import pack, said

EXPECTED = ["id", "capacity"]


def csv(tmp_path, text):
    (tmp_path / "a.csv").write_bytes(text.encode())
    return read_table(tmp_path / "a.csv", expected=EXPECTED)


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("id,capacity\n007,NA\n8,5", [2, 3]),
        ("\ufeffid;capacity\r\n007;NA\r\n8;5\r\n", [2, 3]),
        ("id\tcapacity\r007\tNA\r8\t5\r", [2, 3]),
        ("sep=|\nid|capacity\n007|NA\n8|5\n", [2, 3]),
        ("Capacity\nNorth, 2024, draft\n\nid;capacity\n007;NA\n;\n8;5\n", [5, 7]),
        (',id,,capacity,\n, "007",,NA\xa0,\n,8 ,,5,,,\n', [2, 3]),
        ('id,capacity\n="007",NA\nid,capacity\n8,5\n', [2, 4]),
        ("id,capacity,capacity\n007,NA,NA\n8,5,5\n", [2, 3]),
    ],
)
def test_as_spreadsheets_save_it(tmp_path, text, rows):
    table = csv(tmp_path, text)
    assert table.frame.to_dict("list") == {"id": ["007", "8"], "capacity": ["NA", "5"]}
    assert table.frame.index.tolist() == rows
    assert not said(table, warning=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,capacity\n1,4,5\n", "row 2: 3 cells under a header of 2"),
        ('id,capacity\n1,"4\n2,5\n', "row 2: a quotation mark"),
        ('id,capacity\n"1,4\n"2",5\n', "row 2: a quotation mark"),
        ("id,capacity,Capacity\n1,4,5\n", "two columns are called Capacity"),
        ("line;trains\n1;4\n", "id, capacity.*it has line, trains"),
        ("id,capacity\n,\n", "no rows"),
    ],
)
def test_unclear_tables_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        csv(tmp_path, text)


def test_short_rows_and_unnamed_cells_are_reported(tmp_path):
    table = csv(tmp_path, "id,,capacity\n1,x,4\n2\n")
    assert table.frame["capacity"].tolist() == ["4", ""]
    assert "no name were left out (row 2)" in said(table, warning=True)
    assert "filled with blanks (row 3)" in said(table, warning=True)


@pytest.mark.parametrize(
    ("rows", "decimal_comma"),
    [
        ("a;4,5", True),
        ("a;4,5±1", True),
        ("a;1.234,5", True),
        ("a;0,125", True),
        ("a;4.5", False),
        ("a;1,234.5", False),
        ("a;1,234", None),
        ("a;1.234", None),
        ("a;37..45..53", None),
        ("a;(45,8,8)", None),
        ("a;4,5\nb;4.5", None),
        ("1.2;1,250", None),
    ],
)
def test_decimal_mark(tmp_path, rows, decimal_comma):
    assert csv(tmp_path, f"id;capacity\n{rows}\n").decimal_comma is decimal_comma


def test_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    rows = [["Plan"], [], [None, "ID", "Capacity"], [None, 10002, 1.234], [], [None, "b ", 40.0]]
    path = workbook(tmp_path, Cover=[["Read me"]], Data=rows)
    book = openpyxl.load_workbook(path)
    book["Data"]["B4"].number_format = "000000"
    book.save(path)
    table = read_table(path, expected=EXPECTED)
    assert table.frame.to_dict("index") == {
        4: {"ID": "010002", "Capacity": "1.234"},
        6: {"ID": "b", "Capacity": "40"},
    }
    assert (table.source, table.decimal_comma) == ("a.xlsx, sheet Data", False)


def test_two_like_sheets_are_not_guessed_between(tmp_path):
    path = workbook(tmp_path, Old=[EXPECTED, [1, 4]], New=[EXPECTED, [1, 5]])
    with pytest.raises(InputError, match="Old, New"):
        read_table(path, expected=EXPECTED)
    assert read_table(path, expected=EXPECTED, sheet="new").frame["capacity"].tolist() == ["5"]


def test_formulas_need_a_stored_result(tmp_path):
    path = workbook(tmp_path, Data=[EXPECTED, [1, 3], [2, "=2*20"]])
    with pytest.raises(InputError, match="row 3, column capacity: a formula"):
        read_table(path, expected=EXPECTED)
    with zipfile.ZipFile(path) as archive:
        members = {
            name: archive.read(name).replace(b"</f>", b"</f><v>40</v>")
            for name in archive.namelist()
        }
    table = read_table(pack(path, members), expected=EXPECTED)
    assert table.frame["capacity"].tolist() == ["3", "40"]


def test_merged_cells_give_their_value_to_every_row(tmp_path):
    path = workbook(tmp_path, Data=[EXPECTED, [1, 40], [2], [3]])
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("B2:B3")
    book.save(path)
    table = read_table(path, expected=EXPECTED)
    assert table.frame["capacity"].tolist() == ["40", "40", ""]
    assert "merged" in said(table, warning=True)


@pytest.mark.parametrize(("name", "data"), [("a.xlsb", b"PK\3\4"), ("a.numbers", b"PK\3\4")])
def test_other_workbooks(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=r"Save the table as \.xlsx or CSV"):
        read_table(tmp_path / name, expected=EXPECTED)
