"""Whether an answer hangs on the station radius, which decides the tracks that trains start on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.variations import Variations
from fuzzyflow_geo.arrays import Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.finding import find_corridors
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.stations.stops import Stops, place_stops
from fuzzyflow_geo.network.track.proximity import LONGEST_REACH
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
    changes, stations = [], []
    for other, (varied, changed) in (
        (radius / 2, _narrower(journey, radius / 2, routes)),
        (radius * 2, _wider(journey, radius * 2)),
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


def _stops_within(journey: Journey, radius: float) -> tuple[Track, Stops, Ints]:
    """As ``place_stops``, for the journey's own stations alone."""
    every, ends = journey.network.station_set, np.union1d(journey.origins, journey.destinations)
    own = np.flatnonzero(np.isin(every.of_feature, ends))
    stations = Stations(
        every.features.iloc[own], np.searchsorted(ends, every.of_feature[own]), every.centre[ends]
    )
    track, stops, parent = place_stops(journey.network.lines.track, stations, radius)
    return track, replace(stops, station=ends[stops.station]), parent


def _narrower(
    journey: Journey, radius: float, routes: Sequence[Route]
) -> tuple[Journey | None, Ints]:
    """The journey without the stops beyond a radius, if the flow uses any; and their stations."""
    network, kept = journey.network, _stops_within(journey, radius)[1]
    stops, track = network.stops, network.lines.track
    # A station that would be off the track altogether is told of in other ways.
    stations = np.setdiff1d(kept.station, network.hub_stations)
    lost = np.isin(stops.station, stations) & ~np.isin(stops.node, kept.node)
    tips = np.array([route.sections[[0, -1]] for route in routes], dtype=np.int64)
    in_use = lost & np.isin(stops.node, [track.tail[tips], track.head[tips]])
    if not in_use.any():
        return None, stops.station[in_use]
    varied = replace(journey, unused_stops=tuple(stops.node[lost].tolist()))
    return varied if len(varied.sources) and len(varied.sinks) else None, stops.station[in_use]


def _wider(journey: Journey, radius: float) -> tuple[Journey | None, Ints]:
    """The journey with the stops within a radius, if more might flow; and the stations gaining."""
    network = journey.network
    track, found, parent = _stops_within(journey, min(radius, LONGEST_REACH))
    new = ~np.isin(found.node, network.stops.nodes_of(np.unique(found.station)))
    at_origin = np.isin(found.station, journey.origins)
    starts, ends = (
        _legs_from(journey, parent[np.isin(track.tail, nodes) | np.isin(track.head, nodes)])
        for nodes in (found.node[new & at_origin], found.node[new & ~at_origin])
    )
    variations, none = Variations(journey.problem, 0.0), np.zeros(0, dtype=np.int64)
    if not (new.any() and variations.may_gain(starts, ends)):
        return None, none
    alone = [variations.may_gain(starts, none), variations.may_gain(none, ends)]
    gaining = new & (np.where(at_origin, *alone) | (not any(alone)))
    stops = network.stops.plus(found.station[new], found.node[new], found.metres[new])
    lines, corridors = network.lines.cut_as(track, parent), network.corridors
    if journey.max_detour or network.traffic_label or not journey.is_network_flow:
        lines, corridors = find_corridors(lines, stops, corridors.drawn)
    try:
        varied = replace(network, lines=lines, stops=stops, corridors=corridors)
        return replace(journey, network=varied), found.station[gaining]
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
