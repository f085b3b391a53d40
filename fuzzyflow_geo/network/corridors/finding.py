"""Finding the corridors: bundle the track, cut it where bundles meet, and place each section."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    least_of_each,
    mask_of,
    offsets,
    pair_keys,
    run_heads,
)
from fuzzyflow_geo.network.corridors.bundling import bundle_routes, bundle_tracks
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.layer_kind import TRACKS
from fuzzyflow_geo.network.corridors.mileage import as_points
from fuzzyflow_geo.network.corridors.skeleton import SAME, Skeleton
from fuzzyflow_geo.network.lines import Lines
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.solvers.chains import reduce_graph
from fuzzyflow_geo.solvers.components import components

# In metres: a corridor ends at a node that is this near its site, and otherwise at a new one.
_NEAR_ENOUGH = 50.0


def find_corridors(lines: Lines, stops: Stops, drawn: str) -> tuple[Lines, Corridors]:
    """The corridors, and the lines cut where a track passes a site without a node of its own."""
    values = lines.values
    if drawn == TRACKS:
        skeleton = bundle_tracks(lines.track, stops, values.service)
    else:
        skeleton = bundle_routes(lines.track, stops, values.paired)
    track, parent, site_of_node = _cut_at_sites(skeleton, lines.track)
    site_of_node[stops.node] = skeleton.site_of_node[stops.node]
    of_section, span = _place_sections(skeleton, lines.track, track, parent)
    _pin_to_sites(skeleton, track, of_section, span, site_of_node)
    if not skeleton.spine.all() or drawn == TRACKS:
        # Where a line runs out, as at a region's edge, its tracks seldom end level.
        loose = (skeleton.degrees() == 1) & ~skeleton.kept
        runs_out = np.append(loose[skeleton.tail] | loose[skeleton.head], False)[of_section]
        _settle_the_rest(track, of_section, span, site_of_node, runs_out & ~values.service[parent])
        _pin_to_sites(skeleton, track, of_section, span, site_of_node)
    corridors = _numbered(skeleton, track, stops, drawn, of_section, span, site_of_node)
    lines = lines.cut_as(track, parent, keep_ids=True)
    if lines.continues.any():
        # A stop or a junction may have come to lie where a corridor had ended.
        bare = (track.graph.degrees() == 2) & ~mask_of(track.node_count, stops.node)
        lines = replace(lines, continues=lines.continues & bare[track.tail])
    return lines, corridors


def _cut_at_sites(skeleton: Skeleton, track: Track) -> tuple[Track, Ints, Ints]:
    """The track with a node wherever it leaves a bundle, the old sections, and each node's site."""
    mileage, chains = skeleton.mileage, skeleton.mileage.chains
    at_tail, at_head = skeleton.span < SAME, skeleton.span > skeleton.length[skeleton.bundle] - SAME
    side, piece = np.nonzero(at_tail | at_head)
    miles, bundle = skeleton.miles[side, piece], skeleton.bundle[piece]
    site = np.where(at_tail[side, piece], skeleton.tail[bundle], skeleton.head[bundle])
    allowed = np.full(skeleton.site_count, _NEAR_ENOUGH)
    np.minimum.at(allowed, site, skeleton.length[bundle] / 4)

    member = mileage.member_at(miles)
    behind, ahead = miles - mileage.member_start[member], mileage.member_end[member] - miles
    section = chains.members[member]
    node = np.where(
        (behind <= ahead) == chains.along[member], track.tail[section], track.head[section]
    )
    far = np.minimum(behind, ahead) > allowed[site]
    cut, node[far], parent = track.split(*mileage.segment_at(miles[far]))
    site_of_node = np.full(cut.node_count, -1)
    site_of_node[node] = site
    return cut, parent, site_of_node


def _place_sections(
    skeleton: Skeleton, old: Track, track: Track, parent: Ints
) -> tuple[Ints, Floats]:
    """Each section's bundle, which is that of its middle, and its ends' shares of the way along."""
    mileage, chains = skeleton.mileage, skeleton.mileage.chains
    origin, sign = np.empty(old.section_count), np.empty(old.section_count)
    origin[chains.members] = np.where(chains.along, mileage.member_start, mileage.member_end)
    sign[chains.members] = np.where(chains.along, 1, -1)
    before = np.cumsum(track.length) - track.length
    before -= before[run_heads(parent)][parent]
    # Just inside each end, as the end itself is shared with the next piece.
    shares = np.array([[0.5], [0.001], [0.999]])
    miles = origin[parent] + sign[parent] * (before + shares * track.length)

    low, high = skeleton.miles.min(axis=0), skeleton.miles.max(axis=0)
    order = np.argsort(low)
    piece = order[np.searchsorted(low[order], miles, "right") - 1]
    bundle = np.where(
        (low[piece] <= miles) & (miles <= high[piece] + SAME), skeleton.bundle[piece], -1
    )
    piece = np.where(bundle[1:] == bundle[0], piece[1:], piece[0])
    (start, end), (first, last) = skeleton.span[:, piece], skeleton.miles[:, piece]
    ends = origin[parent] + sign[parent] * np.array([before, before + track.length])
    share = np.divide(ends - first, last - first, out=np.full(ends.shape, 0.5), where=last != first)
    position = start + share.clip(0, 1) * (end - start)
    return bundle[0], position / skeleton.length[bundle[0]]


