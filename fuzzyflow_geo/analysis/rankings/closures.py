"""Ranking stretches and stations by what closing each would cost the corridor."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
import numpy as np
import shapely

from fuzzyflow_geo.analysis.flows.demand import Demand, require_fit
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.station_sections import sections_at_stations
from fuzzyflow_geo.analysis.flows.stretches import STATION
from fuzzyflow_geo.analysis.rankings.ranking import Effect, Part, Ranking, difference, parts_of
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.fuzzy.answer import ExactBounds, FuzzyAnswer
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.phrases import figure, quotable
from fuzzyflow_geo.solvers.batch import Progress, Runner
from fuzzyflow_geo.solvers.harmful_closures import Legs, Outcome, harmful_closures


@dataclass(frozen=True, eq=False, repr=False)
class ClosuresResult(Ranking):
    """From ``closures``. Public: ``closures``, ``baseline``, ``unit`` and ``warnings``."""

    told_by = "closures"

    @property
    def command(self) -> str:
        return "closures"

    @property
    def question(self) -> str:
        return f"Closures that hurt the flow {self.baseline.journey.from_to}"

    @property
    def answer(self) -> str:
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
        return (
            difference(effect.cost.mode, self.baseline.likeliest.cost) if effect.cost else math.inf
        )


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
        Rank by what is added to the least cost of this demand, in the network's ``unit``.
    executor
        Runs the solves; by default they run in this thread.
    progress
        Called with the number of solves done and their total.

    Returns
    -------
    ClosuresResult
        Its ``closures`` table has the harmful ones, worst first: ``flow`` and ``loss`` are in the
        network's ``unit``, costs in its ``cost_unit``, and ``length_m`` in metres.

    Raises
    ------
    InfeasibleError
        If the demand's most plausible value does not fit even with nothing closed.
    InputError
        If a station is unknown, ambiguous or at both ends, or the demand cannot be read.

    Examples
    --------
    >>> worst = ff.closures(network, "Kemerovo", "Novosibirsk-Glavny").closures.iloc[0]
    >>> print(worst["from"], worst["to"], worst["loss"])
    Kemerovo Predkombinat 30.0
    """
    journey = Journey.between(network, origin, destination)
    wanted = None if demand is None else require_fit(journey, network.value(demand, "The demand"))
    baseline = FlowResult(journey, wanted)
    leg = journey.chains.chain_of(journey.network.lines.track.section_count)
    chains = journey.network.model.stretches
    stretch_leg = leg[chains.members[chains.starts[:-1]]]
    others = np.setdiff1d(journey.network.stops.station, [*journey.origins, *journey.destinations])
    closed_with = sections_at_stations(journey.network, others)
    by_station = {
        station: legs
        for station, own in closed_with.items()
        if (legs := tuple(sorted(set(leg[own].tolist()) - {-1})))
    }
    groups = [(single,) for single in range(journey.chains.graph.edge_count)] + list(
        by_station.values()
    )
    harmful = harmful_closures(
        journey.problem,
        journey.curve,
        groups,
        wanted.bounds if wanted else None,
        Runner(executor, progress),
    )

    lone = [legs[0] for legs in harmful if len(legs) == 1]
    sections = baseline.stretches.elements_of(np.flatnonzero(np.isin(stretch_leg, lone)))
    parts: list[tuple[Part, Legs]] = [
        (part, (int(leg[part.elements[0]]),)) for part in parts_of(baseline, sections)
    ]
    parts += [
        (_station_part(journey.network, station, closed_with[station]), legs)
        for station, legs in by_station.items()
        if legs in harmful
    ]
    answers = {legs: _answers(journey, wanted, outcome) for legs, outcome in harmful.items()}
    effects = sorted((Effect(part, *answers[legs]) for part, legs in parts), key=_worst_first)
    unaffected = chains.graph.edge_count + len(others) - len(effects)
    arguments = quotable(origin=origin, destination=destination, demand=demand)
    return ClosuresResult(baseline, effects, unaffected, arguments)


def _station_part(network: RailNetwork, station: int, sections: Ints) -> Part:
    name, centre = network.station_set.names[station], network.station_set.centre[station]
    return Part(STATION, name, name, name, 0.0, sections, shapely.Point(centre))


def _answers(
    journey: Journey, demand: Demand | None, outcome: Outcome
) -> tuple[FuzzyAnswer, Demand | None, FuzzyAnswer | None]:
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


def _worst_first(effect: Effect) -> tuple[float, ...]:
    cost = effect.cost.mode if effect.cost else math.inf
    figures = (-cost, effect.flow.mode, effect.flow.low, effect.flow.high)
    # Rounding lets true ties fall to the longer stretch.
    return (*(float(f"{value:.10g}") for value in figures), -effect.part.length)
