"""What closures and upgrades share: a list of changes, each with the flow that it leaves."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from fuzzyflow_geo.analysis.flows.demand import Demand, require_fit
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup
from fuzzyflow_geo.analysis.rankings.track_parts import Part
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.analysis.scenarios.changes import apply_scenario
from fuzzyflow_geo.analysis.scenarios.scenario import ScenarioSource, read_scenario
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import with_points
from fuzzyflow_geo.solvers.batch import Runner
from fuzzyflow_geo.solvers.crisp import TOLERANCE

Changed = TypeVar("Changed", Part, RowGroup)


@dataclass(frozen=True)
class Effect(Generic[Changed]):
    """The maximum flow once a part is closed or widened.

    For a closure with a demand, ``cost`` is None if the demand no longer fits. For an upgrade,
    ``binds_next`` is a minimum cut afterwards.
    """

    part: Changed
    flow: FuzzyAnswer
    demand: Demand | None = None
    cost: FuzzyAnswer | None = None
    binds_next: list[Changed] = field(default_factory=list)


@dataclass(frozen=True)
class TrackEffects:
    """A ranking track by track. ``unaffected`` counts the stretches and stations with no effect."""

    effects: list[Effect[Part]]
    unaffected: int


@dataclass(frozen=True, eq=False, repr=False)
class Ranking(Result):
    """``baseline`` has only the scenario's changes, and ``ranked`` is by corridor.

    ``solved_by_track`` is None where that is left until someone asks for it.
    """

    baseline: FlowResult
    ranked: list[Effect[RowGroup]]
    solved_by_track: TrackEffects | None
    arguments: Mapping[str, Any]

    @property
    def network(self) -> RailNetwork:
        return self.baseline.network

    @property
    def title(self) -> str:
        return self.question + ", with the scenario below" * (self.baseline.scenario is not None)

    @cached_property
    def by_track(self) -> TrackEffects:
        return self.solved_by_track or self._solve_by_track()

    @abstractmethod
    def _solve_by_track(self) -> TrackEffects: ...

    @property
    def effects(self) -> list[Effect[Part]]:
        return self.by_track.effects

    @property
    def unaffected(self) -> int:
        return self.by_track.unaffected

    def shown_change(self, flow: FuzzyAnswer) -> float:
        """What a flow adds to the baseline's most plausible one, as both are worded."""
        return difference(flow.shown[1], self.baseline.max_flow.shown[1])


def flow_under(
    journey: Journey, sources: list[ScenarioSource] | None, demand: Triangular | None = None
) -> FlowResult:
    """The flow that a ranking starts from: that of the journey, with a scenario's changes."""
    scenario = read_scenario(sources) if sources else None
    if scenario:
        places = [text for change in scenario.changes for text in change.places()]
        changed = apply_scenario(with_points(journey.network, places), scenario)
        journey = replace(journey, network=changed)
    wanted = None if demand is None else require_fit(journey, demand)
    return FlowResult(journey, wanted, scenario=scenario)


def solves_tracks_now(by_track: bool | None, runner: Runner) -> bool:
    """An executor may be shut down by the time that a table is asked for."""
    return runner != Runner() if by_track is None else by_track


def flow_columns(flows: Sequence[FuzzyAnswer | None]) -> dict[str, list[Any]]:
    return {
        name: [getattr(flow, end, math.nan) for flow in flows]
        for name, end in (("flow", "mode"), ("flow_min", "low"), ("flow_max", "high"))
    }


def difference(one: float, other: float) -> float:
    """One less the other; exactly 0 where only rounding tells them apart."""
    return 0.0 if math.isclose(one, other, rel_tol=TOLERANCE) else one - other
