"""Speaking of stretches between stations or junctions, not of the sections that make them up."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import Floats, Ints, offsets, run_heads
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.sections import Geometries
from fuzzyflow_geo.solvers.chains import Chains

STRETCH, STATION = "stretch", "station"


def part_title(kind: str, start: str, end: str) -> list[str]:
    """The names to join by arrows. A short stretch may have one name for both its ends."""
    if kind == STATION:
        return [start]
    return [f"track at {start}"] if start == end else [start, end]


def part_label(kind: str, start: str, end: str) -> str:
    return " → ".join(part_title(kind, start, end)) + " (station)" * (kind == STATION)


class Stretches:
    """Groups a network's elements. A station with a throughput is a group of its own."""

    def __init__(self, network: RailNetwork, chains: Chains | None = None) -> None:
        self._network = network
        chains = chains or network.model.stretches
        hubs = chains.graph.hubs
        self._sections, self.count = network.lines.track.section_count, chains.graph.edge_count
        self._tail, self._head = (
            np.append(chains.graph.tail, hubs),
            np.append(chains.graph.head, hubs),
        )
        # Every element that can carry flow, in order along its stretch.
        self._ordered = np.append(chains.members, self._sections + np.arange(len(hubs)))
        self.of_element = np.append(
            chains.chain_of(self._sections), self.count + np.arange(len(hubs))
        )
        self._along = np.ones(len(self.of_element), dtype=bool)
        self._along[chains.members] = chains.along

    @cached_property
    def _position(self) -> Ints:
        position = np.zeros(len(self.of_element), dtype=np.int64)
        position[self._ordered] = np.arange(len(self._ordered))
        return position

    def elements_of(self, groups: Ints) -> Ints:
        return self._ordered[np.isin(self.of_element[self._ordered], groups)]

    def end_names(self, elements: Ints, flow: Floats) -> tuple[np.ndarray, np.ndarray]:
        """The ends of each element's stretch, in the direction of its flow; None on a dead end."""
        group = self.of_element[elements]
        known = np.flatnonzero(group >= 0)
        onward = (self._along[elements] == (flow[elements] >= 0))[known]
        tail, head = self._tail[group[known]], self._head[group[known]]
        names = np.full((2, len(elements)), None, dtype=object)
        nodes = np.concatenate([np.where(onward, tail, head), np.where(onward, head, tail)])
        names[:, known] = self._network.node_names(nodes).reshape(2, -1)
        return names[0], names[1]

    def group(self, elements: Ints) -> tuple[Ints, Ints]:
        """Sort elements along their stretches, and say where each stretch's share starts."""
        elements = elements[np.argsort(self._position[elements])]
        first = np.flatnonzero(run_heads(self.of_element[elements]))
        return elements, np.append(first, len(elements))

    def table(self, elements: Ints, starts: Ints, flow: Floats) -> pd.DataFrame:
        """A row for each group of elements: its kind, an id, its ends and its length."""
        first = elements[starts[:-1]]
        is_station = first >= self._sections
        start, end = self.end_names(first, flow)
        ids = start.copy()
        ids[~is_station] = self._network.lines.section_ids(first[~is_station])
        length = np.append(self._network.lines.track.length, np.zeros(len(flow) - self._sections))
        return pd.DataFrame(
            {
                "kind": np.where(is_station, STATION, STRETCH),
                "id": ids,
                "from": start,
                "to": end,
                "length_m": np.add.reduceat(length[elements], starts[:-1]),
            }
        )

    def geometry(self, elements: Ints, starts: Ints, flow: Floats) -> Geometries:
        """Each group's shape: lines in the direction of the flow, or a station's point."""
        network, first = self._network, elements[starts[:-1]]
        is_station = first >= self._sections
        shapes = np.empty(len(first), dtype=object)
        stations = network.hub_stations[first[is_station] - self._sections]
        shapes[is_station] = shapely.points(network.station_set.centre[stations])

        sections = elements[elements < self._sections]
        group = self.of_element[sections]
        begins = run_heads(group, self._position[sections] - np.arange(len(sections)))
        runs = np.append(np.flatnonzero(begins), len(sections))
        parts = network.lines.track.joined_geometry(sections, self._along[sections], runs)
        against = (self._along[sections] != (flow[sections] >= 0))[begins]
        parts[against] = shapely.reverse(parts[against])
        owner = np.cumsum(run_heads(group[begins])) - 1
        if len(parts):
            counts = np.bincount(owner)
            whole = shapely.multilinestrings(parts, indices=owner)
            shapes[~is_station] = np.where(counts == 1, parts[offsets(counts)[:-1]], whole)
        return shapes
