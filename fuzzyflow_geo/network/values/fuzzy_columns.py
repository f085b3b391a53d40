"""Reading fuzzy values from a table's columns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.text import (
    LARGEST_VALUE,
    Notation,
    parse_column,
    parse_value,
)
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import as_text, find_column
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.values.headings import SHORT_NAMES, Heading
from fuzzyflow_geo.network.values.range_columns import Pair, range_columns, usual_ranges
from fuzzyflow_geo.network.values.units import COUNTED, Unit, unit_doubt, unit_fault
from fuzzyflow_geo.phrases import listed

FuzzyInput = Triangular | float | str
_UNIT_COLUMNS = ("unit", "units", "einheit", "unité", "unidad", "jednostka", "per", "period")


@dataclass(frozen=True)
class FuzzyColumn:
    """Rows of low, mode and high with NaN for blanks, and the columns that they came from.

    ``warnings`` are worded to follow the source's name.
    """

    bounds: Floats
    columns: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ValueTable:
    """A table, with what is needed to read its values and to name a faulty one."""

    frame: pd.DataFrame
    source: str
    locate: Callable[[int], str]
    notation: Notation
    notes: tuple[Note, ...] = ()
    # Its ids have proved not to be the lines'.
    by_stations: bool = False

    def read(self, quantity: str, choice: FuzzyInput | None = None) -> FuzzyColumn:
        """Read a quantity from its usual columns, or as a choice says: a column or one value."""
        name = quantity if choice is None else choice
        column = find_column(self.frame.columns, name) if isinstance(name, str) else None
        if column is not None:
            return self._with_spreads(column, quantity)
        if choice is None:
            return self._absent(quantity)
        if isinstance(choice, str) and choice.strip()[:1].isalpha():
            raise InputError(
                f"{self.source} has no column {choice!r} for --{quantity}. Give one value for all, "
                f"such as 45±8, or one of: {self.column_names()}."
            )
        value = parse_value(choice, what=f"--{quantity}", notation=self.notation)
        return FuzzyColumn(np.repeat(bounds_of(value), len(self.frame), axis=1))

    def column_names(self) -> str:
        return listed((name for name in self.frame.columns if name != "geometry"), most=40)

    def _absent(self, quantity: str) -> FuzzyColumn:
        short = find_column(self.frame.columns, SHORT_NAMES.get(quantity, quantity))
        spreads, ends = usual_ranges(self.frame.columns, quantity, quantity)
        strays = spreads + ends
        if any(strays):
            if short:
                return self._with_spreads(short, quantity)
            raise InputError(
                f"{self.source} has {listed(filter(None, strays))} but no {quantity} column for "
                f"the most plausible value. Add one, or name it with --{quantity}."
            )
        return FuzzyColumn(np.full((3, len(self.frame)), np.nan))

    def _with_spreads(self, column: str, quantity: str) -> FuzzyColumn:
        (left, right), (least, most) = range_columns(self.frame.columns, column, quantity)
        used = tuple(filter(None, (column, left, right, least, most)))
        for name in used:
            is_share = name in (left, right) and Heading.of(name).in_percent
            if not is_share and (fault := unit_fault(name, quantity, self.notation.unit)):
                raise InputError(f"{self.source}: {name!r} {fault}")
        bounds = self._parse(column)
        readings = [
            self._widen(bounds, column, pair, spreads)
            for pair, spreads in (((left, right), True), ((least, most), False))
            if any(pair)
        ]
        if len(readings) == 2:
            self._refuse(
                ~np.isclose(readings[0], readings[1], equal_nan=True).all(axis=0),
                f"{left} and {right} disagree with {least} and {most}. Keep one pair of columns.",
            )
        return FuzzyColumn(
            readings[0] if readings else bounds, used, self._doubts(column, quantity)
        )

    def _doubts(self, column: str, quantity: str) -> tuple[str, ...]:
        """Warn of a heading, or a column of units, that may mean another unit than ours."""
        unit, short = self.notation.unit, SHORT_NAMES.get(quantity, quantity)
        if doubt := unit_doubt(column, quantity, unit):
            return (f"{column!r} {doubt}. If it is not, convert it.",)
        own = [f"{stem}_{word}" for stem in (column, quantity, short) for word in ("unit", "units")]
        others = self.frame.columns.drop(column, errors="ignore")
        units = find_column(others, *own, *_UNIT_COLUMNS)
        for text in as_text(self.frame[units]).unique()[:100] if units else ():
            if (
                not Unit.of(text).fits(Unit.of(unit))
                if quantity in COUNTED
                else unit_fault(text, quantity, unit)
            ):
                taken = f"in {unit}" if quantity in COUNTED else "for the whole line"
                return (f"{units} says {text!r}, but {column} is taken to be {taken}. Convert it.",)
        return ()

    def _widen(self, bounds: Floats, column: str, pair: Pair, spreads: bool) -> Floats:
        lower, upper = pair
        if lower is None or upper is None or lower == upper:
            raise InputError(
                f"{self.source} has {lower or upper} but not its partner for the other side of "
                f"{column}. Add that column, or remove this one."
            )
        mode = bounds[1]
        below, above = (
            self._spread(name, mode) if spreads else self._parse(name) for name in (lower, upper)
        )
        stated = ~np.isnan(below[1])
        self._refuse(
            stated == np.isnan(above[1]), f"only one of {lower} and {upper} is filled. Fill both."
        )
        self._refuse(stated & np.isnan(mode), f"{lower} is filled but {column} is not. Fill it.")
        self._refuse(
            stated & ((bounds[0] < bounds[2]) | (below[0] < below[2]) | (above[0] < above[2])),
            f"{column}, {lower} and {upper} state a range twice. Give plain numbers.",
        )
        low, high = (mode - below[1], mode + above[1]) if spreads else (below[1], above[1])
        self._refuse(
            low < 0, f"{lower} is more than {column}, so the low end is negative. Lower it."
        )
        self._refuse(
            (low > mode) | (high < mode),
            f"{column} is not between {lower} and {upper}. Correct it.",
        )
        return np.where(stated, np.array([low, mode, high]), bounds)

    def _spread(self, column: str, mode: Floats) -> Floats:
        """A cell such as 10%, or any cell under a heading with %, is that share of the mode."""
        cells = self.frame[column]
        marked = np.zeros(len(cells), dtype=bool)
        if not pd.api.types.is_numeric_dtype(cells):
            cells = as_text(cells)
            marked = cells.str.fullmatch(r"[^%]+%").to_numpy(dtype=bool)
            cells = cells.mask(marked, cells.str[:-1])
        spread = self._parse(column, cells)
        if Heading.of(column).in_percent:
            plain = spread[1, ~marked & (spread[1] > 0)]
            if len(plain) and (plain < 1).all():
                raise InputError(
                    f"{self.source}: {plain[0]:g} in {column!r} may be {plain[0]:g}% or "
                    f"{100 * plain[0]:g}%. Write the % sign in each cell."
                )
            marked = np.ones(len(cells), dtype=bool)
        return np.where(marked, spread * np.nan_to_num(mode) / 100, spread)

    def _parse(self, column: str, cells: pd.Series | None = None) -> Floats:
        cells = self.frame[column] if cells is None else cells
        if pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_bool_dtype(cells):
            numbers = cells.to_numpy(dtype=float, na_value=np.nan)
            if not ((numbers < 0) | (numbers > LARGEST_VALUE)).any():
                return np.array([numbers] * 3)
        try:
            codes, distinct = pd.factorize(cells)
        except TypeError:
            codes, distinct = pd.factorize(cells.map(str, na_action="ignore"))
        parsed = parse_column(
            [*distinct.tolist(), None],
            lambda at: f"{self.locate(int(np.argmax(codes == at)))}: {column}",
            self.notation,
        )
        return parsed[:, codes]

    def _refuse(self, faulty: Bools | np.bool_, cause: str) -> None:
        if faulty.any():
            raise InputError(f"{self.locate(int(np.argmax(faulty)))}: {cause}")
