"""A matrix of demands as planners keep it: stations down the side and along the top."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable

import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.tables.decimal_mark import decimal_comma
from fuzzyflow_geo.io.tables.header import units_in_titles
from fuzzyflow_geo.io.tables.sheets import HEADER_SEARCH_ROWS, UNCALCULATED, Sheet, frame_sheet
from fuzzyflow_geo.io.tables.table import TOTALS, Table, TableSource, read_sheets
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.values.pair_headings import end_named
from fuzzyflow_geo.phrases import listed

_ROWS_LOOKED_AT = 1000
_NO_DEMAND = ["", "-", "–", "—", "x", "X", "×"]


def matrix_as_rows(source: TableSource, is_station: Callable[[str], bool]) -> Table | None:
    """A row of from, to and demand for each filled cell; None if the table is no matrix."""
    notes: list[Note] = []
    if isinstance(source, pd.DataFrame):
        labelled = set(source.index) & set(source.columns) or source.index.dtype.kind not in "iu"
        frame = source.rename_axis(source.index.name or "from") if labelled else source
        name, sheets = "The DataFrame", [frame_sheet(frame, "The DataFrame")]
    else:
        file = limits.check_file(source, max_bytes=limits.MAX_TEXT_BYTES)
        name, (sheets, read) = file.name, read_sheets(file, set(), None)
        notes += read
    corners = [(sheet, _corner(sheet, is_station)) for sheet in sheets]
    found = [(sheet, corner) for sheet, corner in corners if corner]
    found = [entry for entry in found if not entry[0].hidden] or found
    if len(found) > 1:
        raise InputError(
            f"{name}: the sheets {listed(sheet.name for sheet, _ in found)} each hold a matrix. "
            "Hide the others, or save the one you want as a file of its own."
        )
    if not found:
        return None
    sheet, (top, left) = found[0]
    if len(sheets) > 1:
        name = f"{name}, sheet {sheet.name}"
        others = listed(other.name for other in sheets if other is not sheet)
        notes.append(Note(f"{name}: other sheets were not read: {others}."))
    frame, remarks = _cells(sheet, top, left, name)
    notes += [Note(f"{name}: {remark.text}", remark.warning) for remark in remarks]
    comma = decimal_comma(frame[["demand"]], sheet)
    return Table(frame, name, tuple(notes), comma, sheet.delimiter == ";")


def _corner(sheet: Sheet, is_station: Callable[[str], bool]) -> tuple[int, int] | None:
    """The row of the header, and the column of names. Headings are stations, or name rows too."""
    for top, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        rest = sheet.rows[top + 1 : top + _ROWS_LOOKED_AT]
        body = [other for other in rest if sum(map(bool, other)) > 1]
        if not body or not any(row):
            continue
        left = min(next(at for at, cell in enumerate(other) if cell) for other in body)
        # One label, such as Origin, may stand beside the names.
        labels = {other[left] for other in body} - {""}
        if len(labels) == 1 and end_named(label := labels.pop()) and not is_station(label):
            left += 1
        headings = [cell for cell in row[left + 1 :] if cell and not _is_total(cell)]
        side = {other[left] for other in rest if len(other) > left}
        known = [cell in side or is_station(cell) for cell in headings[:50]]
        # Under a header of stations come figures. More stations would make it a list of pairs.
        first = "".join(body[0][left + 1 : left + 2])
        is_word, is_named = bool(re.search(r"[^\W\d]{2}", first)), bool(first) and is_station(first)
        mostly = 2 * sum(known) > len(known)
        if (mostly and not (is_word and is_named)) or (any(known) and not (is_word or is_named)):
            return top, left
    return None


def _cells(sheet: Sheet, top: int, left: int, source: str) -> tuple[pd.DataFrame, list[Note]]:
    numbers = np.array(sheet.numbers or range(top + 2, len(sheet.rows) + 1))
    width = max(map(len, sheet.rows[top:]))
    limits.check_count(source, width * len(numbers), limits.MAX_TABLE_CELLS, "cells")
    padded = [row + [""] * (width - len(row)) for row in sheet.rows[top:]]
    grid = np.array(padded, dtype=object)[:, left:]
    across, down, cells = grid[0, 1:], grid[1:, 0], grid[1:, 1:]
    filled = ~pd.DataFrame(cells).isin(_NO_DEMAND).to_numpy()
    notes = []
    totals = [
        np.array([_is_total(label) for label in labels], dtype=bool) for labels in (down, across)
    ]
    if totals[0].any() or totals[1].any():
        notes.append(Note("the matrix's totals were skipped."))
    filled &= ~totals[0][:, None] & ~totals[1]
    if any(map(any, sheet.rows[:top])):
        notes.append(Note("text above the header was skipped."))
    notes += units_in_titles([*sheet.rows[:top], sheet.rows[top][: left + 1]])

    row, column = np.nonzero(filled)
    for faulty, cause in (
        (down[row] == "", "a demand has no station at the start of its row. Name one"),
        (across[column] == "", "a demand has no station above it. Name every column"),
        (
            cells[row, column] == UNCALCULATED,
            "a formula has no stored result. Open the workbook in a spreadsheet and save it again",
        ),
    ):
        if faulty.any():
            raise InputError(f"{source}, row {numbers[row[faulty.argmax()]]}: {cause}.")
    for labels, kind in (
        (down[filled.any(axis=1)], "rows"),
        (across[filled.any(axis=0)], "columns"),
    ):
        if twice := [label for label, count in Counter(labels).items() if count > 1]:
            raise InputError(
                f"{source}: two {kind} are called {twice[0]}. Keep one, or add them up."
            )

    ends, sides = [down[row], across[column]], ["origins", "destinations"]
    corner = [end_named(word) for word in re.findall(r"\w+", grid[0, 0])]
    beside = {end_named(row[left - 1]) for row in padded[1:] if left and row[left - 1]}
    if corner == ["to", "from"] or beside == {"to"}:
        ends, sides = ends[::-1], sides[::-1]
    notes.append(Note(f"read as a matrix whose rows are {sides[0]} and columns {sides[1]}."))
    columns = {"from": ends[0], "to": ends[1], "demand": cells[row, column]}
    return pd.DataFrame(columns, index=numbers[row], dtype=object), notes


def _is_total(label: str) -> bool:
    return label.casefold().rstrip(": ") in (*TOTALS, "all", "σ")
