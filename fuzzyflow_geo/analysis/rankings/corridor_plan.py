"""A plan for a target in whole corridors, checked by making its changes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fuzzyflow_geo.analysis.flows.corridor_rows import (
    PART,
    CorridorFlow,
    Row,
)
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.rankings.expansion_plan import Expansion, Goal, Plan
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup
from fuzzyflow_geo.analysis.scenarios.changes import apply_scenario
from fuzzyflow_geo.analysis.scenarios.scenario import read_scenario
from fuzzyflow_geo.analysis.scenarios.widening import growth_shares
from fuzzyflow_geo.arrays import Floats, Ints, least_of_each, owners
from fuzzyflow_geo.errors import InfeasibleError
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.solvers.corridor_expansion import Sharing, even_expansion
from fuzzyflow_geo.solvers.crisp import TOLERANCE

# A corridor that needs widening over less than this share of its length is told as a part.
_MOSTLY = 0.5
_MOST_TOP_UPS = 30
# An even plan is given up if it costs more than this many times the cheapest.
_DEAREST = 1.25


def corridor_plan(goal: Goal) -> Plan[RowGroup]:
    journey = goal.baseline.journey
    expansions = _Expansions(goal).found() if goal.added.any() else []
    for attempt in range(_MOST_TOP_UPS):
        network = journey.network
        if expansions:
            network = apply_scenario(network, read_scenario(scenario_of(expansions)))
        curve = replace(journey, network=network).curve if expansions else journey.curve
        missing = goal.wanted - curve.at(-goal.certainty)
        if missing <= 10 * TOLERANCE * goal.wanted:
            return Plan(goal, sorted(expansions, key=lambda one: -one.price), journey.answer(curve))
        # Today's trains move to the tracks that grow most, and take some of the new room.
        raised = [_rounded_up(journey, one.added + missing * 2**attempt) for one in expansions]
        expansions = [
            Expansion(one.part, added, one.price * added / one.added)
            for one, added in zip(expansions, raised, strict=True)
        ]
    raise InfeasibleError(f"No widening of whole corridors was found that carries {goal}.")


def scenario_of(expansions: Sequence[Expansion[RowGroup]]) -> dict[str, Any]:
    entries: list[dict[str, Any]] = []
    for one in expansions:
        lines = [name.removeprefix("line:") for name in one.part.ids if name.startswith("line:")]
        places: list[Any] = [{"line": name} for name in lines] or [{"corridor": one.part.ids}]
        entries += [place | {"add": one.added} for place in places]
    return {"capacity": entries}


def _rounded_up(journey: Journey, amount: float) -> float:
    """So that the plan holds with its figures as they are printed."""
    digits = 0 if journey.in_whole_trains else max(2, 2 - math.floor(math.log10(amount)))
    return float(math.ceil(amount * 10**digits * (1 - TOLERANCE)) / 10**digits)


class _Expansions:
    """Crossovers and the track within sites grow with their corridors. What more they need is
    told on its own.
    """

    def __init__(self, goal: Goal) -> None:
        self._goal, self._journey = goal, goal.baseline.journey
        self._network = network = goal.baseline.network
        corridors = network.corridors
        self._corridor = corridor = corridors.of_section
        self._shares = growth_shares(network, np.arange(len(corridors)))
        in_a_yard = np.append(network.track_count.service, False)[corridor]
        self._running = (self._shares > 0) & (~network.lines.values.service | in_a_yard)
        added, leg_flow = goal.added, goal.leg_flow
        if corridors.drawn == TRACKS:
            added, leg_flow = self._spread_over_tracks() or (added, leg_flow)
        self._needed = goal.to_build(added)[: len(corridor)]
        self._price = self._needed * goal.prices[: len(corridor)]
        chains, flow = self._journey.chains, np.zeros(len(corridor))
        flow[chains.members] = leg_flow[chains.owner] * np.where(chains.along, 1, -1)
        self._flow = CorridorFlow(network, flow)

    def found(self) -> list[Expansion[RowGroup]]:
        network, corridors, needed = self._network, self._network.corridors, self._needed
        whole = np.divide(needed, self._shares, out=np.zeros(len(needed)), where=self._running)
        amounts = corridors.reduce(np.maximum, whole)
        chosen = np.flatnonzero(amounts)
        amounts[chosen] = [_rounded_up(self._journey, amount) for amount in amounts[chosen]]
        widest = self._grows_with(amounts)
        given = np.append(amounts, 0)[widest] * np.where(self._corridor < 0, 1, self._shares)
        is_left = needed > given * (1 + TOLERANCE)
        price = np.bincount(widest + 1, self._price * ~is_left, len(corridors) + 1)[1:]

        span = np.where(needed > 0, corridors.span, np.nan)
        covered = corridors.reduce(np.fmax, span.max(0)) - corridors.reduce(np.fmin, span.min(0))
        partly = covered[chosen] < _MOSTLY
        expansions = []
        for row in self._flow.rows(chosen, np.array([amounts[chosen], partly * (chosen + 1)])):
            group, first = RowGroup.of(network, row), row.corridors[0]
            if covered[first] < _MOSTLY:
                own, length = row.elements[needed[row.elements] > 0], covered[first] * row.length
                group = replace(group, rows=[replace(row, kind=PART, elements=own, length=length)])
            expansions.append(Expansion(group, amounts[first].item(), price[row.corridors].sum()))
        for row in self._rows_of_only(np.flatnonzero(is_left)):
            added = _rounded_up(self._journey, (needed - given)[row.elements].max())
            group = RowGroup.of(network, row)
            expansions.append(Expansion(group, added, self._price[row.elements].sum()))
        return expansions

    def _spread_over_tracks(self) -> tuple[Floats, Floats] | None:
        """The cheapest plan widens only the shorter of two tracks, which nobody would build.

        A plan along the way of today's flow comes before one along that of the cheapest.
        """
        goal, problem = self._goal, self._journey.problem

        def of_members(of_sections: np.ndarray, of_hubs: int = 0) -> np.ndarray:
            hubs = (0, len(self._network.hub_stations))
            return np.pad(of_sections, hubs, constant_values=of_hubs)[problem.element]

        corridor, prices = of_members(self._corridor, -1), goal.prices[problem.element]
        sharing = Sharing(corridor, of_members(self._shares), of_members(~self._running))
        paid = np.where(np.isinf(prices), 0, prices)
        today = goal.baseline.likeliest.flow[problem.element]
        for flow in (today, goal.leg_flow[owners(problem.starts)]):
            on_the_way = np.isin(corridor, corridor[flow != 0]) | (corridor < 0)
            legs = np.logical_and.reduceat(on_the_way, problem.starts[:-1])
            near = problem.with_arcs(legs[problem.arc_leg])
            even = even_expansion(near, prices, sharing, goal.wanted, -goal.certainty)
            if even and even[0] @ paid <= _DEAREST * (goal.added @ paid):
                return even
        return None

    def _grows_with(self, amounts: Floats) -> Ints:
        """Each section's corridor; within a site, the one there that gets most. Otherwise -1."""
        corridors, track = self._network.corridors, self._network.lines.track
        sites = np.append(corridors.tail, corridors.head)
        best = least_of_each(sites, -np.tile(amounts, 2))
        widest = np.full(len(corridors.site_xy) + 1, -1)
        widest[sites[best]] = best % len(corridors)
        tail, head = corridors.site_of_node[track.tail], corridors.site_of_node[track.head]
        within = np.where(tail == head, widest[tail], -1)
        return np.where(self._corridor < 0, within, self._corridor)

    def _rows_of_only(self, sections: Ints) -> Iterator[Row]:
        yield from self._flow.rows_outside(sections)
        chosen, length = (
            np.setdiff1d(self._corridor[sections], -1),
            self._network.lines.track.length,
        )
        for row in self._flow.rows(chosen, chosen):
            own = np.intersect1d(row.elements, sections)
            yield replace(row, kind=PART, elements=own, length=length[own].sum(), abreast=0)
