"""The entry point: parse, run, and turn errors into messages and exit codes."""

# PYTHON_ARGCOMPLETE_OK

from __future__ import annotations

import gc
import sys
from collections.abc import Sequence
from typing import NoReturn

from fuzzyflow_geo.cli import console
from fuzzyflow_geo.cli.parser import parse
from fuzzyflow_geo.errors import InfeasibleError, InputError

ANSWERED, BAD_INPUT, DOES_NOT_FIT, INTERRUPTED = 0, 2, 3, 130


def start() -> NoReturn:
    """Be the whole process."""
    # Little here is cyclic, and looking for cycles, above all on exit, takes a fifth of a run.
    gc.set_threshold(500_000)
    console.reserve_streams()
    code = main()
    gc.freeze()
    sys.exit(code)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    console.allow_any_text()
    try:
        _run(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        console.tell(f"error: {error}")
        return BAD_INPUT
    except InfeasibleError as error:
        console.tell(f"error: {error}")
        return DOES_NOT_FIT
    except KeyboardInterrupt:
        console.tell("Stopped.")
        return INTERRUPTED
    return ANSWERED


def _run(argv: list[str]) -> None:
    try:
        args = parse(argv)
        if (result := args.run(args)) is not None:
            from fuzzyflow_geo.cli.outputs import deliver

            deliver(result, args)
    finally:
        console.flush()
