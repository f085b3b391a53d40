"""Running the paper's own algorithms, and wording each of their steps."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.solvers.paper.busacker_gowen import least_cost
from fuzzyflow_geo.solvers.paper.edmonds_karp import fewest_arcs
from fuzzyflow_geo.solvers.paper.residual import Augmentation, Residual

MOST_STRETCHES = 50_000


@dataclass(frozen=True)
class Step:
    """One augmenting path. ``residuals`` has each of its arcs' ends and the capacity left."""

    path: list[str]
    pushed: Triangular
    unit_cost: Triangular
    residuals: list[tuple[str, str, Triangular]]


@dataclass(frozen=True)
class PaperRun:
    arc_flow: Floats
    steps: list[Step]

    @property
    def amount(self) -> float:
        return math.fsum(step.pushed.center for step in self.steps)

    @property
    def cost(self) -> float:
        return math.fsum(step.pushed.center * step.unit_cost.center for step in self.steps)


def run_paper(journey: Journey, demand: float | None) -> PaperRun:
    """Edmonds–Karp for the maximum flow, or Busacker–Gowen for a demand."""
    problem = journey.problem
    if problem.leg_count > MOST_STRETCHES:
        raise InputError(
            f"--solver paper takes at most {MOST_STRETCHES:,} stretches, and this network has "
            f"{problem.leg_count:,}. Leave out --solver and --trace: the answers are the same."
        )
    wanted = math.inf if demand is None else demand
    residual = Residual(problem, problem.max_flow(0.0, enough=wanted))
    found = residual.augment(fewest_arcs if demand is None else least_cost, wanted)
    # Flows in both directions of a two-way line cancel.
    net = problem.leg_flow(residual.flow)[problem.arc_leg]
    arc_flow = np.maximum(np.where(problem.arc_along, net, -net), 0)
    return PaperRun(arc_flow, [_worded(journey, augmentation) for augmentation in found])


def _worded(journey: Journey, found: Augmentation) -> Step:
    problem, graph, blur = journey.problem, journey.chains.graph, journey.network.model.scale.blur
    arcs, forward = map(np.array, zip(*found.moves, strict=True))
    leg, onward = problem.arc_leg[arcs], problem.arc_along[arcs] == forward
    tail, head = np.append(graph.tail, graph.hubs)[leg], np.append(graph.head, graph.hubs)[leg]
    start = journey.network.node_names(np.where(onward, tail, head)).tolist()
    end = journey.network.node_names(np.where(onward, head, tail)).tolist()
    return Step(
        [
            start[0],
            *(name for name, on_line in zip(end, leg < graph.edge_count, strict=True) if on_line),
        ],
        blur(found.amount),
        blur(found.unit_cost),
        list(zip(start, end, map(blur, found.room_left), strict=True)),
    )