def _pin_to_sites(
    skeleton: Skeleton, track: Track, of_section: Ints, span: Floats, site_of_node: Ints
) -> None:
    """Make a span 0 or 1 just where a section ends at its bundle's own tail or head.

    A section from one site to another is in the bundle between them, and one within a site in none.
    """
    site = site_of_node[np.array([track.tail, track.head])]
    stray = np.flatnonzero((of_section < 0) & (site >= 0).all(axis=0) & (site[0] != site[1]))
    bundles = pair_keys(skeleton.tail, skeleton.head, skeleton.site_count)
    wanted = pair_keys(site[0, stray], site[1, stray], skeleton.site_count)
    order = np.lexsort((skeleton.length, bundles)) if len(stray) else stray
    found = order.take(np.searchsorted(bundles[order], wanted), mode="clip")
    of_section[stray] = np.where(bundles[found] == wanted, found, -1)

    at_tail, at_head = site == skeleton.tail[of_section], site == skeleton.head[of_section]
    # A bundle that is a ring has one site at both ends.
    end = np.where(at_tail & at_head, np.rint(span), at_head)
    span[:] = np.where(at_tail | at_head, end, span.clip(1e-9, 1 - 1e-9))
    of_section[(at_tail | at_head).all(axis=0) & (span[0] == span[1])] = -1


def _settle_the_rest(
    track: Track, of_section: Ints, span: Floats, site_of_node: Ints, stays: Bools
) -> None:
    """Take dead ends out of the corridors, and give them and the sites the track within them."""
    sites = np.flatnonzero(site_of_node >= 0)
    through = mask_of(track.section_count, reduce_graph(track.graph, sites).members)
    has_through = mask_of(of_section.max() + 2, of_section[through])
    of_section[~through & ~stays & has_through[of_section]] = -1

    rest = np.flatnonzero(through & (of_section < 0))
    part = components(track.node_count, track.tail[rest], track.head[rest])
    site = np.full(track.node_count, -1)
    site[part[sites]] = site_of_node[sites]
    np.copyto(site_of_node, site[part], where=site_of_node < 0)
    held = np.flatnonzero(of_section >= 0)
    corridor, position = np.full(track.node_count, -1), np.zeros(track.node_count)
    for ends, along in zip((track.tail, track.head), span, strict=True):
        corridor[part[ends[held]]], position[part[ends[held]]] = of_section[held], along[held]
    between = rest[site_of_node[track.tail[rest]] < 0]
    of_section[between] = corridor[part[track.tail[between]]]
    span[:, between] = position[part[track.tail[between]]]


def _numbered(
    skeleton: Skeleton,
    track: Track,
    stops: Stops,
    drawn: str,
    of_section: Ints,
    span: Floats,
    site_of_node: Ints,
) -> Corridors:
    """Number the bundles that hold track in the order of the layer, and the sites from 0."""
    first = np.full(len(skeleton.length) + 1, track.section_count)
    np.minimum.at(first, of_section, np.arange(track.section_count))
    order = np.argsort(first[:-1])[: np.count_nonzero(first[:-1] < track.section_count)]
    number = np.full(len(first), -1)
    number[order] = np.arange(len(order))
    ends = np.array([skeleton.tail[order], skeleton.head[order]])
    in_use = mask_of(skeleton.site_count + 1, np.append(ends, site_of_node[stops.node]))
    site_number = np.where(in_use, np.cumsum(in_use) - 1, -1)
    ends, site_of_node = site_number[ends], site_number[site_of_node]

    xy, starts = _spines(skeleton, number[:-1], len(order))
    tips = np.array([starts[:-1], starts[1:] - 1])
    site_xy = np.zeros((int(in_use.sum()), 2))
    site_xy[ends] = xy[tips]
    nearest = stops.node[least_of_each(site_of_node[stops.node], stops.metres)]
    site_xy[site_of_node[nearest]] = track.node_xy[nearest]
    # A bundle may end some way from the middle of its site, and not only to the side.
    short = np.abs(skeleton.mileage.offset(as_points(xy[tips]), as_points(site_xy[ends])))
    short = np.sqrt((short**2 - _NEAR_ENOUGH**2).clip(0)).reshape(2, -1).sum(axis=0)
    xy = np.insert(xy, np.array([tips[0], tips[1] + 1]).T.ravel(), site_xy[ends.T.ravel()], axis=0)
    return Corridors(
        drawn,
        ends[0],
        ends[1],
        skeleton.length[order] + short,
        number[of_section],
        span,
        site_of_node,
        site_xy,
        xy,
        starts + 2 * np.arange(len(starts)),
    )


def _spines(skeleton: Skeleton, number: Ints, count: int) -> tuple[Floats, Ints]:
    """The vertices along each corridor's spine, and where each corridor's start."""
    pieces = skeleton.spines.pieces
    pieces = pieces[number[skeleton.bundle[pieces]] >= 0]
    corridor = number[skeleton.bundle[pieces]]
    xy, starts = skeleton.mileage.paths(
        *skeleton.miles[:, pieces[np.argsort(corridor, kind="stable")]]
    )
    return xy, starts[offsets(np.bincount(corridor, minlength=count))]
