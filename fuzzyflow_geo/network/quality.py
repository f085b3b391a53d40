"""How well a network hangs together: its pieces, its gaps and its stations off the track."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, least_of_each
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.pieces import piece_of_nodes
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.proximity import project, segments_near
from fuzzyflow_geo.network.track.snapping import find_gaps
from fuzzyflow_geo.phrases import distance

# In metres: how far to look for another piece from a loose end, and for track from a station.
GAP_REACH, STATION_REACH = 50.0, 1000.0
GAP, NEAR_STATION, FAR_STATION = "gap", "station off the track", "station far from the track"


@dataclass(frozen=True)
class Quality:
    """Pieces are in order of length. ``findings`` adds gaps and stations to the network's."""

    section_piece: Ints
    piece_length: Floats
    off_track: Ints
    findings: Findings


def assess(network: RailNetwork) -> Quality:
    track, findings = network.lines.track, network.findings.copy()
    node_piece = piece_of_nodes(network)
    piece = np.unique(node_piece[track.tail], return_inverse=True)[1]
    length = np.bincount(piece, weights=track.length).astype(float)
    order = np.argsort(-length, kind="stable")
    _locate_gaps(network, node_piece, findings)
    off_track = np.setdiff1d(np.arange(len(network.station_set)), network.stops.station)
    _locate_stations(network, off_track, findings)
    return Quality(np.argsort(order)[piece], length[order], off_track, findings)


def _locate_gaps(network: RailNetwork, piece: Ints, findings: Findings) -> None:
    track = network.lines.track
    gaps = find_gaps(track, max(GAP_REACH, 2 * min(network.snap, 250)))[0]
    gaps = gaps.take(piece[gaps.node] != piece[track.tail[track.section_of[gaps.segment]]])
    gaps = gaps.take(least_of_each(gaps.node, gaps.metres))
    details = [
        f"loose end {distance(metres)} from another piece; --snap {int(metres) + 1} would join it"
        for metres in gaps.metres.tolist()
    ]
    findings.locate(GAP, details, track.node_xy[gaps.node])


def _locate_stations(network: RailNetwork, stations: Ints, findings: Findings) -> None:
    track, xy = network.lines.track, network.station_set.centre[stations]
    names, frames = network.station_set.names[stations], track.ground.frames(xy)
    reach = max(STATION_REACH, network.station_radius)
    station, segment = segments_near(track, np.hstack([xy, xy]), frames, reach)
    metres = np.full(len(stations), np.inf)
    np.minimum.at(metres, station, project(track, segment, xy[station], frames[station])[1])
    near = metres <= reach
    details = [
        f"{name} is {distance(away)} from the nearest line"
        for name, away in zip(names[near], metres[near].tolist(), strict=True)
    ]
    findings.locate(NEAR_STATION, details, xy[near])
    far = ~near & np.isfinite(xy).all(axis=1)
    details = [f"{name} is more than {distance(reach)} from any line" for name in names[far]]
    findings.locate(FAR_STATION, details, xy[far])
