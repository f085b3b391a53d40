"""Scenarios as they are written: closures, changed capacities and tracks, and new links."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.text.decoding import read_toml
from fuzzyflow_geo.network.values.toml_table import TomlTable

ScenarioSource = str | os.PathLike[str] | Mapping[str, Any]
MOST_CHANGES = 2000
_NAMED = ("station", "corridor", "line", "area")
_KEYS = {
    "close": ("station", "from", "to", "corridor", "line", "area"),
    "capacity": ("station", "from", "to", "corridor", "line", "set", "add", "tracks"),
    "link": ("from", "to", "capacity", "cost", "one_way"),
}


@dataclass(frozen=True)
class Change:
    """One entry. ``target`` is "station", "stretch", "corridor", "line" or "area"."""

    kind: str
    target: str
    entry: TomlTable
    folder: Path

    def places(self) -> list[str]:
        keys = {"station": ["station"], "stretch": ["from", "to"]}.get(self.target, [])
        return [self.entry.text(key).strip() for key in keys]

    def ids(self) -> list[str]:
        """The id of its line, or those of its corridors."""
        if self.target != "corridor":
            return [self.entry.text("line").strip()] if self.target == "line" else []
        given = self.entry.required("corridor")
        ids = list(given) if isinstance(given, list | tuple) else [given]
        if not ids or not all(isinstance(text, str | int) for text in ids):
            raise InputError(
                f"{self.entry.label}: corridor is {given!r}. Give an id in quotes, or a list."
            )
        return [str(text).strip() for text in ids]


@dataclass(frozen=True)
class AppliedChange:
    """A change in words, with the sections and the station that it touches."""

    kind: str
    text: str
    sections: Ints
    station: int | None = None


@dataclass
class Scenario:
    """``applied`` and ``warnings`` are filled when the changes are made to a network."""

    name: str
    changes: list[Change]
    files: list[Path]
    applied: list[AppliedChange] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_scenario(sources: ScenarioSource | list[ScenarioSource]) -> Scenario:
    """Read TOML files, or mappings of the same shape, into one scenario."""
    scenario = Scenario("", [], [])
    for source in sources if isinstance(sources, list) else [sources]:
        if isinstance(source, Mapping):
            document, label, folder = source, "the scenario", Path()
        else:
            document, label, folder = read_toml(source), Path(source).name, Path(source).parent
            scenario.files.append(Path(source))
        top = TomlTable(document, label, allowed=("name", *_KEYS))
        scenario.name = scenario.name or top.text("name", "")
        changes = list(_changes(top, folder))
        if not changes:
            raise InputError(f"{label} changes nothing. Add a [[close]], [[capacity]] or [[link]].")
        scenario.changes += changes
    if len(scenario.changes) > MOST_CHANGES:
        raise InputError(
            f"A scenario takes at most {MOST_CHANGES:,} changes. Use --table for more."
        )
    return scenario


def _changes(top: TomlTable, folder: Path) -> Iterator[Change]:
    for kind, keys in _KEYS.items():
        for entry in top.tables(kind, allowed=keys):
            targets = [key for key in _NAMED if key in entry]
            targets += ["stretch"] if "from" in entry or "to" in entry else []
            if len(targets) != 1:
                choices = [key for key in keys if key in _NAMED]
                raise InputError(
                    f"{entry.label}: give exactly one of: {'; '.join(['from and to', *choices])}."
                )
            if kind == "capacity" and sum(key in entry for key in ("set", "add", "tracks")) != 1:
                raise InputError(f"{entry.label}: give either set or add, or else tracks.")
            if "tracks" in entry and targets[0] not in ("stretch", "corridor"):
                raise InputError(
                    f"{entry.label}: a {targets[0]} has no number of tracks. Name a corridor by "
                    "its id, or the line between two stations."
                )
            yield Change(kind, targets[0], entry, folder)
