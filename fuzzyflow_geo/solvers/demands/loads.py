"""Flows on the plan's own edges and hubs, its *elements*, and which of them are full."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, offsets, owners, ranges
from fuzzyflow_geo.solvers.demands.plan import PlanArcs
from fuzzyflow_geo.solvers.demands.routes import Routes

_FULL = 1 - 1e-7


@dataclass(frozen=True)
class Loads:
    """Route ``r`` takes ``flow[r]`` of ``demand[r]`` over ``element[starts[r]:starts[r + 1]]``.

    ``along`` says where it runs from tail to head. ``capacity`` has the plan's three rows.
    """

    demand: Ints
    flow: Floats
    starts: Ints
    element: Ints
    along: Bools
    capacity: Floats

    @classmethod
    def of(cls, arcs: PlanArcs, routes: Routes, flow: Floats, capacity: Floats) -> Loads:
        """The routes come in order of demand, and the largest of each first."""
        order = np.lexsort((-flow, routes.demand))
        routes, flow = routes.take(order), flow[order]
        chains, hubs = arcs.chains, np.arange(len(arcs.plan.graph.hubs))
        members = np.append(chains.members, arcs.plan.graph.edge_count + hubs)
        pointing = np.append(chains.along, np.ones(len(hubs), dtype=bool))
        bounds = np.append(chains.starts, chains.starts[-1] + 1 + hubs)
        on_leg = routes.arcs < len(arcs.leg)
        leg, onward = arcs.leg[routes.arcs[on_leg]], arcs.along[routes.arcs[on_leg]]
        counts = np.diff(bounds)[leg]
        picks = ranges(bounds[leg], counts, onward)
        route = np.repeat(owners(routes.starts)[on_leg], counts)
        starts = offsets(np.bincount(route, minlength=len(routes)))
        along = pointing[picks] == np.repeat(onward, counts)
        return cls(routes.demand, flow, starts, members[picks], along, capacity)

    @cached_property
    def route(self) -> Ints:
        """The route of each entry of ``element``."""
        return owners(self.starts)

    @cached_property
    def load(self) -> Floats:
        """Each element's flow, in the same three rows as its capacity."""
        count, flow = self.capacity.shape[1], self.flow[self.route]
        ways = [np.bincount(self.element, flow * way, count) for way in (self.along, ~self.along)]
        return np.array([ways[0] + ways[1], *ways], dtype=float)

    @cached_property
    def use(self) -> Floats:
        """The share of each element's capacity that is taken, in whichever row it is greatest."""
        shares = np.divide(self.load, self.capacity, out=0 * self.load, where=self.capacity > 0)
        use = shares.max(axis=0)
        return np.where(use >= _FULL, 1.0, use)

    @cached_property
    def mark(self) -> Ints:
        """A number that elements share if the very same routes use them; 0 if none does."""
        # Sums of random numbers, which other routes all but surely do not give.
        of_route = np.random.default_rng(0).integers(1, 2**62, len(self.flow))
        mark = np.zeros(self.capacity.shape[1], dtype=np.int64)
        np.add.at(mark, self.element, of_route[self.route])
        return mark

    def total(self, of_elements: Floats) -> Floats:
        """Sum the elements' values over each route."""
        return np.bincount(self.route, of_elements[self.element], len(self.flow)).astype(float)
