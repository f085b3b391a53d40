"""Turning --close and its kin into the entries of a scenario file."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, Namespace
from typing import Any

from fuzzyflow_geo.errors import InputError

# The last two dots of a run, so that a name may end in one.
_BETWEEN = re.compile(r"\.\.(?!\.)|->|→")
_AREA_FILE = re.compile(r"\.(shp|gpkg|geojson|json|kml|kmz|fgb|zip|gdb|parquet)$", re.IGNORECASE)


def add_scenario(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "scenario (WHAT is a station, A..B for the line between two, or line:ID; each repeats)"
    )
    for flag, metavar, text in (
        ("--close", "WHAT", "close it; or everything in a file of polygons"),
        ("--set-capacity", "WHAT=X", "give it this capacity"),
        ("--add-capacity", "WHAT=X", "add to its capacity"),
        ("--add-link", "A..B=X[@COST]", "build a two-way line of this capacity"),
        ("--scenario", "FILE", "changes from a TOML file"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=metavar, help=text)


def scenario_of(args: Namespace) -> list[Any] | None:
    """The scenario files, and one mapping for the flags."""
    entries = {
        "close": [_area(text) or _target(text) for text in args.close],
        "capacity": [
            *(_assignment(text, "--set-capacity", "set") for text in args.set_capacity),
            *(_assignment(text, "--add-capacity", "add") for text in args.add_capacity),
        ],
        "link": [_link(text) for text in args.add_link],
    }
    flags = {kind: changes for kind, changes in entries.items() if changes}
    return [*args.scenario, *([flags] if flags else [])] or None


def _area(text: str) -> dict[str, str] | None:
    is_file = _AREA_FILE.search(text) or ("." in text and os.path.isfile(text))  # noqa: PTH113
    return {"area": text} if is_file else None


def _target(text: str) -> dict[str, str]:
    if text.startswith("line:"):
        return {"line": text.removeprefix("line:")}
    ends = _BETWEEN.split(text)
    if len(ends) > 2:
        raise InputError(
            f"{text!r} names more than two stations. Give each stretch as A..B on its own."
        )
    return {"from": ends[0], "to": ends[1]} if len(ends) == 2 else {"station": text}


def _assignment(text: str, flag: str, key: str) -> dict[str, str]:
    what, _, value = text.rpartition("=")
    if not what:
        raise InputError(f"{flag} {text!r} has no value. Write it like Topki..Proektnaya=30.")
    return _target(what) | {key: value}


def _link(text: str) -> dict[str, str]:
    entry = _assignment(text, "--add-link", "capacity")
    if "to" not in entry:
        raise InputError(f"--add-link {text!r} needs two stations. Write it like Topki..Sokur=30.")
    entry["capacity"], priced, cost = entry["capacity"].partition("@")
    return entry | ({"cost": cost} if priced else {})
