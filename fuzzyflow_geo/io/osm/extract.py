"""The railway's share of an OpenStreetMap source, in one form for every format."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from fuzzyflow_geo.io.osm.tags import CROSSING, TRACK_KINDS, is_stop

Tags = dict[str, str]
Position = tuple[float, float]

#: Ids from here up stand in for those that an export left out.
FIRST_STAND_IN_ID = 2**62


@dataclass
class Stop:
    """A station or stop position, with the nodes or member ways that place it."""

    tags: Tags
    nodes: Sequence[int] = ()
    members: Sequence[int] = ()
    center: Position | None = None


@dataclass
class Extract:
    """Elements by id, so that order and repetition in the source do not matter."""

    source: str
    railways: dict[int, Tags] = field(default_factory=dict)
    way_nodes: dict[int, Sequence[int]] = field(default_factory=dict)
    stops: dict[tuple[str, int], Stop] = field(default_factory=dict)
    crossings: dict[int, Position] = field(default_factory=dict)
    #: Ways that came twice and differ, as when extracts of two dates are merged.
    conflicts: set[int] = field(default_factory=set)
    date: str = ""
    _node_ids: array[int] = field(default_factory=lambda: array("q"))
    _positions: array[float] = field(default_factory=lambda: array("d"))
    _stand_ins: int = 0

    def place(self, node_id: int, lon: float, lat: float) -> None:
        """Record where a node lies."""
        self._node_ids.append(node_id)
        self._positions.append(lon)
        self._positions.append(lat)

    def stand_in_id(self) -> int:
        """Return an id that no element has."""
        self._stand_ins += 1
        return FIRST_STAND_IN_ID + self._stand_ins

    def add_node(self, node_id: int, tags: Tags, position: Position | None) -> None:
        """Take in a node, if it is a stop or a flat crossing."""
        if position and tags.get("railway") == CROSSING:
            self.crossings[node_id] = position
        if is_stop(tags):
            self.stops["node", node_id] = Stop(tags, center=position)

    def add_way(
        self, way_id: int, tags: Tags, nodes: Sequence[int], center: Position | None = None
    ) -> None:
        """Take in a way. An untagged one may yet be the outline of a station."""
        known = self.way_nodes.get(way_id, ())
        if known and (not nodes or nodes[0] >= FIRST_STAND_IN_ID):
            nodes = known
        if way_id in self.railways:
            moved = known and known[0] < FIRST_STAND_IN_ID and list(known) != list(nodes)
            if moved or (tags and tags != self.railways[way_id]):
                self.conflicts.add(way_id)
        self.way_nodes[way_id] = array("q", nodes)
        if is_stop(tags) and tags.get("railway") not in TRACK_KINDS:
            self.stops["way", way_id] = Stop(tags, nodes=nodes, center=center)
        elif "railway" in tags:
            self.railways[way_id] = tags
        elif tags:
            self.railways.pop(way_id, None)

    def add_relation(
        self, relation_id: int, tags: Tags, members: Sequence[int], center: Position | None = None
    ) -> None:
        """Take in a relation, if it is a station. Only a multipolygon's ways are its outline."""
        if is_stop(tags):
            outline = members if tags.get("type") == "multipolygon" else ()
            self.stops["relation", relation_id] = Stop(tags, members=outline, center=center)

    def locate(self, node_ids: NDArray[np.int64]) -> NDArray[np.float64]:
        """Return longitude and latitude for each of some sorted ids; NaN where there is no node."""
        found = np.full((len(node_ids), 2), np.nan)
        if len(node_ids) and self._node_ids:
            known = np.frombuffer(self._node_ids, dtype=np.int64)
            rows = np.searchsorted(node_ids, known).clip(max=len(node_ids) - 1)
            wanted = node_ids[rows] == known
            found[rows[wanted]] = np.frombuffer(self._positions).reshape(-1, 2)[wanted]
        return found
