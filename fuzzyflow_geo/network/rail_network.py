"""The network that questions are asked of."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import numpy as np

from fuzzyflow_geo.arrays import Bools, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import Notation, parse_value
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.counting import TrackCount, count_tracks
from fuzzyflow_geo.network.corridors.names import CorridorNames
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.frames import networkx_graph, section_frame, station_frame
from fuzzyflow_geo.network.lines import Lines
from fuzzyflow_geo.network.stations.lookup import StationIndex
from fuzzyflow_geo.network.stations.node_names import NodeNames
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.traffic.spare import signed_spare
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.paths import typed_path
from fuzzyflow_geo.phrases import with_warnings
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.model import FlowModel

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class RailNetwork:
    """A railway as sections of track and stations. Make one with ``read_network``.

    Its public attributes are ``sections``, ``stations``, ``unit``, ``cost_unit``, ``warnings``
    and ``notes``; the others are internal.
    """

    lines: Lines
    station_set: Stations
    stops: Stops
    corridors: Corridors
    findings: Findings
    snap: float
    station_radius: float
    unit: str
    cost_unit: str
    notation: Notation
    # None for the default one.
    profile: Profile | None = None
    # Names the trains that are loaded, such as a timetable's day; "" for an empty railway.
    traffic_label: str = ""
    # The files that were read, and the arguments of ``read_network`` that were given.
    inputs: tuple[Path, ...] = ()
    arguments: Mapping[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        sections, stations = self.lines.whole_count(), len(self.station_set)
        summary = f"<RailNetwork of {sections:,} sections and {stations:,} stations>"
        return with_warnings(summary, self.warnings, brief=True)

    def _repr_html_(self) -> str:
        from fuzzyflow_geo.report.notebook import network_html

        return network_html(self)

    @property
    def warnings(self) -> list[str]:
        """What was dropped, repaired or guessed in a way that could change an answer."""
        return self.findings.texts(warning=True)

    @property
    def notes(self) -> list[str]:
        """What else was read, left out or assumed."""
        return self.findings.texts(warning=False)

    @property
    def sections(self) -> gpd.GeoDataFrame:
        """A row for each section, with its values and its line's own attributes."""
        return section_frame(self, np.arange(self.lines.track.section_count))

    @property
    def stations(self) -> gpd.GeoDataFrame:
        """A row for each station, with its first feature's own attributes."""
        return station_frame(self)

    def to_networkx(self) -> nx.MultiDiGraph:
        """An edge for each open direction of each section, with the section's columns.

        Nodes have ``x``, ``y`` and ``stations``. The tracks of a station with a throughput meet
        in one node, which has it as ``throughput``: low, mode and high.

        Returns
        -------
        networkx.MultiDiGraph
            Capacities are in ``unit``, ``length_m`` in metres, and ``x`` and ``y`` in the
            graph's ``crs``.

        Examples
        --------
        >>> network.to_networkx().number_of_edges()
        18
        """
        return networkx_graph(self)

    def value(self, given: object, what: str) -> Triangular:
        """Read a value of a question as the network's own were read."""
        return parse_value(given, what=what, notation=self.notation)

    def with_values(self, values: Values) -> RailNetwork:
        return replace(self, lines=replace(self.lines, values=values))

    def reading(self, files: Iterable[str | os.PathLike[str]]) -> RailNetwork:
        """This network, with more files that no output may overwrite."""
        paths = tuple(typed_path(file).resolve() for file in files)
        return replace(self, inputs=self.inputs + paths) if paths else self

    def nodes_of(self, stations: Ints | list[int]) -> Ints:
        """The model's nodes at which some stations' trains start or end."""
        hub_stations, hubs, merged = self._hubs
        # A station with a throughput may share a stop with a neighbour, but not evade its limit.
        unlimited = np.setdiff1d(stations, hub_stations)
        return np.union1d(
            hubs[np.isin(hub_stations, stations)], merged[self.stops.nodes_of(unlimited)]
        )

    @cached_property
    def model(self) -> FlowModel:
        """The network as solvers see it: edge ``i`` is section ``i``."""
        track, values, node = self.lines.track, self.lines.values, self.merged_node
        hubs = self._hubs[1]
        graph = Graph(
            track.node_count,
            node[track.tail],
            node[track.head],
            values.forward,
            values.backward,
            hubs,
        )
        throughput = self.station_set.throughput[:, self.hub_stations]
        capacity = (
            signed_spare(self) if self.traffic_label else np.hstack([values.capacity, throughput])
        )
        return FlowModel(graph, capacity, values.cost, np.unique(node[self.stops.node]))

    @cached_property
    def capacity_given(self) -> Bools:
        """For each section and then each hub, whether its capacity was given and not assumed."""
        return np.append(
            self.lines.values.capacity_given, np.ones(len(self.hub_stations), dtype=bool)
        )

    @property
    def hub_stations(self) -> Ints:
        """The station of each of the model's hubs."""
        return self._hubs[0]

    @property
    def merged_node(self) -> Ints:
        """The model's node for each of the track's."""
        return self._hubs[2]

    @cached_property
    def station_index(self) -> StationIndex:
        return StationIndex(self.station_set)

    @cached_property
    def track_count(self) -> TrackCount:
        return count_tracks(self.corridors, self.lines.values)

    @cached_property
    def corridor_names(self) -> CorridorNames:
        return CorridorNames(self)

    @cached_property
    def node_names(self) -> NodeNames:
        return NodeNames(self.lines.track, self.station_set, self.stops, self._hubs[:2])

    @cached_property
    def _hubs(self) -> tuple[Ints, Ints, Ints]:
        """Merge the stops of each station that has a throughput into one node, a hub."""
        stops, node_count = self.stops, self.lines.track.node_count
        limited = ~np.isnan(self.station_set.throughput[1, stops.station])
        owner = stops.nearest_station(node_count, limited)
        nodes = np.flatnonzero(owner >= 0)
        stations, first, hub = np.unique(owner[nodes], return_index=True, return_inverse=True)
        for crowded_out in np.setdiff1d(stops.station[limited], stations)[:1]:
            other = owner[stops.nodes_of([crowded_out])[0]]
            names = self.station_set.names
            raise InputError(
                f"{names[crowded_out]} and {names[other]} both have a throughput but stand at the "
                "same place on the same tracks. Give them one name, or only one a throughput."
            )
        merged = np.arange(node_count)
        merged[nodes] = nodes[first][hub]
        return stations, nodes[first], merged
