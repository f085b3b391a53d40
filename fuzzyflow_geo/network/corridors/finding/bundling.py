"""From track and stops to a skeleton whose bundles are the corridors."""

from __future__ import annotations

import numpy as np
import shapely

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    Points,
    as_points,
    least_of_each,
    mask_of,
    offsets,
    run_heads,
)
from fuzzyflow_geo.network.corridors.corridor_set import contract_all
from fuzzyflow_geo.network.corridors.finding.chords import lay_chords_on_their_lines
from fuzzyflow_geo.network.corridors.finding.doubling_ends import part_double_from_single
from fuzzyflow_geo.network.corridors.finding.mileage import Mileage, unit
from fuzzyflow_geo.network.corridors.finding.skeleton import Skeleton
from fuzzyflow_geo.network.corridors.finding.zipping import zip_up
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.solvers.chains import Chains, reduce_graph
from fuzzyflow_geo.solvers.graph import Graph

# In metres: a dead end shorter than this is a siding; the second is for layers that mark theirs.
_SIDING, _STUB = 1000.0, 400.0
# Junctions closer than this are one.
_ONE_JUNCTION = 300.0
# A station's tracks belong together if they run within 25° of one another.
_SAME_WAY = np.radians(25)
_LEVEL_ENDS = 100.0
# Sections with hardly more than their two ends are chords, and do not follow the track.
_VERTICES_OF_CHORDS, _ENOUGH_TO_TELL = 2.1, 100

# The node at each end of each section, and the direction in which the section leaves it.
Arms = tuple[Ints, Points]


def bundle_tracks(track: Track, stops: Stops, service: Bools) -> Skeleton:
    """For a layer that draws each track. ``service`` marks the sections of yards and spurs."""
    at_stop = mask_of(track.node_count, stops.node)
    arms = _arms(track)
    mileage = Mileage(track, _chains(track.graph, at_stop | _hairpins(track, arms)))
    skeleton = Skeleton(mileage, at_stop)
    running = mileage.chains.total(track.length * ~service) / skeleton.length
    siding = _STUB if service.any() else _SIDING
    # Layer by layer, so that whole fans of sidings go.
    for _ in range(3):
        _drop_sidings(skeleton, running, siding)
    _unite_level_ends(skeleton, track, arms)
    _unite_stops(skeleton, track, arms, stops)
    count = track.section_count
    only_chords = count >= _ENOUGH_TO_TELL and len(track.xy) <= _VERTICES_OF_CHORDS * count
    for _ in range(2):
        zip_up(skeleton)
        _drop_sidings(skeleton, running, siding)
        skeleton.join_in_series()
        if only_chords:
            lay_chords_on_their_lines(skeleton)
            skeleton.join_in_series()
        _unite_close_junctions(skeleton)
    zip_up(skeleton)
    skeleton.join_in_series()
    part_double_from_single(skeleton, running[skeleton.chain_of()] > 0.5)
    return skeleton


def bundle_routes(track: Track, stops: Stops, paired: Bools) -> Skeleton:
    """For a layer of routes, where only the ``paired`` sections are tracks side by side."""
    graph, at_stop = track.graph, mask_of(track.node_count, stops.node)
    through = reduce_graph(graph, np.flatnonzero(at_stop))
    on_the_way = mask_of(graph.edge_count, through.members)
    # A dead end starts where it leaves a stretch, and does not part that stretch in two.
    met = mask_of(graph.node_count, np.append(graph.tail[on_the_way], graph.head[on_the_way]))
    dead_ends = _chains(graph, met | at_stop, np.flatnonzero(~on_the_way))
    skeleton = Skeleton(Mileage(track, _together(through, dead_ends)), at_stop)
    if paired.any():
        may_zip = skeleton.mileage.chains.total(paired.astype(float)) > 0
        pairs = mask_of(track.node_count, np.append(track.tail[paired], track.head[paired]))
        own = pairs[stops.node]
        on_pairs = Stops(stops.station[own], stops.node[own], stops.metres[own])
        _unite_stops(skeleton, track, _arms(track), on_pairs)
        zip_up(skeleton, may_zip)
    return skeleton


def _chains(graph: Graph, kept: Bools, edges: Ints | None = None) -> Chains:
    """Chains of all the edges, or of some."""
    edges = np.arange(graph.edge_count) if edges is None else edges
    own = Graph.two_way(graph.node_count, graph.tail[edges], graph.head[edges])
    chains = contract_all(own, kept)
    return Chains(chains.graph, edges[chains.members], chains.along, chains.starts)


