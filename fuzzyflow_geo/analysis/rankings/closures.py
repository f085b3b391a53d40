"""Ranking corridors and stations by what closing each would cost a flow."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.rankings.closure_effects import Closings
from fuzzyflow_geo.analysis.rankings.ranking import (
    Effect,
    Ranking,
    TrackEffects,
    difference,
    flow_columns,
    flow_under,
    solves_tracks_now,
)
from fuzzyflow_geo.analysis.rankings.row_groups import group_frame
from fuzzyflow_geo.analysis.rankings.track_parts import part_frame
from fuzzyflow_geo.analysis.scenarios.scenario import ScenarioSource
from fuzzyflow_geo.analysis.scenarios.texts import Texts, scenario_sources
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places
from fuzzyflow_geo.network.traffic.caveats import CLOSURES_CAVEAT
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.phrases import figure, quotable
from fuzzyflow_geo.solvers.batch import Progress, Runner


@dataclass(frozen=True, eq=False, repr=False)
class ClosuresResult(Ranking):
    """From ``closures``.

    Its public attributes are ``corridors``, ``closures``, ``baseline``, ``unit`` and ``warnings``.
    """

    told_by = "closures"

    @property
    def command(self) -> str:
        return "closures"

    @property
    def question(self) -> str:
        return f"Closures that hurt the flow {self.baseline.journey.from_to}"

    @property
    def answer(self) -> str:
        if not self.ranked:
            return "No single closure changes the answer."
        worst = self.ranked[0]
        anywhere = "anywhere on " * (len(worst.part.ids) > 1)
        start = f"The worst closure is {anywhere}{worst.part.names[0]}"
        if worst.cost is not None:
            added = f"{figure(self.added_cost(worst))} {self.network.cost_unit}"
            return f"{start}, which most plausibly adds {added} to the cost."
        unfit = ", so the demand no longer fits" if worst.demand else ""
        unit = f"{self.unit}{self.baseline.directions or ','}"
        return f"{start}. The flow that remains, in {unit} is {worst.flow}{unfit}."

    @property
    def warnings(self) -> list[str]:
        return [CLOSURES_CAVEAT] * bool(self.network.traffic_label) + self.baseline.warnings

    @cached_property
    def corridors(self) -> gpd.GeoDataFrame:
        """Each harmful closure, worst first. Closing any one of a row's ``ids`` has its effect."""
        groups = [effect.part for effect in self.ranked]
        return group_frame(self.network, groups, self._columns(self.ranked))

    @cached_property
    def closures(self) -> gpd.GeoDataFrame:
        """The same for single tracks. A cost is blank where the demand does not fit."""
        parts = [effect.part for effect in self.effects]
        return part_frame(self.network, parts, self._columns(self.effects))

    def _columns(self, effects: Sequence[Effect[Any]]) -> dict[str, list[Any]]:
        extra = flow_columns([effect.flow for effect in effects])
        extra["loss"] = [self.loss(effect) for effect in effects]
        if self.baseline.demand:
            costs = [effect.cost for effect in effects]
            extra["cost"] = [cost.mode if cost else math.nan for cost in costs]
            extra["cost_min"] = [cost.low if cost else math.nan for cost in costs]
            extra["cost_max"] = [cost.high if cost else math.nan for cost in costs]
            extra["added_cost"] = [self.added_cost(effect) for effect in effects]
            extra["necessity"] = [effect.demand.necessity for effect in effects if effect.demand]
        return extra

    def _solve_by_track(self) -> TrackEffects:
        return Closings(self.baseline, Runner(), corridors=False, tracks=True).by_track()

    def loss(self, effect: Effect[Any]) -> float:
        return difference(self.baseline.max_flow.mode, effect.flow.mode)

    def added_cost(self, effect: Effect[Any]) -> float:
        """In the most plausible case; infinite if the demand no longer fits."""
        return (
            difference(effect.cost.mode, self.baseline.likeliest.cost) if effect.cost else math.inf
        )


def closures(
    network: RailNetwork,
    origin: Places,
    destination: Places,
    *,
    demand: FuzzyInput | None = None,
    scenario: ScenarioSource | list[ScenarioSource] | None = None,
    close: Texts = None,
    set_capacity: Texts = None,
    add_capacity: Texts = None,
    add_link: Texts = None,
    set_tracks: Texts = None,
    max_detour: float | str | None = None,
    by_track: bool | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> ClosuresResult:
    """Rank corridors and stations by the flow lost, or the cost added, when each is closed.

    Parameters
    ----------
    network, origin, destination
        As for ``max_flow``.
    demand
        Rank by what is added to the least cost of this demand, in the network's ``unit``.
    scenario, close, set_capacity, add_capacity, add_link, set_tracks, max_detour
        As for ``max_flow``. The ranking is of the network with these changes.
    by_track
        Whether to solve the track-by-track table now, or in this thread when it is first used. By
        default it is solved now only if there is an ``executor`` or ``progress``.
    executor
        Runs the solves; by default they run in this thread.
    progress
        Called with the number of solves done and their total.

    Returns
    -------
    ClosuresResult
        Its ``corridors`` table has the harmful ones, worst first, and ``closures`` those of single
        tracks: ``flow`` and ``loss`` are in the network's ``unit``, costs in its ``cost_unit``, and
        ``length_m`` in metres.

    Raises
    ------
    InfeasibleError
        If the demand's most plausible value does not fit even with nothing closed.
    InputError
        If a station is unknown, ambiguous or at both ends, or the demand cannot be read.

    Examples
    --------
    >>> worst = ff.closures(network, "Kemerovo", "Novosibirsk-Glavny").corridors.iloc[0]
    >>> print(worst["from"], worst["to"], worst["loss"])
    Kemerovo Predkombinat 30.0
    """
    sources = scenario_sources(scenario, close, set_capacity, add_capacity, add_link, set_tracks)
    journey = Journey.between(network, origin, destination, max_detour=max_detour)
    wanted = None if demand is None else network.value(demand, "The demand")
    baseline, runner = flow_under(journey, sources, wanted), Runner(executor, progress)
    tracks = solves_tracks_now(by_track, runner)
    closings = Closings(baseline, runner, corridors=True, tracks=tracks)
    arguments = quotable(
        origin=origin,
        destination=destination,
        demand=demand,
        scenario=sources or None,
        max_detour=max_detour,
    )
    solved = closings.by_track() if tracks else None
    return ClosuresResult(baseline, closings.by_corridor(), solved, arguments)
