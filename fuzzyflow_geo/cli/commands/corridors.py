"""``corridors``."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import options
from fuzzyflow_geo.cli.command import EXAMPLE_ENDS, Command
from fuzzyflow_geo.cli.loading import load

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.result import Result


def _add_arguments(parser: ArgumentParser) -> None:
    for flag, name, meaning in (
        ("--from", "origin", "keep the corridors on the shortest way from this station or LON,LAT"),
        ("--to", "destination", "to this one"),
    ):
        parser.add_argument(flag, dest=name, action="append", metavar="STATION", help=meaning)
    options.on_network(parser, "[--from A --to B] ")


def _corridors(args: Namespace) -> Result:
    return ff.corridors(load(args), args.origin, args.destination)


COMMANDS = (
    Command(
        "corridors",
        "list and map the corridors: tracks, capacity, and how full each is",
        (
            "corridors net.gpkg --out corridors.xlsx",
            f"corridors net.gpkg {EXAMPLE_ENDS}",
            "corridors net.gpkg --traffic gtfs.zip --map use.html",
        ),
        _add_arguments,
        _corridors,
    ),
)
