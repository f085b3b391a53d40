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

    def total(self, of_elements: Floats) -> Floats:
        """Sum the elements' values over each route."""
        return np.bincount(self.route, of_elements[self.element], len(self.flow)).astype(float)


def bottleneck_groups(arcs: PlanArcs, loads: Loads, toll: Floats) -> tuple[Ints, Floats]:
    """Each element's bottleneck or -1, and the bottlenecks' tolls, which fall with their number.

    A bottleneck is the full elements that the very same routes use, if one of them has a toll.
    Widening only some of them would let nothing more through.
    """
    leg, count = arcs.leg_of, len(arcs.leg_of)
    tolled = toll.reshape(3, -1) > 1e-7 * toll.max(initial=0)
    own_way = np.ones(count, dtype=bool)
    own_way[arcs.chains.members] = arcs.chains.along
    shut = (loads.capacity == 0) & np.where(own_way, tolled[:, leg], tolled[[0, 2, 1]][:, leg])
    full = np.flatnonzero(((loads.use == 1) | shut.any(axis=0)) & (leg >= 0))

    # The same routes give the same sum of random marks, and other routes all but surely do not.
    marks = np.random.default_rng(0).integers(1, 2**62, len(loads.flow))
    mark = np.zeros(count, dtype=np.int64)
    np.add.at(mark, loads.element, marks[loads.route])
    kind = np.unique(np.where(mark == 0, leg, mark)[full], return_inverse=True)[1]
    legs, first = np.unique(leg[full], return_index=True)
    worth = np.bincount(kind[first], (toll.reshape(3, -1) * tolled).sum(axis=0)[legs])

    order = np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]
    number = np.full(len(worth), -1)
    number[order] = np.arange(len(order))
    group = np.full(count, -1)
    group[full] = number[kind]
    return group, worth[order].astype(float)
