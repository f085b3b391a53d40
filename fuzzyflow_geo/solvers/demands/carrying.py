"""Carrying the most that can be carried, and that the cheapest way."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.solvers.demands.program import RouteProgram
from fuzzyflow_geo.solvers.demands.routes import Routes
from fuzzyflow_geo.solvers.demands.terms import SHORTFALL, Setting, Terms

# Less than this, in the plan's flow unit, is rounding.
NOISE = 1e-6
_FIRST_PENALTY, _PENALTY_RISE, _MOST_RISES = 16, 16, 10
_UNIT_PENALTY = 100.0


@dataclass(frozen=True)
class Carriage:
    """The routes in use, and what each demand leaves behind.

    ``toll`` is what one unit more of each limit is worth at most: in cost if all ``fits``,
    and otherwise in units carried.
    """

    terms: Terms
    fits: bool
    routes: Routes
    flow: Floats
    left: Floats
    cost: float
    toll: Floats


class Carrier:
    """Each solve starts from the routes and the optimum of the one before."""

    def __init__(self, setting: Setting, amount: Floats, limits: Floats) -> None:
        self.arcs, cheapest = setting.arcs, setting.cheapest
        dearest = cheapest.weights(self.arcs.cost_at(-1.0)).max(initial=0)
        self._penalty = _FIRST_PENALTY * max(float(dearest), 1.0)
        terms = Terms(amount, limits, self.arcs.cost_at(0.0), self._penalty)
        self._program = RouteProgram(setting, terms)
        self._program.add(Routes.empty(np.arange(len(amount)), cheapest.arc_count))
        length = self.arcs.length
        self._shortness = length * (1e-3 / max(cheapest.weights(length).max(initial=0), 1.0))

    def cheapest(self, amount: Floats, limits: Floats, cost: Floats, *, fits: bool) -> Carriage:
        """The penalty for leaving a unit behind is raised until no more is left than must be."""
        program, least_left = self._program, 0.0 if fits else None
        for _ in range(_MOST_RISES):
            program.set_terms(Terms(amount, limits, cost, self._penalty))
            program.optimise()
            carriage = self._carriage()
            if least_left is None:
                least_left = self.least_left(amount, limits)
                toll = program.toll / _UNIT_PENALTY
            if carriage.left.sum() <= least_left + NOISE + 2 * SHORTFALL * amount.sum():
                if fits:
                    return replace(carriage, left=0 * amount)
                return replace(carriage, fits=False, toll=toll)
            self._penalty *= _PENALTY_RISE
        raise RuntimeError("No penalty makes the cheapest flows carry all that can be carried.")

    def least_cost(self, amount: Floats, limits: Floats, cost: Floats, floor: float) -> float:
        """The cost of amounts that fit, which is known to be no less than ``floor``."""
        program = self._program
        program.set_terms(Terms(amount, limits, cost, self._penalty))
        program.optimise(done=lambda: program.value <= floor + NOISE)
        carriage = self._carriage()
        if carriage.left.any():
            carriage = self.cheapest(amount, limits, cost, fits=True)
        return carriage.cost

    def least_left(self, amount: Floats, limits: Floats, floor: float = 0.0) -> float:
        """The least that must be left behind, which is known to be no less than ``floor``."""
        program = self._program
        program.set_terms(Terms(amount, limits, 0 * self._shortness, _UNIT_PENALTY))
        program.optimise(
            nudge=lambda: self._shortness,
            done=lambda: program.value / _UNIT_PENALTY <= floor + NOISE / 100,
        )
        return program.value / _UNIT_PENALTY

    def _carriage(self) -> Carriage:
        program = self._program
        routes, amount = program.routes, program.terms.amount
        flow = np.where(program.flow > NOISE * amount.clip(max=1)[routes.demand], program.flow, 0)
        behind = routes.counts == 0
        left = np.bincount(routes.demand[behind], flow[behind], len(amount)).astype(float)
        used = (flow > 0) & ~behind
        cost = float(routes.weights(program.terms.cost) @ flow)
        return Carriage(
            program.terms, True, routes.take(used), flow[used], left, cost, program.toll
        )
