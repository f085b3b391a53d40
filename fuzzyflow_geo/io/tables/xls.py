"""Workbooks in Excel's format of 1997 to 2003."""

import io
from pathlib import Path
from typing import Any

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.tables.sheets import Sheet, cell_text, damaged


def read_xls(path: Path) -> list[Sheet]:
    """Return every sheet of an xls file."""
    import xlrd

    content = path.read_bytes()
    try:
        with xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        ) as book:
            sheets, cell_count = [], 0
            for number in range(book.nsheets):
                sheet = book.sheet_by_index(number)
                cell_count += sum(map(sheet.row_len, range(sheet.nrows)))
                limits.check_count(path.name, cell_count, limits.MAX_TABLE_CELLS, "cells")
                sheets.append(_read_sheet(book, sheet))
                book.unload_sheet(number)
            return sheets
    except InputError:
        raise
    except Exception as error:  # xlrd passes on whatever its parsers raise
        # A protected xlsx file is wrapped in the same kind of container as an xls file.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(
                f"{path.name} is protected by a password. Save a copy without one."
            ) from None
        raise damaged(path, error) from None


def _read_sheet(book: Any, sheet: Any) -> Sheet:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return cell_text(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_text(cell.value, (shown and shown.format_str) or "")

    rows = list(sheet.get_rows())
    return Sheet(
        sheet.name,
        [[text(cell) for cell in row] for row in rows],
        hidden=bool(sheet.visibility),
        has_fractions=any(
            cell.ctype == xlrd.XL_CELL_NUMBER and cell.value % 1 for row in rows for cell in row
        ),
        merged=tuple(
            (left, top, end - 1) for top, end, left, _ in sheet.merged_cells if end > top + 1
        ),
    )
