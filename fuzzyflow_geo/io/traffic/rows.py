"""Reading the cells of a GTFS table, and naming the row of a faulty one."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, run_heads
from fuzzyflow_geo.errors import InputError

_SAMPLE = 1000


@dataclass(frozen=True)
class Rows:
    """Some rows of one file, by their numbers. Each distinct text in a column is handled once."""

    cells: dict[str, np.ndarray]
    numbers: Ints
    source: str

    def keep(self, mask: Bools) -> Rows:
        if mask.all():
            return self
        kept = np.flatnonzero(mask)
        cells = {name: column[kept] for name, column in self.cells.items()}
        return Rows(cells, self.numbers[kept], self.source)

    def without_blanks(self, columns: Sequence[str]) -> Rows:
        """Without the rows in which all these columns are empty."""
        if any(self._is_numeric(name) for name in columns):
            return self
        blank = self.cells[columns[-1]] == ""
        few = self.keep(blank)
        # Old DOS programs end a file with Ctrl-Z.
        blank[blank] = np.all([np.isin(few.text(name), ["", "\x1a"]) for name in columns], axis=0)
        return self.keep(~blank)

    def text(self, column: str) -> np.ndarray:
        codes, texts = self._distinct(column)
        return np.asarray(texts[codes])

    def position(self, column: str, ids: pd.Index) -> Ints:
        """Where each cell stands among some ids, or -1."""
        codes, texts = self._distinct(column)
        return np.asarray(ids.get_indexer(pd.Index(texts, dtype=object))[codes])

    def parsed(self, column: str, parse: Callable[[str], float], wanted: str) -> Floats:
        """``parse`` raises ValueError for a text that is not what is ``wanted``."""
        codes, texts = self._distinct(column)
        values = np.zeros(len(texts))
        for code in range(len(texts) - (codes.min(initial=0) == 0)):
            try:
                values[code] = parse(texts[code])
            except (ValueError, OverflowError):
                row = self.numbers[np.argmax(codes % len(texts) == code)]
                raise InputError(
                    f"{self.source}, row {row}: {column} is {texts[code][:40]!r}, not {wanted}. "
                    "Correct it, or download the feed again."
                ) from None
        return np.asarray(values[codes])

    def matching(self, column: str, pattern: re.Pattern[str]) -> Bools:
        """Where a pattern is found in the cells, in lower case."""
        codes, texts = self._distinct(column)
        # Most trains' names are plain numbers.
        found = [not text.isdigit() and bool(pattern.search(text.lower())) for text in texts]
        return np.asarray(np.array(found)[codes])

    def sequence(self, column: str) -> Floats:
        return self._numbers(column, 2**53, "", "a whole number")

    def degrees(self, column: str, most: int) -> Floats:
        """NaN for a blank."""
        return self._numbers(column, most, "nan", f"degrees from -{most} to {most}")

    def _numbers(self, column: str, most: int, blank: str, wanted: str) -> Floats:
        def parse(text: str) -> float:
            number = float(text.replace(",", ".") or blank)
            if abs(number) > most or (math.isnan(number) and not blank):
                raise ValueError(text)
            return number

        if self._is_numeric(column):
            numbers = self.cells[column].astype(float)
            if (np.abs(numbers) <= most).all():
                return np.asarray(numbers)
        return self.parsed(column, parse, wanted)

    def _is_numeric(self, column: str) -> bool:
        return column in self.cells and self.cells[column].dtype.kind in "if"

    def _distinct(self, column: str) -> tuple[Ints, np.ndarray]:
        """An absent column, or a row that ends early, is blank: the last text."""
        if column not in self.cells or not len(self.numbers):
            return np.full(len(self.numbers), -1), np.array([""], dtype=object)
        codes, distinct = _factorized(self.cells[column])
        cells = distinct.tolist()
        if cells and isinstance(cells[0], bytes):
            # An unknown id may have been cut within a letter.
            cells = b"\0".join(cells).decode(errors="replace").split("\0")
        return codes, np.array([*map(str.strip, map(str, cells)), ""], dtype=object)


def _factorized(cells: np.ndarray) -> tuple[Ints, np.ndarray]:
    """Ids mostly come in runs, and comparing neighbours is faster than hashing each."""
    if run_heads(cells[:_SAMPLE]).mean() > 0.25:
        if cells.dtype.kind == "S":
            return _factorized_bytes(cells)
        return pd.factorize(cells)  # type: ignore[no-any-return]
    heads = np.flatnonzero(run_heads(cells))
    codes, distinct = pd.factorize(cells[heads])
    return codes.repeat(np.diff(heads, append=len(cells))), distinct


def _factorized_bytes(cells: np.ndarray) -> tuple[Ints, np.ndarray]:
    """A time, or a short id, fits in one integer, and those are hashed fastest."""
    if np.strings.str_len(cells).max() > 8:
        return pd.factorize(cells)  # type: ignore[no-any-return]
    codes, distinct = pd.factorize(cells.astype("S8").view(np.uint64))
    return codes, distinct.view("S8")
