"""Excel workbooks."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.tables.sheets import UNCALCULATED, Rows, Sheet, cell_text, damaged


def read_xlsx(path: Path) -> list[Sheet]:
    """Return every sheet of an xlsx file."""
    members = limits.check_archive(path, max_bytes=2 * limits.MAX_TEXT_BYTES)
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", member.filename) for member in members):
        raise InputError(f"{path.name} is not an .xlsx workbook. Save the table as .xlsx or CSV.")
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(), path.open("rb") as one, path.open("rb") as other:
            warnings.simplefilter("ignore")
            with (
                closing(load_workbook(one, read_only=True, keep_links=False)) as formulas,
                closing(load_workbook(other, read_only=True, data_only=True)) as results,
            ):
                pairs = zip(formulas.worksheets, results.worksheets, strict=True)
                return [_read_sheet(*pair, path.name) for pair in pairs]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise damaged(path, error) from None


def _read_sheet(formulas: Any, results: Any, source: str) -> Sheet:
    rows: Rows = []
    cell_count = 0
    has_fractions = False
    for cells in _cell_rows(formulas, results):
        cell_count += len(cells)
        limits.check_count(source, cell_count, limits.MAX_TABLE_CELLS, "cells")
        limits.check_count(source, len(rows), limits.MAX_TABLE_ROWS, "rows")
        rows.append([_text(cell) for cell in cells])
        has_fractions |= any(isinstance(cell.value, float) and cell.value % 1 for cell in cells)
    hidden = formulas.sheet_state != "visible"
    return Sheet(
        formulas.title, rows, hidden=hidden, has_fractions=has_fractions, merged=_merged(formulas)
    )


def _merged(sheet: Any) -> tuple[tuple[int, int, int], ...]:
    from openpyxl.utils import range_boundaries

    # openpyxl's streaming mode has no public way to these.
    with sheet._get_source() as stream:
        found = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', stream.read())
    ranges = [range_boundaries(cells.decode()) for cells in found]
    return tuple((left - 1, top - 1, end - 1) for left, top, _, end in ranges if end > top)


def _cell_rows(formulas: Any, results: Any) -> Iterator[list[Any]]:
    """Yield rows with each formula replaced by its stored result, where there is one."""
    # The size that a sheet states is often wrong, and would hide rows.
    formulas.reset_dimensions()
    results.reset_dimensions()
    stored = enumerate(results.iter_rows())
    for number, cells in enumerate(formulas.iter_rows()):
        row = list(cells)
        if any(cell.data_type == "f" for cell in row):
            values = next(found for position, found in stored if position == number)
            row = [
                cell if value.value is None and value.data_type != "str" else value
                for cell, value in zip(row, values, strict=True)
            ]
        yield row


def _text(cell: Any) -> str:
    return (
        UNCALCULATED if cell.data_type == "f" else cell_text(cell.value, cell.number_format or "")
    )
