"""Adding capacity: what one upgrade gains, and the cheapest upgrades that reach a target."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, offsets, owners, ranges
from fuzzyflow_geo.fuzzy.levels import room_at
from fuzzyflow_geo.solvers.crisp import TOLERANCE, CheapestFlows, solve_max_flow
from fuzzyflow_geo.solvers.engines import Arcs
from fuzzyflow_geo.solvers.flow_curve import FlowCurve, flow_curve
from fuzzyflow_geo.solvers.problem import Problem


def solve_upgrades(
    job: tuple[Problem, Floats], groups: Sequence[Ints]
) -> list[tuple[FlowCurve, Ints]]:
    """Widen each group of members in turn: the new flow, and the members that then cut it.

    The job holds what a member is given, which first makes up its deficit.
    """
    problem, added = job
    outcomes = []
    for members in groups:
        widened = problem.with_capacity(members, problem.member_capacity[:, members] + added)
        cut = widened.arc_leg[widened.max_flow(0.0).cut]
        outcomes.append((flow_curve(widened), widened.narrowest(cut, 0.0)))
    return outcomes


def cheapest_expansion(
    problem: Problem, price: Floats, target: float, level: float
) -> tuple[float, Floats, Floats]:
    """The most of a target that a level carries, what to add to each member, and the legs' flows.

    ``price`` is each member's, per unit added, and infinite where none can be. As a leg's flow
    grows, one member after another must be widened, so its price rises in steps. With an arc for
    each step, the cheapest expansion is a minimum cost flow.
    """
    capacity, leg = room_at(problem.member_capacity, level), owners(problem.starts)
    order = np.lexsort((capacity, leg))
    fixed = np.isinf(price[order])

    def running(values: Floats) -> Floats:
        total = np.cumsum(values)
        return np.asarray(total - (total - values)[problem.starts[:-1]][leg])

    # Each leg has a free step up to its narrowest member, then one after each member.
    floor = np.minimum(capacity[order], target)
    ceiling = np.append(floor[1:], target)
    ceiling[problem.starts[1:] - 1] = target
    width = np.where(running(fixed.astype(float)) > 0, 0, ceiling - floor)
    first = problem.starts[:-1]
    step_leg = np.insert(leg, first, np.arange(problem.leg_count))
    step_width = np.insert(width, first, floor[first])
    step_price = np.insert(running(np.where(fixed, 0, price[order])), first, 0)
    useful = np.flatnonzero(step_width > 0)
    counts = np.bincount(step_leg[useful], minlength=problem.leg_count)
    step = useful[ranges(offsets(counts)[problem.arc_leg], counts[problem.arc_leg])]
    arc = np.repeat(np.arange(len(problem.arc_leg)), counts[problem.arc_leg])

    arcs = Arcs(problem.arcs.node_count, problem.arcs.tail[arc], problem.arcs.head[arc])
    limit = solve_max_flow(arcs, step_width[step], ceiling=target)
    flow = CheapestFlows(arcs).solve(limit, step_price[step], target)
    leg_flow = problem.leg_flow(np.bincount(arc, flow, len(problem.arc_leg)).astype(float))
    added = np.abs(leg_flow)[leg] - capacity
    added[added <= TOLERANCE * target] = 0
    return target if limit.fits(target) else limit.value, added, leg_flow
