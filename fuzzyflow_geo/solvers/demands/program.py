"""The linear program over the routes and the limits that have mattered so far."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, csr_array, hstack, vstack

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.solvers.demands.estimate import estimate
from fuzzyflow_geo.solvers.demands.plan import distinct_limits
from fuzzyflow_geo.solvers.demands.routes import Routes
from fuzzyflow_geo.solvers.demands.terms import Setting, Terms
from fuzzyflow_geo.solvers.linear import LinearProgram

TOLERANCE = 1e-9
# Past this many simplex steps it is quicker to start again from an estimate.
STEPS_BEFORE_ESTIMATE = 2500


class RouteProgram:
    """Splits demands among routes, by column generation.

    Each demand takes its *first route*, less what a variable moves to another one. So a column
    holds only where two routes differ, and a demand that meets no full line costs no work.

    The stretch is the first variable, and the other routes follow. There is a row for each
    demand, and after these a row for each limit that some solution has broken.

    After ``solve``, ``flow`` is each route's, ``load`` each limit's, and ``toll`` is what one
    unit more of each limit would be worth.
    """

    def __init__(self, setting: Setting, terms: Terms) -> None:
        self._setting, self._arcs = setting, setting.arcs
        self._count, self._estimated = len(setting.cheapest), False
        self._start(setting.cheapest, terms)

    def _start(self, first: Routes, terms: Terms) -> None:
        self.routes = self._first = first
        self._rows: Ints = np.zeros(0, dtype=np.int64)
        self._bounds, self._steps = np.zeros(self._count), 0
        self._program = LinearProgram()
        self._program.add_rows(np.full(self._count, -np.inf), self._bounds)
        self._program.add_columns(np.zeros(1), csc_array((self._count, 1)))
        self.set_terms(terms)

    def set_terms(self, terms: Terms) -> None:
        self.terms, stretching = terms, terms.penalty is None
        self._stretchable = terms.limits * stretching
        self._fixed = terms.limits - self._stretchable
        self._spare = self._fixed - self._load(self._first, terms.amount)
        bounds = np.append(terms.amount, self._spare[self._rows])
        changed = np.flatnonzero(bounds != self._bounds)
        self._program.set_row_bounds(changed, np.full(len(changed), -np.inf), bounds[changed])
        self._bounds, self._still_feasible = bounds, not len(changed)
        if stretching:
            rows = self._count + np.arange(len(self._rows))
            self._program.set_entries(0, rows, -self._stretchable[self._rows])
        # At this weight the tolls on a route add up to about a hundred.
        of_stretch = 100 * terms.amount.sum() * stretching
        self._program.set_costs(np.append(of_stretch, self._extra_cost(self.routes)[self._count :]))

    def add(self, routes: Routes) -> None:
        count = len(routes)
        own_row = csr_array(
            (np.ones(count), routes.demand, np.arange(count + 1)), shape=(count, self._count)
        )
        entries = hstack([own_row, self._differences(routes, self._rows)], format="csr")
        self._program.add_columns(self._extra_cost(routes), entries.T)
        self.routes = self.routes.plus(routes)

    def optimise(
        self, *, nudge: Callable[[], Floats] | None = None, done: Callable[[], bool] | None = None
    ) -> None:
        """Solve and add better routes, until there are none or ``done`` knows that there are none.

        A ``nudge`` to the arcs' weights steers the search where many routes would tie.
        """
        self._steps = 0
        while True:
            self._solve()
            if done and done():
                return
            if self._steps > STEPS_BEFORE_ESTIMATE and not self._estimated:
                self._start_from_estimate()
            elif not ((nudge and self._add_better(nudge())) or self._add_better()):
                return

    @property
    def value(self) -> float:
        """The cost of the flows, with the penalty for what is left behind."""
        return float(self._weights(self.routes, self.terms.cost) @ self.flow)

    def least_weights(self) -> Floats:
        """For each demand, the least sum of costs and tolls on its routes so far."""
        return self.routes.least_of(self._weights(self.routes, self._arc_weight()), self._count)

    def _solve(self) -> None:
        """Find the best flows on the routes so far."""
        while True:
            self._setting.tick()
            # Where routes cost nothing, the dual simplex method wanders among ties.
            primal = self._still_feasible or self.terms.penalty is None
            optimum = self._program.solve(still_feasible=primal)
            if optimum is None:
                raise RuntimeError("The routes so far cannot hold the demands.")
            self._steps += optimum.steps
            self.stretch, moved = float(optimum.x[0]), optimum.x[1:].clip(0)
            gone = np.bincount(self.routes.demand[self._count :], moved, self._count)
            self.flow = np.append((self.terms.amount - gone).clip(0), moved)
            self.load = self._load(self.routes, self.flow)
            allowed = self._fixed + self._stretchable * self.stretch
            broken = self.load > allowed * (1 + TOLERANCE) + TOLERANCE
            broken &= distinct_limits(self.terms.limits)
            broken[self._rows] = False
            self._still_feasible = not broken.any()
            if self._still_feasible:
                self.toll = np.zeros(len(self.load))
                self.toll[self._rows] = (-optimum.duals[self._count :]).clip(0)
                return
            self._add_limits(np.flatnonzero(broken))

    def _add_better(self, nudge: Floats | None = None) -> bool:
        """Add each demand's lightest route if it beats those so far, and say whether any did."""
        weight = self._arc_weight()
        below = (self.least_weights() * (1 - TOLERANCE) - TOLERANCE) * (self.terms.amount > 0)
        searched, reach = weight, below
        if self.terms.penalty is None:
            searched = searched + self._arcs.barring(self.terms.limits)
        if nudge is not None:
            searched, reach = searched + nudge, np.where(below > 0, math.inf, 0)
        found = self._setting.finder.lightest(searched, reach)
        found = found.take(found.weights(weight) < below[found.demand])
        if len(found):
            self.add(found)
        return bool(len(found))

    def _start_from_estimate(self) -> None:
        self._estimated = True
        first, others, tight = estimate(self._setting, self.terms)
        self._start(first, self.terms)
        self.add(others)
        self._add_limits(tight)
        self._still_feasible = False

    def _add_limits(self, limits: Ints) -> None:
        others = self._differences(self.routes, limits)[self._count :]
        entries = vstack([csr_array(-self._stretchable[None, limits]), others], format="csr")
        self._program.add_rows(np.full(len(limits), -np.inf), self._spare[limits], entries.T)
        self._rows = np.append(self._rows, limits)
        self._bounds = np.append(self._bounds, self._spare[limits])

    def _differences(self, routes: Routes, limits: Ints) -> csr_array:
        uses = self._arcs.uses[:, limits]
        return routes.matrix @ uses - (self._first.matrix @ uses)[routes.demand]

    def _arc_weight(self) -> Floats:
        return np.asarray(self.terms.cost + self._arcs.uses @ self.toll)

    def _weights(self, routes: Routes, arc_weight: Floats) -> Floats:
        return routes.weights(arc_weight, self.terms.penalty or 0.0)

    def _extra_cost(self, routes: Routes) -> Floats:
        first = self._weights(self._first, self.terms.cost)[routes.demand]
        return self._weights(routes, self.terms.cost) - first

    def _load(self, routes: Routes, flow: Floats) -> Floats:
        return np.asarray(flow @ routes.matrix @ self._arcs.uses)
