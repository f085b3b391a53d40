"""Capacity profiles: rules that assume a capacity from a line's attributes."""

from __future__ import annotations

import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.text import Notation, parse_value
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.settings import Settings
from fuzzyflow_geo.phrases import listed

DEFAULT_UNIT = "trains/day"
# "track" is left out on purpose: it is usually a track's number, not a count.
_OTHER_NAMES = {
    "tracks": ("num_tracks", "n_tracks", "no_tracks", "track_count", "nb_voies"),
    "maxspeed": ("max_speed", "v_max", "vmax", "speed"),
    "electrified": ("electrification", "electric"),
}
_KMH_PER_MPH = 1.609344
_NOT_ELECTRIFIED = {"no", "n", "false", "0", "none"}


@dataclass(frozen=True)
class _Rule:
    """A capacity, or a factor, for the lines that meet some conditions."""

    name: str
    when: dict[str, frozenset[str] | tuple[float, float]]
    value: Floats
    per_track: bool = False

    def matches(self, lines: _Attributes) -> Bools:
        met = np.ones(lines.count, dtype=bool)
        for column, condition in self.when.items():
            if isinstance(condition, tuple):
                met &= (lines.numbers(column) >= condition[0]) & (
                    lines.numbers(column) <= condition[1]
                )
            else:
                codes, texts = lines.texts(column)
                met &= np.array([not condition.isdisjoint(text.split(";")) for text in texts])[
                    codes
                ]
        return met


@dataclass(frozen=True)
class Profile:
    """The first matching rule sets a capacity, and every matching factor multiplies it."""

    source: str
    unit: str
    rules: tuple[_Rule, ...]
    factors: tuple[_Rule, ...]

    @classmethod
    def default(cls) -> Profile:
        return cls.from_toml(tomllib.loads(default_profile_text()), "the default profile")

    @classmethod
    def from_toml(
        cls, document: Mapping[str, Any], source: str, notation: Notation | None = None
    ) -> Profile:
        top = Settings(document, source, allowed=("unit", "rule", "factor"))

        def read(kind: str, key: str, *flags: str) -> tuple[_Rule, ...]:
            return tuple(
                _Rule(
                    entry.text("name", f"{kind} {number}"),
                    _conditions(entry),
                    bounds_of(
                        parse_value(
                            entry.required(key), what=f"{entry.place}: {key}", notation=notation
                        )
                    ),
                    entry.flag("per_track"),
                )
                for number, entry in enumerate(
                    top.tables(kind, allowed=("name", "when", key, *flags)), 1
                )
            )

        rules = read("rule", "capacity", "per_track")
        if not rules:
            raise InputError(f"{source} has no [[rule]]. Start from `fuzzyflow-geo profile`.")
        return cls(source, top.text("unit", DEFAULT_UNIT), rules, read("factor", "factor"))

    def assume(self, frame: pd.DataFrame) -> tuple[Floats, str]:
        """Each line's capacity, NaN where no rule matches, and a count of the rules used."""
        lines = _Attributes(frame)
        capacity = np.full((3, len(frame)), np.nan)
        used = []
        for rule in self.rules:
            met = rule.matches(lines) & np.isnan(capacity[1])
            capacity[:, met] = rule.value * (lines.numbers("tracks")[met] if rule.per_track else 1)
            used.append((rule.name, met.sum()))
        for factor in self.factors:
            met = factor.matches(lines)
            capacity[:, met] *= factor.value
            used.append((factor.name, met.sum()))
        return capacity, "; ".join(f"{name}: {count:,}" for name, count in used if count)

    def absent_columns(self, frame: pd.DataFrame) -> list[str]:
        """The columns that conditions name and the lines lack."""
        named = dict.fromkeys(column for rule in self.rules + self.factors for column in rule.when)
        return [column for column in named if _find(frame, column) is None]


def default_profile_text() -> str:
    return files(__package__).joinpath("default_profile.toml").read_text(encoding="utf-8")


def _find(frame: pd.DataFrame, column: str) -> str | None:
    return find_column(frame.columns, column, *_OTHER_NAMES.get(column, ()))


class _Attributes:
    """The lines' columns as conditions see them. Work is done once for each distinct cell."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame, self.count = frame, len(frame)
        self._texts: dict[str, tuple[np.ndarray, list[str]]] = {}

    def texts(self, column: str) -> tuple[np.ndarray, list[str]]:
        if column not in self._texts:
            found = _find(self._frame, column)
            codes, cells = np.zeros(self.count, dtype=int), [""]
            if found is not None:
                codes, cells = pd.factorize(as_text(self._frame[found]))
            self._texts[column] = codes, [_normal(column, cell.casefold()) for cell in cells]
        return self._texts[column]

    def numbers(self, column: str) -> Floats:
        codes, texts = self.texts(column)
        return np.asarray(np.array([_leading_number(text) for text in texts])[codes])


def _normal(column: str, text: str) -> str:
    if column == "tracks" and not _leading_number(text) >= 1:
        return "2" if text == "double" else "1"
    if column == "electrified" and text:
        return "no" if text in _NOT_ELECTRIFIED else f"yes;{text}"
    return text


def _leading_number(text: str) -> float:
    number = re.match(r"-?\d+([.,]\d+)?", text)
    if number is None:
        return math.nan
    return float(number[0].replace(",", ".")) * (_KMH_PER_MPH if "mph" in text else 1)


def _conditions(rule: Settings) -> dict[str, frozenset[str] | tuple[float, float]]:
    conditions: dict[str, frozenset[str] | tuple[float, float]] = {}
    for column, wanted in rule.mapping("when").items():
        if isinstance(wanted, dict):
            span = Settings(wanted, f"{rule.place}, {column}", allowed=("min", "max"))
            conditions[column_key(column)] = (
                span.number("min", -math.inf),
                span.number("max", math.inf),
            )
            continue
        choices = wanted if isinstance(wanted, list) else [wanted]
        if not all(isinstance(choice, str | int | float) for choice in choices):
            raise InputError(
                f"{rule.place}: {column} lists {listed(choices)}. Give text or numbers."
            )
        conditions[column_key(column)] = frozenset(map(_choice_text, choices))
    return conditions


def _choice_text(choice: str | float) -> str:
    if isinstance(choice, bool):
        return "yes" if choice else "no"
    return choice.strip().casefold() if isinstance(choice, str) else f"{choice:.15g}"
