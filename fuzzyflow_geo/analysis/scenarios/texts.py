"""Changes written in short, such as "A..B=30", as the entries of a scenario file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

from fuzzyflow_geo.errors import InputError

Texts = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None
# The last two dots of a run, so that a name may end in one.
_BETWEEN = re.compile(r"\.\.(?!\.)|->|→")
_NEXT_ID = re.compile(r"\s*,\s*(?=c:)", re.IGNORECASE)
_AREA_FILE = re.compile(r"\.(shp|gpkg|geojson|json|kml|kmz|fgb|zip|gdb|parquet)$", re.IGNORECASE)


def scenario_sources(
    scenario: Any,
    close: Texts,
    set_capacity: Texts,
    add_capacity: Texts,
    add_link: Texts,
    set_tracks: Texts = None,
) -> list[Any]:
    """The scenarios given whole, and one mapping for the changes written in short."""
    entries = {
        "close": [_area(text) or _target(text) for text in _texts(close, "--close")],
        "capacity": [
            _assignment(text, flag, key)
            for given, flag, key in (
                # Tracks come first, so that a capacity given beside them holds.
                (set_tracks, "--set-tracks", "tracks"),
                (set_capacity, "--set-capacity", "set"),
                (add_capacity, "--add-capacity", "add"),
            )
            for text in _texts(given, flag)
        ],
        "link": [_link(text) for text in _texts(add_link, "--add-link")],
    }
    short = {kind: changes for kind, changes in entries.items() if changes}
    whole = list(scenario) if isinstance(scenario, list | tuple) else [scenario] * bool(scenario)
    return whole + [short] * bool(short)


def is_corridor_id(text: str) -> bool:
    return text.startswith(("c:", "C:"))


def _texts(given: Any, flag: str) -> list[str]:
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    items = list(given) if several else [given]
    for item in items:
        if not isinstance(item, str | os.PathLike):
            raise InputError(
                f"{flag} takes text as the command does, or a list of texts, and {item!r} is a "
                f"{type(item).__name__}. Write a line as A..B, and a value after an equals sign."
            )
    return [os.fspath(item) for item in items]


def _area(text: str) -> dict[str, str] | None:
    is_file = _AREA_FILE.search(text) or ("." in text and os.path.isfile(text))  # noqa: PTH113
    return {"area": text} if is_file else None


def _target(text: str) -> dict[str, Any]:
    if is_corridor_id(text):
        ids = _NEXT_ID.split(text)
        return {"corridor": ids if len(ids) > 1 else text}
    if text.startswith("line:"):
        return {"line": text.removeprefix("line:")}
    ends = _BETWEEN.split(text)
    if len(ends) > 2:
        raise InputError(
            f"{text!r} names more than two stations. Give each line as A..B on its own."
        )
    return {"from": ends[0], "to": ends[1]} if len(ends) == 2 else {"station": text}


def _assignment(text: str, flag: str, key: str) -> dict[str, Any]:
    what, _, value = text.rpartition("=")
    if not what:
        example = f"Topki..Proektnaya={2 if key == 'tracks' else 30}"
        raise InputError(f"{flag} {text!r} has no value. Write it like {example}.")
    return _target(what) | {key: value}


def _link(text: str) -> dict[str, str]:
    entry = _assignment(text, "--add-link", "capacity")
    if "to" not in entry:
        raise InputError(f"--add-link {text!r} needs two stations. Write it like Topki..Sokur=30.")
    entry["capacity"], priced, cost = entry["capacity"].partition("@")
    return entry | ({"cost": cost} if priced else {})