def _together(one: Chains, other: Chains) -> Chains:
    graph = Graph.two_way(
        one.graph.node_count,
        np.append(one.graph.tail, other.graph.tail),
        np.append(one.graph.head, other.graph.head),
    )
    starts = offsets(np.append(np.diff(one.starts), np.diff(other.starts)))
    return Chains(
        graph, np.append(one.members, other.members), np.append(one.along, other.along), starts
    )


def _arms(track: Track) -> Arms:
    points = as_points(track.xy)
    first, last = track.starts[:-1], track.starts[1:] - 1
    arm = np.append(points[first + 1] - points[first], points[last - 1] - points[last])
    if track.ground.crs.is_geographic:
        arm.real *= np.cos(np.radians(points[np.append(first, last)].imag))
    return np.append(track.tail, track.head), unit(arm)


def _summed(group: Ints, points: Points, size: int) -> Points:
    return np.bincount(group, points.real, size) + 1j * np.bincount(group, points.imag, size)


def _hairpins(track: Track, arms: Arms) -> Bools:
    """The nodes where two tracks end in one another, as at a terminus."""
    return np.asarray(np.abs(_summed(*arms, track.node_count)) > 1.8)


def _drop_sidings(skeleton: Skeleton, running: Floats, longest: float) -> None:
    """Drop the dead ends with little running line. ``running`` is its share of each chain."""
    degree, kept = skeleton.degrees(), skeleton.kept
    loose, forks = (degree == 1) & ~kept, (degree > 2) | kept
    tail, head = skeleton.tail, skeleton.head
    dead_end = (loose[tail] & forks[head]) | (loose[head] & forks[tail])
    pieces = np.flatnonzero(dead_end[skeleton.bundle])
    metres = (
        np.abs(np.diff(skeleton.miles[:, pieces], axis=0)[0]) * running[skeleton.chain_of(pieces)]
    )
    total = np.bincount(skeleton.bundle[pieces], metres, len(dead_end))
    skeleton.drop(dead_end & (np.minimum(total, skeleton.length) < longest))


def _unite_stops(skeleton: Skeleton, track: Track, arms: Arms, stops: Stops) -> None:
    """A station's parallel tracks start a zip. Lines that only cross there stay apart."""
    node, arm = arms
    # Squaring a direction makes it the same as its opposite.
    angle = np.angle(_summed(node, arm**2, track.node_count)[stops.node]) / 2
    order = np.lexsort((angle, stops.station))
    station, angle = stops.station[order], angle[order]
    following = np.arange(1, len(order) + 1)
    first = np.flatnonzero(run_heads(station))
    following[np.append(first[1:], len(order))[: len(first)] - 1] = first
    alike = (angle[following] - angle) % np.pi < _SAME_WAY
    site = skeleton.site_of_node[stops.node[order]]
    skeleton.unite(site[alike], site[following[alike]])


def _unite_level_ends(skeleton: Skeleton, track: Track, arms: Arms) -> None:
    """So do tracks that end side by side, as at the edge of a region."""
    node, arm = arms
    ends = np.flatnonzero((track.graph.degrees()[node] == 1) & (skeleton.degrees()[node] == 1))
    if len(ends) < 2:
        return
    plane, stretching = track.ground.conformal_points(track.node_xy[node[ends]])
    points = shapely.points(plane)
    one, other = ends[shapely.STRtree(points).query(points, "dwithin", _LEVEL_ENDS * stretching)]
    alike = (arm[one] * arm[other].conj()).real > np.cos(_SAME_WAY)
    skeleton.unite(node[one[alike & (one < other)]], node[other[alike & (one < other)]])


def _unite_close_junctions(skeleton: Skeleton) -> None:
    """Each junction joins its nearest neighbour, if that is close. Two stations never join."""
    ends = np.array(
        [np.append(skeleton.tail, skeleton.head), np.append(skeleton.head, skeleton.tail)]
    )
    length, degree = np.tile(skeleton.length, 2), skeleton.degrees()
    is_junction = (degree > 2) & ~skeleton.kept
    close = np.flatnonzero(
        (length < _ONE_JUNCTION)
        & is_junction[ends[0]]
        & (is_junction | skeleton.kept)[ends[1]]
        & (ends[0] != ends[1])
    )
    skeleton.unite(*ends[:, close[least_of_each(ends[0, close], length[close])]])
