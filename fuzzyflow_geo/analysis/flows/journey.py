"""A network with an origin and a destination: what every flow question starts from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from fuzzyflow_geo.analysis.flows.detours import detour_wording, read_max_detour, within_detour
from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.answer import ExactBounds, FuzzyAnswer
from fuzzyflow_geo.network.pieces import Gap, gap_between
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places, find_station, place_texts, with_points
from fuzzyflow_geo.phrases import counts_trains, figure, listed, whole_range
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.cost_curve import cost_bounds, cost_by_volume
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.flow_curve import FlowCurve, flow_curve
from fuzzyflow_geo.solvers.graph import reachable
from fuzzyflow_geo.solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class Journey:
    """``origins`` and ``destinations`` are stations. ``by_stretch`` keeps every station a node.

    ``max_detour`` keeps to the track on routes at most that many times the shortest. Trains do
    not start or end at the nodes in ``unused_stops``.
    """

    network: RailNetwork
    origins: list[int]
    destinations: list[int]
    lookup_warnings: list[str]
    by_stretch: bool = False
    max_detour: float | None = None
    unused_stops: tuple[int, ...] = ()

    # Whether each arc of ``problem`` has its leg's capacity to itself.
    is_network_flow: ClassVar[bool] = True

    @classmethod
    def between(
        cls,
        network: RailNetwork,
        origin: Places,
        destination: Places,
        *,
        max_detour: float | str | None = None,
    ) -> Journey:
        max_detour = read_max_detour(max_detour)
        ends = place_texts(origin), place_texts(destination)
        if not all(ends):
            raise InputError("Name at least one origin and one destination.")
        network = with_points(network, [*ends[0], *ends[1]])
        warnings: list[str] = []
        origins, destinations = (
            list(
                dict.fromkeys(
                    find_station(network, text, warnings, off_track_too=True) for text in texts
                )
            )
            for texts in ends
        )
        return cls(network, origins, destinations, warnings, max_detour=max_detour)

    def __post_init__(self) -> None:
        names = self.network.station_set.names
        if both := [station for station in self.origins if station in self.destinations]:
            raise InputError(
                f"{names[both[0]]} is both origin and destination. Name two different stations."
            )
        if np.isin(self.sources, self.sinks).any():
            raise InputError(
                f"{self.title} cannot be told apart: their tracks meet within the station radius "
                f"of both, so nothing lies between them to limit a flow. Use a --station-radius "
                f"below {self.network.station_radius:g}, or name stations further apart."
            )

    @property
    def origin_names(self) -> list[str]:
        return list(self.network.station_set.names[self.origins])

    @property
    def destination_names(self) -> list[str]:
        return list(self.network.station_set.names[self.destinations])

    @property
    def pooled(self) -> bool:
        """Whether there are several origins or destinations."""
        return len(self.origins) + len(self.destinations) > 2

    @property
    def title(self) -> str:
        return f"{listed(self.origin_names, 3)} and {listed(self.destination_names, 3)}"

    @property
    def from_to(self) -> str:
        ends = f"from {listed(self.origin_names, 3)} to {listed(self.destination_names, 3)}"
        return f"{ends} ({', '.join(self.rules)})" if self.rules else ends

    @property
    def rules(self) -> list[str]:
        """What keeps trains from some routes, in a few words each."""
        return [] if self.max_detour is None else [detour_wording(self.max_detour)]

    @cached_property
    def sources(self) -> Ints:
        return self._stops_of(self.origins)

    @cached_property
    def sinks(self) -> Ints:
        return self._stops_of(self.destinations)

    def _stops_of(self, stations: list[int]) -> Ints:
        nodes = self.network.nodes_of(stations)
        return nodes[~np.isin(nodes, self.unused_stops)]

    @property
    def stretches(self) -> Chains:
        return self.network.model.stretches

    @cached_property
    def chains(self) -> Chains:
        network = self.network
        if self.by_stretch:
            return network.model.stretches
        return network.model.reduced_for(network.nodes_of([*self.origins, *self.destinations]))

    @cached_property
    def problem(self) -> Problem:
        if self.max_detour is None:
            return self.problem_on_all_track
        return within_detour(self, self.problem_on_all_track, self.max_detour)

    @cached_property
    def problem_on_all_track(self) -> Problem:
        return self.network.model.problem(self.sources, self.sinks, self.chains)

    def most_on(self, problem: Problem, level: float) -> float:
        """The maximum flow of this journey's problem, which may have other capacities."""
        return problem.max_flow(level).value

    @cached_property
    def curve(self) -> FlowCurve:
        return flow_curve(self.problem)

    def cost_bounds(self, demand: Floats, alphas: Iterable[float]) -> ExactBounds:
        return cost_bounds(self.problem, demand, alphas)

    def cost_by_volume(self, level: float) -> Floats:
        return cost_by_volume(self.problem, level)

    def answer(self, curve: FlowCurve) -> FuzzyAnswer:
        """Both answers for a flow on this network."""
        paper = self.network.model.scale.blur(curve.at(0.0))
        return FuzzyAnswer(curve.bounds(), paper, whole=self.in_whole_trains)

    @cached_property
    def limiting(self) -> Ints:
        """The elements of some cuts that between them limit the flow at every level."""
        elements = self.problem.element[self.curve.limiting]
        return elements[elements < len(self.network.capacity_given)]

    @cached_property
    def in_whole_trains(self) -> bool:
        """Whether to word flows so: a fraction of a train makes an assumption look exact."""
        network = self.network
        return counts_trains(network.unit) and not network.capacity_given[self.limiting].all()

    def worded(self, flow: float, level: float = 0.0) -> str:
        """A flow at either end of the levels is rounded outwards, as in the headline."""
        if not self.in_whole_trains:
            return figure(flow)
        return figure(whole_range(flow, flow, flow)[int(level) + 1])

    @cached_property
    def gap(self) -> Gap | None:
        """Where the two ends' pieces come closest, if they are on different pieces."""
        if self.curve.at(1.0) > 0 or not (len(self.sources) and len(self.sinks)):
            return None
        return gap_between(self.network, self.sources, self.sinks)

    def why_no_flow(self) -> str | None:
        """The reason, if the most plausible flow is zero."""
        if self.curve.at(0.0) > 0:
            return None
        if not (len(self.sources) and len(self.sinks)):
            return f"The flow is 0: {self.title} are not connected, as not both are on the track."
        if self.gap is not None:
            ground = self.network.lines.track.ground
            return f"The flow is 0: {self.title} are not connected. {self.gap.explained(ground)}"
        arcs = self.problem.arcs
        if reachable(arcs.node_count, arcs.tail, arcs.head, SOURCE)[SINK]:
            return f"The flow is 0: every way {self.from_to} has a line or station of capacity 0."
        return (
            f"The flow is 0: every way {self.from_to} is closed, or one-way in the other direction."
        )
