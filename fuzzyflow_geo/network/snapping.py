"""Joining loose ends to the track beside them, without fusing parallel tracks."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, least_of_each, mask_of, run_heads
from fuzzyflow_geo.network.ground import in_metres, norms
from fuzzyflow_geo.network.proximity import project, segments_near
from fuzzyflow_geo.network.track import SAME_PLACE, Track
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.reduction import contract_chains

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
    runs = _Runs(track)
    ends = np.flatnonzero((track.vertex_node >= 0) & runs.loose[track.vertex_node])
    xy = track.xy[ends]
    frames = track.ground.frames(xy)
    snap = max(snap, SAME_PLACE / 10)
    end, segment = segments_near(track, np.hstack([xy, xy]), frames, snap)
    fraction, metres = project(track, segment, xy[end], frames[end])

    run, own_run = runs.run[segment], runs.run[ends[end]]
    mileage = runs.mileage[segment] + fraction * (runs.mileage[segment + 1] - runs.mileage[segment])
    # The track just behind an end is near it, but is not another line. A ring's far end is.
    behind = (run == own_run) & (np.abs(mileage - runs.mileage[ends[end]]) <= 2 * metres + 1)
    near = np.flatnonzero((metres <= snap) & ~behind)
    near = near[least_of_each(end[near] * runs.count + run[near], metres[near])]
    end, mileage = end[near], mileage[near]
    gaps = Gaps(track.vertex_node[ends[end]], segment[near], fraction[near], metres[near])

    parallel = _parallel(runs, ends[end], gaps, mileage, frames[end])
    candidates = gaps.take(~parallel)
    heading = track.xy[candidates.segment + 1] - track.xy[candidates.segment]
    joins = candidates.take(
        _one_per_heading(candidates, in_metres(frames[end[~parallel]], heading))
    )
    is_track = runs.length[runs.run[ends[end]]] > _STUB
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


class _Runs:
    """Unbranched runs of track laid end to end on one scale of metres, the mileage."""

    def __init__(self, track: Track) -> None:
        graph = track.graph
        self.loose = graph.degrees() == 1
        chains = contract_chains(graph, np.zeros(graph.node_count, dtype=bool))
        rings = np.flatnonzero(~mask_of(graph.edge_count, chains.members))
        sections = np.concatenate([chains.members, rings])
        along = np.concatenate([chains.along, np.ones(len(rings), dtype=bool)])
        first = np.concatenate([chains.starts, len(chains.members) + 1 + np.arange(len(rings))])
        order, starts = track.vertices_of(sections, along)
        starts = starts[first]

        advance = track.step[np.minimum(order[:-1], order[1:])]
        advance[np.abs(np.diff(order)) != 1] = 0
        advance[starts[1:-1] - 1] = 1.0
        self._scale = np.concatenate([[0], np.cumsum(advance)])
        self._xy = track.xy[order]
        self.count = len(starts) - 1
        self.start, self.end = self._scale[starts[:-1]], self._scale[starts[1:] - 1]
        self.length = self.end - self.start
        self.mileage, self.run = np.empty(len(order)), np.empty(len(order), dtype=np.int64)
        self.mileage[order] = self._scale
        self.run[order] = np.repeat(np.arange(self.count), np.diff(starts))

    def point_at(self, mileage: Floats) -> Floats:
        return np.column_stack([np.interp(mileage, self._scale, axis) for axis in self._xy.T])


def _parallel(runs: _Runs, end: Ints, gaps: Gaps, mileage: Floats, frames: Floats) -> Bools:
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


def _one_per_heading(gaps: Gaps, heading: Floats) -> Ints:
    """Choose each end's nearest line, and others about as near that run another way.

    So an end meets every arm of a loosely drawn junction, but one track of a pair.
    """
    heading = heading / np.maximum(norms(heading), 1e-300)[:, None]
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
