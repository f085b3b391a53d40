"""Reading the cells of a GTFS table, and naming the row of a faulty one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.errors import InputError


@dataclass(frozen=True)
class Rows:
    """Some rows of one file, by their numbers. Each distinct text in a column is handled once."""

    frame: pd.DataFrame
    source: str

    def keep(self, mask: Bools) -> Rows:
        return self if mask.all() else replace(self, frame=self.frame[mask])

    def without_blanks(self, columns: Sequence[str]) -> Rows:
        """Without the rows in which all these columns are empty."""
        if any(self._is_numeric(name) for name in columns):
            return self
        blank = np.flatnonzero(self.frame[columns[-1]].to_numpy() == "")
        few = replace(self, frame=self.frame.iloc[blank])
        # Old DOS programs end a file with Ctrl-Z.
        blank = blank[np.all([np.isin(few.text(name), ["", "\x1a"]) for name in columns], axis=0)]
        return self.keep(~mask_of(len(self.frame), blank))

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
        for code in np.flatnonzero(mask_of(len(texts), codes)).tolist():
            try:
                values[code] = parse(texts[code])
            except (ValueError, OverflowError):
                row = self.frame.index[np.argmax(codes % len(texts) == code)]
                raise InputError(
                    f"{self.source}, row {row}: {column} is {texts[code][:40]!r}, not {wanted}. "
                    "Correct it, or download the feed again."
                ) from None
        return np.asarray(values[codes])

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
            numbers = self.frame[column].to_numpy(dtype=float)
            if (np.abs(numbers) <= most).all():
                return np.asarray(numbers)
        return self.parsed(column, parse, wanted)

    def _is_numeric(self, column: str) -> bool:
        return column in self.frame and self.frame[column].dtype.kind in "if"

    def _distinct(self, column: str) -> tuple[Ints, np.ndarray]:
        """An absent column, or a row that ends early, is blank: the last text."""
        if column not in self.frame:
            return np.full(len(self.frame), -1), np.array([""], dtype=object)
        codes, cells = pd.factorize(self.frame[column].to_numpy())
        return codes, np.array([*map(str.strip, map(str, cells.tolist())), ""], dtype=object)
