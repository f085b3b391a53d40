"""What closing each group of legs does, solving only for those that can matter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.fuzzy.levels import CORNER_LEVELS
from fuzzyflow_geo.solvers.batch import Runner
from fuzzyflow_geo.solvers.cost_curve import cheapest_flow
from fuzzyflow_geo.solvers.crisp import TOLERANCE, CheapestFlows, MaxFlow
from fuzzyflow_geo.solvers.flow_curve import FlowCurve, flow_curve
from fuzzyflow_geo.solvers.problem import Problem

Legs = tuple[int, ...]
# Looking for another flow costs about as much as solving this many closures.
_WORTH_ANOTHER_FLOW = 5


@dataclass(frozen=True)
class Outcome:
    """The maximum flow that remains and, for a demand, its least cost at levels -1, 0 and 1."""

    flow: FlowCurve
    cost: Floats | None


@dataclass(frozen=True)
class _Job:
    problem: Problem
    before: Outcome
    demand: Floats | None


@dataclass(frozen=True)
class _Closure:
    legs: Legs
    may_lose_flow: bool
    cost_levels: tuple[int, ...]


def harmful_closures(
    problem: Problem,
    curve: FlowCurve,
    groups: Sequence[Legs],
    demand: Floats | None,
    runner: Runner,
) -> dict[Legs, Outcome]:
    """The outcome for each group whose closure loses flow or adds cost, at any level."""
    groups = list(dict.fromkeys(groups))
    owner = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    legs = np.array([leg for group in groups for leg in group], dtype=np.int64)
    solver = CheapestFlows(problem.arcs)

    def carrying(arc_flow: Floats) -> Bools:
        return mask_of(len(groups), owner[problem.leg_mask(arc_flow > 0)[legs]])

    needed = np.zeros(len(groups), dtype=bool)
    for limit in _deciding_flows(problem, curve):
        doubtful = ~needed
        while True:
            # Any group that some maximum flow does without is harmless, so steer flows off them.
            toll = np.bincount(legs[doubtful[owner]], minlength=problem.leg_count)
            still = doubtful & carrying(solver.solve(limit, toll[problem.arc_leg].astype(float)))
            cleared, doubtful = doubtful.sum() - still.sum(), still
            if cleared < _WORTH_ANOTHER_FLOW:
                break
        needed |= doubtful

    cost, priced = None, np.zeros((3, len(groups)), dtype=bool)
    if demand is not None:
        cheapest = [cheapest_flow(problem, solver, demand, level) for level in CORNER_LEVELS]
        cost = np.array([total for total, _ in cheapest])
        priced = np.array([carrying(flow) for _, flow in cheapest])

    closures = [
        _Closure(groups[at], bool(needed[at]), tuple(np.flatnonzero(priced[:, at]).tolist()))
        for at in np.flatnonzero(needed | priced.any(axis=0))
    ]
    before = Outcome(curve, cost)
    outcomes = runner.run(_solve_closures, _Job(problem, before, demand), closures)
    return {
        closure.legs: outcome
        for closure, outcome in zip(closures, outcomes, strict=True)
        if _is_worse(outcome, before)
    }


def _deciding_flows(problem: Problem, curve: FlowCurve) -> Iterator[MaxFlow]:
    """A closure that loses nothing in any of these cases loses nothing at any level.

    Mixing the flows of two neighbouring cases gives a maximum flow at each level between them.
    """
    unused = {piece.end: piece.unused for piece in curve.pieces if len(piece.unused)}
    levels = {*curve.levels.tolist(), *(piece.end for piece in curve.pieces)}
    for level in [0.0] if problem.proportional else sorted(levels):
        case = problem.with_capacity(unused[level], 0.0) if level in unused else problem
        yield case.max_flow(level)


def _solve_closures(job: _Job, closures: Sequence[_Closure]) -> list[Outcome]:
    # An engine for each level, as it restarts fastest from a flow much like the one it seeks.
    solvers = (
        [CheapestFlows(job.problem.arcs) for _ in CORNER_LEVELS] if job.demand is not None else []
    )
    outcomes = []
    for closure in closures:
        legs: Ints = np.array(closure.legs)
        closed = job.problem.with_capacity(job.problem.members_of(legs), 0.0)
        cost = None
        if job.demand is not None and job.before.cost is not None:
            cost = job.before.cost.copy()
            for at in closure.cost_levels:
                cost[at] = cheapest_flow(closed, solvers[at], job.demand, CORNER_LEVELS[at])[0]
        outcomes.append(
            Outcome(flow_curve(closed) if closure.may_lose_flow else job.before.flow, cost)
        )
    return outcomes


def _is_worse(after: Outcome, before: Outcome) -> bool:
    if after.flow.differs_from(before.flow):
        return True
    if after.cost is None or before.cost is None:
        return False
    return bool((after.cost > before.cost * (1 + TOLERANCE)).any())
