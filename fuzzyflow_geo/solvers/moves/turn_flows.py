"""The fuzzy maximum flow, least cost and bottlenecks of a problem whose legs are shared."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.fuzzy.answer import ExactBounds
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.solvers.cost_curve import convex_curve, cost_cuts
from fuzzyflow_geo.solvers.crisp import TOLERANCE
from fuzzyflow_geo.solvers.cuts import Cut
from fuzzyflow_geo.solvers.flow_curve import FlowCurve, curve_of_cuts
from fuzzyflow_geo.solvers.moves.shared_flow import SharedFlows
from fuzzyflow_geo.solvers.problem import Problem

# A leg's weight in a cut is a simple fraction: a half, say, if trains must pass it twice.
_LARGEST_DENOMINATOR = 10_000


@dataclass(frozen=True)
class Limit:
    """A maximum flow on the arcs, and the ``legs`` whose weighted capacities add up to it."""

    flow: Floats
    legs: Ints
    cut: Cut


class TurnFlows:
    """Answers for a problem from ``turn_problem``. A higher level is a luckier one."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._flows = SharedFlows(problem)
        self._limits: dict[float, Limit] = {}

    @cached_property
    def curve(self) -> FlowCurve:
        """The maximum flow at every level."""

        def cut_at(level: float) -> Cut:
            return self.limit(level).cut

        def cut_of(varied: Problem, level: float) -> Cut:
            return TurnFlows(varied).limit(level).cut

        return curve_of_cuts(self.problem, cut_at, lambda *_: cut_at, cut_of)

    def limit(self, level: float) -> Limit:
        if level not in self._limits:
            self._limits[level] = self._solve_limit(level)
        return self._limits[level]

    def _solve_limit(self, level: float) -> Limit:
        problem = self.problem
        if level and problem.proportional and (mode := self.limit(0.0)).cut.at(0.0):
            return Limit(mode.flow * mode.cut.at(level) / mode.cut.at(0.0), mode.legs, mode.cut)
        unshared = problem.max_flow(level)
        weight = np.bincount(problem.arc_leg[unshared.cut], minlength=problem.leg_count).astype(
            float
        )
        flow = np.zeros(len(problem.arc_leg))
        if unshared.value:
            # A trace of cost keeps the flow to a few direct ways, and so the program small.
            cost = problem.arc_cost(0.0)
            trace = cost * (TOLERANCE / (cost.sum() or 1.0))
            best = self._flows.solve(problem.leg_capacity(level), trace, unshared.value, 1.0)
            flow = best.flow
            if best.unsent > TOLERANCE * unshared.value:
                weight = _simple_fractions(best.worth)
        legs = np.flatnonzero(weight)
        return Limit(flow, legs, Cut.of(problem, legs, level, weight[legs]))

    def most(self, level: float) -> float:
        return self.limit(level).cut.at(level)

    def cheapest(self, level: float, amount: float) -> Floats:
        """Each arc's flow in a cheapest way to send an amount that fits."""
        return self._send(level, self.problem.arc_cost(-level), amount)

    def _send(self, level: float, cost: Floats, amount: float) -> Floats:
        if amount == 0:
            return np.zeros(len(cost))
        capacity = self.problem.leg_capacity(level)
        fitting = self.limit(level).flow > 0 if self.curve.pieces else self._enough_arcs
        return self._flows.solve(capacity, cost, amount, fitting=fitting).flow

    @cached_property
    def _enough_arcs(self) -> Bools:
        """If the curve is concave, a mix of the flows at its bends is a maximum flow anywhere."""
        flows = [self.limit(level).flow for level in self.curve.levels.tolist()]
        return np.asarray(np.any(flows, axis=0))

    def load(self, flow: Floats) -> Floats:
        """What each leg carries, in both directions together."""
        return np.bincount(self.problem.arc_leg, flow, self.problem.leg_count).astype(float)

    def bottlenecks(self, level: float, flow: Floats) -> Bools:
        """The legs that every maximum flow fills, given one such flow, and those of the cut."""
        problem, capacity = self.problem, self.problem.leg_capacity(level)

        def filled(by: Floats) -> Bools:
            return (self.load(by) >= capacity * (1 - 10 * TOLERANCE)) & (capacity > 0)

        # Ask for the flow that uses the suspects least, until it has to fill them all.
        suspects = filled(flow) & filled(self.limit(level).flow)
        while suspects.any():
            sparing = self._send(level, suspects[problem.arc_leg].astype(float), self.most(level))
            if not (cleared := suspects & ~filled(sparing)).any():
                break
            suspects &= ~cleared
        suspects[self.limit(level).legs] = True
        return suspects

    def cost_bounds(self, demand: Floats, alphas: Iterable[float]) -> ExactBounds:
        """The least cost's α-cuts."""

        def cost_at(level: float) -> float:
            amount, most = float(at_level(demand, -level)), self.curve.at(level)
            if amount > most * (1 + TOLERANCE):
                return math.inf
            return float(self.cheapest(level, min(amount, most)) @ self.problem.arc_cost(-level))

        return cost_cuts(cost_at, alphas)

    def cost_by_volume(self, level: float) -> Floats:
        """Rows of volume and least cost, from nothing up to the maximum flow."""
        most, cost = self.most(level), self.problem.arc_cost(-level)
        if most == 0:
            return np.zeros((1, 2))

        def bought_at(price: float) -> tuple[float, float]:
            best = self._flows.solve(self.problem.leg_capacity(level), cost, most, price)
            return most - best.unsent, float(best.flow @ cost)

        return convex_curve((most, float(self.cheapest(level, most) @ cost)), bought_at)


def _simple_fractions(values: Floats) -> Floats:
    """Clear the solvers' rounding from weights, so that a cut's capacity is exact."""
    rough, position = np.unique(values.round(7), return_inverse=True)
    exact = [Fraction(value).limit_denominator(_LARGEST_DENOMINATOR) for value in rough.tolist()]
    return np.array(exact, dtype=float)[position]
