"""Which assumed capacities are most worth finding out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.corridor_rows import (
    CORRIDOR,
    STATION,
    CorridorFlow,
    Row,
    row_table,
)
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.limits import Limit
from fuzzyflow_geo.analysis.flows.variations import Variations
from fuzzyflow_geo.arrays import mask_of
from fuzzyflow_geo.fuzzy.levels import MODE

_MOST_TRIED, _MOST_TOLD = 6, 3
# A figure that takes less than this share off the range is not worth looking for.
_WORTHWHILE = 0.02


@dataclass(frozen=True, eq=False)
class Unknown:
    """If the row alone proved to have its most plausible capacity, the flow would be in this range.

    ``narrows_by`` is what that takes off the range's width.
    """

    row: Row
    low: float
    high: float
    narrows_by: float

    @property
    def tracks_unknown(self) -> bool:
        return self.row.kind == CORRIDOR and self.row.tracks is None


def worth_finding_out(
    journey: Journey, flow: CorridorFlow, limits: Sequence[Limit]
) -> list[Unknown]:
    """Try the assumed places that limit the flow in some case, and keep the few that matter."""
    problem, given = journey.problem, journey.network.capacity_given
    low, _, high = journey.curve.corners()
    if low == high or given[journey.limiting].all():
        return []
    variations = [Variations(problem, level) for level in (-1.0, 1.0) if journey.is_network_flow]
    found = []
    for row in _candidates(journey, flow, limits):
        members = np.flatnonzero(np.isin(problem.element, row.elements[~given[row.elements]]))
        known = problem.with_capacity(members, problem.member_capacity[MODE, members])
        least, most = [variation.value(known) for variation in variations] or [
            journey.most_on(known, level) for level in (-1.0, 1.0)
        ]
        found.append(Unknown(row, least, most, (high - low) - (most - least)))
    found.sort(key=lambda unknown: -round(unknown.narrows_by, 6))
    told: list[Unknown] = []
    for one in found:
        is_new = not any(np.isin(one.row.elements, other.row.elements).any() for other in told)
        if is_new and one.narrows_by >= _WORTHWHILE * (high - low):
            told.append(one)
    return told[:_MOST_TOLD]


def unknown_table(unknowns: Sequence[Unknown]) -> pd.DataFrame:
    return row_table([unknown.row for unknown in unknowns]).assign(
        flow_min=[unknown.low for unknown in unknowns],
        flow_max=[unknown.high for unknown in unknowns],
        narrows_by=[unknown.narrows_by for unknown in unknowns],
    )


def _candidates(journey: Journey, flow: CorridorFlow, limits: Sequence[Limit]) -> list[Row]:
    """One cut in the most plausible case, and what else limits others; the vaguest first."""
    network = journey.network
    rows = [limit.row for limit in limits if limit.in_cut and not limit.given]
    spread = [limit.bounds[2] - limit.bounds[0] for limit in limits if limit.row in rows]
    if not journey.problem.proportional:
        covered = np.concatenate([np.zeros(0, dtype=np.int64), *(row.elements for row in rows)])
        others = np.setdiff1d(journey.limiting[~network.capacity_given[journey.limiting]], covered)
        low, _, high = network.model.capacity
        width = (high - low) * mask_of(len(low), others)
        # A row that the bottlenecks already name is better known than a piece of it.
        named = [
            limit.row
            for limit in limits
            if not limit.in_cut and limit.row.kind == CORRIDOR and width[limit.row.elements].any()
        ]
        for row in named:
            others = np.setdiff1d(others, row.elements)
        more = [row for row in [*named, *flow.rows_of(others)] if row.kind != STATION]
        rows, spread = rows + more, spread + [width[row.elements].sum() for row in more]
    return [rows[at] for at in np.argsort(np.negative(spread), kind="stable")[:_MOST_TRIED]]
