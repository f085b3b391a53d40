"""Writing tables as the sheets of an xlsx workbook."""

from __future__ import annotations

import datetime
import io
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.phrases import counted

MOST_ROWS = 1_048_575
MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
# A spreadsheet keeps 15 digits, so a longer id must be text.
_LARGEST_EXACT = 10**15
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A spreadsheet would read _x0041_ as the letter A.
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_NARROWEST, _WIDEST, _ROWS_MEASURED = 8, 50, 1000


def write_workbook(path: Path, tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """Write a sheet for each table, and return what had to be changed. A failure is an OSError."""
    from openpyxl import Workbook

    for name, table in tables.items():
        if len(table) > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
            raise InputError(
                f"{path.name}: {name} has {len(table):,} rows and {len(table.columns):,} columns, "
                f"and a sheet holds {MOST_ROWS:,} and {MOST_COLUMNS:,}. Write a .csv or .gpkg."
            )
    book, packed = Workbook(write_only=True), io.BytesIO()
    try:
        altered = sum(_Sheet(book.create_sheet(name)).fill(table) for name, table in tables.items())
        book.save(packed)
    except Exception as error:
        # Rows go through temporary files. One left open would fail again, aloud, on exit.
        for sheet in book.worksheets:
            for close in (sheet.close, lambda sheet=sheet: sheet._writer.close()):
                with suppress(Exception):
                    close()
        # With lxml installed, a full disk is lxml's error and no OSError.
        if type(error).__name__ == "SerialisationError":
            raise OSError(str(error)) from error
        raise
    path.write_bytes(packed.getvalue())
    if not altered:
        return []
    return [
        f"{path.name}: {counted(altered, 'cell')} had control characters, now shown as \ufffd, or "
        f"over {_LONGEST_TEXT:,} characters, now cut. A .gpkg keeps them as they are."
    ]


class _Sheet:
    def __init__(self, sheet: Any) -> None:
        from openpyxl.cell import WriteOnlyCell

        self._sheet, self._new_cell, self._altered = sheet, WriteOnlyCell, 0

    def fill(self, table: pd.DataFrame) -> int:
        """Write a header that stays in view and the rows, and count the texts that were altered."""
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter

        sheet = self._sheet
        sheet.freeze_panes = "A2"
        for number, (name, cells) in enumerate(table.head(_ROWS_MEASURED).items(), start=1):
            shown = (f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells)
            width = max(_NARROWEST, len(str(name)) + 2, *map(len, shown)) + 2
            sheet.column_dimensions[get_column_letter(number)].width = min(width, _WIDEST)
        if len(table.columns):
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table) + 1}"
        header = [self._text(str(name)) for name in table.columns]
        for cell in header:
            cell.font = Font(name="Calibri", size=11, bold=True)
        sheet.append(header)
        for row in table.astype(object).where(table.notna(), None).to_numpy().tolist():
            sheet.append([self._cell(value) for value in row])
        return self._altered

    def _cell(self, value: Any) -> Any:
        if value is None or value == "":
            return None
        if isinstance(value, float) and math.isfinite(value):
            return float(f"{value:.12g}") if value % 1 else value
        if isinstance(value, int) and abs(value) < _LARGEST_EXACT:
            return value
        if isinstance(value, datetime.datetime) and value.tzinfo is None and value.year >= 1900:
            return value
        return self._text(str(value))

    def _text(self, text: str) -> Any:
        safe = _LOOKS_ESCAPED.sub("_x005F_", text)
        held = _NOT_IN_XML.sub("\ufffd", safe)[:_LONGEST_TEXT]
        self._altered += held != safe
        cell = self._new_cell(self._sheet, held)
        # openpyxl takes "=…" for a formula and "#N/A" for an error.
        cell.data_type = "s"
        if held.lstrip().startswith(("=", "+", "-", "@")):
            # It then stays text even after someone has edited the cell.
            cell.quotePrefix = True
        return cell
