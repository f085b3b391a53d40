"""What a command declares. Each module of ``cli.commands`` lists its own in ``COMMANDS``."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.result import Result

PROGRAM = "fuzzyflow-geo"
EXAMPLE_ENDS = "--from Kemerovo --to Novosibirsk-Glavny"


@dataclass(frozen=True)
class Command:
    """A result that ``run`` returns is written and shown as the output options ask.

    ``run`` imports what is heavy itself, so that ``--help`` stays quick.
    """

    name: str
    summary: str
    examples: tuple[str, ...]
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], Result | None]
