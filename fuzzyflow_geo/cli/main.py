"""The entry point: parse, run, and turn errors into messages and exit codes."""

# PYTHON_ARGCOMPLETE_OK

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from fuzzyflow_geo.cli import console
from fuzzyflow_geo.cli.parser import parse
from fuzzyflow_geo.errors import InfeasibleError, InputError

ANSWERED, BAD_INPUT, DOES_NOT_FIT, INTERRUPTED = 0, 2, 3, 130


def start() -> NoReturn:
    """Be the whole process."""
    # Little here is cyclic, and looking for cycles takes a fifth of a run.
    gc.set_threshold(500_000)
    # Nothing here multiplies large matrices, and idle BLAS threads spin at start-up.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Once it has freed a block this large, glibc reuses memory and does not map it for each array.
    bytes(30_000_000)
    if hasattr(sys, "setdlopenflags"):
        # The solvers' libraries have far more functions than are ever called.
        sys.setdlopenflags(os.RTLD_LAZY)
    console.reserve_streams()
    finished: list[int] = []
    atexit.register(_leave_at_once, finished)
    finished.append(main())
    sys.exit(finished[0])


def _leave_at_once(finished: list[int]) -> None:
    """Runs after every other exit handler, and spares freeing a large network piece by piece."""
    if finished:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(finished[0])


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
