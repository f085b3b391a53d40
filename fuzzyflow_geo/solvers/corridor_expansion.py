"""Reaching a target by widening groups of parallel members together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, owners
from fuzzyflow_geo.fuzzy.levels import room_at
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.linear import LinearProgram
from fuzzyflow_geo.solvers.problem import Problem

# As a share of the target: what the program's own tolerance may leave.
_NOISE = 1e-9
# The share of a price that is paid on what a member needs, and not on what its group is given.
_FOR_NEED = 0.1
# What each site of works is taken to cost, as a share of the whole plan's price.
_PER_SITE = 0.02
_ROUNDS = 3


@dataclass(frozen=True)
class Sharing:
    """Each member's group, and its share of what that is given; 0 if it is in none.

    A member that is ``loose`` may be given more than its share.
    """

    group: Ints
    share: Floats
    loose: Bools


def even_expansion(
    problem: Problem, price: Floats, sharing: Sharing, target: float, level: float
) -> tuple[Floats, Floats] | None:
    """What to add to each member, and each leg's flow; None if the target is out of reach.

    Parallel members grow alike, as the price is mostly paid on their group. Each further round
    makes small works dearer, which leaves fewer of them.
    """
    from scipy.sparse import block_array, coo_array, eye_array

    arcs, leg = problem.arcs, owners(problem.starts)
    count, capacity = len(arcs.tail), room_at(problem.member_capacity, level) / target
    narrow = np.flatnonzero(mask_of(problem.leg_count, problem.arc_leg)[leg] & (capacity < 1))
    fixed, share = np.isinf(price[narrow]), sharing.share[narrow]
    own_price = np.where(fixed, 0, price[narrow])
    own_price = own_price / (own_price.mean() or 1) + 1e-4
    shared = np.flatnonzero(share > 0)
    groups, group = np.unique(sharing.group[narrow[shared]], return_inverse=True)

    def matrix(values: Floats | float, rows: Ints, columns: Ints, *shape: int) -> coo_array:
        return coo_array((np.broadcast_to(values, len(rows)), (rows, columns)), shape=shape)

    every, members, rank = np.arange(count), len(narrow), np.arange(len(shared))
    balance = matrix(1.0, arcs.tail, every, arcs.node_count, count) - matrix(
        1.0, arcs.head, every, arcs.node_count, count
    )
    load = matrix(1.0, problem.arc_leg, every, problem.leg_count, count).tocsr()[leg[narrow]]
    taken = matrix(1.0, rank, shared, len(shared), members)
    given = matrix(-share[shared], rank, group, len(shared), len(groups))
    loose = np.flatnonzero(sharing.loose[narrow[shared]])
    extra = matrix(-1.0, loose, np.arange(len(loose)), len(shared), len(loose))
    supply = np.zeros(arcs.node_count)
    supply[[SOURCE, SINK]] = 1, -1

    whole = np.bincount(group, (own_price * share * ~sharing.loose[narrow])[shared], len(groups))
    works = np.append(whole, own_price[shared[loose]]) * (1 - _FOR_NEED)
    # A slight toll keeps flow from going round a ring.
    rest = np.append(np.full(count, 1e-6), own_price * np.where(share > 0, _FOR_NEED, 1))
    program = LinearProgram()
    program.add_rows(
        np.append(supply, np.full(members + len(shared), -np.inf)),
        np.concatenate([supply, capacity[narrow], np.zeros(len(shared))]),
    )
    blocks = [
        [balance, None, None, None],
        [load, -eye_array(members), None, None],
        [None, taken, given, extra],
    ]
    most = np.concatenate([np.ones(count), np.where(fixed, 0, 1), np.full(len(works), np.inf)])
    program.add_columns(np.append(rest, works), block_array(blocks), most)
    if (best := program.solve()) is None:
        return None
    per_site = _PER_SITE * best.value
    for _ in range(_ROUNDS):
        size = best.x[len(rest) :]
        program.set_costs(
            np.append(rest, works + per_site / (size + size.max(initial=_NOISE) / 100))
        )
        best = program.solve(still_feasible=True) or best
    flow = problem.leg_flow(np.where(best.x[:count] > _NOISE, best.x[:count], 0))
    added = np.abs(flow)[leg] - capacity
    return np.where((added > _NOISE) & np.isfinite(price), added, 0) * target, flow * target
