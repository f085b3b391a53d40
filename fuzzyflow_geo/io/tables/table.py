"""CSV files and workbooks as spreadsheets save them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.tables.decimal_mark import decimal_comma
from fuzzyflow_geo.io.tables.header import choose_sheet, find_header, units_in_titles
from fuzzyflow_geo.io.tables.ods import is_ods, read_ods
from fuzzyflow_geo.io.tables.sheets import (
    UNCALCULATED,
    Rows,
    Sheet,
    frame_sheet,
    split_text,
)
from fuzzyflow_geo.io.tables.xls import read_xls
from fuzzyflow_geo.io.tables.xlsx import read_xlsx
from fuzzyflow_geo.io.text.decoding import read_text
from fuzzyflow_geo.network.columns import SHAPEFILE_NAME_LENGTH, column_key
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.values.units import COUNTED
from fuzzyflow_geo.phrases import listed

TableSource: TypeAlias = str | os.PathLike[str] | pd.DataFrame
TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "razem", "итого", "всего")


@dataclass(frozen=True)
class Table:
    """The rows under a header.

    Attributes
    ----------
    frame
        Stripped text, "" for a blank. The index is the row number that a spreadsheet shows,
        or a DataFrame's own.
    decimal_comma
        Whether the file shows that commas (True) or points (False) are its decimal marks.
    """

    frame: pd.DataFrame
    source: str
    notes: tuple[Note, ...] = ()
    decimal_comma: bool | None = None
    semicolons: bool = False


def read_table(
    path: TableSource,
    *,
    expected: Sequence[str],
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """Read the table whose header row has most of the `expected` column names."""
    keys = {column_key(name) for name in expected}
    keys |= {key[:SHAPEFILE_NAME_LENGTH] for key in keys}
    notes: tuple[Note, ...] = ()
    if isinstance(path, pd.DataFrame):
        source = "The DataFrame"
        sheets = [chosen := frame_sheet(path, source)]
        top = chosen.rows[:1]
    else:
        file = limits.check_file(path, max_bytes=limits.MAX_TEXT_BYTES)
        sheets, notes = read_sheets(file, keys, encoding)
        chosen = choose_sheet(sheets, sheet, keys, file.name)
        source = file.name if len(sheets) == 1 else f"{file.name}, sheet {chosen.name}"
        top = chosen.rows
    matches, _, position = find_header(top, keys)
    if not matches:
        first = max(top[:10], key=lambda row: sum(map(bool, row)), default=[])
        found = f"it has {listed([c[:30] for c in first if c], 15)}" if any(first) else "empty"
        raise InputError(
            f"{source}: no header row names any of the columns {listed(expected, 12)} "
            f"({found}). Add or rename the header."
        )
    frame, remarks = _body(chosen, -position, keys, source)
    if keys & {*COUNTED}:
        remarks += units_in_titles(top[:-position])
    if len(sheets) > 1:
        others = listed([other.name for other in sheets if other is not chosen])
        rival = any(find_header(s.rows, keys)[0] for s in sheets if s is not chosen)
        remarks.append(Note(f"other sheets were not read: {others}.", rival and sheet is None))
    notes += tuple(Note(f"{source}: {remark.text}", remark.warning) for remark in remarks)
    return Table(frame, source, notes, decimal_comma(frame, chosen), chosen.delimiter == ";")


def read_sheets(
    file: Path, keys: set[str], encoding: str | None
) -> tuple[list[Sheet], tuple[Note, ...]]:
    """A file's sheets, and any notes on its encoding. `keys` help to tell a text's delimiter."""
    with file.open("rb") as stream:
        start = stream.read(100)
    suffix = file.suffix.lower()
    if suffix in (".xlsb", ".numbers"):
        raise InputError(f"{file.name}: {suffix} is not read. Save the table as .xlsx or CSV.")
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return read_xls(file), ()
    if start.startswith(b"PK\x03\x04") or suffix in (".xlsx", ".xlsm", ".ods"):
        return read_ods(file) if is_ods(file) else read_xlsx(file), ()
    text, notes = read_text(file, encoding=encoding)

    def score(rows: Rows) -> tuple[int, ...]:
        matches, _, position = find_header(rows, keys)
        return matches, len(rows[-position]) if matches else max(map(len, rows), default=0)

    return [split_text(text, file.name, score)], notes


def _body(sheet: Sheet, start: int, keys: set[str], source: str) -> tuple[pd.DataFrame, list[Note]]:
    header = [" ".join(cell.split()) for cell in sheet.rows[start]]
    width = len(header)
    kept: dict[int, list[str]] = {}
    repeats, short, beside, totals = [], [], [], []
    merged = _fill_merged(sheet, start)
    unnamed = [position for position, name in enumerate(header) if not name]
    numbers = sheet.numbers or range(start + 2, len(sheet.rows) + 1)
    for number, row in zip(numbers, sheet.rows[start + 1 :], strict=True):
        if any(row[width:]) and sheet.delimiter:
            raise InputError(
                f"{source}, row {number}: {len(row)} cells under a header of {width}. Put values "
                f"that contain {sheet.delimiter!r} in double quotes, or name every column."
            )
        cells = row[:width] + [""] * (width - len(row))
        if cells == sheet.rows[start]:
            repeats.append(number)
            continue
        if any(row[width:]) or any(cells[position] for position in unnamed):
            beside.append(number)
        for position in unnamed:
            cells[position] = ""
        if UNCALCULATED in cells:
            raise InputError(
                f"{source}, row {number}, column {header[cells.index(UNCALCULATED)]}: a formula "
                "has no stored result. Open the workbook in a spreadsheet and save it again."
            )
        if any(cells):
            kept[number] = cells
            if sheet.delimiter and any(header[len(row) :]):
                short.append(number)
    if kept and next(filter(None, kept[next(reversed(kept))])).casefold().rstrip(": ") in TOTALS:
        totals.append(kept.popitem()[0])
    if not kept:
        raise InputError(f"{source} has a header but no rows. Fill it in, or export it again.")
    titles = [number for number, row in enumerate(sheet.rows[:start], 1) if any(row)]
    notes = [
        Note(f"{text} (row {listed(rows)}).", warning)
        for rows, text, warning in (
            (titles, "text above the header was skipped", False),
            (repeats, "repeats of the header were skipped", False),
            (totals, "a last row of totals was skipped", True),
            (merged, "merged cells gave their value to each of their rows", True),
            (beside, "cells in columns with no name were left out", True),
            (short, "rows that end early were filled with blanks", True),
        )
        if rows
    ]
    cells_frame = pd.DataFrame(list(kept.values()), index=list(kept), dtype=object)
    return _name_columns(cells_frame, header, keys, source, notes), notes


def _fill_merged(sheet: Sheet, start: int) -> list[int]:
    """Copy merged cells under the header downwards, and return the numbers of the rows filled."""
    filled = set()
    for column, top, end in sheet.merged:
        if start < top < len(sheet.rows) and any(sheet.rows[top][column : column + 1]):
            for number, row in enumerate(sheet.rows[top + 1 : end + 1], top + 2):
                if any(row):
                    row.extend([""] * (column + 1 - len(row)))
                    row[column] = sheet.rows[top][column]
                    filled.add(number)
    return sorted(filled)


def _name_columns(
    cells: pd.DataFrame, header: list[str], keys: set[str], source: str, notes: list[Note]
) -> pd.DataFrame:
    columns: dict[str, pd.Series] = {}
    first: dict[str, int] = {}
    for position, name in enumerate(header):
        if not name:
            continue
        key = column_key(name)
        if first.setdefault(key, position) == position:
            columns[name] = cells[position]
        elif cells[position].equals(cells[first[key]]) or not any(cells[position]):
            notes.append(Note(f"a second column {name} adds nothing and was left out."))
        elif key in keys:
            raise InputError(
                f"{source}: two columns are called {name} and they differ. Rename or delete one."
            )
        else:
            renamed = f"{name} (column {position + 1})"
            columns[renamed] = cells[position]
            notes.append(Note(f"a second column {name} was renamed {renamed!r}.", warning=True))
    return pd.DataFrame(columns)
