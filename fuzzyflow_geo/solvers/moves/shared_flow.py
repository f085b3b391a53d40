"""Cheapest flows where the arcs of a leg share its capacity, as a track's two directions do.

A network flow that gives each arc the whole capacity is the answer unless it overfills a leg. If it
does, a linear program is solved on the arcs that flows have used so far. Its duals become tolls on
the shared legs, and a network flow that pays them either finds further arcs or proves the optimum.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.solvers.crisp import TOLERANCE, flow_scale, whole_costs
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs, MinCostEngine
from fuzzyflow_geo.solvers.linear import minimise
from fuzzyflow_geo.solvers.problem import Problem

# The program's amount and its dearest arc are scaled to this, far above its tolerances.
_PROGRAM_SCALE = 1e4
# A flow of less than this share of the amount is rounding.
_DUST = 1e-11


@dataclass(frozen=True)
class Optimum:
    """Each arc's ``flow``, what is left ``unsent``, and the ``worth`` of more room on each leg."""

    flow: Floats
    unsent: float
    worth: Floats


class SharedFlows:
    """Solves on one problem's arcs. Each solve starts from the arcs that the others needed."""

    def __init__(self, problem: Problem) -> None:
        # Arc 0 is a bypass from source to sink, in a leg of its own, for what is left unsent.
        arcs = problem.arcs
        self._arcs = Arcs(arcs.node_count, np.append(SOURCE, arcs.tail), np.append(SINK, arcs.head))
        self._leg = np.append(problem.leg_count, problem.arc_leg)
        self._engine = MinCostEngine(self._arcs)
        self._known = mask_of(len(self._leg), np.array([0]))

    def solve(
        self,
        capacity: Floats,
        cost: Floats,
        amount: float,
        price: float | None = None,
        *,
        fitting: Bools | None = None,
    ) -> Optimum:
        """Send an amount above 0 at least cost. ``capacity`` is by leg, and ``cost`` by arc.

        With a ``price``, any part may be left unsent at that price. Without one, the amount must
        fit, on the arcs marked ``fitting`` alone.
        """
        capacity = np.append(capacity, 0.0 if price is None else 2 * amount)
        cost = np.append(price or 0.0, cost)
        flow, worth = self._network_flow(capacity, cost, amount)
        if (self._load(flow) <= capacity * (1 + TOLERANCE) + amount * _DUST).all():
            return Optimum(flow[1:], float(flow[0]), worth[:-1])
        if fitting is not None:
            self._known[1:] |= fitting
        while True:
            self._known |= flow > 0
            best, toll = self._program(capacity, cost, amount)
            tolled = cost + toll[self._leg]
            flow, worth = self._network_flow(capacity, tolled, amount)
            least_possible = flow @ tolled - toll @ capacity
            if self._known[flow > 0].all() or least_possible >= best @ cost * (1 - _DUST / 10):
                return Optimum(best[1:], float(best[0]), (worth + toll)[:-1])

    def _load(self, flow: Floats) -> Floats:
        return np.bincount(self._leg, weights=flow).astype(float)

    def _network_flow(self, capacity: Floats, cost: Floats, amount: float) -> tuple[Floats, Floats]:
        """A cheapest flow with no sharing, and what more room on each leg would save it."""
        scale = _scale(amount)
        # Rounding capacities up keeps a fitting amount fitting.
        room = np.ceil(np.minimum(capacity[self._leg], 2 * amount) * scale - 0.01).astype(np.int64)
        whole = whole_costs(cost)
        flow = self._engine.solve(room, whole, round(amount * scale)) / scale
        worth = self._engine.capacity_worth() * (cost.sum() / whole.sum())
        return np.where(flow > amount * _DUST, flow, 0), self._load(worth)

    def _program(self, capacity: Floats, cost: Floats, amount: float) -> tuple[Floats, Floats]:
        """The best flow on the known arcs, and the toll that keeps each leg within its capacity."""
        from scipy.sparse import coo_array

        known = np.flatnonzero(self._known)
        leg, columns = self._leg[known], np.arange(len(known))
        ends = np.concatenate([[SOURCE, SINK], self._arcs.tail[known], self._arcs.head[known]])
        nodes, row = np.unique(ends, return_inverse=True)
        sharing: Bools = np.bincount(leg)[leg] > 1
        shared, shared_row = np.unique(leg[sharing], return_inverse=True)
        rows: Ints = np.append(row[2:], len(nodes) + shared_row)
        entries = np.repeat([1.0, -1.0, 1.0], [len(known), len(known), sharing.sum()])
        matrix = coo_array((entries, (rows, np.concatenate([columns, columns, columns[sharing]]))))

        per_flow = _PROGRAM_SCALE / amount
        per_cost = _PROGRAM_SCALE / (cost[known].max() or 1.0)
        supply = np.zeros(len(nodes))
        supply[[SOURCE, SINK]] = _PROGRAM_SCALE, -_PROGRAM_SCALE
        room = capacity * per_flow
        low, high = (
            np.append(supply, np.full(len(shared), -np.inf)),
            np.append(supply, room[shared]),
        )
        most = np.where(sharing, np.inf, room[leg])
        optimum = minimise(cost[known] * per_cost, matrix, low, high, most)
        if optimum is None:
            raise RuntimeError("The linear program found no room for an amount that fits.")
        flow, toll = np.zeros(len(cost)), np.zeros(len(capacity))
        sent = np.where(optimum.x > _PROGRAM_SCALE * _DUST, optimum.x, 0) / per_flow
        flow[known] = np.rint(sent * _scale(amount)) / _scale(amount)
        toll[shared] = np.maximum(-optimum.duals[len(nodes) :], 0) / per_cost
        return flow, toll


def _scale(amount: float) -> float:
    """Flows are whole numbers at this scale, which is too coarse for rounding errors to show."""
    return flow_scale(amount) / 10
