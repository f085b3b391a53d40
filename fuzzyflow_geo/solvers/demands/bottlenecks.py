"""Which full elements matter, what widening them would give, and whom they block."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, least_of_each
from fuzzyflow_geo.solvers.demands.carrying import NOISE, Carriage, Carrier
from fuzzyflow_geo.solvers.demands.loads import Loads
from fuzzyflow_geo.solvers.demands.plan import BOTH, PlanArcs

MOST_WIDENED = 20


@dataclass(frozen=True)
class Bottlenecks:
    """They are numbered from the one that is worth most.

    Attributes
    ----------
    of_element
        The bottleneck that each element is part of, or -1.
    worth, at_most
        What one unit more at each would save, if ``is_cost``, or else carry. The first is solved
        for the leading bottlenecks, and is NaN for the others.
    blocking
        For each demand that leaves something behind, a bottleneck on its cheapest route, or -1.
    """

    of_element: Ints
    worth: Floats
    at_most: Floats
    is_cost: bool
    blocking: Ints


def find_bottlenecks(
    carrier: Carrier, carriage: Carriage, loads: Loads, left: Loads, step: Callable[[], None]
) -> Bottlenecks:
    """``left`` has what each demand leaves behind, on its cheapest route.

    A toll is only an upper bound on what widening gives, so each is widened and solved again.
    """
    arcs, terms = carrier.arcs, carriage.terms
    group, at_most = bottleneck_groups(arcs, loads, carriage.toll)
    before = carriage.cost if carriage.fits else float(carriage.left.sum())
    worth = np.full(len(at_most), np.nan)
    for number in range(min(len(worth), MOST_WIDENED)):
        wider = arcs.limits(loads.capacity + (group == number))
        floor = before - float(carriage.toll @ (wider - terms.limits))
        if carriage.fits:
            after = carrier.least_cost(terms.amount, wider, terms.cost, floor)
        else:
            after = carrier.least_left(terms.amount, wider, max(floor, 0.0))
        gained = before - after
        worth[number] = gained * (gained > NOISE / 100 + 1e-12 * before) * arcs.flow_unit
        step()

    order = np.argsort(-np.nan_to_num(worth, nan=-1).astype(np.float32), kind="stable")
    renumbered = np.append(np.argsort(order), -1)
    unit = arcs.cost_unit if carriage.fits else 1.0
    return Bottlenecks(
        renumbered[group],
        worth[order] * unit,
        at_most[order] * unit,
        carriage.fits,
        renumbered[_first_met(left, group)],
    )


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

    kind = np.unique(np.where(loads.mark == 0, leg, loads.mark)[full], return_inverse=True)[1]
    legs, first = np.unique(leg[full], return_index=True)
    worth = np.bincount(kind[first], (toll.reshape(3, -1) * tolled).sum(axis=0)[legs])

    flow = np.zeros(len(worth))
    flow[kind] = loads.load[BOTH, full]
    order = np.lexsort((-flow, -worth.astype(np.float32)))[: np.count_nonzero(worth)]
    number = np.full(len(worth), -1)
    number[order] = np.arange(len(order))
    group = np.full(count, -1)
    group[full] = number[kind]
    return group, worth[order].astype(float)


def _first_met(loads: Loads, group: Ints) -> Ints:
    """The lowest group on each route that has flow, or -1."""
    own = group[loads.element]
    met = np.flatnonzero((own >= 0) & (loads.flow[loads.route] > 0))
    met = met[least_of_each(loads.route[met], own[met].astype(float))]
    first = np.full(len(loads.flow), -1)
    first[loads.route[met]] = own[met]
    return first
