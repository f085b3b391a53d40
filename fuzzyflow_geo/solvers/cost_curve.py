"""The exact fuzzy minimum cost: by level for one demand, and by volume for one level."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.fuzzy.answer import AlphaCut, ExactBounds
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.solvers.crisp import TOLERANCE, CheapestFlows
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs
from fuzzyflow_geo.solvers.problem import Problem

MOST_CURVE_POINTS = 40


def cheapest_flow(
    problem: Problem, solver: CheapestFlows, demand: Floats, level: float
) -> tuple[float, Floats]:
    """The least cost at a level, infinite if the demand does not fit, and the arcs' flows.

    A higher level is a luckier one: more capacity, and lower costs and demand.
    """
    amount = float(at_level(demand, -level))
    limit, cost = problem.max_flow(level, enough=amount), problem.arc_cost(-level)
    if not limit.fits(amount):
        return math.inf, np.zeros(len(cost))
    flow = solver.solve(limit, cost, amount)
    return float((flow * cost).sum()), flow


def cost_bounds(problem: Problem, demand: Floats, alphas: Iterable[float]) -> ExactBounds:
    """The minimum cost's α-cuts."""
    solver = CheapestFlows(problem.arcs)
    return cost_cuts(lambda level: cheapest_flow(problem, solver, demand, level)[0], alphas)


def cost_cuts(cost_at: Callable[[float], float], alphas: Iterable[float]) -> ExactBounds:
    """The α-cuts of a cost that falls as the level rises."""
    alphas = sorted(alphas)
    # In order of level, so that each solve starts from a neighbour's.
    levels = sorted({sign * (1 - alpha) for alpha in alphas for sign in (1, -1)})
    cost = {level: cost_at(level) for level in levels}
    return ExactBounds(tuple(AlphaCut(alpha, cost[1 - alpha], cost[alpha - 1]) for alpha in alphas))


def cost_by_volume(problem: Problem, level: float) -> Floats:
    """Rows of volume and least cost, from nothing up to the maximum flow."""
    limit, cost = problem.max_flow(level), problem.arc_cost(-level)
    if limit.amount == 0:
        return np.zeros((1, 2))
    # Arcs are in order, and none from the source can come before one straight to the sink.
    arcs = Arcs(
        problem.arcs.node_count,
        np.insert(problem.arcs.tail, 0, SOURCE),
        np.insert(problem.arcs.head, 0, SINK),
    )
    solver = CheapestFlows(arcs)

    def point(bypass_capacity: int, bypass_price: float) -> tuple[float, float]:
        widened = replace(limit, capacity=np.insert(limit.capacity, 0, bypass_capacity))
        flow = solver.solve(widened, np.insert(cost, 0, bypass_price))
        return limit.value - flow[0], float((flow[1:] * cost).sum())

    return convex_curve(point(0, 0.0), lambda price: point(limit.amount, price))


def convex_curve(
    most: tuple[float, float], bought_at: Callable[[float], tuple[float, float]]
) -> Floats:
    """Rows of volume and least cost, given the last, and what is worth moving at any price.

    The cost is convex in the volume. Offering a bypass priced at a chord's slope finds the
    breakpoint furthest below that chord. Each row is exact; past ``MOST_CURVE_POINTS`` the
    smallest bends are left out.
    """
    points = [(0.0, 0.0), most]
    chords = [(0.0, points[0], points[1])]
    while chords and len(points) < MOST_CURVE_POINTS:
        _, start, end = heapq.heappop(chords)
        slope = (end[1] - start[1]) / (end[0] - start[0])
        found = bought_at(max(slope, 0.0))
        sag = start[1] + slope * (found[0] - start[0]) - found[1]
        if sag > TOLERANCE * end[1] and start[0] < found[0] < end[0]:
            points.append(found)
            heapq.heappush(chords, (-sag, start, found))
            heapq.heappush(chords, (-sag, found, end))
    return np.array(sorted(points))
