"""The cells of a delimited text file, a DataFrame or a workbook, as rows of text."""

import csv
import datetime
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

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


def damaged(path: Path, error: Exception) -> InputError:
    return InputError(
        f"{path.name} is damaged ({error}). Open it in a spreadsheet and save it again."
    )


def cell_text(value: object, number_format: str = "") -> str:
    """A workbook's cell as text, keeping what its format adds to the meaning."""
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return _trim(str(value))
    if "%" in number_format:
        # A sign in quotes, or after a backslash, is only shown and does not scale the number.
        scales = "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)
        return f"{value * (100 if scales else 1):.15g}%"
    if value % 1:
        return f"{value:.15g}"
    # A code typed as 010002 is stored as a number and shown through a format of zeros.
    return str(int(value)).zfill(len(number_format) if set(number_format) == {"0"} else 0)
