"""``matrix``."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import options
from fuzzyflow_geo.cli.command import Command
from fuzzyflow_geo.cli.loading import load
from fuzzyflow_geo.cli.workers import add_workers, long_run

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.result import Result


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--between",
        action="append",
        metavar="STATION",
        help="repeats; or one CSV or xlsx with a name column (default: all stations)",
    )
    parser.add_argument("--pairs", metavar="FILE", help="a CSV or xlsx with from and to columns")
    options.add_max_detour(parser)
    add_workers(parser)
    options.on_network(parser, "")


def _matrix(args: Namespace) -> Result:
    from fuzzyflow_geo.paths import TABLE_SUFFIXES

    between = args.between
    if between and len(between) == 1 and between[0].lower().endswith(TABLE_SUFFIXES):
        (between,) = between
    with long_run(args) as batch:
        return ff.matrix(
            load(args), between=between, pairs=args.pairs, max_detour=args.max_detour, **batch
        )


COMMANDS = (
    Command(
        "matrix",
        "find the maximum flow between many pairs of stations",
        (
            "matrix net.gpkg --between Kemerovo --between Topki --between Sokur",
            "matrix net.gpkg --out matrix.csv --map matrix.html",
        ),
        _add_arguments,
        _matrix,
    ),
)
