"""--close and its kin."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

from fuzzyflow_geo.analysis.scenarios.texts import scenario_sources


def add_scenario(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "scenario (WHAT is a station, A..B for the line between two, c:ID or line:ID; each repeats)"
    )
    for flag, metavar, text in (
        ("--close", "WHAT", "close it; or everything in a file of polygons"),
        ("--set-capacity", "WHAT=X", "give it this capacity"),
        ("--add-capacity", "WHAT=X", "add to its capacity"),
        ("--set-tracks", "WHAT=N", "give its corridors this many tracks"),
        ("--add-link", "A..B=X[@COST]", "build a two-way line of this capacity"),
        ("--scenario", "FILE", "changes from a TOML file"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=metavar, help=text)


def scenario_of(args: Namespace) -> list[Any] | None:
    """The scenario files, and one mapping for the flags."""
    changes = args.close, args.set_capacity, args.add_capacity, args.add_link, args.set_tracks
    return scenario_sources(args.scenario, *changes) or None
