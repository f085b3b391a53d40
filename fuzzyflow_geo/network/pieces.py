"""The separate pieces of a network, and what would join two of them."""

from __future__ import annotations

import bisect
import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.network.track.snapping import find_gaps
from fuzzyflow_geo.phrases import distance
from fuzzyflow_geo.solvers.components import components

SNAPS_TRIED = (50.0, 250.0, 1000.0)
_SAMPLED_SEGMENTS = 200
_GAPS_NAMED = 3


@dataclass(frozen=True)
class Gap:
    """What parts two pieces, as two rows of x and y, and the snap that would join them.

    With a snap, it is the widest of the gaps that this must close, and ``others`` are the rest.
    Without one, it is where the pieces come closest.
    """

    ends: Floats
    metres: float
    snap: int | None
    others: tuple[Gap, ...] = ()

    def explained(self, ground: Ground) -> str:
        """Where the pieces are parted, and the remedy."""
        places = [
            f"{distance(gap.metres)} at {ground.position(gap.ends.mean(axis=0))}"
            for gap in (self, *self.others)
        ]
        if self.snap:
            gaps = f"{len(places)} gaps" if self.others else "a gap"
            more = "; …" if len(places) > _GAPS_NAMED else ""
            return (
                f"The track between them has {gaps}: {'; '.join(places[:_GAPS_NAMED])}{more}. "
                f"--snap {self.snap} would join them."
            )
        return (
            "Their pieces of the network come closest at "
            f"{ground.position(self.ends.mean(axis=0))}, {distance(self.metres)} apart. No --snap "
            f"up to {SNAPS_TRIED[-1]:g} would join them, so a line may be missing or filtered "
            "out, or the tracks may only cross or run side by side."
        )


def piece_of_nodes(network: RailNetwork) -> Ints:
    """Label each of the track's nodes with its piece, whatever the lines' directions."""
    graph = network.model.graph
    return components(graph.node_count, graph.tail, graph.head)[network.merged_node]


def gap_between(network: RailNetwork, sources: Ints, sinks: Ints) -> Gap | None:
    """The gap between the pieces that hold two sets of nodes; None if one piece holds both."""
    piece, track = piece_of_nodes(network), network.lines.track
    if np.isin(piece[sources], piece[sinks]).any():
        return None
    if bridged := _bridged(network, piece, piece[sources], piece[sinks]):
        return bridged
    vertex_piece = np.where(track.step > 0, piece[track.tail][track.section_of], -1)
    sides = [np.flatnonzero(np.isin(vertex_piece, piece[nodes])) for nodes in (sources, sinks)]
    ends = _closest_points(track, *sorted(sides, key=len))
    metres = float(track.ground.distances(ends[:1], ends[1:])[0])
    return Gap(ends, metres, None)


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


def _bridged(network: RailNetwork, piece: Ints, start: Ints, end: Ints) -> Gap | None:
    """The gaps that the least whole snap must close to join the pieces, perhaps through others."""
    track = network.lines.track
    for reach in (snap for snap in SNAPS_TRIED if snap > network.snap):
        try:
            gaps = find_gaps(track, reach)[0]
        except InputError:
            break  # This network is too dense for such a snap, so it would be refused.
        links = piece[np.array([gaps.node, track.tail[track.section_of[gaps.segment]]])]

        def joins(snap: int, metres: Floats = gaps.metres, links: Ints = links) -> bool:
            joined = components(len(piece), *links[:, metres <= snap])
            return bool(np.isin(joined[start], joined[end]).any())

        snaps = range(math.floor(network.snap) + 1, int(reach) + 1)
        least = bisect.bisect_left(snaps, True, key=joins)
        if least < len(snaps):
            within = np.flatnonzero(gaps.metres <= snaps[least])
            within = within[np.argsort(gaps.metres[within])]
            way = gaps.take(within[np.sort(_fewest(links[:, within], start, end))[::-1]])
            ends = np.stack(
                [track.node_xy[way.node], track.point_on(way.segment, way.fraction)], axis=1
            )
            widest, *others = (
                Gap(xy, metres, snaps[least])
                for xy, metres in zip(ends, way.metres.tolist(), strict=True)
            )
            return replace(widest, others=tuple(others))
    return None


def _fewest(links: Ints, start: Ints, end: Ints) -> Ints:
    """The fewest links that lead from some pieces to others, preferring the earlier."""
    reached_by = dict.fromkeys(start.tolist(), -1)
    while not (arrived := reached_by.keys() & set(end.tolist())):
        inside = np.isin(links, list(reached_by))
        for link in np.flatnonzero(inside[0] != inside[1]).tolist():
            reached_by.setdefault(int(links[int(inside[0, link]), link]), link)
    way, at = [], min(arrived)
    while (link := reached_by[at]) >= 0:
        way.append(link)
        at = int(links[:, link].sum()) - at
    return np.array(way)
