"""Joining loose ends to the track beside them, without fusing parallel tracks."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    as_points,
    least_of_each,
    mask_of,
    matches,
    run_heads,
)
from fuzzyflow_geo.network.track.ground import in_metres, norms
from fuzzyflow_geo.network.track.proximity import project, segments_near
from fuzzyflow_geo.network.track.runs import Runs
from fuzzyflow_geo.network.track.sections import SAME_PLACE, Track
from fuzzyflow_geo.solvers.components import components

# An end this close, in metres, touches the other line, whatever their directions.
_TOUCHING = 0.1
# Two tracks are parallel if they keep their distance over 50 m, or over 20 times a wider gap.
_PARALLEL_RUN, _PARALLEL_RUN_IN_GAPS = 50.0, 20.0
# No two real tracks lie this close, so such lines are a turnout, unless one is plainly drawn as
# an offset of the other: neither nearer nor further over 500 m.
_NARROWER_THAN_TRACK, _OFFSET_RUN = 1.5, 500.0
# A run this short is a scrap of drawing beside its own junction, and no track to report.
_STUB = 10.0
# Lines within about 10° of one another run the same way.
_SAME_WAY = 0.985
_MOST_JOINS_PER_END = 3


@dataclass(frozen=True)
class Gaps:
    """Pairs of a loose end's node and a place on another line, ``metres`` apart."""

    node: Ints
    segment: Ints
    fraction: Floats
    metres: Floats

    def take(self, chosen: Ints | Bools) -> Gaps:
        return Gaps(*(getattr(self, column.name)[chosen] for column in fields(self)))


def find_gaps(track: Track, snap: float) -> tuple[Gaps, Gaps]:
    """The gaps that a snap distance closes, and those it leaves because the tracks are parallel."""
    runs = Runs(track)
    ends = np.flatnonzero((track.vertex_node >= 0) & runs.loose[track.vertex_node])
    xy = track.xy[ends]
    frames = track.ground.frames(xy)
    snap = max(snap, SAME_PLACE / 10)
    end, segment = segments_near(track, np.hstack([xy, xy]), frames, snap)
    fraction, metres = project(track, segment, xy.take(end, 0), frames.take(end, 0))

    run, node = runs.run[segment], track.vertex_node[ends[end]]
    mileage = runs.mileage[segment] + fraction * (runs.mileage[segment + 1] - runs.mileage[segment])
    # The track just behind an end is near it, but is not another line. A ring's far end is.
    behind = np.zeros(len(end), dtype=bool)
    for run_end, own_node in ((runs.start, runs.tail), (runs.end, runs.head)):
        behind |= (own_node[run] == node) & (np.abs(mileage - run_end[run]) <= 2 * metres + 1)
    near = np.flatnonzero((metres <= snap) & ~behind)
    near = near[least_of_each(end[near] * runs.count + run[near], metres[near])]
    gaps = Gaps(node[near], segment[near], fraction[near], metres[near])
    vertex, frames = ends[end[near]], frames[end[near]]

    parallel = _parallel(runs, vertex, gaps, mileage[near], frames)
    heading = in_metres(frames, track.xy[gaps.segment + 1] - track.xy[gaps.segment])
    heading /= np.maximum(norms(heading), 1e-300)[:, None]
    offset = in_metres(frames, track.point_on(gaps.segment, gaps.fraction) - track.xy[vertex])
    free = ~parallel & ~_across_parallel(gaps, parallel, heading, offset)
    crossings = _Crossings(track, runs, snap)
    other = runs.run[gaps.segment]
    chosen = np.flatnonzero(free & ~crossings.between(runs.run[vertex], other, track.xy[vertex]))
    chosen = chosen[_one_per_heading(gaps.take(chosen), heading[chosen])]
    # An end that joined both lines of a crossing would join them to one another.
    nearest = chosen[least_of_each(gaps.node[chosen], gaps.metres[chosen])]
    nearest = nearest[np.searchsorted(gaps.node[nearest], gaps.node[chosen])]
    links = crossings.between(other[nearest], other[chosen], track.xy[vertex[chosen]])
    joins = gaps.take(chosen[~links | (nearest == chosen)])
    is_track = runs.length[runs.run[vertex]] > _STUB
    return joins, gaps.take(parallel & is_track & ~np.isin(gaps.node, joins.node))


def close_gaps(track: Track, gaps: Gaps) -> tuple[Track, Ints]:
    """Join each end to its place. The geometry is not moved.

    Returns the new track, and the old section of each new one.
    """
    cut, target, parent = track.split(gaps.segment, gaps.fraction)
    merged = components(cut.node_count, gaps.node, target)
    count = int(merged.max()) + 1
    joined = replace(cut, tail=merged[cut.tail], head=merged[cut.head], node_count=count)
    return joined, parent


