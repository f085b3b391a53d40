"""Parting lines that share a vertex but have no points there: flat crossings and flyovers."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, least_of_each, mask_of, run_heads
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.track.ground import in_metres
from fuzzyflow_geo.network.track.levels import levels_of
from fuzzyflow_geo.network.track.nearest import Nearest
from fuzzyflow_geo.network.track.runs import one_sided
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.phrases import counted

# A tagged crossing is at a node if it lies within this many metres.
_AT_NODE = 0.15


def part_crossings(
    track: Track, attributes: pd.DataFrame, flat: list[Floats], findings: Findings
) -> Track:
    """Give each line its own node where lines only cross.

    ``flat`` holds arrays of the longitudes and latitudes of flat crossings.
    """
    parted = _part_levels(track, attributes)
    _report(parted, track, "flyover", "on different levels", findings)
    lonlat = np.vstack([np.zeros((0, 2)), *flat])
    straight = _part_flat(parted, track.ground.from_lonlat(lonlat)) if len(lonlat) else parted
    _report(straight, parted, "flat crossing", "with no points", findings)
    return straight


def _report(parted: Track, before: Track, kind: str, how: str, findings: Findings) -> None:
    moved = np.append(parted.tail, parted.head) >= before.node_count
    nodes = np.unique(np.append(before.tail, before.head)[moved])
    if len(nodes):
        details = [f"lines cross {how} and do not join"] * len(nodes)
        findings.locate(kind, details, before.node_xy[nodes])
        findings.note(f"Lines cross {how} at {counted(len(nodes), kind)}, and do not join there.")


def _arms(track: Track, at: Bools) -> tuple[Ints, Ints]:
    """The section ends at some nodes, counting all tails and then all heads, and their nodes."""
    node = np.append(track.tail, track.head)
    arm = np.flatnonzero(at[node])
    return arm, node[arm]


def _headings(track: Track, arm: Ints) -> Floats:
    """Each arm's first segment, in metres east and north."""
    is_head, section = np.divmod(arm, track.section_count)
    end = track.starts[section + is_head] - is_head
    offset = track.xy[end + 1 - 2 * is_head] - track.xy[end]
    return in_metres(track.ground.frames(track.xy[end]), offset)


def _part_levels(track: Track, attributes: pd.DataFrame) -> Track:
    """Part a node where track runs right through it on two levels or more."""
    arm, node = _arms(track, track.graph.degrees() >= 4)
    level = levels_of(attributes, track.line[arm % track.section_count])
    mixed = np.isin(node, node[level != 0])
    arm, node, level = arm[mixed], node[mixed], level[mixed]
    if not len(arm):
        return track
    order = np.lexsort((level, node))
    arm, node, level = arm[order], node[order], level[order]
    first = run_heads(node, level)
    deck = np.cumsum(first) - 1
    through = ~one_sided(deck, _headings(track, arm), int(first.sum()))
    decks = pd.DataFrame({"node": node[first], "height": level[first]})[through]
    # A line that ends at the node joins the level nearest its own.
    pairs = decks.reset_index().merge(pd.DataFrame({"node": node, "arm": arm, "level": level}))
    apart = (pairs["height"] - pairs["level"]).abs().to_numpy()
    chosen = pairs.iloc[least_of_each(pairs["arm"].to_numpy(), apart)]
    return _regrouped(track, *(chosen[name].to_numpy() for name in ("arm", "node", "index")))


def _part_flat(track: Track, xy: Floats) -> Track:
    """At each crossing, join every arm to the opposite one alone."""
    degree = track.graph.degrees()
    nodes = np.flatnonzero((degree >= 4) & (degree % 2 == 0))
    xy = xy[np.isfinite(xy).all(axis=1)]
    if not (len(nodes) and len(xy)):
        return track
    nearest = xy[Nearest(track.ground, xy)(track.node_xy[nodes])]
    nodes = nodes[track.ground.distances(track.node_xy[nodes], nearest) <= _AT_NODE]
    arm, node = _arms(track, mask_of(track.node_count, nodes))
    heading = _headings(track, arm)
    order = np.lexsort((np.arctan2(*heading.T), node))
    arm, node, heading = arm[order], node[order], heading[order]
    first = np.searchsorted(node, node)
    pair = first + (np.arange(len(arm)) - first) % (degree[node] // 2)
    # Where opposite arms do not lead on from one another, the tag is on a switch by mistake.
    crosses = ~np.isin(node, node[one_sided(pair, heading, len(arm))[pair]])
    return _regrouped(track, arm[crosses], node[crosses], pair[crosses])


def _regrouped(track: Track, arm: Ints, node: Ints, group: Ints) -> Track:
    """Leave each node to its first group of arms, and give the other groups new nodes."""
    first = np.full(track.node_count, np.iinfo(np.int64).max)
    np.minimum.at(first, node, group)
    moves = group != first[node]
    if not moves.any():
        return track
    groups, number = np.unique(group[moves], return_inverse=True)
    ends = np.append(track.tail, track.head)
    ends[arm[moves]] = track.node_count + number
    tail, head = ends.reshape(2, -1)
    return replace(track, tail=tail, head=head, node_count=track.node_count + len(groups))
