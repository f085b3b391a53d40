"""Where a long run's solves are done."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

from fuzzyflow_geo.cli import console
from fuzzyflow_geo.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

MOST_WORKERS = 256


def add_workers(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("long runs").add_mutually_exclusive_group()
    group.add_argument(
        "--workers", type=int, metavar="N", help="processes to use (default: one for each core)"
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


@contextmanager
def long_run(args: Namespace) -> Iterator[dict[str, Any]]:
    """The ``executor`` and ``progress`` arguments of a question."""
    with _executor(args) as executor:
        yield {"executor": executor, "progress": console.ProgressLine()}


def _executor(args: Namespace) -> AbstractContextManager[Executor | None]:
    from fuzzyflow_geo.analysis.cluster import DaskCluster
    from fuzzyflow_geo.solvers.batch import LocalCores

    if args.scheduler:
        return DaskCluster(args.scheduler)
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    workers = min(cores, 32) if args.workers is None else args.workers
    if not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"--workers is {workers}; give 1 to {MOST_WORKERS}.")
    return nullcontext() if workers == 1 else LocalCores(workers)
