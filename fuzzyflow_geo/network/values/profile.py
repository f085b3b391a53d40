"""Capacity profiles: rules on a line's attributes, and figures for rating corridors."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT, Notation, parse_value
from fuzzyflow_geo.network.rating import DEFAULT_PROFILE
from fuzzyflow_geo.network.rating.figures import CorridorFigures
from fuzzyflow_geo.network.values.conditions import Attributes, Condition, read_conditions
from fuzzyflow_geo.network.values.toml_table import TomlTable


@dataclass(frozen=True)
class _Rule:
    """A capacity, or a factor, for the lines that meet some conditions."""

    name: str
    when: list[Condition]
    value: Floats
    per_track: bool

    @classmethod
    def read(cls, entry: TomlTable, key: str, name: str, notation: Notation | None) -> _Rule:
        value = parse_value(entry.required(key), what=f"{entry.label}: {key}", notation=notation)
        return cls(
            entry.text("name", name),
            read_conditions(entry),
            bounds_of(value),
            entry.flag("per_track"),
        )

    def matches(self, lines: Attributes, among: Bools) -> Bools:
        return np.asarray(
            np.all([among, *(condition.holds(lines) for condition in self.when)], axis=0)
        )


@dataclass(frozen=True)
class LineRating:
    """Each line's rule, or -1; that rule's capacity, or NaN; and the product of its factors."""

    rule: Ints
    capacity: Floats
    factor: Floats

    @classmethod
    def of_layers(cls, layers: Sequence[LineRating], count: int) -> LineRating:
        """For ``count`` lines: those of the layers, and then any new links, which meet no rule."""
        new = count - sum(len(layer.rule) for layer in layers)
        parts = [*layers, cls(np.full(new, -1), np.full((3, new), np.nan), np.ones((3, new)))]
        return cls(
            np.concatenate([part.rule for part in parts]),
            np.hstack([part.capacity for part in parts]),
            np.hstack([part.factor for part in parts]),
        )


@dataclass(frozen=True)
class Profile:
    """The first matching rule sets a capacity, and every matching factor multiplies it.

    Lines that match no rule are rated by their corridor, if there are figures for ``corridors``.
    """

    source: str
    unit: str
    rules: tuple[_Rule, ...]
    factors: tuple[_Rule, ...]
    corridors: CorridorFigures | None = None

    @staticmethod
    @cache
    def named(name: str = DEFAULT_PROFILE) -> Profile:
        return Profile.from_toml(tomllib.loads(profile_text(name)), f"the {name} profile")

    @classmethod
    def from_toml(
        cls, document: Mapping[str, Any], source: str, notation: Notation | None = None
    ) -> Profile:
        top = TomlTable(document, source, allowed=("unit", "rule", "factor", "corridor"))

        def read(kind: str, key: str, *flags: str) -> tuple[_Rule, ...]:
            entries = enumerate(top.tables(kind, allowed=("name", "when", key, *flags)), 1)
            return tuple(
                _Rule.read(entry, key, f"{kind} {nth}", notation) for nth, entry in entries
            )

        rules = read("rule", "capacity", "per_track")
        corridors = CorridorFigures.read(top, notation) if "corridor" in top else None
        if not rules and corridors is None:
            raise InputError(f"{source} has no [[rule]]. Start from `fuzzyflow-geo profile`.")
        unit = top.text("unit", DEFAULT_UNIT)
        return cls(source, unit, rules, read("factor", "factor"), corridors)

    def rate(self, frame: pd.DataFrame) -> LineRating:
        lines, count = Attributes(frame), len(frame)
        rating = LineRating(np.full(count, -1), np.full((3, count), np.nan), np.ones((3, count)))
        for number, rule in enumerate(self.rules):
            met = rule.matches(lines, rating.rule < 0)
            rating.rule[met] = number
            tracks = lines.numbers("tracks")[met] if rule.per_track else 1
            rating.capacity[:, met] = rule.value * tracks
        for factor in self.factors:
            rating.factor[:, factor.matches(lines, np.ones(count, dtype=bool))] *= factor.value
        return rating

    def assume(self, frame: pd.DataFrame) -> tuple[Floats, list[tuple[str, int]]]:
        """Each line's capacity by the rules alone, or NaN, and how many lines each rule has."""
        rating, lines = self.rate(frame), Attributes(frame)
        counts = np.bincount(rating.rule + 1, minlength=len(self.rules) + 1)[1:].tolist()
        rated = (rating.rule >= 0) | (self.corridors is not None)
        counts += [int(factor.matches(lines, rated).sum()) for factor in self.factors]
        names = [rule.name for rule in self.rules + self.factors]
        return rating.capacity * rating.factor, list(zip(names, counts, strict=True))


def profile_text(name: str = DEFAULT_PROFILE) -> str:
    """One of our own profiles, as a file that a planner can edit."""
    folder = files("fuzzyflow_geo.network.rating") / "profiles"
    parts = (folder / "shared.toml", folder / f"{name}.toml")
    return "\n".join(part.read_text(encoding="utf-8") for part in parts)
