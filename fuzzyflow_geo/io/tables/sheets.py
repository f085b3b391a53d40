"""The cells of a delimited text file or a workbook, as rows of text."""

import csv
import datetime
import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.io import limits

Rows = list[list[str]]

HEADER_SEARCH_ROWS = 200
# Stands for a formula whose result the workbook does not hold. No real cell has a zero byte.
UNCALCULATED = "\0"
_DELIMITERS = ",;\t|"
_END = "\0end"


@dataclass(frozen=True)
class Sheet:
    """Rows of stripped cells; the first is row 1. A workbook's sheets have no delimiter."""

    name: str
    rows: Rows
    delimiter: str = ""
    hidden: bool = False
    has_fractions: bool = False
    # Cells merged downwards, as (column, first row, last row), counted from 0.
    merged: tuple[tuple[int, int, int], ...] = ()
    # A DataFrame's own numbers for the rows under its header.
    numbers: Sequence[int] | None = None


def frame_sheet(frame: pd.DataFrame, source: str) -> Sheet:
    """A DataFrame's cells. An index with a name is a column, and one of integers numbers rows."""
    limits.check_count(source, len(frame), limits.MAX_TABLE_ROWS, "rows")
    limits.check_count(source, frame.size, limits.MAX_TABLE_CELLS, "cells")
    numbered = pd.api.types.is_integer_dtype(frame.index) and frame.index.is_unique
    numbers = frame.index.tolist() if numbered else range(len(frame))
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = pd.DataFrame(frame).reset_index(named) if named else pd.DataFrame(frame)
    header = [
        " ".join(map(str, name) if isinstance(name, tuple) else [str(name)]) for name in frame
    ]
    columns = [_column_text(cells) for _, cells in frame.items()]
    fractions = (frame.select_dtypes("floating") % 1 > 0).any(axis=None)
    rows = [header, *map(list, zip(*columns, strict=True))]
    return Sheet("", rows, has_fractions=bool(fractions), numbers=numbers)


def _column_text(cells: pd.Series) -> list[str]:
    def text(value: object) -> str:
        if isinstance(value, Triangular):
            return "..".join(text(float(end)) for end in (value.low, value.mode, value.high))
        if isinstance(value, float):
            # A fourth decimal keeps 1.234 from being taken for over a thousand.
            return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.15g}")
        return _trim(str(value))

    return ["" if blank else text(value) for value, blank in zip(cells, cells.isna(), strict=True)]


def split_text(text: str, source: str, score: Callable[[Rows], tuple[int, ...]]) -> Sheet:
    """Split text at the delimiter that it names, or else whose first rows score best."""
    limits.check_count(source, text.count("\n"), limits.MAX_TABLE_ROWS, "rows")
    # A line in WKT is far longer than the default limit of a cell.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_TEXT_BYTES))
    if hint := re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', text, re.IGNORECASE):
        delimiter, text = hint[1], text[hint.end() :]
    else:
        head = text[: 4 * limits.MEGABYTE]
        delimiter = max(
            _DELIMITERS, key=lambda mark: score(list(islice(_rows(head, mark), HEADER_SEARCH_ROWS)))
        )
    limits.check_count(source, text.count(delimiter), limits.MAX_TABLE_CELLS, "cells")
    try:
        return Sheet("", list(_rows(text, delimiter, strict=True)), delimiter)
    except csv.Error:
        pass
    # Loose quotes are harmless within a line, but across lines they swallow rows.
    rows = list(_rows(f"{text}\n{_END}", delimiter))
    for number, row in enumerate(rows, 1):
        if any("\n" in cell or _END in cell for cell in row) and row != [_END]:
            raise InputError(
                f'{source}, row {number}: a quotation mark (") is not closed. '
                "Close or remove it; if the file is cut short, copy it again."
            )
    return Sheet("", rows[:-1], delimiter)


def _rows(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text)
    for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict):
        yield [_trim(cell) for cell in row]


def _trim(cell: str) -> str:
    cell = cell.strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]  # how exports keep a spreadsheet from dropping leading zeros
    return cell if cell.isascii() else cell.strip("\u200b\u200e\u200f\ufeff").strip()


def read_workbook(path: Path) -> list[Sheet]:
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
        raise InputError(
            f"{path.name} is damaged ({error}). Open it in a spreadsheet and save it again."
        ) from None


def _read_sheet(formulas: Any, results: Any, source: str) -> Sheet:
    rows: Rows = []
    cell_count = 0
    has_fractions = False
    for cells in _cell_rows(formulas, results):
        cell_count += len(cells)
        limits.check_count(source, cell_count, limits.MAX_TABLE_CELLS, "cells")
        limits.check_count(source, len(rows), limits.MAX_TABLE_ROWS, "rows")
        rows.append([_cell_text(cell) for cell in cells])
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


def _cell_text(cell: Any) -> str:
    value = cell.value
    if cell.data_type == "f":
        return UNCALCULATED
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return _trim(str(value))
    if value % 1:
        return f"{value:.15g}"
    # A code typed as 010002 is stored as a number and shown through a format of zeros.
    shown = cell.number_format or ""
    return str(int(value)).zfill(len(shown) if set(shown) == {"0"} else 0)
