"""Whether an answer hangs on the station radius, which decides the tracks that trains start on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.variations import Variations
from fuzzyflow_geo.arrays import Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.finding.find import find_corridors
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.stations.stops import Stops, place_stops
from fuzzyflow_geo.network.track.proximity import LONGEST_REACH, segments_near
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.phrases import listed
from fuzzyflow_geo.solvers.components import components

# A change of less than this share of the flow is lost in its range.
_NOTABLE = 0.1


def radius_warning(journey: Journey, routes: Sequence[Route]) -> str | None:
    """Try half and twice the radius at the journey's ends. ``routes`` make up a maximum flow."""
    network, flow = journey.network, journey.curve.at(0.0)
    radius = network.station_radius
    if not (radius and flow):
        return None
    ends = _Ends(journey)
    changes, stations = [], []
    for other, (varied, changed) in (
        (radius / 2, _narrower(journey, ends.stops_within(radius / 2)[0], routes)),
        (ends.reach, _wider(journey, ends)),
    ):
        value = flow if varied is None else varied.most_on(varied.problem, 0.0)
        if value and abs(value - flow) >= _NOTABLE * flow:
            changes.append(f"{journey.worded(value)} at {other:g} m")
            stations += changed.tolist()
    if not changes:
        return None
    names = listed(dict.fromkeys(network.station_set.names[stations]), 3)
    return (
        f"The maximum flow hangs on which tracks count as {names}: it is most plausibly "
        f"{journey.worded(flow)} with a --station-radius of {radius:g} m, but about "
        f"{' and '.join(changes)}. Check on the map that trains start and end on the right tracks."
    )


class _Ends:
    """A journey's own stations, and the little track that lies within twice their radius."""

    def __init__(self, journey: Journey) -> None:
        network, self._numbers = journey.network, np.union1d(journey.origins, journey.destinations)
        every, self._track = network.station_set, network.lines.track
        own = np.flatnonzero(np.isin(every.of_feature, self._numbers))
        of_feature = np.searchsorted(self._numbers, every.of_feature[own])
        self._stations = Stations(every.features.iloc[own], of_feature, every.centre[self._numbers])
        self.reach = min(2 * network.station_radius, LONGEST_REACH)

        track, bounds = self._track, shapely.bounds(self._stations.features.geometry.to_numpy())
        frames = track.ground.frames((bounds[:, :2] + bounds[:, 2:]) / 2)
        segments = segments_near(track, bounds, frames, self.reach)[1]
        self._near = near = np.unique(np.searchsorted(track.starts, segments, "right") - 1)
        vertices, starts = track.vertices_of(near)
        self._local = replace(
            track,
            xy=track.xy[vertices],
            step=track.step[vertices],
            starts=starts,
            tail=track.tail[near],
            head=track.head[near],
            line=track.line[near],
        )

    def stops_within(self, radius: float) -> tuple[Stops, Ints]:
        """The stops at another radius, and a section of the network's that each lies on."""
        track, stops, parent = self._place(self._local, radius)
        on = np.zeros(track.node_count, dtype=np.int64)
        on[track.tail] = on[track.head] = self._near[parent]
        return stops, on[stops.node]

    def on_whole_track(self) -> tuple[Track, Stops, Ints]:
        """As ``place_stops``, at twice the radius."""
        return self._place(self._track, self.reach)

    def _place(self, track: Track, radius: float) -> tuple[Track, Stops, Ints]:
        track, stops, parent = place_stops(track, self._stations, radius)
        return track, replace(stops, station=self._numbers[stops.station]), parent


def _narrower(
    journey: Journey, kept: Stops, routes: Sequence[Route]
) -> tuple[Journey | None, Ints]:
    """The journey with only some of its stops, if much less might flow; and the stations losing."""
    network = journey.network
    stops, track = network.stops, network.lines.track
    # A station that would be off the track altogether is told of in other ways.
    stations = np.setdiff1d(kept.station, network.hub_stations)
    lost = np.isin(stops.station, stations) & ~np.isin(stops.node, kept.node)
    tips = np.array([route.sections[[0, -1]] for route in routes], dtype=np.int64)
    in_use = lost & np.isin(stops.node, [track.tail[tips], track.head[tips]])
    if not in_use.any():
        return None, stops.station[in_use]
    varied = replace(journey, unused_stops=tuple(stops.node[lost].tolist()))
    if not (len(varied.sources) and len(varied.sinks)) or _still_fits(varied, routes, journey):
        return None, stops.station[in_use]
    return varied, stops.station[in_use]


def _still_fits(varied: Journey, routes: Sequence[Route], journey: Journey) -> bool:
    """Whether the corridors that the flow uses carry enough by themselves, which is quick."""
    if not journey.is_network_flow or journey.max_detour:
        return False
    network, chains = journey.network, journey.chains
    corridors, track = network.corridors, network.lines.track
    used = corridors.of_section[np.concatenate([route.sections for route in routes])]
    used = np.unique(used[used >= 0])
    sites = mask_of(
        len(corridors.site_xy) + 1, np.append(corridors.tail[used], corridors.head[used])
    )
    near = mask_of(len(corridors) + 1, used)[corridors.of_section]
    near |= sites[corridors.site_of_node[track.tail]]
    legs = chains.select(np.unique(chains.owner[near[chains.members]]))
    most = network.model.problem(varied.sources, varied.sinks, legs).max_flow(0.0).value
    return most > (1 - _NOTABLE) * journey.curve.at(0.0)


def _wider(journey: Journey, ends: _Ends) -> tuple[Journey | None, Ints]:
    """The journey at twice the radius, if more might flow; and the stations gaining."""
    network, (found, section) = journey.network, ends.stops_within(ends.reach)
    variations, none = Variations(journey.problem, 0.0), np.zeros(0, dtype=np.int64)
    new = ~np.isin(found.node, network.stops.nodes_of(np.unique(found.station)))
    at_origin = np.isin(found.station, journey.origins)
    first, last = (_legs_from(journey, section[new & own]) for own in (at_origin, ~at_origin))
    if not (new.any() and variations.may_gain(first, last)):
        return None, none
    alone = [variations.may_gain(first, none), variations.may_gain(none, last)]
    gaining = found.station[new & (np.where(at_origin, *alone) | (not any(alone)))]

    track, found, parent = ends.on_whole_track()
    stops = network.stops.plus(found.station, found.node, found.metres)
    lines, corridors = network.lines.cut_as(track, parent), network.corridors
    # Finding corridors takes time, and a plain flow has no use for them.
    if journey.max_detour or network.traffic_label or not journey.is_network_flow:
        lines, corridors = find_corridors(lines, stops, corridors.drawn)
    try:
        varied = replace(network, lines=lines, stops=stops, corridors=corridors)
        return replace(journey, network=varied), gaining
    except InputError:
        # The two ends would be one place.
        return None, none


def _legs_from(journey: Journey, sections: Ints) -> Ints:
    """The legs that some sections lie on, or that they lead to if they are on dead ends."""
    graph = journey.network.model.graph
    leg = journey.chains.chain_of(graph.edge_count)
    dead = leg < 0
    if not dead[sections].any():
        return np.unique(leg[sections])
    part = components(graph.node_count, graph.tail[dead], graph.head[dead])
    reached = mask_of(graph.node_count, part[graph.tail[sections[dead[sections]]]])
    touched = reached[part[graph.tail]] | reached[part[graph.head]]
    return np.setdiff1d(np.append(leg[sections], leg[touched]), -1)
