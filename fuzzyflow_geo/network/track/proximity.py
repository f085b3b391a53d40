"""Finding the track near points, in true metres."""

from __future__ import annotations

from numbers import Real

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints, offsets, ranges
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.track.ground import in_metres, norms
from fuzzyflow_geo.network.track.sections import Track

LONGEST_REACH = 5000.0
MOST_NEARBY_SEGMENTS = 20_000_000
_SEGMENTS_PER_BOX = 8
_QUERIES_PER_BATCH = 2000


def check_reach(metres: float, option: str) -> None:
    if not (isinstance(metres, Real) and 0 <= metres <= LONGEST_REACH):
        raise InputError(f"{option} is {metres!r}; give metres from 0 to {LONGEST_REACH:g}.")


def segments_near(track: Track, bounds: Floats, frames: Floats, reach: float) -> tuple[Ints, Ints]:
    """Pairs of a box and a segment that may lie within reach of it. None is missed.

    ``bounds`` has rows of west, south, east and north, in the track's CRS.
    """
    with np.errstate(invalid="ignore", divide="ignore"):
        area = np.abs(frames[:, 0, 0] * frames[:, 1, 1] - frames[:, 0, 1] * frames[:, 1, 0])
        units = np.column_stack([norms(frames[:, :, 1]), norms(frames[:, :, 0])]) / area[:, None]
        windows = bounds + 1.01 * reach * np.hstack([-units, units])
    placed = np.flatnonzero(np.isfinite(windows).all(axis=1))
    first, counts, boxes = _segment_boxes(track)
    # Most track is near no window, and a coarse grid finds that out far faster than a tree.
    wanted = _touching_grid(boxes, windows[placed])
    tree = shapely.STRtree(_diagonals(boxes[wanted]))

    queries, segments, total = [np.zeros(0, dtype=np.int64)], [np.zeros(0, dtype=np.int64)], 0
    for at in range(0, len(placed), _QUERIES_PER_BATCH):
        batch = placed[at : at + _QUERIES_PER_BATCH]
        query, box = tree.query(_diagonals(windows[batch]))
        box = wanted[box]
        total += counts[box].sum()
        if total > MOST_NEARBY_SEGMENTS:
            raise InputError(
                f"More than {MOST_NEARBY_SEGMENTS:,} pieces of track lie within {reach:g} m of "
                "stations or line ends. Use a smaller --station-radius or --snap."
            )
        queries.append(np.repeat(batch[query], counts[box]))
        segments.append(ranges(first[box], counts[box]))
    return np.concatenate(queries), np.concatenate(segments)


def project(track: Track, segment: Ints, point: Floats, frames: Floats) -> tuple[Floats, Floats]:
    """How far along each segment its nearest place to a point lies, and the metres to it."""
    start = in_metres(frames, track.xy[segment] - point)
    run = in_metres(frames, track.xy[segment + 1] - track.xy[segment])
    squared = np.maximum((run * run).sum(axis=1), 1e-300)
    fraction = np.clip(-(start * run).sum(axis=1) / squared, 0, 1)
    return fraction, norms(start + fraction[:, None] * run)


def distance_to_track(track: Track, point: Floats) -> float:
    """Metres from one point to the nearest track, however far that is."""
    segment = np.flatnonzero(track.vertex_node[:-1] < 0)
    segment = np.concatenate([segment, track.starts[:-1]])
    point = point.reshape(1, 2)
    fraction, metres = project(track, segment, point, track.ground.frames(point))
    best = [int(np.argmin(metres))]
    return float(track.ground.distances(point, track.point_on(segment[best], fraction[best]))[0])


def _segment_boxes(track: Track) -> tuple[Ints, Ints, Floats]:
    """Short runs of segments: each one's first segment, their number, and their bounds."""
    runs = -((1 - np.diff(track.starts)) // _SEGMENTS_PER_BOX)
    rank = np.arange(runs.sum()) - np.repeat(offsets(runs)[:-1], runs)
    first = np.repeat(track.starts[:-1], runs) + rank * _SEGMENTS_PER_BOX
    counts = np.minimum(_SEGMENTS_PER_BOX, np.repeat(track.starts[1:] - 1, runs) - first)
    start, last = (track.xy.take(vertex, axis=0) for vertex in (first, first + counts))
    least, greatest = np.minimum(start, last), np.maximum(start, last)
    for step in range(1, int(counts.max())):
        inner = track.xy.take(first + np.minimum(step, counts), axis=0)
        least, greatest = np.minimum(least, inner), np.maximum(greatest, inner)
    return first, counts, np.hstack([least, greatest])


def _touching_grid(boxes: Floats, windows: Floats) -> Ints:
    """The boxes that share a cell of a coarse grid with some window."""
    size = int(min(np.sqrt(len(boxes)) * 2, np.sqrt(len(windows)) * 16)) + 1
    # Column by column, which is many times faster than along the first axis.
    corner = np.tile([boxes[:, 0].min(), boxes[:, 1].min()], 2)
    span = np.array([boxes[:, 2].max(), boxes[:, 3].max()]) - corner[:2]
    extent = np.tile(np.maximum(span, 1e-9), 2)

    def cells(bounds: Floats) -> Ints:
        index = ((bounds - corner) / extent * size).clip(0, size - 1).astype(np.int64)
        return np.asarray(index + np.array([0, 0, 1, 1])).T

    west, south, east, north = cells(windows)
    edges = np.zeros((size + 1, size + 1), dtype=np.int32)
    for x, y, sign in ((west, south, 1), (east, north, 1), (west, north, -1), (east, south, -1)):
        np.add.at(edges, (x, y), sign)
    covered = edges.cumsum(0).cumsum(1)[:-1, :-1] > 0
    below = np.pad(covered.cumsum(0).cumsum(1), (1, 0))
    west, south, east, north = cells(boxes)
    inside = below[east, north] - below[west, north] - below[east, south] + below[west, south]
    return np.flatnonzero(inside)


def _diagonals(bounds: Floats) -> np.ndarray:
    """A tree looks only at envelopes, and a diagonal is the cheapest shape with the right one."""
    return np.asarray(shapely.linestrings(bounds.reshape(-1, 2, 2)))