class _Crossings:
    """The runs that pass through one place at different nodes, and so were kept apart there."""

    def __init__(self, track: Track, runs: Runs, snap: float) -> None:
        self._ground, self._reach = track.ground, 3 * snap
        nodes = np.flatnonzero(~runs.loose)
        place = pd.factorize(as_points(track.node_xy).take(nodes))[0]
        twins = nodes[np.bincount(place)[place] > 1]
        vertex = np.flatnonzero(mask_of(track.node_count + 1, twins)[track.vertex_node])
        self._run_count, node, run = runs.count, track.vertex_node[vertex], runs.run[vertex]
        spot = pd.factorize(as_points(track.xy[vertex]))[0]
        one, other = matches(spot, spot)
        apart = node[one] != node[other]
        self._pairs = (run[one] * runs.count + run[other])[apart]
        self._xy = track.xy[vertex[one[apart]]]

    def between(self, run: Ints, other: Ints, xy: Floats) -> Bools:
        """Whether each two runs cross near a place."""
        row, pair = matches(run * self._run_count + other, self._pairs)
        metres = self._ground.distances(xy[row], self._xy[pair])
        return mask_of(len(run), row[metres <= self._reach])


def _parallel(runs: Runs, end: Ints, gaps: Gaps, mileage: Floats, frames: Floats) -> Bools:
    """Whether the other line stays as close when both are followed back from the gap."""
    own, other = runs.run[end], runs.run[gaps.segment]
    own_mileage, own_length = runs.mileage[end], runs.length[own]
    inward = np.where(own_mileage - runs.start[own] < runs.end[own] - own_mileage, 1, -1)
    narrow = (gaps.metres < _NARROWER_THAN_TRACK) & (own_length > _STUB)
    wanted = np.where(
        narrow, _OFFSET_RUN, np.maximum(_PARALLEL_RUN, _PARALLEL_RUN_IN_GAPS * gaps.metres)
    )
    parallel = np.zeros(len(end), dtype=bool)
    for sign, room in ((1, runs.end[other] - mileage), (-1, mileage - runs.start[other])):
        reach = np.minimum.reduce([wanted, own_length * np.where(narrow, 0.75, 1), room])
        leeway = np.minimum(0.5 * gaps.metres + 0.25, 0.03 * reach)
        # Lines that overlap by a little at a joint are not parallel tracks.
        stays = reach >= np.minimum(own_length / 2, 5.0)
        for share in (0.25, 0.5, 1.0):
            mine = runs.point_at(own_mileage + inward * share * reach)
            theirs = runs.point_at(mileage + sign * share * reach)
            drift = norms(in_metres(frames, mine - theirs)) - gaps.metres
            stays &= np.where(narrow, np.abs(drift) <= gaps.metres / 4, drift <= leeway)
        parallel |= stays
    return parallel & (gaps.metres > _TOUCHING)


def _across_parallel(gaps: Gaps, parallel: Bools, heading: Floats, offset: Floats) -> Bools:
    """Whether a place lies as far to the side as the end's parallel track, and so on or beyond it.

    That track may go on as another run, past a turnout or a gap of its own.
    """
    side = offset[:, 0] * heading[:, 1] - offset[:, 1] * heading[:, 0]
    beside = np.flatnonzero(parallel & (np.abs(side) >= _NARROWER_THAN_TRACK))
    beside = beside[least_of_each(gaps.node[beside], gaps.metres[beside])]
    across = np.zeros(len(side), dtype=bool)
    rows = np.flatnonzero(np.isin(gaps.node, gaps.node[beside]))
    twin = beside[np.searchsorted(gaps.node[beside], gaps.node[rows])]
    sideways = offset[rows, 0] * heading[twin, 1] - offset[rows, 1] * heading[twin, 0]
    across[rows] = sideways / side[twin] >= 0.75
    return across


def _one_per_heading(gaps: Gaps, heading: Floats) -> Ints:
    """Choose each end's nearest line, and others about as near that run another way.

    So an end meets every arm of a loosely drawn junction, but one track of a pair.
    """
    waiting = np.lexsort((gaps.metres, gaps.node))
    chosen = []
    for _ in range(_MOST_JOINS_PER_END):
        first = run_heads(gaps.node[waiting])
        chosen.append(waiting[first])
        best = waiting[first][np.cumsum(first) - 1]
        same_way = np.abs((heading[waiting] * heading[best]).sum(axis=1)) > _SAME_WAY
        about_as_near = gaps.metres[waiting] <= np.maximum(1.0, 2 * gaps.metres[best])
        touching = gaps.metres[waiting] <= _TOUCHING
        waiting = waiting[~first & (touching | (about_as_near & ~same_way))]
    return np.concatenate(chosen)
