"""Speaking of corridors, as a planner does, and not of the tracks that make them up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import Bools, Floats, Ints, offsets, owners
from fuzzyflow_geo.network.corridors.carrying import BACK, ONWARD, Carrying
from fuzzyflow_geo.network.corridors.names import corridor_label, tracks_wording
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.nearest import Nearest
from fuzzyflow_geo.network.track.sections import Geometries
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.graph import Graph

CORRIDOR, PART, JUNCTION, STATION = "corridor", "part", "junction", "station"
ROW_COLUMNS = ["kind", "id", "from", "to", "length_m", "tracks"]


@dataclass(frozen=True, eq=False)
class Row:
    """One line of a table.

    Its ``kind`` is a ``CORRIDOR``, or several end to end; a ``PART`` of their track; the track
    within a ``JUNCTION`` or station; or a ``STATION`` with a throughput. The last two have no
    ``corridors``, and one name for ``start`` and ``end``. ``tracks`` is None if unknown. A part
    may know how many of them it takes up, ``abreast``, which is 0 for crossovers and sidings.
    """

    kind: str
    id: str
    start: str
    end: str
    length: float
    tracks: int | None
    elements: Ints
    corridors: Ints
    onward: Bools
    abreast: int | None = None
    # A place on the way, if another row has the same ends.
    via: str = ""

    @property
    def name(self) -> str:
        """Such as "Brühl – Bonn Hauptbahnhof"."""
        if self.kind == STATION:
            return f"{self.start} (station)"
        if self.kind == JUNCTION:
            return f"track within {self.start}"
        label = corridor_label(self.start, self.end) + f" via {self.via}" * bool(self.via)
        if self.kind == PART and not self.abreast:
            return f"{'part of' if self.abreast is None else 'crossover or siding in'} {label}"
        return label

    @property
    def width(self) -> str:
        """Such as "2 tracks" or "1 of 4 tracks"; empty if that is unknown or beside the point."""
        if self.tracks is None or (self.kind == PART and not self.abreast):
            return ""
        return f"{self.abreast} of " * (self.kind == PART) + tracks_wording(self.tracks)

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.name, self.width]))


class CorridorFlow:
    """A flow on a network's elements, negative against their geometry, seen by corridor."""

    def __init__(self, network: RailNetwork, flow: Floats) -> None:
        self.network, self._flow = network, flow[: network.lines.track.section_count]

    @cached_property
    def through(self) -> Floats:
        """What passes each corridor from end to end, and does not just turn back within it."""
        corridors, used = self.network.corridors, np.flatnonzero(self._flow)
        used = used[corridors.of_section[used] >= 0]
        span, flow = corridors.span[:, used], np.abs(self._flow[used])
        at_ends = [
            np.bincount(corridors.of_section[used], flow * (span == end).sum(0), len(corridors))
            for end in (0, 1)
        ]
        return np.minimum(*at_ends).astype(float)

    @cached_property
    def onward(self) -> Bools:
        """Whether each corridor's flow runs from its tail to its head. True if it has none."""
        return np.asarray(self.network.corridors.net_flow(self._flow) >= 0)

    def capacity(self, chosen: Ints, of_sections: Floats) -> Floats:
        """What some corridors carry the way of the flow, from capacities in the last axis."""
        network, values = self.network, self.network.lines.values
        found = np.zeros((*of_sections.shape[:-1], len(chosen)))
        one_way = network.corridors.reduce(np.logical_or, values.forward != values.backward)
        way = np.where(self.onward, ONWARD, BACK) * (one_way & (self.through > 0))
        for each in np.unique(way[chosen]).tolist():
            own = way[chosen] == each
            found[..., own] = Carrying(network, chosen[own], each)(of_sections)
        return found

    def rows_of(self, elements: Ints, *, merged: bool = True) -> list[Row]:
        """The corridors, junctions and stations that hold some elements.

        If ``merged``, neighbours with the same flow, tracks and capacity are one row.
        """
        network, count = self.network, len(self._flow)
        chosen = np.unique(network.corridors.of_section[elements[elements < count]])
        chosen = chosen[chosen >= 0]
        figures = self.capacity(chosen, network.model.capacity) if merged else chosen
        return [*self.rows(chosen, figures), *self.rows_outside(elements)]

    def rows(self, chosen: Ints, figures: np.ndarray, *, any_tracks: bool = False) -> list[Row]:
        """Some corridors, merged where flow, tracks and ``figures``, a column each, are the same.

        Each row holds all its corridors' sections, and points the way of the flow. With
        ``any_tracks`` their numbers may differ, and the row has the fewest.
        """
        if not len(chosen):
            return []
        network, corridors = self.network, self.network.corridors
        same = [self.through[chosen], self._runs(chosen)]
        same += [] if any_tracks else [network.track_count.tracks[chosen]]
        chains = corridors.rows(chosen, np.vstack([figures, *same]), self.onward[chosen])
        sections = corridors.sections_of(chains.members)
        breaks = offsets(np.diff(corridors.starts)[chains.members])[chains.starts]
        table = network.corridor_names.table(chains)
        rows = []
        for at, (key, start, end, length, tracks) in enumerate(table.itertuples(index=False)):
            own, held = slice(*chains.starts[at : at + 2]), sections[breaks[at] : breaks[at + 1]]
            count = None if pd.isna(tracks) else int(tracks)
            way = chains.members[own], chains.along[own]
            rows.append(Row(CORRIDOR, key, start, end, length, count, held, *way))
        ends = Counter(frozenset((row.start, row.end)) for row in rows)
        return [
            self._with_via(row) if ends[frozenset((row.start, row.end))] > 1 else row
            for row in rows
        ]

    def _with_via(self, row: Row) -> Row:
        corridors, names = self.network.corridors, self.network.corridor_names
        inner = np.where(row.onward, corridors.head[row.corridors], corridors.tail[row.corridors])
        inner = inner[:-1][names.station_at[inner[:-1]] >= 0]
        return replace(row, via=names.sites(inner)[len(inner) // 2]) if len(inner) else row

    def rows_outside(self, elements: Ints) -> list[Row]:
        """Rows for those of some elements that lie in no corridor, and holding only those."""
        network, count = self.network, len(self._flow)
        sections = elements[elements < count]
        sections = sections[network.corridors.of_section[sections] < 0]
        none = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=bool)
        rows = []
        if len(sections):
            site, length = self.sites_of(sections), network.lines.track.length
            sites, first = np.unique(site, return_index=True)
            ids = network.lines.section_ids(sections[first])
            for at, key, name in zip(sites, ids, network.corridor_names.sites(sites), strict=True):
                own = sections[site == at]
                rows.append(Row(JUNCTION, key, name, name, length[own].sum(), None, own, *none))
        for hub in elements[elements >= count]:
            name = network.station_set.names[network.hub_stations[hub - count]]
            rows.append(Row(STATION, name, name, name, 0.0, None, np.array([hub]), *none))
        return rows

    def sites_of(self, sections: Ints) -> Ints:
        """The site that each of some sections in no corridor lies in, or else nearest to."""
        corridors, track = self.network.corridors, self.network.lines.track
        site = corridors.site_of_node[np.array([track.tail[sections], track.head[sections]])].max(0)
        if (site < 0).any():
            xy = track.node_xy[track.tail[sections[site < 0]]]
            site[site < 0] = Nearest(track.ground, corridors.site_xy)(xy)
        return np.asarray(site)

    def _runs(self, chosen: Ints) -> Ints:
        """Label the corridors, so that two which both leave a site, or both enter it, differ."""
        corridors = self.network.corridors
        ends = np.array([corridors.tail[chosen], corridors.head[chosen]])
        start, end = np.where(self.onward[chosen], ends, ends[::-1])
        leaving = np.full(len(corridors.site_xy), -1)
        leaving[start] = np.arange(len(chosen))
        before = np.flatnonzero(leaving[end] >= 0)
        run = components(len(chosen), before, leaving[end[before]])
        return np.where(self.through[chosen] > 0, run, -2)


def row_table(rows: Sequence[Row]) -> pd.DataFrame:
    """The columns that every table of rows starts with."""
    cells = [(row.kind, row.id, row.start, row.end, row.length, row.tracks) for row in rows]
    return pd.DataFrame(cells, columns=ROW_COLUMNS).astype({"length_m": float, "tracks": "Int64"})


def row_shapes(network: RailNetwork, rows: Sequence[Row]) -> Geometries:
    """One line along whole corridors, a point for a station, and otherwise the sections' lines."""
    shapes, track = np.empty(len(rows), dtype=object), network.lines.track
    kinds = np.array([row.kind for row in rows], dtype=object)
    if whole := [row for row in rows if row.kind == CORRIDOR]:
        ends = np.zeros(len(whole), dtype=np.int64)
        chains = Chains(
            Graph.two_way(1, ends, ends),
            np.concatenate([row.corridors for row in whole]),
            np.concatenate([row.onward for row in whole]),
            offsets(np.array([len(row.corridors) for row in whole])),
        )
        shapes[kinds == CORRIDOR] = network.corridors.geometry(chains)
    if parts := [row.elements for row in rows if row.kind in (PART, JUNCTION)]:
        shapes[(kinds == PART) | (kinds == JUNCTION)] = shapely.multilinestrings(
            track.geometry(np.concatenate(parts)),
            indices=owners(offsets(np.array([len(own) for own in parts]))),
        )
    hubs = [row.elements[0] - track.section_count for row in rows if row.kind == STATION]
    shapes[kinds == STATION] = shapely.points(
        network.station_set.centre[network.hub_stations[np.array(hubs, dtype=np.int64)]]
    )
    return shapes
