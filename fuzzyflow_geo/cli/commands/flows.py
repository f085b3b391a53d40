"""``maxflow``, ``mincost``, and ``demo``, which runs both on the built-in example."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import console, options
from fuzzyflow_geo.cli.command import EXAMPLE_ENDS, Command
from fuzzyflow_geo.cli.loading import load
from fuzzyflow_geo.cli.scenario_flags import add_scenario, scenario_of


def _add_solver(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--solver",
        choices=("fast", "paper"),
        default="fast",
        help="paper: the step-by-step algorithms of Bozhenyuk et al. (default: fast)",
    )
    parser.add_argument(
        "--trace", action="store_true", help="use --solver paper, and print each step"
    )


def _solver(args: Namespace) -> str:
    return "paper" if args.trace else str(args.solver)


def _add_question(parser: ArgumentParser, usage: str = "") -> None:
    options.add_ends(parser)
    _add_solver(parser)
    parser.add_argument(
        "--reversals",
        choices=("anywhere", "stations", "none"),
        default="anywhere",
        help="where trains may change direction (default: anywhere)",
    )
    options.add_max_detour(parser)
    options.add_by_track(parser)
    add_scenario(parser)
    options.on_network(parser, f"--from A --to B {usage}")


def _choices(args: Namespace) -> dict[str, Any]:
    return {
        "scenario": scenario_of(args),
        "solver": _solver(args),
        "reversals": args.reversals,
        "max_detour": args.max_detour,
    }


def _maxflow(args: Namespace) -> ff.FlowResult:
    choices = _choices(args)
    return ff.max_flow(load(args), args.origin, args.destination, **choices)


def _add_mincost(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--demand", required=True, metavar="X", help="trains to move, such as 45 or 45+-8"
    )
    _add_question(parser, "--demand X ")


def _mincost(args: Namespace) -> ff.FlowResult:
    choices = _choices(args)
    return ff.min_cost_flow(
        load(args), args.origin, args.destination, demand=args.demand, **choices
    )


def _add_demo(parser: ArgumentParser) -> None:
    _add_solver(parser)
    options.add_outputs(parser)
    parser.set_defaults(map="fuzzyflow-demo.html")


def _demo(args: Namespace) -> None:
    from fuzzyflow_geo.cli import outputs
    from fuzzyflow_geo.io import kuzbass
    from fuzzyflow_geo.report.json_form import SCHEMA
    from fuzzyflow_geo.report.telling import as_json, as_text

    outputs.check_outputs(args)
    question = kuzbass.network(), kuzbass.ORIGIN, kuzbass.DESTINATION
    flow = ff.max_flow(*question, solver=_solver(args))
    cost = ff.min_cost_flow(*question, demand=kuzbass.DEMAND, solver=_solver(args))
    outputs.write_files(flow, args)
    detail = outputs.detail_of(args)
    if args.json:
        both = {result.command: as_json(result, detail) for result in (flow, cost)}
        console.show_json({"schema": SCHEMA, "problem": "demo", **both})
    else:
        console.show("\n\n".join(as_text(result, detail) for result in (flow, cost)))


COMMANDS = (
    Command(
        "demo",
        "answer two questions on the built-in sample, and write the map",
        ("demo", "demo --trace"),
        _add_demo,
        _demo,
    ),
    Command(
        "maxflow",
        "find how much can move, and the bottlenecks",
        (
            f"maxflow net.gpkg {EXAMPLE_ENDS} --map report.html",
            f"maxflow net.gpkg {EXAMPLE_ENDS} --close Topki..Proektnaya",
        ),
        _add_question,
        _maxflow,
    ),
    Command(
        "mincost",
        "find the least cost of a demand, and how sure it is to fit",
        (f"mincost net.gpkg {EXAMPLE_ENDS} --demand 45+-8",),
        _add_mincost,
        _mincost,
    ),
)
