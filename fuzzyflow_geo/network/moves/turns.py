"""Telling from the drawing where a train would have to reverse.

An *end* is one end of a section: end ``2s`` is section ``s`` at its tail, ``2s + 1`` at its head.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.ground import geodesics
from fuzzyflow_geo.network.track.levels import tag_values

# Two tracks that leave a node less than this far apart, in degrees, leave it on the same side.
# Switches are far sharper, and a junction that is drawn square bans nothing.
_SAME_SIDE = 80.0
# A track's direction is taken over this many metres, past any kink at its very end.
_SIGHT = 10.0
# A whole line shorter than this, in metres, is a scrap of drawing that may point anywhere.
_SCRAP = 1.0
# With this share of its length in chords between stations, a network is a diagram.
_DIAGRAM = 0.8
_POSITION = r"[-+\d\s.]+,[-+\d\s.]+"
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
        length = self._track.length
        return bool(length[self.chords].sum() >= _DIAGRAM * length.sum())

    @cached_property
    def chords(self) -> Bools:
        """The sections that run dead straight from one station to another, or into such a one."""
        track, station = self._track, self._network.node_names.station_at
        station = station[self._network.merged_node]
        start, end = station[track.tail], station[track.head]
        straight = (np.diff(track.starts) == 2) & (start >= 0) & (end >= 0)
        with_chord = mask_of(len(self._network.lines.ids), track.line[straight & (start != end)])
        return np.asarray(straight & with_chord[track.line])

    def reverses(self, arriving: Ints, leaving: Ints) -> Bools:
        """Whether a train that arrives by each end must change direction to leave by another."""
        if self.is_diagram or not len(arriving):
            return np.zeros(len(arriving), dtype=bool)
        ends, position = np.unique(np.append(arriving, leaving), return_inverse=True)
        one, other = self._bearings(ends)[position].reshape(2, -1)
        apart = np.abs((one - other + 180) % 360 - 180)
        return np.asarray((apart < _SAME_SIDE) | (arriving == leaving))

    def at_station(self, nodes: Ints) -> Bools:
        """Whether each node is a stop, or lies within the radius of a station on the track."""
        network, ground = self._network, self._track.ground
        stops = np.flatnonzero(self._is_station[network.stops.station])
        inside: Bools = np.isin(nodes, network.stops.node[stops])
        others, position = np.unique(nodes[~inside], return_inverse=True)
        if len(others) and len(stops):
            xy = self._track.node_xy[others]
            centres = network.station_set.centre[np.unique(network.stops.station[stops])]
            metres = ground.distances(xy, centres[ground.nearest(xy, centres)])
            inside[~inside] = (metres <= network.station_radius)[position]
        return inside

    @cached_property
    def _is_station(self) -> Bools:
        """A named junction, or a position typed in a question, is a place on the open line."""
        stations = self._network.station_set
        open_line = pd.Series(stations.names, dtype=object).str.fullmatch(_POSITION).to_numpy(bool)
        kinds = tag_values(stations.features, stations.first_feature, "railway")
        return ~(open_line if kinds is None else open_line | kinds.isin(_JUNCTIONS).to_numpy())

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
        return np.where(self.chords[section] | scrap | (metres == 0), np.nan, bearing)
