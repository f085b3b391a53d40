"""The separate pieces of a network, and what would join two of them."""

from __future__ import annotations

import bisect
import math
from dataclasses import dataclass

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.network.track.snapping import find_gaps
from fuzzyflow_geo.solvers.components import components

SNAPS_TRIED = (50.0, 250.0, 1000.0)
_SAMPLED_SEGMENTS = 200


@dataclass(frozen=True)
class Gap:
    """Where two pieces come closest, as two rows of x and y, and the snap that would join them."""

    ends: Floats
    metres: float
    snap: int | None


def piece_of_nodes(network: RailNetwork) -> Ints:
    """Label each of the track's nodes with its piece, whatever the lines' directions."""
    graph = network.model.graph
    return components(graph.node_count, graph.tail, graph.head)[network.merged_node]


def gap_between(network: RailNetwork, sources: Ints, sinks: Ints) -> Gap | None:
    """The gap between the pieces that hold two sets of nodes; None if one piece holds both."""
    piece, track = piece_of_nodes(network), network.lines.track
    if np.isin(piece[sources], piece[sinks]).any():
        return None
    vertex_piece = np.where(track.step > 0, piece[track.tail][track.section_of], -1)
    sides = [np.flatnonzero(np.isin(vertex_piece, piece[nodes])) for nodes in (sources, sinks)]
    ends = _closest_points(track, *sorted(sides, key=len))
    metres = float(track.ground.distances(ends[:1], ends[1:])[0])
    return Gap(ends, metres, _bridging_snap(network, piece, piece[sources], piece[sinks]))


def _closest_points(track: Track, fewer: Ints, more: Ints) -> Floats:
    """The nearest points of two sets of segments."""
    plane = track.ground.conformal_points(track.xy)[0]
    one, other = (
        shapely.linestrings(np.stack([plane[segments], plane[segments + 1]], axis=1))
        for segments in (fewer, more)
    )
    tree = shapely.STRtree(other)
    sample = one[:: len(one) // _SAMPLED_SEGMENTS + 1]
    bound = tree.query_nearest(sample, return_distance=True)[1].min() + 1
    pairs, apart = tree.query_nearest(
        one, max_distance=bound, return_distance=True, all_matches=False
    )
    mine, theirs = pairs[:, np.argmin(apart)]
    shapes = np.array([one[mine], other[theirs]])
    points = shapely.points(shapely.get_coordinates(shapely.shortest_line(*shapes)))
    fraction = shapely.line_locate_point(shapes, points, normalized=True)
    return track.point_on(np.array([fewer[mine], more[theirs]]), fraction)


def _bridging_snap(network: RailNetwork, piece: Ints, start: Ints, end: Ints) -> int | None:
    """The least whole snap distance that joins the pieces, perhaps by way of others."""
    track = network.lines.track
    for reach in (snap for snap in SNAPS_TRIED if snap > network.snap):
        try:
            gaps = find_gaps(track, reach)[0]
        except InputError:
            break  # This network is too dense for such a snap, so it would be refused.
        links = piece[gaps.node], piece[track.tail[track.section_of[gaps.segment]]]

        def joins(
            snap: int, metres: Floats = gaps.metres, links: tuple[Ints, Ints] = links
        ) -> bool:
            within = metres <= snap
            joined = components(len(piece), links[0][within], links[1][within])
            return bool(np.isin(joined[start], joined[end]).any())

        snaps = range(math.floor(network.snap) + 1, int(reach) + 1)
        least = bisect.bisect_left(snaps, True, key=joins)
        if least < len(snaps):
            return snaps[least]
    return None
