"""One crisp flow, mapped back from the reduced graph onto sections and stations."""

from __future__ import annotations

from dataclasses import dataclass
from functools import singledispatch

import numpy as np

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Bools, Floats, mask_of, owners
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.solvers.crisp import TOLERANCE, cheapest_flow


@dataclass(frozen=True)
class CaseFlow:
    """The flow at one level, from -1 (pessimistic) to 1 (optimistic).

    Arrays have an entry for each *element*: each section, and then each station with a throughput.
    ``flow`` is negative against a section's geometry. ``cut`` is one minimum cut, and
    ``bottleneck`` is all of them together. ``amount`` is what moves, which is less
    than ``demand`` where that does not fit.
    """

    level: float
    amount: float
    demand: float | None
    fits: bool
    cost: float
    flow: Floats
    capacity: Floats
    unit_cost: Floats
    saturated: Bools
    bottleneck: Bools
    cut: Bools
    arc_flow: Floats

    @property
    def involved(self) -> Bools:
        """The elements that carry the flow or limit it."""
        return np.asarray((self.flow != 0) | self.bottleneck)


@singledispatch
def solve_case(
    journey: Journey, demand: Floats | None, level: float, arc_flow: Floats | None = None
) -> CaseFlow:
    """Find a cheapest flow of the demand, or of the most that fits; or describe a given flow."""
    problem, model = journey.problem, journey.network.model
    limit = problem.max_flow(level)
    wanted = None if demand is None else float(at_level(demand, -level))
    amount = limit.value if wanted is None else min(wanted, limit.value)
    if arc_flow is None:
        sized = problem.max_flow(level, enough=amount) if amount < limit.value / 100 else limit
        arc_flow = cheapest_flow(sized, problem.arc_cost(-level), amount)

    capacity = model.capacity_at(level)
    size, leg = len(capacity), owners(problem.starts)
    along = np.append(journey.chains.along, np.ones(len(model.graph.hubs), dtype=bool))
    flow = np.zeros(size)
    flow[problem.element] = problem.leg_flow(arc_flow)[leg] * np.where(along, 1, -1) + 0.0
    unit_cost = np.append(at_level(model.cost, -level), np.zeros(len(model.graph.hubs)))

    limiting = limit.bottlenecks()
    narrowest = capacity[problem.element] <= problem.leg_capacity(level)[leg] * (1 + TOLERANCE)
    cut = problem.narrowest(problem.arc_leg[limit.cut & limiting], level)
    return CaseFlow(
        level=level,
        amount=amount,
        demand=wanted,
        fits=wanted is None or limit.fits(wanted),
        cost=float((np.abs(flow) * unit_cost).sum()),
        flow=flow,
        capacity=capacity,
        unit_cost=unit_cost,
        saturated=(flow != 0) & (np.abs(flow) >= capacity * (1 - TOLERANCE) - 2 / limit.scale),
        bottleneck=mask_of(size, problem.element[problem.leg_mask(limiting)[leg] & narrowest]),
        cut=mask_of(size, problem.element[cut]),
        arc_flow=arc_flow,
    )
