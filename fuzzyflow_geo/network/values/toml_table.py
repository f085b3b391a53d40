"""One table of a TOML file, read strictly so that a misspelt key is never ignored."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from fuzzyflow_geo.errors import InputError


class TomlTable:
    """``label`` names the table in messages. Keys may be in any letter case."""

    def __init__(self, table: Mapping[str, Any], label: str, *, allowed: Sequence[str]) -> None:
        self.label = label
        self._table = {key.casefold(): value for key, value in table.items()}
        for key in table:
            if key.casefold() not in allowed:
                raise InputError(f"{label}: {key!r} is not known here. Use {', '.join(allowed)}.")
        if len(self._table) < len(table):
            raise InputError(f"{label}: a key stands twice, in different letter case. Keep one.")

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def required(self, key: str) -> Any:
        if key not in self._table:
            raise InputError(f"{self.label}: {key} is missing. Add it.")
        return self._table[key]

    def text(self, key: str, default: str | None = None) -> str:
        """Text, which is required if there is no default. A bare code counts as text."""
        value = self.required(key) if default is None else self._table.get(key, default)
        return str(self._checked(key, value, str | int, "text in quotes"))

    def number(self, key: str, default: float) -> float:
        return float(self._checked(key, self._table.get(key, default), int | float, "a number"))

    def flag(self, key: str) -> bool:
        return bool(self._checked(key, self._table.get(key, False), bool, "true or false"))

    def mapping(self, key: str) -> dict[str, Any]:
        return dict(self._checked(key, self._table.get(key, {}), dict, "{ column = value }"))

    def table(self, key: str, *, allowed: Sequence[str]) -> TomlTable:
        entry = self._checked(key, self.required(key), dict, f"one table headed [{key}]")
        return TomlTable(entry, f"{self.label}, [{key}]", allowed=allowed)

    def tables(self, key: str, *, allowed: Sequence[str]) -> list[TomlTable]:
        entries = self._table.get(key, [])
        entries = entries if isinstance(entries, list) else [entries]
        return [
            TomlTable(
                self._checked(key, entry, dict, f"a table headed [[{key}]]"),
                f"{self.label}, {key} {number}",
                allowed=allowed,
            )
            for number, entry in enumerate(entries, 1)
        ]

    def _checked(self, key: str, value: Any, kind: Any, wanted: str) -> Any:
        if not isinstance(value, kind):
            raise InputError(f"{self.label}: {key} is {value!r}. Give {wanted}.")
        return value
