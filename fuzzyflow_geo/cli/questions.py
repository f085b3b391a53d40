"""The commands that ask a question of a network."""

from __future__ import annotations

import os
from argparse import Namespace
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.cluster import DaskCluster
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.cli import console, outputs
from fuzzyflow_geo.cli.networks import load
from fuzzyflow_geo.cli.scenario_flags import scenario_of
from fuzzyflow_geo.io import kuzbass
from fuzzyflow_geo.io.tables.table import TABLE_SUFFIXES
from fuzzyflow_geo.report.json_form import SCHEMA, as_json
from fuzzyflow_geo.report.text import as_text
from fuzzyflow_geo.solvers.batch import LocalCores

MOST_WORKERS = 256


def demo(args: Namespace) -> None:
    outputs.check_outputs(args)
    question = kuzbass.network(), kuzbass.ORIGIN, kuzbass.DESTINATION
    flow = ff.max_flow(*question, solver=_solver(args))
    cost = ff.min_cost_flow(*question, demand=kuzbass.DEMAND, solver=_solver(args))
    outputs.write_files(flow, args)
    if args.json:
        both = {result.command: as_json(result, trace=args.trace) for result in (flow, cost)}
        console.show_json({"schema": SCHEMA, "problem": "demo", **both})
    else:
        console.show("\n\n".join(as_text(result, trace=args.trace) for result in (flow, cost)))


def maxflow(args: Namespace) -> None:
    scenario = scenario_of(args)
    _deliver(ff.max_flow(*_question(args), scenario=scenario, solver=_solver(args)), args)


def mincost(args: Namespace) -> None:
    scenario = scenario_of(args)
    result = ff.min_cost_flow(
        *_question(args), demand=args.demand, scenario=scenario, solver=_solver(args)
    )
    _deliver(result, args)


def closures(args: Namespace) -> None:
    with _executor(args) as executor:
        result = ff.closures(*_question(args), demand=args.demand, **_batch(executor))
    _deliver(result, args)


def upgrades(args: Namespace) -> None:
    with _executor(args) as executor:
        result = ff.upgrades(
            *_question(args),
            add=args.add,
            target=args.target,
            certainty=args.certainty,
            price=args.price,
            **_batch(executor),
        )
    _deliver(result, args)


def matrix(args: Namespace) -> None:
    between = args.between
    if between and len(between) == 1 and between[0].lower().endswith(TABLE_SUFFIXES):
        (between,) = between
    with _executor(args) as executor:
        result = ff.matrix(load(args), between=between, pairs=args.pairs, **_batch(executor))
    _deliver(result, args)


def _question(args: Namespace) -> tuple[ff.RailNetwork, list[str], list[str]]:
    return load(args), args.origin, args.destination


def _solver(args: Namespace) -> str:
    return "paper" if args.trace else str(args.solver)


def _batch(executor: Executor | None) -> dict[str, Any]:
    return {"executor": executor, "progress": console.ProgressLine()}


def _executor(args: Namespace) -> AbstractContextManager[Executor | None]:
    if args.scheduler:
        return DaskCluster(args.scheduler)
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    workers = min(cores, 32) if args.workers is None else args.workers
    if not 1 <= workers <= MOST_WORKERS:
        raise ff.InputError(f"--workers is {workers}; give 1 to {MOST_WORKERS}.")
    return nullcontext() if workers == 1 else LocalCores(workers)


def _deliver(result: Result, args: Namespace) -> None:
    outputs.write_files(result, args)
    outputs.show(result, args)
