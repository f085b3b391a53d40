"""The bottlenecks of a flow, as whole corridors wherever that is the truth."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.corridor_case import CorridorCase
from fuzzyflow_geo.analysis.flows.corridor_rows import CORRIDOR, JUNCTION, PART, Row, row_table
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.variations import Variations
from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, run_heads
from fuzzyflow_geo.network.values.section_values import source_names

_SAME = 1e-7
# The share by which a cut is nudged: too little to pass another, and more than rounding.
_NUDGE = 1e-8
_TRIES = 6


@dataclass(frozen=True, eq=False)
class Limit:
    """A bottleneck. Those ``in_cut`` together add up to the maximum flow.

    ``bounds`` is its low, mode and high capacity, and ``capacity`` that in the case solved.
    """

    row: Row
    flow: float
    capacity: float
    bounds: Floats
    given: bool
    in_cut: bool


def find_limits(
    journey: Journey, case: CorridorCase, fullest: CorridorCase, routes: Sequence[Route]
) -> list[Limit]:
    """The bottlenecks with their flow in ``case``, those of one cut first.

    ``fullest`` is a maximum flow at the same level, and ``routes`` are its own.
    """
    network, solved = journey.network, fullest.solved
    marked, count = solved.bottleneck, network.lines.track.section_count
    held = np.setdiff1d(network.corridors.of_section[marked[:count]], -1)
    if not marked.any():
        return []
    room = fullest.room[1, held] if solved.level == 0 else fullest.capacity(held, solved.capacity)
    is_full = fullest.through[held] >= room * (1 - _SAME)
    given = network.corridors.reduce(np.logical_and, (network.capacity_given | ~marked)[:count])
    figures = np.vstack([fullest.room, given])
    whole = fullest.rows(held[is_full], figures[:, held[is_full]])
    whole.sort(key=lambda row: -row.length)
    room_of = {row: float(room[np.searchsorted(held, row.corridors[0])]) for row in whole}
    cut = _plainest_cut(journey, solved, room_of)

    def limit(row: Row, elements: Ints) -> Limit:
        return Limit(
            row,
            float(np.abs(case.solved.flow[elements]).sum()),
            float(solved.capacity[elements].sum()),
            network.model.capacity[:, elements].sum(axis=1),
            bool(network.capacity_given[elements].all()),
            bool(cut[elements].any()),
        )

    limits, told = [], []
    for row in whole:
        first, own, capacity = row.corridors[0], row.elements[cut[row.elements]], room_of[row]
        if _cuts_only_part(solved, cut, row, capacity):
            limits.append(limit(_part_of(fullest, row, own, own), own))
            continue
        flow, bounds = float(case.through[row.corridors].max()), fullest.room[:, first]
        limits.append(Limit(row, flow, capacity, bounds, bool(given[first]), bool(len(own))))
        told += [network.corridors.tail[row.corridors], network.corridors.head[row.corridors]]

    told_sites = np.concatenate([np.zeros(0, dtype=np.int64), *told])
    parts = fullest.rows(held[~is_full], figures[:, held[~is_full]])
    met = [route.sections[marked[route.sections]] for route in routes]
    for row in [*parts, *fullest.rows_outside(np.flatnonzero(marked))]:
        own = row.elements[marked[row.elements]]
        across = own[cut[own]]
        # A full corridor's tracks run on through its stations, which is no further news.
        if row.kind == JUNCTION and not len(across) and fullest.sites_of(own[:1])[0] in told_sites:
            continue
        across = across if len(across) else _first_met(own, met)
        told_as = _part_of(fullest, row, own, across) if row.kind == CORRIDOR else row
        limits.append(limit(told_as, across))
    return sorted(
        limits,
        key=lambda one: (
            not one.in_cut,
            one.row.kind in (PART, JUNCTION),
            -round(one.capacity, 6),
            -one.row.length,
        ),
    )


def limit_table(limits: Sequence[Limit]) -> pd.DataFrame:
    low, mode, high = np.array([limit.bounds for limit in limits]).reshape(-1, 3).T
    return row_table([limit.row for limit in limits]).assign(
        flow=np.array([limit.flow for limit in limits]),
        capacity=mode,
        cap_min=low,
        cap_max=high,
        cap_source=source_names(np.array([limit.given for limit in limits], dtype=bool)),
        in_cut=np.array([limit.in_cut for limit in limits], dtype=bool),
    )


def whole_corridors(limits: Sequence[Limit], count: int) -> Bools:
    """Mark the corridors that are bottlenecks with all their tracks."""
    own = [limit.row.corridors for limit in limits if limit.row.kind == CORRIDOR]
    return mask_of(count, np.concatenate([np.zeros(0, dtype=np.int64), *own]))


def _plainest_cut(journey: Journey, solved: CaseFlow, room_of: dict[Row, float]) -> Bools:
    """A minimum cut that takes whole corridors, if a few tries find one."""
    rows = list(room_of)
    first = cut = _cut_through(journey, solved, rows)
    for _ in range(_TRIES):
        parted = [row for row in room_of if _cuts_only_part(solved, cut, row, room_of[row])]
        if not parted:
            return cut
        # A corridor may be full though only one of its tracks is in any minimum cut.
        favoured = [row for row in rows if row in parted]
        if not favoured:
            break
        rows.remove(favoured[0])
        cut = _cut_through(journey, solved, rows)
    return first


def _cuts_only_part(solved: CaseFlow, cut: Bools, row: Row, capacity: float) -> bool:
    own = row.elements[cut[row.elements]]
    return bool(len(own)) and not math.isclose(solved.capacity[own].sum(), capacity, rel_tol=_SAME)


def _cut_through(journey: Journey, solved: CaseFlow, rows: list[Row]) -> Bools:
    """A minimum cut that keeps to some rows where it can, and to the first of any in series.

    The solver's own may cut one track here and its neighbour miles further on.
    """
    if not rows or not solved.amount:
        return solved.cut
    problem, nudge = journey.problem, np.zeros(len(solved.cut) + 1)
    for rank, row in enumerate(rows):
        nudge[row.elements] = _NUDGE * (2 - rank / len(rows))
    nudged = replace(
        problem, member_capacity=problem.member_capacity * (1 - nudge[problem.element])
    )
    legs = Variations(problem, solved.level).cut_legs(nudged)
    cut = mask_of(len(nudge), problem.element[nudged.narrowest(legs, solved.level)])[:-1]
    cut &= solved.bottleneck
    if not math.isclose(solved.capacity[cut].sum(), solved.amount, rel_tol=_NUDGE):
        return solved.cut
    return cut


def _part_of(case: CorridorCase, row: Row, sections: Ints, across: Ints) -> Row:
    """The row for some of a corridor's sections, of which those ``across`` lie side by side."""
    lines = case.network.lines
    length = min(float(lines.track.length[sections].sum()) / len(across), row.length)
    running = float(lines.values.tracks[across].sum())
    abreast = None
    if lines.values.service[across].all():
        abreast = 0
    elif row.tracks and 1 <= running < row.tracks and not lines.values.service[across].any():
        abreast = int(running)
    return replace(row, kind=PART, elements=sections, length=length, abreast=abreast)


def _first_met(elements: Ints, met: list[Ints]) -> Ints:
    """Some of a place's bottlenecks that lie abreast: the first that each route meets."""
    if len(elements) > 1 and met:
        route = np.repeat(np.arange(len(met)), [len(own) for own in met])
        sections = np.concatenate(met)
        here = np.isin(sections, elements)
        if here.any():
            return np.unique(sections[here][run_heads(route[here])])
    return elements[:1]
