"""``closures`` and ``upgrades``."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import options
from fuzzyflow_geo.cli.command import EXAMPLE_ENDS, Command
from fuzzyflow_geo.cli.loading import load
from fuzzyflow_geo.cli.scenario_flags import add_scenario, scenario_of
from fuzzyflow_geo.cli.workers import add_workers, long_run

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.result import Result


def _add_shared(parser: ArgumentParser) -> None:
    options.add_max_detour(parser)
    options.add_by_track(parser)
    add_scenario(parser)
    add_workers(parser)


def _choices(args: Namespace) -> dict[str, Any]:
    return {
        "scenario": scenario_of(args),
        "max_detour": args.max_detour,
        "by_track": bool(args.by_track or args.json or args.out),
    }


def _add_closures(parser: ArgumentParser) -> None:
    options.add_ends(parser)
    parser.add_argument("--demand", metavar="X", help="rank by what is added to this demand's cost")
    _add_shared(parser)
    options.on_network(parser, "--from A --to B ")


def _closures(args: Namespace) -> Result:
    choices = _choices(args)
    with long_run(args) as batch:
        return ff.closures(
            load(args), args.origin, args.destination, demand=args.demand, **choices, **batch
        )


def _add_upgrades(parser: ArgumentParser) -> None:
    options.add_ends(parser)
    parser.add_argument(
        "--add", metavar="X", help="try this much more on each line (default: one more track)"
    )
    parser.add_argument("--target", metavar="X", help="find the cheapest widenings that carry this")
    parser.add_argument(
        "--certainty",
        type=float,
        default=1.0,
        metavar="N",
        help="how sure the target must be: 0 most plausible case, 1 every case (default)",
    )
    parser.add_argument(
        "--price",
        metavar="X",
        help="the lines' column with the price of one more unit (default: length)",
    )
    _add_shared(parser)
    options.on_network(parser, "--from A --to B [--add X] [--target X] ")


def _upgrades(args: Namespace) -> Result:
    choices = _choices(args)
    with long_run(args) as batch:
        return ff.upgrades(
            load(args),
            args.origin,
            args.destination,
            add=args.add,
            target=args.target,
            certainty=args.certainty,
            price=args.price,
            **choices,
            **batch,
        )


COMMANDS = (
    Command(
        "closures",
        "rank corridors and stations by the harm of closing each",
        (f"closures net.gpkg {EXAMPLE_ENDS} --map closures.html",),
        _add_closures,
        _closures,
    ),
    Command(
        "upgrades",
        "find where one more track, or added capacity, helps",
        (
            f"upgrades net.gpkg {EXAMPLE_ENDS} --add 10",
            f"upgrades net.gpkg {EXAMPLE_ENDS} --target 60 --certainty 0.5",
        ),
        _add_upgrades,
        _upgrades,
    ),
)
