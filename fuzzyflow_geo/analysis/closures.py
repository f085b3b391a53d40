"""Ranking stretches and stations by what closing each would cost the corridor."""

from __future__ import annotations

import math
from collections import defaultdict
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
import numpy as np
import shapely

from fuzzyflow_geo.analysis.changes import sections_at
from fuzzyflow_geo.analysis.demand import Demand, require_fit
from fuzzyflow_geo.analysis.flow_result import FlowResult
from fuzzyflow_geo.analysis.ranking import Effect, Part, Ranking, difference, parts_of
from fuzzyflow_geo.analysis.stretches import STATION
from fuzzyflow_geo.analysis.study import Study
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.fuzzy.answer import ExactBounds, FuzzyAnswer
from fuzzyflow_geo.network.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.network.places import Places
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import figure, quotable
from fuzzyflow_geo.solvers.batch import Progress, Runner
from fuzzyflow_geo.solvers.closures import Links, Outcome, harmful_closures


@dataclass(frozen=True, eq=False, repr=False)
class ClosuresResult(Ranking):
    """From ``closures``. Public: ``closures``, ``baseline``, ``unit`` and ``warnings``."""

    @property
    def problem(self) -> str:
        return "closures"

    @property
    def question(self) -> str:
        return f"Closures that hurt the flow {self.baseline.study.journey}"

    def __str__(self) -> str:
        if not self.effects:
            return "No single closure changes the answer."
        worst = self.effects[0]
        start = f"The worst closure is {worst.part}"
        if worst.cost is not None:
            added = f"{figure(self.added_cost(worst))} {self.network.cost_unit}"
            return f"{start}, which most plausibly adds {added} to the cost."
        unfit = ", so the demand no longer fits" if worst.demand else ""
        return f"{start}. The flow that remains, in {self.unit}, is {worst.flow}{unfit}."

    @cached_property
    def closures(self) -> gpd.GeoDataFrame:
        """Each harmful closure, worst first. A cost is blank where the demand does not fit."""
        extra = {"loss": [self.loss(effect) for effect in self.effects]}
        if self.baseline.demand:
            costs = [effect.cost for effect in self.effects]
            extra["cost"] = [cost.mode if cost else math.nan for cost in costs]
            extra["cost_min"] = [cost.low if cost else math.nan for cost in costs]
            extra["cost_max"] = [cost.high if cost else math.nan for cost in costs]
            extra["added_cost"] = [self.added_cost(effect) for effect in self.effects]
            extra["necessity"] = [
                effect.demand.necessity for effect in self.effects if effect.demand
            ]
        return self.effect_frame(extra)

    def loss(self, effect: Effect) -> float:
        return difference(self.baseline.max_flow.mode, effect.flow.mode)

    def added_cost(self, effect: Effect) -> float:
        """In the most plausible case; infinite if the demand no longer fits."""
        return difference(effect.cost.mode, self.baseline.state.cost) if effect.cost else math.inf


def closures(
    network: RailNetwork,
    origin: Places,
    destination: Places,
    *,
    demand: FuzzyInput | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> ClosuresResult:
    """Rank stretches and stations by the flow lost, or the cost added, when each is closed.

    Parameters
    ----------
    network, origin, destination
        As for ``max_flow``.
    demand
        Rank by what is added to the least cost of this demand.
    executor
        Runs the solves; by default they run in this thread.
    progress
        Called with the number of solves done and their total.
    """
    study = Study.between(network, origin, destination)
    wanted = None if demand is None else require_fit(study, network.value(demand, "The demand"))
    baseline = FlowResult(study, wanted)
    link = study.chains.chain_of(study.network.lines.track.section_count)
    chains = study.network.model.stretches
    stretch_link = link[chains.members[chains.starts[:-1]]]
    by_station = _station_links(study, link)
    groups = [(single,) for single in range(study.chains.graph.edge_count)] + list(
        by_station.values()
    )
    harmful = harmful_closures(
        study.problem,
        study.curve,
        groups,
        wanted.bounds if wanted else None,
        Runner(executor, progress),
    )

    lone = [links[0] for links in harmful if len(links) == 1]
    sections = baseline.stretches.elements_of(np.flatnonzero(np.isin(stretch_link, lone)))
    parts: list[tuple[Part, Links]] = [
        (part, (int(link[part.elements[0]]),)) for part in parts_of(baseline, sections)
    ]
    parts += [
        (_station_part(study.network, station), links)
        for station, links in by_station.items()
        if links in harmful
    ]
    answers = {links: _answers(study, wanted, outcome) for links, outcome in harmful.items()}
    effects = sorted((Effect(part, *answers[links]) for part, links in parts), key=_worst_first)
    others = np.setdiff1d(study.network.stops.station, [*study.origins, *study.destinations])
    unaffected = chains.graph.edge_count + len(others) - len(effects)
    arguments = quotable(origin=origin, destination=destination, demand=demand)
    return ClosuresResult(baseline, effects, unaffected, arguments)


def _station_links(study: Study, link: Ints) -> dict[int, Links]:
    """The links that closing each station on the way would close."""
    track, stops = study.network.lines.track, study.network.stops
    links_at = defaultdict(set)
    for ends in (track.tail, track.head):
        sections = np.flatnonzero(np.isin(ends, stops.node) & (link >= 0))
        for node, own in zip(ends[sections].tolist(), link[sections].tolist(), strict=True):
            links_at[node].add(own)
    found: dict[int, set[int]] = defaultdict(set)
    for station, node in zip(stops.station.tolist(), stops.node.tolist(), strict=True):
        found[station] |= links_at[node]
    ends_of_study = {*study.origins, *study.destinations}
    return {
        station: tuple(sorted(links))
        for station, links in found.items()
        if links and station not in ends_of_study
    }


def _station_part(network: RailNetwork, station: int) -> Part:
    name, centre = network.station_set.names[station], network.station_set.centre[station]
    return Part(
        STATION, name, name, name, 0.0, sections_at(network, station), shapely.Point(centre)
    )


def _answers(
    study: Study, demand: Demand | None, outcome: Outcome
) -> tuple[FuzzyAnswer, Demand | None, FuzzyAnswer | None]:
    flow = study.answer(outcome.flow)
    if demand is None or outcome.cost is None:
        return flow, None, None
    high, mode, low = outcome.cost.tolist()
    blur = study.network.model.scale.blur
    cost = (
        FuzzyAnswer(ExactBounds.from_corners(low, mode, high), blur(mode))
        if mode < math.inf
        else None
    )
    return flow, Demand.against(demand.value, outcome.flow), cost


def _worst_first(effect: Effect) -> tuple[float, ...]:
    cost = effect.cost.mode if effect.cost else math.inf
    figures = (-cost, effect.flow.mode, effect.flow.low, effect.flow.high)
    # Rounding lets true ties fall to the longer stretch.
    return (*(float(f"{value:.10g}") for value in figures), -effect.part.length)
