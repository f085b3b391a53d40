"""A quick estimate of the best flows, which spares the simplex method most of its steps.

Each limit charges a toll that rises steeply with its load, and flow drifts to lighter routes.
Only the speed of the exact solve depends on how good the estimate is.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from fuzzyflow_geo.arrays import Floats, Ints, least_of_each, mask_of
from fuzzyflow_geo.solvers.demands.plan import distinct_limits
from fuzzyflow_geo.solvers.demands.routes import Routes
from fuzzyflow_geo.solvers.demands.terms import Setting, Terms

_SEARCHES, _SHIFTS_PER_SEARCH = 22, 30
_FIRST_STEEPNESS, _STEEPENING = 4.0, 1.15
_TIGHT = 0.9
# A route is kept while it has this share of its demand, or weighs nearly the least.
_KEPT_SHARE, _KEPT_WEIGHT = 1e-3, 1.01


@dataclass(frozen=True)
class _Tolls:
    """Each toll is ``base`` at a load of ``full``. Far above that it goes on in a straight line."""

    base: Floats
    full: Floats
    steepness: float

    def at(self, load: Floats) -> Floats:
        excess = self.steepness * (load / self.full - 1)
        return np.asarray(self.base * np.exp(excess.clip(max=2)) * (excess - 1).clip(1))

    def slope(self, load: Floats) -> Floats:
        excess = self.steepness * (load / self.full - 1)
        return np.asarray(self.base * np.exp(excess.clip(max=2)) * self.steepness / self.full)


def estimate(setting: Setting, terms: Terms) -> tuple[Routes, Routes, Ints]:
    """Each demand's main route, the other routes worth trying, and the limits that are tight."""
    amount, count, penalty = terms.amount, len(terms.amount), terms.penalty or 0.0
    stretching = terms.penalty is None
    limits = np.flatnonzero(distinct_limits(terms.limits) & (terms.limits > 0))
    uses, room = setting.arcs.uses[:, limits], terms.limits[limits]
    open_cost = terms.cost + setting.arcs.barring(terms.limits)
    typical = (setting.cheapest.weights(terms.cost).sum() + penalty) / (
        1 + len(setting.cheapest.arcs)
    )
    base = 1 / room if stretching else np.full(len(room), typical / 10)

    routes = setting.cheapest
    if not stretching:
        routes = routes.plus(Routes.empty(np.arange(count), routes.arc_count))
    routes = routes.plus(setting.finder.lightest(open_cost + uses @ base, np.full(count, np.inf)))
    flow = np.zeros(len(routes))
    flow[least_of_each(routes.demand, -np.arange(len(routes), dtype=float))] = amount

    for search in range(_SEARCHES):
        setting.tick()
        usage = routes.matrix @ uses
        full = room * (flow @ usage / room).max() if stretching else room
        tolls = _Tolls(base, full, _FIRST_STEEPNESS * _STEEPENING**search)
        barred = np.isinf(routes.weights(open_cost))
        flow = _shift(routes.demand, usage, flow, routes.weights(open_cost, penalty), tolls)
        load = flow @ usage
        toll = tolls.at(load)
        if not stretching:
            base = toll.clip(typical / 100)
        weights = routes.weights(open_cost + uses @ toll, penalty)
        least = routes.least_of(weights, count)
        found = setting.finder.lightest(open_cost + uses @ toll, least * (1 - 1e-4))

        kept = flow > _KEPT_SHARE * amount[routes.demand]
        kept |= (routes.counts == 0) | ((weights <= least[routes.demand] * _KEPT_WEIGHT) & ~barred)
        kept[:count] = True
        routes, flow = routes.take(kept).plus(found), np.append(flow[kept], np.zeros(len(found)))
        main = least_of_each(routes.demand, -flow)
        flow[main] += amount - np.bincount(routes.demand, flow, count)
    return routes.take(main), routes.take(~mask_of(len(routes), main)), limits[load > _TIGHT * full]


def _shift(demand: Ints, usage: csr_array, flow: Floats, cost: Floats, tolls: _Tolls) -> Floats:
    """Move flow towards each demand's lightest route, by gradient projection."""
    main = least_of_each(demand, -flow)
    change = usage - usage[main[demand]]
    differs, load = abs(change), flow @ usage
    order = np.argsort(demand, kind="stable")
    starts, best = np.searchsorted(demand[order], np.arange(len(main))), main.copy()
    finite_cost = np.where(np.isinf(cost), 0, cost)
    for _ in range(_SHIFTS_PER_SEARCH):
        weight = (cost + change @ tolls.at(load)).clip(max=1e100)
        lightest = np.flatnonzero(weight == np.minimum.reduceat(weight[order], starts)[demand])
        best[demand[lightest]] = lightest
        bend = differs @ tolls.slope(load) + 1e-100
        move = -np.minimum(flow, (weight - weight[best[demand]]) / (bend + bend[best[demand]]))
        move[best] -= np.bincount(demand, move, len(main))
        # All demands move at once, so the full step may overshoot.
        step, moved, dearer = 1.0, move @ change, finite_cost @ move
        while step > 1e-6 and dearer + tolls.at(load + step * moved) @ moved > 0:
            step /= 2
        flow, load = (flow + step * move).clip(0), load + step * moved
    return flow
