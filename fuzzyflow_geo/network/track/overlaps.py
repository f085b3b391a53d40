"""Giving lines that lie on one another the same vertices, so that they count as one track."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, matches, pair_keys, ranges, run_heads
from fuzzyflow_geo.network.track.ground import in_metres, norms
from fuzzyflow_geo.network.track.levels import levels_of
from fuzzyflow_geo.network.track.noding import Drawing
from fuzzyflow_geo.solvers.components import components

# Rounding to six decimals of a degree moves a vertex off its line by up to this many metres.
_ROUNDING = 0.12
# Lines must run together for this many times their distance. A turnout curves away sooner.
_RUN_IN_OFFSETS = 2000
# Lines that overlap by less, in metres, only meet there, which is left to snapping.
_SHORTEST_RUN = 1.0
_PAIRS_PER_BATCH = 100_000
# A strip is as high as this many segments of average rise, which is quickest on real layers.
_RISES_PER_STRIP = 3


def with_overlaps_noded(drawing: Drawing, attributes: pd.DataFrame) -> Drawing:
    """Where two lines on one level lie on one another, give each the other's vertices."""
    segment, point = _points_on_segments(drawing)
    if not len(segment):
        return drawing
    segment, vertex, other = _with_arms(drawing, segment, point)
    frames = drawing.ground.frames(drawing.xy[vertex])
    run, near, far = (
        in_metres(frames, drawing.xy[end] - drawing.xy[segment])
        for end in (segment + 1, vertex, other)
    )
    length = np.maximum(norms(run), 1e-300)
    (along, aside), (far_along, far_aside) = (_against(run, length, to) for to in (near, far))
    # The arm is followed only as far as the segment goes.
    shared = np.abs(far_along.clip(0, length) - along.clip(0, length))
    drift = (far_aside - aside) * shared / np.maximum(np.abs(far_along - along), 1e-300)
    offset = np.maximum(np.abs(aside), np.abs(aside + drift))
    arm = np.minimum(vertex, other)
    rows = np.flatnonzero((offset <= _ROUNDING) & (shared > _ROUNDING) & (arm != segment))
    rows = rows[_run_together(drawing, segment[rows], arm[rows], shared[rows], offset[rows])]
    level = levels_of(attributes, drawing.line[np.append(segment[rows], arm[rows])])
    rows = rows[level[: len(rows)] == level[len(rows) :]]
    if not len(rows):
        return drawing
    return _noded(drawing, segment[rows], vertex[rows], along[rows], length[rows])


def _against(run: Floats, length: Floats, offset: Floats) -> tuple[Floats, Floats]:
    """How far along a segment a place lies, and how far to its side."""
    aside = run[:, 0] * offset[:, 1] - run[:, 1] * offset[:, 0]
    return (run * offset).sum(axis=1) / length, aside / length


def _points_on_segments(drawing: Drawing) -> tuple[Ints, Ints]:
    """Pairs of a segment and a point, other than its ends, that may lie on it. None is missed."""
    xy, segments = drawing.xy, drawing.segments
    extremes = xy[np.append(xy.argmin(axis=0), xy.argmax(axis=0))]
    metres_per_unit = np.linalg.svd(drawing.ground.frames(extremes), compute_uv=False).min()
    reach = 1.5 * _ROUNDING / max(float(metres_per_unit), 1e-2)
    place = np.zeros((2, drawing.point.max() + 1))
    place[:, drawing.point] = xy.T
    tail, head = drawing.point[segments], drawing.point[segments + 1]
    start = place.take(tail, axis=1)
    run = place.take(head, axis=1) - start
    limit = reach * np.hypot(*run)
    found = []
    for row, point in _points_by_strip(place, start, run, reach):
        aside = run[0].take(row) * (place[1].take(point) - start[1].take(row))
        aside -= run[1].take(row) * (place[0].take(point) - start[0].take(row))
        close = np.flatnonzero(np.abs(aside) <= limit.take(row))
        row, point = row[close], point[close]
        foreign = (point != tail[row]) & (point != head[row])
        row, point = row[foreign], point[foreign]
        along = (run[:, row] * (place[:, point] - start[:, row])).sum(axis=0)
        within = (along >= -limit[row]) & (along <= (run[:, row] ** 2).sum(axis=0) + limit[row])
        found.append(np.array([segments[row[within]], point[within]]))
    segment, point = np.hstack(found)
    return segment, point


