"""The commands and their arguments. Nothing heavy is imported here."""

from __future__ import annotations

import argparse
import os
import re
from typing import Any, NoReturn

from fuzzyflow_geo import __version__
from fuzzyflow_geo.cli import options
from fuzzyflow_geo.errors import InputError

PROGRAM = "fuzzyflow-geo"
_ENDS = "--from Kemerovo --to Novosibirsk-Glavny"
_EXIT_CODES = "exit codes: 0 answered, 2 bad input, 3 the demand or target does not fit"


class _Once(argparse.Action):
    """Stores a value, and refuses a second one that would silently replace it."""

    def __call__(self, parser: Any, namespace: Any, value: Any, flag: str | None = None) -> None:
        given = vars(namespace).setdefault("given", {})
        if flag and str(given.setdefault(self.dest, value)) != str(value):
            parser.error(f"{flag} is given twice, and takes one value")
        setattr(namespace, self.dest, value)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would stop working when an option is added.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self.register("action", None, _Once)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def parse(argv: list[str]) -> argparse.Namespace:
    """Read a command line. ``handler`` names the function to run, and ``argv`` is the line."""
    parser, commands = build_parser()
    if "_ARGCOMPLETE" in os.environ:
        import argcomplete

        argcomplete.autocomplete(parser)
    if argv and argv[0] in commands:
        # Parsed by the command itself, so that files and options may come in any order.
        args = commands[argv[0]].parse_intermixed_args(_with_negative_values(argv[1:]))
    else:
        args = parser.parse_args(argv or ["--help"])
    args.argv = [PROGRAM, *argv]
    return args


def build_parser() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The whole parser, and each command's own."""
    parser = _Parser(
        prog=PROGRAM,
        description="Rail capacity planning under uncertainty: how much can move between two\n"
        "stations, at what cost, how sure that is, and which lines hold it back.",
        epilog=_examples(
            "demo",
            "import lines.shp --stations stations.shp -o net.gpkg",
            f"maxflow net.gpkg {_ENDS} --map report.html",
        )
        + f"\n\n{_EXIT_CODES}",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, handler: str, summary: str, *examples: str) -> argparse.ArgumentParser:
        own = commands.add_parser(
            name, help=summary, description=summary, epilog=_examples(*examples)
        )
        own.set_defaults(handler=handler)
        return own

    def on_network(own: argparse.ArgumentParser, usage: str, **outputs: Any) -> None:
        own.usage = f"%(prog)s SOURCE {usage}[options]"
        options.add_outputs(own, **outputs)
        options.add_source(own)

    own = command(
        "demo",
        "questions:demo",
        "run the paper's two examples and write the map",
        "demo",
        "demo --trace",
    )
    options.add_solver(own)
    options.add_outputs(own)
    own.set_defaults(map="fuzzyflow-demo.html")

    own = command(
        "import",
        "networks:import_network",
        "build a network, report on its quality and save it",
        "import lines.shp --stations stations.shp -o net.gpkg --map quality.html",
        'import --place "Kemerovo Oblast" -o net.gpkg',
    )
    on_network(own, "[-o FILE] ", out="save the network as this .gpkg")

    own = command(
        "stations",
        "networks:stations",
        "list the stations, or those that match TEXT",
        "stations net.gpkg yurga",
    )
    on_network(own, "[TEXT] ", page=False)

    own = command(
        "maxflow",
        "questions:maxflow",
        "find how much can move, and the bottlenecks",
        f"maxflow net.gpkg {_ENDS} --map report.html",
        f"maxflow net.gpkg {_ENDS} --close Topki..Proektnaya",
    )
    options.add_ends(own)
    options.add_solver(own)
    options.add_scenario(own)
    on_network(own, "--from A --to B ")

    own = command(
        "mincost",
        "questions:mincost",
        "find the least cost of a demand, and how sure it is to fit",
        f"mincost net.gpkg {_ENDS} --demand 45+-8",
    )
    options.add_ends(own)
    own.add_argument("--demand", required=True, metavar="X", help="the flow to move")
    options.add_solver(own)
    options.add_scenario(own)
    on_network(own, "--from A --to B --demand X ")

    own = command(
        "closures",
        "questions:closures",
        "rank stretches and stations by the harm of closing each",
        f"closures net.gpkg {_ENDS} --map closures.html",
    )
    options.add_ends(own)
    own.add_argument("--demand", metavar="X", help="rank by what is added to this demand's cost")
    options.add_workers(own)
    on_network(own, "--from A --to B ")

    own = command(
        "upgrades",
        "questions:upgrades",
        "find where added capacity helps",
        f"upgrades net.gpkg {_ENDS} --add 10",
        f"upgrades net.gpkg {_ENDS} --target 60 --certainty 0.5",
    )
    options.add_ends(own)
    own.add_argument("--add", metavar="X", help="try this much more on each stretch")
    own.add_argument("--target", metavar="X", help="find the cheapest expansions that carry this")
    own.add_argument(
        "--certainty",
        type=float,
        default=1.0,
        metavar="N",
        help="how sure the target must be: 0 most plausible case, 1 every case (default)",
    )
    own.add_argument(
        "--price",
        metavar="X",
        help="the lines' column with the price of one more unit (default: length)",
    )
    options.add_workers(own)
    on_network(own, "--from A --to B (--add X | --target X) ")

    own = command(
        "matrix",
        "questions:matrix",
        "find the maximum flow between many pairs of stations",
        "matrix net.gpkg --between Kemerovo --between Topki --between Sokur",
        "matrix net.gpkg --out matrix.csv --map matrix.html",
    )
    own.add_argument(
        "--between",
        action="append",
        metavar="STATION",
        help="repeats; or one CSV or xlsx with a name column (default: all stations)",
    )
    own.add_argument("--pairs", metavar="FILE", help="a CSV or xlsx with from and to columns")
    options.add_workers(own)
    on_network(own, "")

    own = command(
        "profile",
        "setup:profile",
        "print the default capacity profile, for editing",
        "profile -o profile.toml",
    )
    own.add_argument("-o", "--out", metavar="FILE", help="write it to this file")

    own = command(
        "qgis-plugin",
        "setup:qgis_plugin",
        "build the QGIS plugin, for Install from ZIP",
        "qgis-plugin -o plugin.zip",
    )
    own.add_argument("-o", "--out", required=True, metavar="FILE", help="the zip to write")

    own = command(
        "completion",
        "setup:completion",
        "print the script that sets up tab completion",
        "completion bash",
    )
    own.add_argument("shell", choices=("bash", "zsh", "fish", "powershell"))
    return parser, dict(commands.choices)


def _examples(*lines: str) -> str:
    return "examples:\n" + "\n".join(f"  {PROGRAM} {line}" for line in lines)


def _with_negative_values(argv: list[str]) -> list[str]:
    """Attach a value such as -0.12,51.53 to its option, or argparse takes it for another option."""
    joined: list[str] = []
    for word in argv:
        if joined and re.match(r"-\.?\d", word) and re.fullmatch(r"--[a-z-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
