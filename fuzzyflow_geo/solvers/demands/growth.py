"""The factor by which every demand could grow and still fit."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.solvers.demands.program import TOLERANCE, RouteProgram
from fuzzyflow_geo.solvers.demands.routes import Routes
from fuzzyflow_geo.solvers.demands.terms import SHORTFALL, Setting, Terms

_MOST_CHORDS = 60


@dataclass(frozen=True)
class Growth:
    """Flows that reach a ``factor``, and tolls which prove that no flows reach more.

    Every route of a demand pays at least its ``fare`` in tolls, and the limits can collect only
    so much. That holds for any amounts and limits, so one level's proof may serve another.
    """

    factor: float
    toll: Floats
    fare: Floats
    amount: Floats
    routes: Routes
    flow: Floats
    load: Floats

    def at_most(self, amount: Floats, limits: Floats) -> float:
        paid = self.fare @ amount
        return float(self.toll @ limits / paid) if paid > 0 else math.inf

    def at_least(self, amount: Floats, limits: Floats) -> float:
        """What these flows, scaled, reach with other amounts and limits."""
        used, wanted = self.load > TOLERANCE, amount > 0
        if not used.any() or not wanted.any():
            return 0.0
        room = (limits[used] / self.load[used]).min()
        return float(room * (self.amount[wanted] / amount[wanted]).min())

    @property
    def fits(self) -> bool:
        return self.factor >= 1 - SHORTFALL


class GrowthSolver:
    """Each solve starts from the routes and the proofs of those before."""

    def __init__(self, setting: Setting) -> None:
        self._setting, self._arcs = setting, setting.arcs
        self._program: RouteProgram | None = None
        self._known: list[Growth] = []
        self._scale = 1.0

    def solve(self, amount: Floats, limits: Floats) -> Growth:
        if self._known:
            proof = min(self._known, key=lambda known: known.at_most(amount, limits))
            most = proof.at_most(amount, limits)
            if max(known.at_least(amount, limits) for known in self._known) >= most * (1 - 1e-12):
                return replace(proof, factor=most)
        else:
            most = math.inf
        cheapest, nothing = self._setting.cheapest, np.zeros(len(limits))
        load = amount @ cheapest.matrix @ self._arcs.uses
        if not load.any():
            return Growth(math.inf, nothing, 0 * amount, amount, cheapest, 0 * amount, nothing)
        barring = self._arcs.barring(limits)
        barred = np.isinf(cheapest.weights(barring)) & (amount > 0)
        ways_round = self._setting.finder.lightest(
            self._arcs.length + barring, np.where(barred, np.inf, 0)
        )
        barred[ways_round.demand] = False
        if barred.any():
            toll = (limits == 0).astype(float)
            return Growth(0.0, toll, barred.astype(float), amount, cheapest, 0 * amount, nothing)

        if self._program is None:
            # So that the stretch is near 1, however large the capacities are.
            self._scale = float((load[limits > 0] / limits[limits > 0]).max(initial=0)) or 1.0
        terms = Terms(amount, limits * self._scale, np.zeros(len(barring)), None)
        program = self._program = self._program or RouteProgram(self._setting, terms)
        program.set_terms(terms)
        program.add(ways_round)

        def factor() -> float:
            return 1 / (program.stretch * self._scale) if program.stretch > 0 else math.inf

        def proved() -> bool:
            return factor() >= most * (1 - TOLERANCE)

        program.optimise(nudge=lambda: self._crowding(program), done=proved)
        if self._known and proved():
            toll, fare = proof.toll, proof.fare
        else:
            # Barred arcs were not searched, so they must charge enough to be no cheaper.
            open_weights = program.routes.weights(self._arcs.uses @ program.toll + barring)
            fare = np.where(amount > 0, program.routes.least_of(open_weights, len(amount)), 0)
            toll = np.where(limits == 0, fare.max(), program.toll)
        growth = Growth(factor(), toll, fare, amount, program.routes, program.flow, program.load)
        self._known.append(growth)
        return growth

    def fitting_level(
        self, terms_at: Callable[[float], tuple[Floats, Floats]], short: float, enough: float
    ) -> float:
        """The lowest level at which all fits, between one that is too low and one that is not.

        Each proof rules out the levels up to where it stops proving, and that level is tried next.
        """
        while not (growth := self.solve(*terms_at(short))).fits:

            def surplus(level: float, proof: Growth = growth) -> float:
                amount, limits = terms_at(level)
                return float(proof.toll @ limits - proof.fare @ amount)

            level = _root(surplus, short, enough)
            if level <= short:
                break
            short = level
        return short

    def _crowding(self, program: RouteProgram) -> Floats:
        """Small weights that keep new routes off the lines that will be full next."""
        limits = program.terms.limits
        room = np.where(limits > 0, limits, np.inf)
        crowding = np.exp(8 * (program.load / (room * program.stretch) - 1)) / room
        share = 0.1 * (program.toll @ limits) / (crowding @ limits)
        return np.asarray(self._arcs.uses @ (crowding * share))


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a piecewise linear function reaches 0, by chords. One chord is enough on one piece."""
    below, above = rising(low), rising(high)
    if above <= 0:
        return high
    span = above - below
    for chord in range(_MOST_CHORDS):
        # Every third cut is in the middle, so that a bend cannot slow the search.
        middle = low + (high - low) * (0.5 if chord % 3 == 2 else below / (below - above))
        value = rising(middle)
        if abs(value) <= span * 1e-12:
            return middle
        if value < 0:
            low, below = middle, value
        else:
            high, above = middle, value
    return high