def _points_by_strip(
    place: Floats, start: Floats, run: Floats, reach: float
) -> Iterator[tuple[Ints, Ints]]:
    """Batches of a segment's row and a point near it. The arguments have rows of x and y.

    Points are sorted from west to east within strips, so those beside a segment are one range in
    each strip that it crosses. This takes a fraction of the time that a tree of shapes does.
    """
    west, south = place.min(axis=1) - 2 * reach
    width = place[0].max() + 2 * reach - west
    height = max(_RISES_PER_STRIP * float(np.abs(run[1]).mean()), 10 * reach)
    key = np.floor((place[1] - south) / height) * width + (place[0] - west)
    order = np.argsort(key)
    key = key[order]

    x, y = start[0] - west, start[1] - south
    lowest = np.floor((y + np.minimum(run[1], 0) - reach) / height).astype(np.int64)
    strips = np.floor((y + np.maximum(run[1], 0) + reach) / height).astype(np.int64) - lowest + 1
    row, strip = np.repeat(np.arange(len(x)), strips), ranges(lowest, strips)
    rise = np.where(run[1] == 0, 1e-30, run[1])[row]
    enters, leaves = (
        x[row] + run[0][row] * ((edge - y[row]) / rise).clip(0, 1) + strip * width
        for edge in (strip * height - reach, (strip + 1) * height + reach)
    )
    # Searching in order is several times faster.
    by_key = np.argsort(enters)
    row, enters, leaves = row[by_key], enters[by_key], leaves[by_key]
    first = np.searchsorted(key, np.minimum(enters, leaves) - reach)
    counts = np.searchsorted(key, np.maximum(enters, leaves) + reach) - first
    batches = np.flatnonzero(np.diff(np.cumsum(counts) // _PAIRS_PER_BATCH)) + 1
    for rows, firsts, sizes in zip(
        *(np.split(column, batches) for column in (row, first, counts)), strict=True
    ):
        yield np.repeat(rows, sizes), order[ranges(firsts, sizes)]


def _with_arms(drawing: Drawing, segment: Ints, point: Ints) -> tuple[Ints, Ints, Ints]:
    """Each segment with every arm of its point: the vertex there, and that at the arm's far end."""
    near = np.append(drawing.segments, drawing.segments + 1)
    far = np.append(drawing.segments + 1, drawing.segments)
    arms = np.flatnonzero(mask_of(len(drawing.xy), point)[drawing.point[near]])
    row, arm = matches(point, drawing.point[near[arms]])
    return segment[row], near[arms[arm]], far[arms[arm]]


def _run_together(
    drawing: Drawing, segment: Ints, arm: Ints, shared: Floats, offset: Floats
) -> Bools:
    """Whether the two lines of each pair of segments overlap for long enough, all told."""
    lines = pd.factorize(pair_keys(drawing.line[segment], drawing.line[arm], len(drawing.xy)))[0]
    once = ~pd.Index(pair_keys(segment, arm, len(drawing.xy))).duplicated()
    run = np.bincount(lines, weights=shared * once)
    widest = np.zeros(len(run))
    np.maximum.at(widest, lines, offset)
    return np.asarray((run >= np.maximum(_SHORTEST_RUN, _RUN_IN_OFFSETS * widest))[lines])


def _noded(drawing: Drawing, segment: Ints, vertex: Ints, along: Floats, length: Floats) -> Drawing:
    """Put each vertex into its segment, or make it one with the end at which it lies."""
    at_end = np.minimum(along, length - along) <= _ROUNDING
    end = (segment + (along > length / 2))[at_end]
    merged = components(len(drawing.xy), drawing.point[end], drawing.point[vertex[at_end]])
    size = len(drawing.xy)
    after = np.append(np.arange(size), segment[~at_end])
    order = np.append(np.arange(size), size + np.argsort(along[~at_end]))
    order = order[np.argsort(after[order], kind="stable")]
    source, after = np.append(np.arange(size), vertex[~at_end])[order], after[order]
    part = np.cumsum(~mask_of(size, drawing.segments + 1))[after]
    kept = run_heads(part, merged[drawing.point[source]])
    source, after, part = source[kept], after[kept], part[kept]

    xy, line = drawing.xy.take(source, axis=0), drawing.line[after]
    segments = np.flatnonzero(part[:-1] == part[1:])
    step = np.zeros(len(xy))
    step[segments] = drawing.step[source[segments]]
    unchanged = (source == after)[:-1] & (np.diff(source) == 1)
    cut = segments[~unchanged[segments]]
    step[cut] = drawing.ground.distances(xy[cut], xy[cut + 1])
    line_length = np.bincount(line, step, len(drawing.line_length)).astype(float)
    point = merged[drawing.point[source]]
    return Drawing(drawing.ground, xy, point, line, segments, step, line_length)
