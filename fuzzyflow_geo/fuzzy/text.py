"""Fuzzy values as people type them: 45, 45±8, 37..45..53 and (45, 8, 8)."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.triangular import Triangular

DEFAULT_UNIT = "trains/day"
LARGEST_VALUE = 1e12
TRIPLE_READINGS = ("paper", "bounds")
FORMS = "Write it as 45, 45±8, 37..45..53 or (45, 8, 8)."
_LONGEST_TEXT = 200
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '’,.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_BRACKETS = {"(": ")", "[": "]", "<": ">"}

Bounds = tuple[float, float, float]


class _Unreadable(Exception):
    """Why a value cannot be read, worded to follow the value itself."""


@dataclass(frozen=True)
class Notation:
    """What settles text that could be read two ways.

    ``triples`` is "paper" or "bounds". ``decimal_comma`` is what the file shows, if anything.
    If it shows nothing, ``doubtful_point`` makes 1.200 as ambiguous as 1,200 is. ``unit`` is what
    capacities count.
    """

    triples: str | None = None
    decimal_comma: bool | None = None
    doubtful_point: bool = False
    unit: str = DEFAULT_UNIT

    def __post_init__(self) -> None:
        if self.triples not in (None, *TRIPLE_READINGS):
            raise InputError(f"--triples is {self.triples!r}; give paper or bounds.")


def parse_value(value: object, *, what: str, notation: Notation | None = None) -> Triangular:
    """Read one value that may not be negative.

    >>> print(parse_value("37..45..53", what="demand"), parse_value("4,5 +- 1", what="demand"))
    (45, 8, 8) (4.5, 1, 1)
    """
    bounds = parse_column([value], lambda _: what, notation or Notation())
    if np.isnan(bounds).any():
        raise InputError(f"{what} is empty. {FORMS}")
    return value if isinstance(value, Triangular) else Triangular.from_bounds(*bounds[:, 0])


def parse_column(
    values: Sequence[object], locate: Callable[[int], str], notation: Notation
) -> Floats:
    """Read values into rows of low, mode and high, with NaN for blanks.

    The column as a whole decides how its triples are read. ``locate`` words a position.
    """
    bounds = np.full((3, len(values)), np.nan)
    if notation.decimal_comma is None and any(_shows_decimal_comma(value) for value in values):
        notation = replace(notation, decimal_comma=True)
    triples: dict[int, dict[str, Bounds]] = {}
    for position, value in enumerate(values):
        try:
            readings = _readings(value, notation)
        except _Unreadable as cause:
            shown = str(value)[:_LONGEST_TEXT]
            raise InputError(f"{locate(position)} {shown!r} {cause}") from None
        if "plain" in readings:
            bounds[:, position] = readings["plain"]
        elif readings:
            triples[position] = readings
    if triples:
        reading = _agreed_reading(triples, lambda at: f"{locate(at)} {str(values[at])!r}")
        for position, readings in triples.items():
            bounds[:, position] = readings[reading]
    return bounds


def _number(text: str, notation: Notation) -> float:
    """Read one number, with either decimal mark and any grouping of thousands."""
    text, decimal_comma = text.strip(), notation.decimal_comma
    grouped = _GROUPED.fullmatch(text)
    if grouped:
        whole, mark, fraction = grouped.groups()
        may_be_decimal = mark in ".," and fraction is None and whole.count(mark) == 1
        if not may_be_decimal or (mark == "," and decimal_comma is False):
            return float(f"{whole.replace(mark, '')}.{fraction or 0}")
        unsure = decimal_comma is None and notation.doubtful_point
        if unsure or (mark == ",") != bool(decimal_comma):
            raise _Unreadable(
                f"is ambiguous: the {mark!r} in {text} may mark thousands or decimals. "
                f"Write {text.replace(mark, '')}, or {text}0 for a fraction."
            )
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        raise _Unreadable(f"is not a number. {FORMS}")
    return float(text)


def _shows_decimal_comma(value: object) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"\s*\d+,(\d{1,2}|\d{4,})\s*", value))


def _readings(value: object, notation: Notation) -> dict[str, Bounds]:
    """Each way of reading a value that makes sense; none for a blank."""
    if isinstance(value, Triangular):
        return {"plain": _checked((value.low, value.mode, value.high))}
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        return {} if math.isnan(number) else {"plain": _checked((number, number, number))}
    written = "" if value is None else str(value).strip()
    if not written:
        return {}
    # Normalising would turn an exponent or a footnote into one more digit.
    if len(written) > _LONGEST_TEXT or "No" in map(unicodedata.category, written):
        raise _Unreadable(f"is not a number. {FORMS}")
    text = unicodedata.normalize("NFKC", written).replace("−", "-").replace("...", "..")
    if _BRACKETS.get(text[0]) == text[-1]:
        text = text[1:-1].strip()

    def numbers(parts: list[str]) -> list[float]:
        return [_number(part, notation) for part in parts]

    if len(parts := re.split(r"±|\+/?-", text)) == 2:
        center, spread = numbers([parts[0], parts[1].removesuffix("%")])
        spread *= center / 100 if text.endswith("%") else 1
        return {"plain": _checked((center - spread, center, center + spread))}
    if len(parts := text.split("..")) == 3:
        low, mode, high = numbers(parts)
        return {"plain": _checked((low, mode, high))}
    for separator in (";", r",\s+", ",", r"\s+"):
        if len(parts := re.split(separator, text)) == 3:
            if _GROUPED.fullmatch(text) and written[0] not in _BRACKETS:
                return _grouped_or_triple(text, parts, notation)
            return _triple_readings(numbers(parts), notation.triples)
    (number,) = numbers([text])
    return {"plain": _checked((number, number, number))}


def _grouped_or_triple(text: str, parts: list[str], notation: Notation) -> dict[str, Bounds]:
    if not any(part.startswith("0") for part in parts):
        raise _Unreadable(
            f"may be one number or three. Write {''.join(parts)} or ({', '.join(parts)})."
        )
    number = _number(text, notation)
    return {"plain": _checked((number, number, number))}


def _triple_readings(numbers: list[float], triples: str | None) -> dict[str, Bounds]:
    first, second, third = numbers
    candidates = {"paper": (first - second, first, first + third), "bounds": (first, second, third)}
    if triples:
        return {triples: _checked(candidates[triples])}
    readings = {way: ends for way, ends in candidates.items() if 0 <= ends[0] <= ends[1] <= ends[2]}
    if not readings:
        raise _Unreadable(
            "makes sense neither as centre and spreads nor as low, likeliest, high: it is negative "
            f"or out of order either way. {FORMS}"
        )
    return {way: _checked(ends) for way, ends in readings.items()}


def _agreed_reading(triples: dict[int, dict[str, Bounds]], quote: Callable[[int], str]) -> str:
    only = {next(iter(ways)): at for at, ways in reversed(triples.items()) if len(ways) == 1}
    if len(only) == 2:
        raise InputError(
            f"{quote(only['paper'])} can only be centre and spreads, but {quote(only['bounds'])} "
            "can only be low, likeliest, high. Write the whole column one way."
        )
    if only:
        return next(iter(only))
    for position, ways in triples.items():
        if ways["paper"] != ways["bounds"]:
            raise InputError(
                f"{quote(position)} is ambiguous: it may be centre, left and right spread, or "
                "low, likeliest, high. Decide with --triples paper or --triples bounds."
            )
    return "paper"


def _checked(bounds: Bounds) -> Bounds:
    low, mode, high = bounds
    if mode < 0:
        raise _Unreadable("is negative. Give zero or more.")
    if not high <= LARGEST_VALUE:
        raise _Unreadable(f"is above the limit of {LARGEST_VALUE:g}. Use a larger unit.")
    if not low <= mode <= high:
        raise _Unreadable("is out of order or has a negative spread. Keep low ≤ likeliest ≤ high.")
    if low < 0:
        raise _Unreadable("is negative at its low end. Keep the left spread within the centre.")
    return bounds
