"""Every answer about a traffic plan, at every level of its fuzzy values."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.fuzzy.answer import TENTHS, AlphaCut, ExactBounds
from fuzzyflow_geo.solvers.demands.bottlenecks import (
    MOST_WIDENED,
    Bottlenecks,
    bottleneck_groups,
    find_bottlenecks,
)
from fuzzyflow_geo.solvers.demands.carrying import NOISE, Carriage, Carrier
from fuzzyflow_geo.solvers.demands.growth import Growth, GrowthSolver
from fuzzyflow_geo.solvers.demands.loads import Loads
from fuzzyflow_geo.solvers.demands.near_routes import NearRouteFinder
from fuzzyflow_geo.solvers.demands.plan import PlanArcs, TrafficPlan
from fuzzyflow_geo.solvers.demands.routes import RouteFinder, Routes
from fuzzyflow_geo.solvers.demands.terms import Setting

# Outwards from the modes, so that each solve starts from a neighbour's.
_LEVELS = (*TENTHS, *(-tenth for tenth in TENTHS[1:]))


@dataclass(frozen=True)
class PlanAnswer:
    """The fuzzy figures, and then the flows at the modes.

    Attributes
    ----------
    cost
        Of the whole plan, so infinite where that does not fit.
    routable
        Whether each demand has any route. ``routable_growth`` is the growth of those that do.
    growth_group
        The bottleneck of each element, or -1, once the demands have grown as far as they can.
    cheapest
        Each demand's cheapest route, whatever the capacities.
    """

    growth: ExactBounds
    cost: ExactBounds
    left_behind: ExactBounds
    possibility: float
    necessity: float
    routable: Bools
    routable_growth: float
    growth_loads: Loads
    growth_group: Ints
    loads: Loads
    flow_cost: float
    left: Floats
    cheapest: Loads
    bottlenecks: Bottlenecks


def solve_plan(plan: TrafficPlan, progress: Callable[[int, int], None] | None = None) -> PlanAnswer:
    """``progress`` is called often, with the steps done and the steps in all."""
    return PlanSolver(plan, progress).answer()


class PlanSolver:
    """A higher level is a luckier one. Demands with no route at all are kept out of the solves."""

    def __init__(
        self,
        plan: TrafficPlan,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self._progress = progress
        self._done, self._total = 0, 2 * len(_LEVELS) + MOST_WIDENED + 1
        self.arcs = arcs = PlanArcs(plan)
        count, detour = len(plan.origin), plan.max_detour
        finder = NearRouteFinder(arcs, detour, self._tick) if detour else RouteFinder(arcs)
        found = finder.lightest(arcs.cost_at(0.0), np.full(count, np.inf))
        self._routable = np.isin(np.arange(count), found.demand)
        routes = found.plus(Routes.empty(np.flatnonzero(~self._routable), found.arc_count))
        self._setting = Setting(arcs, finder, routes.take(np.argsort(routes.demand)), self._tick)
        self._grower = GrowthSolver(self._setting)
        self._carrier = Carrier(self._setting, *self._terms(0.0))

    def carry(self, *, fits: bool = False) -> Carriage:
        """The flows at the modes. Knowing that they fit saves finding out."""
        return self._carrier.cheapest(*self._terms(0.0), self.arcs.cost_at(0.0), fits=fits)

    def answer(self) -> PlanAnswer:
        arcs, unit = self.arcs, self.arcs.flow_unit
        grown = {}
        for tenth in _LEVELS:
            grown[tenth] = self._grower.solve(*self._terms(tenth))
            self._step()
        factor = {level: 0.0 if self._stranded(level) else grown[level].factor for level in _LEVELS}
        fits = {level: grown[level].fits and not self._stranded(level) for level in _LEVELS}
        level = self._fitting_level(fits)

        carriage = self.carry(fits=grown[0].fits)
        left = np.where(self._routable, carriage.left, arcs.amount_at(0.0)) * unit
        loads = Loads.of(arcs, carriage.routes, carriage.flow * unit, arcs.capacity(0.0))
        cheapest = Loads.of(arcs, self._setting.cheapest, left, loads.capacity)
        bottlenecks = find_bottlenecks(self._carrier, carriage, loads, cheapest, self._step)
        cost = self._costs(fits, carriage.cost)
        most_left, least_left = (self._left(end, grown[end], carriage) for end in (-1.0, 1.0))
        growth_loads = self._grown_loads(grown[0])
        self._done = self._total - 1
        self._step()
        return PlanAnswer(
            growth=_cuts(factor, rising=True),
            cost=_cuts(cost, rising=False),
            left_behind=ExactBounds.from_corners(least_left, float(left.sum()), most_left),
            possibility=0.0 if level is None else min(1.0, 1 - level),
            necessity=0.0 if level is None else max(0.0, -level),
            routable=self._routable,
            routable_growth=grown[0].factor,
            growth_loads=growth_loads,
            growth_group=bottleneck_groups(arcs, growth_loads, self._limiting(grown[0]))[0],
            loads=loads,
            flow_cost=carriage.cost * unit * arcs.cost_unit,
            left=left,
            cheapest=cheapest,
            bottlenecks=bottlenecks,
        )

    def _terms(self, level: float) -> tuple[Floats, Floats]:
        return self.arcs.amount_at(level) * self._routable, self.arcs.limits_at(level)

    def _stranded(self, level: float) -> float:
        return float(self.arcs.amount_at(level)[~self._routable].sum())

    def _fitting_level(self, fits: dict[float, bool]) -> float | None:
        """The lowest level at which the whole plan fits."""
        enough = min((level for level in fits if fits[level]), default=None)
        short = max((level for level in fits if not fits[level]), default=None)
        if enough is None or short is None or self._stranded(short):
            return enough
        return round(self._grower.fitting_level(self._terms, short, enough), 12)

    def _costs(self, fits: dict[float, bool], at_mode: float) -> dict[float, float]:
        arcs, cost = self.arcs, {}
        last, value = (*self._terms(0.0), arcs.cost_at(0.0)), at_mode if fits[0] else None
        for level in _LEVELS:
            terms = (*self._terms(level), arcs.cost_at(level))
            if fits[level] and (value is None or not all(map(np.array_equal, terms, last))):
                last, value = terms, self._carrier.cheapest(*terms, fits=True).cost
            scaled = (value or 0.0) * arcs.flow_unit * arcs.cost_unit
            cost[level] = scaled if fits[level] else math.inf
            self._step()
        return cost

    def _left(self, level: float, growth: Growth, at_mode: Carriage) -> float:
        terms = self._terms(level)
        if growth.fits:
            left = 0.0
        elif all(map(np.array_equal, terms, self._terms(0.0))):
            left = float(at_mode.left.sum())
        else:
            left = self._carrier.least_left(*terms)
        return (left + self._stranded(level)) * self.arcs.flow_unit

    def _grown_loads(self, growth: Growth) -> Loads:
        used = (growth.flow > NOISE) & math.isfinite(growth.factor)
        flow = growth.flow[used] * growth.factor * self.arcs.flow_unit
        return Loads.of(self.arcs, growth.routes.take(used), flow, self.arcs.capacity(0.0))

    def _limiting(self, growth: Growth) -> Floats:
        """The tolls, without those of lines of no capacity, unless these bar a demand's way."""
        shut = self.arcs.limits_at(0.0) == 0
        if growth.factor > 0:
            return np.where(shut, 0, growth.toll)
        return np.asarray(shut * (growth.fare @ self._setting.cheapest.matrix @ self.arcs.uses))

    def _step(self) -> None:
        self._done += 1
        self._tick()

    def _tick(self) -> None:
        if self._progress:
            self._progress(self._done, self._total)


def _cuts(by_level: dict[float, float], *, rising: bool) -> ExactBounds:
    cuts = []
    for alpha, reach in zip(TENTHS, reversed(TENTHS), strict=True):
        ends = by_level[-reach], by_level[reach]
        cuts.append(AlphaCut(alpha, *(ends if rising else ends[::-1])))
    return ExactBounds(tuple(cuts))
