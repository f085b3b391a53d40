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
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import Bools, Ints, least_of_each, mask_of, run_heads
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import Notation, parse_value
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import beside
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.counting import TrackCount, count_tracks
from fuzzyflow_geo.network.corridors.names import CorridorNames
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.lines import Lines
from fuzzyflow_geo.network.stations.columns import STANDARD_COLUMNS
from fuzzyflow_geo.network.stations.lookup import StationIndex
from fuzzyflow_geo.network.stations.node_names import NodeNames
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.traffic.spare import signed_spare
from fuzzyflow_geo.network.values.direction import direction_names
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.network.values.section_values import Values, source_names
from fuzzyflow_geo.paths import typed_path
from fuzzyflow_geo.phrases import with_warnings
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.model import FlowModel

if TYPE_CHECKING:
    import networkx as nx

_ADDED_UP = ("length_m", "cost", "cost_min", "cost_max", "flow_cost")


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
        return self.section_frame(np.arange(self.lines.track.section_count))

    @property
    def stations(self) -> gpd.GeoDataFrame:
        """A row for each station, with its first feature's own attributes."""
        stations = self.station_set
        low, mode, high = stations.throughput
        ours = pd.DataFrame(
            {
                "name": stations.names,
                "other_names": stations.joined("other_names"),
                "codes": stations.joined("codes"),
                "on_track": mask_of(len(stations), self.stops.station),
                "throughput": mode,
                "thr_min": low,
                "thr_max": high,
            }
        )
        own = stations.features.iloc[stations.first_feature].drop(
            columns=[*STANDARD_COLUMNS, "geometry"]
        )
        centres = shapely.points(stations.centre)
        return gpd.GeoDataFrame(
            beside(ours, own), geometry=centres, crs=self.lines.track.ground.crs
        )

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
        import networkx as nx

        graph, track = self.model.graph, self.lines.track
        result = nx.MultiDiGraph(crs=track.ground.crs)
        for node in np.union1d(graph.tail, graph.head).tolist():
            x, y = track.node_xy[node].tolist()
            result.add_node(node, x=x, y=y, stations=[])
        for station, node in np.unique(
            [self.stops.station, self.merged_node[self.stops.node]], axis=1
        ).T:
            result.nodes[node]["stations"].append(self.station_set.names[station])
        for node, station in zip(graph.hubs, self.hub_stations, strict=True):
            result.nodes[node]["throughput"] = tuple(
                self.station_set.throughput[:, station].tolist()
            )
        first = np.flatnonzero(~self.lines.continues)
        last = np.append(first[1:], track.section_count) - 1
        result.remove_nodes_from(graph.tail[self.lines.continues].tolist())
        ends = zip(graph.tail[first].tolist(), graph.head[last].tolist(), strict=True)
        for (tail, head), row in zip(ends, self.sections.to_dict("records"), strict=True):
            if row["direction"] in ("forward", "both"):
                result.add_edges_from([(tail, head, row)])
            if row["direction"] in ("backward", "both"):
                result.add_edges_from([(head, tail, row | {"geometry": row["geometry"].reverse()})])
        return result

    def value(self, given: object, what: str) -> Triangular:
        """Read a value of a question as the network's own were read."""
        return parse_value(given, what=what, notation=self.notation)

    def with_values(self, values: Values) -> RailNetwork:
        changed, old = replace(self, lines=replace(self.lines, values=values)), self.lines.values
        same_tracks = values.tracks is old.tracks and values.service is old.service
        if same_tracks and "track_count" in vars(self):
            vars(changed)["track_count"] = self.track_count
        return changed

    def reading(self, files: Iterable[str | os.PathLike[str]]) -> RailNetwork:
        """This network, with more files that no output may overwrite."""
        paths = tuple(typed_path(file).resolve() for file in files)
        return replace(self, inputs=self.inputs + paths) if paths else self

    def section_frame(
        self, sections: Ints, extra: Mapping[str, Any] | None = None, along: Bools | None = None
    ) -> gpd.GeoDataFrame:
        """Whole sections' rows, with extra columns after the id, reversed where not ``along``."""
        track, values = self.lines.track, self.lines.values.take(sections)
        ways = np.array([values.forward, values.backward])
        forward, backward = ways if along is None else np.where(along, ways, ways[::-1])
        ours = pd.DataFrame(
            {
                "id": self.lines.section_ids(sections),
                **(extra or {}),
                "capacity": values.capacity[1],
                "cap_min": values.capacity[0],
                "cap_max": values.capacity[2],
                "cap_source": source_names(values.capacity_given),
                "cost": values.cost[1],
                "cost_min": values.cost[0],
                "cost_max": values.cost[2],
                "cost_source": source_names(values.cost_given),
                "direction": direction_names(forward, backward),
                "length_m": track.length[sections],
            },
            index=sections,
        )
        first = np.flatnonzero(run_heads(self.lines.whole[sections]))
        shapes = track.joined_geometry(sections, None, np.append(first, len(sections)))
        if along is not None:
            shapes[~along[first]] = shapely.reverse(shapes[~along[first]])
        own = self.lines.attributes.iloc[track.line[sections[first]]]
        table = beside(self.whole_rows(sections, ours), own)
        return gpd.GeoDataFrame(table, geometry=shapes, crs=track.ground.crs)

    def whole_rows(self, sections: Ints, table: pd.DataFrame) -> pd.DataFrame:
        """From a row for each of some sections, in order, to one for each whole section.

        It is that of the narrowest part, with the lengths and costs of all the parts.
        """
        whole, values = self.lines.whole[sections], self.lines.values
        is_open = (values.forward | values.backward)[sections]
        narrowest = least_of_each(whole, np.where(is_open, self.model.capacity[1, sections], -1))
        first = np.flatnonzero(run_heads(whole))
        totals = {
            name: np.add.reduceat(table[name].to_numpy(dtype=float), first)
            for name in _ADDED_UP
            if name in table
        }
        return table.iloc[narrowest].assign(**totals).set_axis(whole[first])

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
