"""From a skeleton to sections: cutting the track where bundles meet, and placing each section."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    mask_of,
    pair_keys,
    run_heads,
)
from fuzzyflow_geo.network.corridors.finding.mileage import SAME
from fuzzyflow_geo.network.corridors.finding.skeleton import Skeleton
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.solvers.chains import dead_ends
from fuzzyflow_geo.solvers.components import components

# In metres: a corridor ends at a node that is this near its site, and otherwise at a new one.
NEAR_ENOUGH = 50.0
# Tracks that run out together may end this many metres apart.
_RAGGED_END = 2000.0


class Placing(NamedTuple):
    """As in ``Corridors``, but by the skeleton's numbers of bundles and sites."""

    of_section: Ints
    span: Floats
    site_of_node: Ints


def place_in_bundles(
    skeleton: Skeleton, old: Track, stops: Stops, service: Bools, *, zipped: bool
) -> tuple[Track, Ints, Placing]:
    """The track as cut at the sites, the old section of each new one, and where each lies."""
    track, parent, site_of_node = _cut_at_sites(skeleton, old)
    site_of_node[stops.node] = skeleton.site_of_node[stops.node]
    placing = Placing(*_place_sections(skeleton, old, track, parent), site_of_node)
    _pin_to_sites(skeleton, track, placing)
    if zipped:
        running_out = _level_loose_ends(skeleton, track, placing, ~service[parent])
        _settle_the_rest(track, placing, running_out)
        _pin_to_sites(skeleton, track, placing)
    return track, parent, placing


def _cut_at_sites(skeleton: Skeleton, track: Track) -> tuple[Track, Ints, Ints]:
    """The track with a node wherever it leaves a bundle, the old sections, and each node's site."""
    mileage, chains = skeleton.mileage, skeleton.mileage.chains
    at_tail, at_head = skeleton.span < SAME, skeleton.span > skeleton.length[skeleton.bundle] - SAME
    side, piece = np.nonzero(at_tail | at_head)
    miles, bundle = skeleton.miles[side, piece], skeleton.bundle[piece]
    site = np.where(at_tail[side, piece], skeleton.tail[bundle], skeleton.head[bundle])
    allowed = np.full(skeleton.site_count, NEAR_ENOUGH)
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
    # A second track that ends at a buffer stop joins nothing there, and is a siding.
    site_of_node[skeleton.is_new(site_of_node) & (cut.graph.degrees() == 1)] = -1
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

    low, high = np.minimum(*skeleton.miles), np.maximum(*skeleton.miles)
    order = np.argsort(low)
    piece = order[np.searchsorted(low[order], miles, "right") - 1]
    bundle = np.where(
        (low[piece] <= miles) & (miles <= high[piece] + SAME), skeleton.bundle[piece], -1
    )
    piece = np.where(bundle[1:] == bundle[0], piece[1:], piece[0])
    (start, end), (first, last) = skeleton.span.take(piece, 1), skeleton.miles.take(piece, 1)
    ends = origin[parent] + sign[parent] * np.array([before, before + track.length])
    share = np.divide(ends - first, last - first, out=np.full(ends.shape, 0.5), where=last != first)
    position = start + share.clip(0, 1) * (end - start)
    return bundle[0], position / skeleton.length[bundle[0]]


def _pin_to_sites(skeleton: Skeleton, track: Track, placing: Placing) -> None:
    """Make a span 0 or 1 just where a section ends at its bundle's own tail or head.

    A section from one site to another is in the bundle between them, and one within a site in none.
    """
    of_section, span, site_of_node = placing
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


def _level_loose_ends(skeleton: Skeleton, track: Track, placing: Placing, running: Bools) -> Bools:
    """Mark the running tracks of lines that run out, as at a region's edge, and end them level."""
    of_section, span, site_of_node = placing
    loose = (skeleton.degrees() == 1) & ~skeleton.kept
    ends = np.array([skeleton.tail, skeleton.head])
    running_out: Bools = running & (of_section >= 0) & loose[ends].any(axis=0)[of_section]
    sections = np.flatnonzero(running_out)
    nodes, bundle = np.array([track.tail[sections], track.head[sections]]), of_section[sections]
    own = span[:, sections]
    towards_head = own > own[::-1]
    site = np.where(towards_head, ends[1, bundle], ends[0, bundle])
    short_by = np.where(towards_head, 1 - own, own) * skeleton.length[bundle]
    level = (track.graph.degrees()[nodes] == 1) & loose[site] & (short_by < _RAGGED_END)
    site_of_node[nodes[level]] = site[level]
    return running_out


def _settle_the_rest(track: Track, placing: Placing, stays: Bools) -> None:
    """Take dead ends out of the corridors, and give them and the sites the track within them."""
    of_section, span, site_of_node = placing
    sites = np.flatnonzero(site_of_node >= 0)
    through = ~dead_ends(track.graph, site_of_node >= 0)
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
