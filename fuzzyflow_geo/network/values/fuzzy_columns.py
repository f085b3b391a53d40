"""Reading fuzzy values from a table's columns."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.text import (
    DEFAULT_UNIT,
    LARGEST_VALUE,
    Notation,
    parse_column,
    parse_value,
)
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import column_key, find_column, without_unit
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.phrases import listed

FuzzyInput = Triangular | float | str
_SHORT_NAMES = {"capacity": "cap", "throughput": "thr"}
_A_RATE = re.compile(r"/|\b(per|a|tph|tpd|hourly|daily|yearly|tonnes|tons)\b", re.IGNORECASE)
_BY_LENGTH = re.compile(r"(/|\bper\b).*\b(km|kilomet|m\b|mi\b|mile)", re.IGNORECASE)


@dataclass(frozen=True)
class FuzzyColumn:
    """Rows of low, mode and high with NaN for blanks, and the columns that they came from."""

    bounds: Floats
    columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class ValueTable:
    """A table, with what is needed to read its values and to name a faulty one."""

    frame: pd.DataFrame
    source: str
    locate: Callable[[int], str]
    notation: Notation
    notes: tuple[Note, ...] = ()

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
        short = find_column(self.frame.columns, _SHORT_NAMES.get(quantity, quantity))
        strays = [
            self._companion(quantity, quantity, end) for end in ("left", "right", "min", "max")
        ]
        if any(strays):
            if short:
                return self._with_spreads(short, quantity)
            raise InputError(
                f"{self.source} has {listed(filter(None, strays))} but no {quantity} column for "
                f"the most plausible value. Add one, or name it with --{quantity}."
            )
        return FuzzyColumn(np.full((3, len(self.frame)), np.nan))

    def _companion(self, column: str, quantity: str, end: str) -> str | None:
        stems = [column]
        short = _SHORT_NAMES.get(quantity, quantity)
        if column_key(column) in (quantity, short):
            stems += [short, quantity]
        others = [name for name in self.frame.columns if name != column]
        return find_column(others, *(f"{stem}_{end}" for stem in stems))

    def _with_spreads(self, column: str, quantity: str) -> FuzzyColumn:
        self._check_unit(column, quantity)
        bounds = self._parse(column)
        left, right, least, most = (
            self._companion(column, quantity, end) for end in ("left", "right", "min", "max")
        )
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
        used = tuple(filter(None, (column, left, right, least, most)))
        return FuzzyColumn(readings[0] if readings else bounds, used)

    def _check_unit(self, column: str, quantity: str) -> None:
        """Refuse a heading such as "Capacity (trains/hour)" that states another unit than ours."""
        remark = column.removeprefix(without_unit(column)).strip("()[] ")
        if quantity in _SHORT_NAMES:
            unit = self.notation.unit
            if _A_RATE.search(remark) and _unit_key(remark) != _unit_key(unit):
                raise InputError(
                    f"{self.source}: {column!r} is not in {unit}. Convert and rename it, or, if "
                    f'all capacities are in that unit, give --unit "{remark}".'
                )
        elif _BY_LENGTH.search(remark):
            raise InputError(
                f"{self.source}: {column!r} is by distance, but a {quantity} is for the whole "
                "line. Multiply it by each line's length, and rename it."
            )

    def _widen(
        self, bounds: Floats, column: str, pair: tuple[str | None, str | None], spreads: bool
    ) -> Floats:
        lower, upper = pair
        if lower is None or upper is None or lower == upper:
            raise InputError(
                f"{self.source} has {lower or upper} but not its partner for the other side of "
                f"{column}. Add that column, or remove this one."
            )
        below, above = self._parse(lower), self._parse(upper)
        mode = bounds[1]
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

    def _parse(self, column: str) -> Floats:
        cells = self.frame[column]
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


def _unit_key(unit: str) -> str:
    text = re.sub(r"\s*/\s*|\s+(per|a)\s+", "/", unit.casefold())
    return {"tpd": DEFAULT_UNIT, "/day": DEFAULT_UNIT, "per day": DEFAULT_UNIT}.get(text, text)
