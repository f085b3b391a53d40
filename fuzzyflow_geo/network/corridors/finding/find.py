"""Finding the corridors: bundle the track, cut it where bundles meet, and place each section."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import (
    Floats,
    Ints,
    as_points,
    least_of_each,
    mask_of,
    offsets,
)
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.finding.bundling import bundle_routes, bundle_tracks
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.network.corridors.finding.placing import NEAR_ENOUGH, Placing, place_in_bundles
from fuzzyflow_geo.network.corridors.finding.skeleton import Skeleton
from fuzzyflow_geo.network.lines import Lines
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.track.sections import Track


def find_corridors(lines: Lines, stops: Stops, drawn: str) -> tuple[Lines, Corridors]:
    """The corridors, and the lines cut where a track passes a site without a node of its own."""
    values = lines.values
    if drawn == TRACKS:
        skeleton = bundle_tracks(lines.track, stops, values.service)
    else:
        skeleton = bundle_routes(lines.track, stops, values.paired)
    zipped = drawn == TRACKS or bool(values.paired.any())
    track, parent, placing = place_in_bundles(
        skeleton, lines.track, stops, values.service, zipped=zipped
    )
    corridors = _numbered(skeleton, track, stops, drawn, placing)
    lines = lines.cut_as(track, parent, keep_ids=True)
    if lines.continues.any():
        # A stop or a junction may have come to lie where a corridor had ended.
        bare = (track.graph.degrees() == 2) & ~mask_of(track.node_count, stops.node)
        lines = replace(lines, continues=lines.continues & bare[track.tail])
    return lines, corridors


def _numbered(
    skeleton: Skeleton, track: Track, stops: Stops, drawn: str, placing: Placing
) -> Corridors:
    """Number the bundles that hold track in the order of the layer, and the sites from 0."""
    of_section, span, site_of_node = placing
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
    short = np.sqrt((short**2 - NEAR_ENOUGH**2).clip(0)).reshape(2, -1).sum(axis=0)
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
    spines = skeleton.spines(np.flatnonzero(number >= 0))
    corridor = number[spines.bundle]
    xy, starts = skeleton.mileage.paths(*spines.miles[:, np.argsort(corridor, kind="stable")])
    return xy, starts[offsets(np.bincount(corridor, minlength=count))]
