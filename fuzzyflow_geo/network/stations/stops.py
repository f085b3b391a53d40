"""Putting a stop on every track that passes within a station's radius."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import Bools, Floats, Ints, least_of_each, run_heads
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.track.ground import in_metres, norms
from fuzzyflow_geo.network.track.proximity import project, segments_near
from fuzzyflow_geo.network.track.sections import SAME_PLACE, Geometries, Track


@dataclass(frozen=True)
class Stops:
    """Pairs of a station and a node, in order of station, and the metres between them."""

    station: Ints
    node: Ints
    metres: Floats

    def nodes_of(self, stations: Ints | list[int]) -> Ints:
        return np.unique(self.node[np.isin(self.station, stations)])

    def nearest_station(self, node_count: int, among: Bools | None = None) -> Ints:
        """The nearest station that stops at each node, or -1, counting only some stops."""
        stops = np.arange(len(self.node)) if among is None else np.flatnonzero(among)
        stops = stops[least_of_each(self.node[stops], self.metres[stops])]
        station = np.full(node_count, -1)
        station[self.node[stops]] = self.station[stops]
        return station

    def plus(self, station: Ints, node: Ints, metres: Floats) -> Stops:
        """These stops and some more."""
        station, node = np.concatenate([self.station, station]), np.concatenate([self.node, node])
        metres = np.concatenate([self.metres, metres])
        order = np.lexsort((metres, node, station))
        order = order[run_heads(station[order], node[order])]
        return Stops(station[order], node[order], metres[order])


NO_STOPS = Stops(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))


def place_stops(track: Track, stations: Stations, radius: float) -> tuple[Track, Stops, Ints]:
    """Cut each track where it comes nearest to a station's centre.

    Returns the new track, the stops, and the old section of each new one.
    """
    if not len(stations):
        return track, NO_STOPS, np.arange(track.section_count)
    radius = max(radius, SAME_PLACE)
    shapes = _Shapes(stations.features.geometry.to_numpy(), track)
    feature, segment = segments_near(track, shapes.bounds, shapes.frames, radius)
    anchor = shapes.nearest_to(feature, *track.segment_ends(segment))
    own_fraction, metres = project(track, segment, anchor, shapes.frames.take(feature, axis=0))
    within = metres <= radius
    feature, segment, own_fraction = feature[within], segment[within], own_fraction[within]

    frames, station = shapes.frames[feature], stations.of_feature[feature]
    fraction = project(track, segment, stations.centre[station], frames)[0]
    place = track.point_on(segment, fraction)
    # In a station that is spread out, the place nearest the centre may be out of a feature's reach.
    strays = norms(in_metres(frames, place - shapes.nearest_to(feature, place, place))) > radius
    fraction[strays] = own_fraction[strays]
    metres = norms(in_metres(frames, track.point_on(segment, fraction) - stations.centre[station]))

    nearest = _nearest_on_their_track(track, feature, segment, fraction)
    track, node, parent = track.split(segment[nearest], fraction[nearest])
    return track, NO_STOPS.plus(station[nearest], node, metres[nearest]), parent


class _Shapes:
    """Station features, each measured in metres from its own middle."""

    def __init__(self, shapes: Geometries, track: Track) -> None:
        self.bounds = shapely.bounds(shapes)
        self._middle = (self.bounds[:, :2] + self.bounds[:, 2:]) / 2
        self.frames = track.ground.frames(self._middle)
        self._has_extent = (self.bounds[:, :2] != self.bounds[:, 2:]).any(axis=1)
        self._local = shapes.copy()
        xy, owner = shapely.get_coordinates(shapes[self._has_extent], return_index=True)
        local_xy = self._in_metres(np.flatnonzero(self._has_extent)[owner], xy)
        self._local[self._has_extent] = shapely.set_coordinates(shapes[self._has_extent], local_xy)

    def nearest_to(self, shape: Ints, start: Floats, end: Floats) -> Floats:
        """The point of each shape that is nearest to a segment, which may have no length."""
        nearest: Floats = self._middle.take(shape, axis=0)
        rows = np.flatnonzero(self._has_extent[shape])
        if len(rows):
            own = shape[rows]
            ends = np.stack([self._in_metres(own, xy[rows]) for xy in (start, end)], axis=1)
            links = shapely.shortest_line(self._local[own], shapely.linestrings(ends))
            to_crs = np.linalg.inv(self.frames[own]).astype(float)
            nearest[rows] += in_metres(to_crs, shapely.get_coordinates(links)[::2])
        return nearest

    def _in_metres(self, shape: Ints, xy: Floats) -> Floats:
        return in_metres(self.frames[shape], xy - self._middle[shape])


def _nearest_on_their_track(track: Track, feature: Ints, segment: Ints, fraction: Floats) -> Bools:
    """Leave out a segment's end if the same track goes on from there towards the station.

    So a track has one stop, however many pieces it was drawn in.
    """
    vertex = np.concatenate([segment, segment + 1])
    node = track.vertex_node[vertex]
    place = np.where(node >= 0, len(track.xy) + node, vertex)
    key = pd.factorize(np.tile(feature, 2) * (len(track.xy) + track.node_count) + place)[0]
    nearest_here = np.concatenate([fraction == 0, fraction == 1])
    goes_on = np.bincount(key, weights=~nearest_here)[key] > 0
    junction = (node >= 0) & (track.graph.degrees()[node] > 2)
    passed: Bools = (nearest_here & goes_on & ~junction).reshape(2, -1).any(axis=0)
    return ~passed
