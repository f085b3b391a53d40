"""``assign``."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import console, options
from fuzzyflow_geo.cli.command import Command
from fuzzyflow_geo.cli.loading import load
from fuzzyflow_geo.cli.scenario_flags import add_scenario, scenario_of
from fuzzyflow_geo.errors import InfeasibleError
from fuzzyflow_geo.phrases import figure


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--demands",
        required=True,
        metavar="FILE",
        help="a table of from, to and demand, or a matrix of origins by destinations",
    )
    options.add_max_detour(
        parser, "give each demand only corridors on routes at most F times as long as its shortest"
    )
    add_scenario(parser)
    options.on_network(parser, "--demands FILE ")


def _assign(args: Namespace) -> None:
    from fuzzyflow_geo.cli.outputs import deliver

    choices = {"max_detour": args.max_detour, "scenario": scenario_of(args)}
    result = ff.assign(load(args), args.demands, progress=console.ProgressLine(), **choices)
    deliver(result, args)
    if not result.fits:
        left = f"{figure(result.left_behind.shown[1])} {result.unit}"
        raise InfeasibleError(f"The plan does not fit: {left} are left behind.")


COMMANDS = (
    Command(
        "assign",
        "find whether many demands fit together, and their cheapest routes",
        (
            "assign net.gpkg --demands demands.csv --map plan.html",
            "assign net.gpkg --demands demands.csv --close Topki..Proektnaya",
        ),
        _add_arguments,
        _assign,
    ),
)
