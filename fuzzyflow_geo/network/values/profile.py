"""Capacity profiles: rules that assume a capacity from a line's attributes."""

from __future__ import annotations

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
from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT, Notation, parse_value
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
        top = TomlTable(document, source, allowed=("unit", "rule", "factor"))

        def read(kind: str, key: str, *flags: str) -> tuple[_Rule, ...]:
            entries = enumerate(top.tables(kind, allowed=("name", "when", key, *flags)), 1)
            return tuple(
                _Rule.read(entry, key, f"{kind} {nth}", notation) for nth, entry in entries
            )

        rules = read("rule", "capacity", "per_track")
        if not rules:
            raise InputError(f"{source} has no [[rule]]. Start from `fuzzyflow-geo profile`.")
        return cls(source, top.text("unit", DEFAULT_UNIT), rules, read("factor", "factor"))

    def assume(self, frame: pd.DataFrame) -> tuple[Floats, list[tuple[str, int]]]:
        """Each line's capacity, NaN where no rule matches, and how many lines each rule has."""
        lines = Attributes(frame)
        capacity = np.full((3, len(frame)), np.nan)
        used = []
        for rule in self.rules:
            met = rule.matches(lines, np.isnan(capacity[1]))
            capacity[:, met] = rule.value * (lines.numbers("tracks")[met] if rule.per_track else 1)
            used.append((rule.name, int(met.sum())))
        for factor in self.factors:
            met = factor.matches(lines, ~np.isnan(capacity[1]))
            capacity[:, met] *= factor.value
            used.append((factor.name, int(met.sum())))
        return capacity, used


def default_profile_text() -> str:
    return files(__package__).joinpath("default_profile.toml").read_text(encoding="utf-8")
