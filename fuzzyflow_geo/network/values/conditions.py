"""Conditions on the lines' columns, which see a value the same however it was typed."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.values.toml_table import TomlTable
from fuzzyflow_geo.phrases import listed

# "track" is left out on purpose: it is usually a track's number, not a count.
_OTHER_NAMES = {
    "tracks": ("num_tracks", "n_tracks", "no_tracks", "track_count", "nb_voies"),
    "maxspeed": ("max_speed", "v_max", "vmax", "speed"),
    "electrified": ("electrification", "electric"),
}
KMH_PER_MPH = 1.609344
_SYNONYMS = {"true": "1", "yes": "1", "y": "1", "false": "0", "no": "0", "n": "0"}
_TRACK_WORDS = {"double": "2", "triple": "3", "quadruple": "4"}
_NOT_ELECTRIFIED = re.compile(r"0$|(no|non|not|none|nein|нет)\b|un-?electr|diesel")
_UNKNOWN = re.compile(r"(unknown|n/?a|<?null>?|\?|-)?")
_NUMBER = re.compile(r"(-?[1-9]\d{0,2}(?:[ ,]\d{3})+(?!\d)|-?\d+)(?:[.,](\d+))?")


@dataclass(frozen=True)
class Condition:
    """A column must hold one of ``choices`` or, if there are none, a number in a range."""

    column: str
    choices: frozenset[str] | None
    least: float = -math.inf
    most: float = math.inf

    def holds(self, lines: Attributes) -> Bools:
        if self.choices is None:
            numbers = lines.numbers(self.column)
            return (numbers >= self.least) & (numbers <= self.most)
        codes, texts = lines.texts(self.column)
        met = [not self.choices.isdisjoint(map(_spelling, text.split(";"))) for text in texts]
        return np.asarray(np.array(met)[codes])


def read_conditions(rule: TomlTable) -> list[Condition]:
    conditions = []
    for column, wanted in rule.mapping("when").items():
        choices = wanted if isinstance(wanted, list) else [wanted]
        if isinstance(wanted, dict):
            span = TomlTable(wanted, f"{rule.label}, {column}", allowed=("min", "max"))
            ends = span.number("min", -math.inf), span.number("max", math.inf)
            conditions.append(Condition(column_key(column), None, *ends))
        elif all(isinstance(choice, str | int | float) for choice in choices):
            conditions.append(Condition(column_key(column), frozenset(map(_spelling, choices))))
        else:
            raise InputError(
                f"{rule.label}: {column} lists {listed(choices)}. Give text or numbers."
            )
    return conditions


class Attributes:
    """The lines' columns as conditions see them. Work is done once for each distinct cell."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame
        self._texts: dict[str, tuple[np.ndarray, list[str]]] = {}

    def find(self, column: str) -> str | None:
        return find_column(self._frame.columns, column, *_OTHER_NAMES.get(column, ()))

    def texts(self, column: str) -> tuple[np.ndarray, list[str]]:
        if column not in self._texts:
            found = self.find(column)
            codes, cells = np.zeros(len(self._frame), dtype=int), [""]
            if found is not None:
                codes, cells = pd.factorize(as_text(self._frame[found]))
            self._texts[column] = codes, [_meaning(column, cell.casefold()) for cell in cells]
        return self._texts[column]

    def numbers(self, column: str) -> Floats:
        codes, texts = self.texts(column)
        return np.asarray(np.array([_leading_number(text) for text in texts])[codes])


def _spelling(value: object) -> str:
    text = str(value).strip().casefold()
    return f"{_leading_number(text):.15g}" if _NUMBER.fullmatch(text) else _SYNONYMS.get(text, text)


def _meaning(column: str, text: str) -> str:
    if column == "tracks" and not _leading_number(text) >= 1:
        return _TRACK_WORDS.get(re.split(r"\W", text)[0], "1")
    if column == "electrified" and not _UNKNOWN.fullmatch(text):
        return "no" if _NOT_ELECTRIFIED.match(_spelling(text)) else f"yes;{text}"
    return text


def _leading_number(text: str) -> float:
    number = _NUMBER.match(text)
    if number is None:
        return math.nan
    value = float(f"{re.sub('[ ,]', '', number[1])}.{number[2] or 0}")
    return value * (KMH_PER_MPH if "mph" in text else 1)
