"""What closing each corridor, stretch or station does to a flow."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

import numpy as np
import shapely

from fuzzyflow_geo.analysis.flows.corridor_rows import (
    STATION,
    Row,
)
from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.station_sections import sections_at_stations
from fuzzyflow_geo.analysis.rankings.ranking import Effect, TrackEffects
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup, StationRow
from fuzzyflow_geo.analysis.rankings.track_parts import Part, parts_of
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.fuzzy.answer import ExactBounds, FuzzyAnswer
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import distinct_name
from fuzzyflow_geo.solvers.batch import Runner
from fuzzyflow_geo.solvers.harmful_closures import Legs, Outcome, harmful_closures

_Answers = tuple[FuzzyAnswer, Demand | None, FuzzyAnswer | None]


class Closings:
    """Solves the closures of stations and corridors and, if asked, those of single stretches."""

    def __init__(
        self, baseline: FlowResult, runner: Runner, *, corridors: bool, tracks: bool
    ) -> None:
        journey, network = baseline.journey, baseline.network
        self._baseline, self._network = baseline, network
        self._leg = leg = journey.chains.chain_of(network.lines.track.section_count)
        others = np.setdiff1d(network.stops.station, [*journey.origins, *journey.destinations])
        self._at_station = sections_at_stations(network, others)
        self._stations = {
            station: legs
            for station, own in self._at_station.items()
            if (legs := tuple(sorted(set(leg[own].tolist()) - {-1})))
        }
        self._corridors = _legs_of_corridors(network, leg) if corridors else {}
        stretches = [(one,) for one in range(journey.chains.graph.edge_count * tracks)]
        groups = [*stretches, *self._stations.values(), *self._corridors.values()]
        demand = baseline.demand
        self._harmful = harmful_closures(
            journey.problem, journey.curve, groups, demand.bounds if demand else None, runner
        )
        self._answers = {
            legs: _answers(journey, demand, one) for legs, one in self._harmful.items()
        }

    def by_track(self) -> TrackEffects:
        baseline, leg, stretches = self._baseline, self._leg, self._network.model.stretches
        lone = [legs[0] for legs in self._harmful if len(legs) == 1]
        harmful = np.flatnonzero(np.isin(leg[stretches.members[stretches.starts[:-1]]], lone))
        parts: list[tuple[Part, Legs]] = [
            (part, (int(leg[part.elements[0]]),))
            for part in parts_of(baseline, baseline.stretches.elements_of(harmful))
        ]
        parts += [
            (self._station_part(station), legs)
            for station, legs in self._stations.items()
            if legs in self._harmful
        ]
        effects = [Effect(part, *self._answers[legs]) for part, legs in parts]
        tried = stretches.graph.edge_count + len(self._at_station)
        return TrackEffects(sorted(effects, key=_worst_first), tried - len(effects))

    def by_corridor(self) -> list[Effect[RowGroup]]:
        """Neighbours whose closures do the same are one row, with the like stations between."""
        network, corridors = self._network, self._network.corridors
        numbers: dict[tuple[str, ...], int] = {}
        harm = {
            legs: numbers.setdefault(_figures(outcome), len(numbers))
            for legs, outcome in self._harmful.items()
        }
        found = {at: harm[legs] for at, legs in self._corridors.items() if legs in harm}
        chosen, figures = (np.array([*part], dtype=np.int64) for part in (found, found.values()))
        rows = self._baseline.corridor_flow.rows(chosen, figures)
        runs = _end_to_end(self._baseline, rows, [found[row.corridors[0]] for row in rows])
        closed = [(run, self._corridors[run[0].corridors[0]]) for run in runs]
        ends = np.append(corridors.tail[chosen], corridors.head[chosen]).tolist()
        meeting = Counter(zip(ends, np.tile(figures, 2).tolist(), strict=True))
        for station, legs in self._stations.items():
            if legs not in harm:
                continue
            sites = corridors.site_of_node[network.stops.nodes_of([station])].tolist()
            if all(meeting[site, harm[legs]] < 2 for site in sites):
                closed.append(([self._station_row(station)], legs))
        effects = [Effect(RowGroup.of(network, *run), *self._answers[legs]) for run, legs in closed]
        return sorted(effects, key=_worst_first)

    def _station_part(self, station: int) -> Part:
        stations = self._network.station_set
        name, centre = stations.names[station], shapely.Point(stations.centre[station])
        return Part(STATION, name, name, name, 0.0, self._at_station[station], centre)

    def _station_row(self, station: int) -> StationRow:
        name, none = self._network.station_set.names[station], np.zeros(0, dtype=np.int64)
        sections = self._at_station[station]
        key = distinct_name(self._network, station)
        return StationRow(
            STATION, key, name, name, 0.0, None, sections, none, none > 0, station=station
        )


def _end_to_end(baseline: FlowResult, rows: list[Row], harm: list[int]) -> list[list[Row]]:
    """Join the rows that only a change in the number of tracks keeps apart."""
    corridors, through = baseline.network.corridors, baseline.corridor_flow.through
    starts, ends = [], []
    for row, own in zip(rows, harm, strict=True):
        sites = np.array([corridors.tail[row.corridors], corridors.head[row.corridors]])
        sites, same = np.where(row.onward, sites, sites[::-1]), f"{through[row.corridors[0]]:.7g}"
        starts.append((sites[0, 0], own, same))
        ends.append((sites[1, -1], own, same))
    leaving, arriving = Counter(starts), Counter(ends)
    following = {key: at for at, key in enumerate(starts) if leaving[key] == arriving[key] == 1}
    runs, left = [], dict.fromkeys(range(len(rows)))
    # A ring has no first row, so any rows that are left over start runs too.
    for first in sorted(left, key=lambda at: starts[at] in following):
        run, at = [], first
        while at in left:
            del left[at]
            run.append(rows[at])
            at = following.get(ends[at], -1)
        runs += [run] * bool(run)
    return runs


def _legs_of_corridors(network: RailNetwork, leg: Ints) -> dict[int, Legs]:
    corridor = network.corridors.of_section
    both = (corridor >= 0) & (leg >= 0)
    own, legs = np.divmod(np.unique(corridor[both] * len(leg) + leg[both]), len(leg))
    chosen, first = np.unique(own, return_index=True)
    groups = np.split(legs, first)[1:]
    return {at: tuple(group.tolist()) for at, group in zip(chosen.tolist(), groups, strict=True)}


def _figures(outcome: Outcome) -> tuple[str, ...]:
    cost = () if outcome.cost is None else outcome.cost
    return tuple(f"{value:.9g}" for value in (*outcome.flow.levels, *outcome.flow.values, *cost))


def _answers(journey: Journey, demand: Demand | None, outcome: Outcome) -> _Answers:
    flow = journey.answer(outcome.flow)
    if demand is None or outcome.cost is None:
        return flow, None, None
    high, mode, low = outcome.cost.tolist()
    blur = journey.network.model.scale.blur
    cost = (
        FuzzyAnswer(ExactBounds.from_corners(low, mode, high), blur(mode))
        if mode < math.inf
        else None
    )
    return flow, Demand.against(demand.value, outcome.flow), cost


def _worst_first(effect: Effect[Any]) -> tuple[float, ...]:
    cost = effect.cost.mode if effect.cost else math.inf
    figures = (-cost, effect.flow.mode, effect.flow.low, effect.flow.high)
    # Rounding lets true ties fall to the longer stretch.
    return (*(float(f"{value:.10g}") for value in figures), -effect.part.length)
