"""Reading a command line. Nothing heavy is imported here."""

from __future__ import annotations

import argparse
import os
import pkgutil
import re
from importlib import import_module
from typing import Any, NoReturn

from fuzzyflow_geo import __version__
from fuzzyflow_geo.cli import commands as command_modules
from fuzzyflow_geo.cli.command import EXAMPLE_ENDS, PROGRAM, Command
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.secrets import guarded_words

_EXIT_CODES = "exit codes: 0 answered, 2 bad input, 3 the demand, plan or target does not fit"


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
    """Read a command line. ``run`` is the command's function, and ``argv`` is the line."""
    argv = guarded_words(argv)
    parser, commands = build_parser(argv[0] if argv else None)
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


def build_parser(
    only: str | None = None,
) -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The whole parser, and each command's own. If ``only`` is a command, just that one's."""
    parser = _Parser(
        prog=PROGRAM,
        description="Rail capacity planning under uncertainty: how much can move between two\n"
        "stations, at what cost, how sure that is, and which lines hold it back.\n"
        f"`{PROGRAM} COMMAND --help` lists a command's options.",
        epilog=_examples(
            "serve",
            "import lines.shp --stations stations.shp -o net.gpkg",
            f"maxflow net.gpkg {EXAMPLE_ENDS} --map report.html",
            "corridors net.gpkg --traffic gtfs.zip --map use.html",
        )
        + f"\n\n{_EXIT_CODES}",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    every = _commands()
    for command in [command for command in every if command.name == only] or every:
        own = commands.add_parser(
            command.name,
            help=command.summary,
            description=command.summary,
            epilog=_examples(*command.examples),
        )
        own.set_defaults(run=command.run)
        command.add_arguments(own)
    return parser, dict(commands.choices)


def _commands() -> list[Command]:
    modules = pkgutil.iter_modules(command_modules.__path__, f"{command_modules.__name__}.")
    found = [command for module in modules for command in import_module(module.name).COMMANDS]
    return sorted(found, key=lambda command: command.name)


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
