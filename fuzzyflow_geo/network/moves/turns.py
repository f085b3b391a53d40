"""Telling from the drawing where a train would have to reverse.

An *end* is one end of a section: end ``2s`` is section ``s`` at its tail, ``2s + 1`` at its head.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, matches
from fuzzyflow_geo.network.columns import as_text
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.ground import geodesics
from fuzzyflow_geo.network.track.levels import tag_values
from fuzzyflow_geo.network.track.nearest import Nearest

# Two tracks that leave a node less than this far apart, in degrees, leave it on the same side.
# Switches are far sharper, and a junction that is drawn square bans nothing.
_SAME_SIDE = 80.0
# A track's direction is taken over this many metres, past any kink at its very end.
_SIGHT = 10.0
# A whole line shorter than this, in metres, is a scrap of drawing that may point anywhere.
_SCRAP = 1.0
# A straight piece longer than this, in metres, may stand for any curve.
_LONG_CHORD = 500.0
# It takes this many sections to show how a layer is drawn as a rule.
_HABIT = 500
_SAMPLED_NODES = 200
_POSITION = r"[-+\d\s.]+,[-+\d\s.]+"
_NEW_LINK = "new .+ – "
_JUNCTIONS = ("junction", "spur_junction")


def ends_passed(sections: Ints, along: Bools) -> tuple[Ints, Ints]:
    """For each section of a way but the last, the end that it arrives by and the next one's."""
    entered = 2 * sections + ~along
    return entered[:-1] ^ 1, entered[1:]


class Turns:
    """The moves between sections that meet. Only the ends asked about are measured."""

    def __init__(self, network: RailNetwork) -> None:
        self._network, self._track = network, network.lines.track

    def node_of(self, ends: Ints) -> Ints:
        return np.where(ends % 2, self._track.head[ends // 2], self._track.tail[ends // 2])

    @cached_property
    def is_diagram(self) -> bool:
        """Whether the lines are only straight chords between stations, so angles mean nothing."""
        track, every_stop = self._track, np.arange(len(self._network.stops.node))
        bends = np.flatnonzero(track.vertex_node < 0)
        if not _nearly_all(np.minimum(track.step[bends - 1], track.step[bends]) > _LONG_CHORD):
            return False
        degree = track.graph.degrees()
        meetings = (np.flatnonzero(degree >= least) for least in (3, 2))
        return all(
            _nearly_all(self._near(nodes[:: len(nodes) // _SAMPLED_NODES + 1], every_stop))
            for nodes in meetings
        )

    def reverses(self, arriving: Ints, leaving: Ints) -> Bools:
        """Whether a train that arrives by each end must change direction to leave by another."""
        if self.is_diagram or not len(arriving):
            return np.zeros(len(arriving), dtype=bool)
        sharp = self._same_side(arriving, leaving)
        if self._is_all_chords and sharp.any():
            misleading = self._misleading(np.append(arriving[sharp], leaving[sharp]))
            sharp[sharp] = ~misleading.reshape(2, -1).any(axis=0)
        return np.asarray(sharp | (arriving == leaving))

    def at_station(self, nodes: Ints) -> Bools:
        """Whether each node is a stop, or lies within the radius of a station on the track."""
        return self._near(nodes, np.flatnonzero(self._is_station[self._network.stops.station]))

    def _near(self, nodes: Ints, stops: Ints) -> Bools:
        network, ground = self._network, self._track.ground
        inside: Bools = np.isin(nodes, network.stops.node[stops])
        others, position = np.unique(nodes[~inside], return_inverse=True)
        if len(others) and len(stops):
            xy = self._track.node_xy[others]
            centres = network.station_set.centre[pd.unique(network.stops.station[stops])]
            metres = ground.distances(xy, centres[Nearest(ground, centres)(xy)])
            inside[~inside] = (metres <= network.station_radius)[position]
        return inside

    @cached_property
    def _is_station(self) -> Bools:
        """A named junction, or a position typed in a question, is a place on the open line."""
        stations = self._network.station_set
        open_line = pd.Series(stations.names, dtype=object).str.fullmatch(_POSITION).to_numpy(bool)
        kinds = tag_values(stations.features, stations.first_feature, "railway")
        junction = False if kinds is None else kinds.isin(_JUNCTIONS).to_numpy()
        return np.asarray(~(open_line | junction))

    @cached_property
    def _is_all_chords(self) -> bool:
        """Whether the layer's habit is to draw curves as chords, from switch to switch."""
        vertices = np.diff(self._track.starts)
        return len(vertices) >= _HABIT and bool((vertices == 2).mean() > 0.99)

    def _misleading(self, ends: Ints) -> Bools:
        """The ends of long chords that seem to lead nowhere, and so must stand for a curve."""
        long = np.unique(ends[self._track.length[ends // 2] > _LONG_CHORD])
        node = np.column_stack([self._track.tail, self._track.head]).ravel()
        near = np.flatnonzero(mask_of(self._track.node_count, node[long])[node])
        row, other = matches(node[long], node[near])
        leads_on = long[row[~self._same_side(long[row], near[other])]]
        return np.isin(ends, np.setdiff1d(long, leads_on))

    def _same_side(self, one: Ints, other: Ints) -> Bools:
        ends, position = np.unique(np.append(one, other), return_inverse=True)
        first, second = self._bearings(ends)[position].reshape(2, -1)
        return np.asarray(np.abs((first - second + 180) % 360 - 180) < _SAME_SIDE)

    def _bearings(self, ends: Ints) -> Floats:
        """The compass bearing of each end's track, away from its node; NaN if that is unknown."""
        track, (section, at_head) = self._track, np.divmod(ends, 2)
        first, last = track.starts[section], track.starts[section + 1] - 1
        mileage = np.append(0, np.cumsum(track.step))
        own = np.where(at_head, last, first)
        sighted = np.where(
            at_head,
            (np.searchsorted(mileage, mileage[last] - _SIGHT) - 1).clip(first, last - 1),
            np.searchsorted(mileage, mileage[first] + _SIGHT).clip(first + 1, last),
        )
        bearing, metres = geodesics(
            *(track.ground.to_lonlat(track.xy[at]) for at in (own, sighted))
        )
        scrap = self._network.lines.length[track.line[section]] < _SCRAP
        unknown = scrap | (metres == 0) | self._is_new_link(track.line[section])
        return np.where(unknown, np.nan, bearing)

    def _is_new_link(self, lines: Ints) -> Bools:
        """A scenario's link is drawn straight, but would be built to join whichever way it must."""
        ids = self._network.lines.ids
        if pd.api.types.is_numeric_dtype(ids):
            return np.zeros(len(lines), dtype=bool)
        distinct, position = np.unique(lines, return_inverse=True)
        return np.asarray(as_text(ids.iloc[distinct]).str.match(_NEW_LINK).to_numpy(bool)[position])


def _nearly_all(marks: Bools) -> bool:
    return bool(marks.sum() >= 0.9 * len(marks))
