"""Flows for real-valued capacities and costs, scaled to the integers that engines need."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, run_heads
from fuzzyflow_geo.solvers import engines
from fuzzyflow_geo.solvers.components import strong_components
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.graph import reachable

# Values that differ by less than this share count as equal.
TOLERANCE = 1e-9
# Below this a decimal times a power of ten still rounds to the exact integer.
_FLOW_RANGE = 1e14
# The engine's own artificial arcs cost 2**62, and every path must be far cheaper.
_COST_RANGE = 1e17
# What rounding can leave free on arcs that are in truth full, in integer units.
_ROUNDING_SLACK = 20
# Solving path by path adds up many paths' costs, so it works with smaller integers.
_PATH_HEADROOM, _ENOUGH_DIGITS = 1000, 1e8
# Within these limits it beat the network simplex on real and generated railways.
_FEW_PATHS, _ARCS_PER_CAPACITY = 20, 50


@dataclass(frozen=True)
class MaxFlow:
    """A maximum flow. ``capacity``, ``flow`` and ``amount`` are in units of 1 / ``scale``."""

    arcs: Arcs
    value: float
    source_side: Bools
    cut: Bools
    scale: float
    capacity: Ints
    flow: Ints
    amount: int

    def fits(self, demand: float) -> bool:
        return demand <= self.value * (1 + TOLERANCE)

    def amount_of(self, demand: float) -> int:
        """As much of a demand as fits, in this flow's integers."""
        if demand >= self.value:
            return self.amount
        return min(round(demand * self.scale), self.amount)

    def in_units(self, flow: Ints, amount: int) -> Floats:
        """Another flow in those integers as real numbers, without what rounding left."""
        return np.where(flow > min(_ROUNDING_SLACK, amount * TOLERANCE), flow, 0) / self.scale

    @cached_property
    def parts(self) -> Ints:
        """A label for each node, shared by those that no minimum cut parts."""
        return strong_components(self.arcs.node_count, *self._residual()[2:])

    def _residual(self) -> tuple[Bools, Bools, Ints, Ints]:
        """The arcs with room and those with flow, and the ends of the moves that these allow."""
        tail, head = self.arcs.tail, self.arcs.head
        spare, used = self.capacity - self.flow > _ROUNDING_SLACK, self.flow > _ROUNDING_SLACK
        return spare, used, np.append(tail[spare], head[used]), np.append(head[spare], tail[used])

    def bottlenecks(self) -> Bools:
        """The arcs that lie in some minimum cut: those that no spare capacity leads round."""
        size, tail, head = self.arcs.node_count, self.arcs.tail, self.arcs.head
        spare, used, start, end = self._residual()
        limiting: Bools = used & ~spare & (self.parts[tail] != self.parts[head])
        empty = ~spare & ~used
        if empty.any():
            # An arc with no capacity counts only where giving it some would help.
            before, after = reachable(size, start, end, SOURCE), reachable(size, end, start, SINK)
            limiting |= empty & before[tail] & after[head]
        return limiting


def solve_max_flow(arcs: Arcs, capacity: Floats, *, ceiling: float = math.inf) -> MaxFlow:
    """Find the maximum flow. Its value is the sum of a cut's own capacities, not a rounded one.

    Capacities are clipped a little above the flow's bound, so that a line of "unlimited"
    capacity costs the others no precision.
    """
    ceiling = min(ceiling, capacity[arcs.tail == SOURCE].sum(), capacity[arcs.head == SINK].sum())
    bound = ceiling or capacity[capacity > 0].min(initial=1.0)
    scale = flow_scale(bound)
    whole = np.rint(np.minimum(capacity, 2 * bound) * scale).astype(np.int64)
    amount, flow, side = engines.max_flow(arcs, whole)
    cut = side[arcs.tail] & ~side[arcs.head]
    value = math.fsum(capacity[cut])
    if 0 < value < bound / 100:
        return solve_max_flow(arcs, capacity, ceiling=value)
    return MaxFlow(arcs, value, side, cut, scale, whole, flow, amount)


def flow_scale(bound: float) -> float:
    """The power of ten that makes integers of flows up to a bound."""
    return 10.0 ** min(300, math.floor(math.log10(_FLOW_RANGE) - math.log10(bound)))


def whole_costs(cost: Floats) -> Ints:
    """Costs as integers, each one unit dearer, so that no flow loops or strays on free track."""
    total = float(cost.sum()) or 1.0
    return np.rint(cost / total * _COST_RANGE).astype(np.int64) + 1


class CheapestFlows:
    """Minimum cost flows on one set of arcs."""

    def __init__(self, arcs: Arcs) -> None:
        self._engine = engines.MinCostEngine(arcs) if len(arcs.tail) else None

    def solve(self, limit: MaxFlow, cost: Floats, demand: float = math.inf) -> Floats:
        """Each arc's flow in a cheapest way to send the demand, or as much of it as fits."""
        if self._engine is None:
            return np.zeros(0)
        amount = limit.amount_of(demand)
        return limit.in_units(self._engine.solve(limit.capacity, whole_costs(cost), amount), amount)


def cheapest_flow(limit: MaxFlow, cost: Floats, demand: float = math.inf) -> Floats:
    """As ``CheapestFlows``, but quicker where there is to be only one solve."""
    amount = limit.amount_of(demand)
    if amount and _takes_few_paths(limit.capacity, amount):
        coarse = whole_costs(cost) // _PATH_HEADROOM + 1
        flow = engines.min_cost_by_paths(limit.arcs, limit.capacity, coarse, amount)
        # A huge cost elsewhere may have left these too few digits to tell the routes apart.
        if coarse[flow > 0].mean() >= _ENOUGH_DIGITS:
            return limit.in_units(flow, amount)
    return CheapestFlows(limit.arcs).solve(limit, cost, demand)


def _takes_few_paths(capacity: Ints, amount: int) -> bool:
    """Whether a few usual arcs carry the amount. Uneven capacities would splinter it."""
    in_order = np.sort(capacity)
    usual, distinct = in_order[len(in_order) // 2], run_heads(in_order).sum()
    return bool(amount <= _FEW_PATHS * usual and distinct * _ARCS_PER_CAPACITY <= len(capacity))
