"""Finding the track near points, in true metres."""

from __future__ import annotations

from numbers import Real

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints, offsets, ranges
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.track.ground import dots, in_metres, norms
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
    tree = shapely.STRtree(_diagonals(boxes.take(wanted, axis=0)))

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
    first, last = track.segment_ends(segment)
    start, run = in_metres(frames, first - point), in_metres(frames, last - first)
    fraction = np.clip(-dots(start, run) / np.maximum(dots(run, run), 1e-300), 0, 1)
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
    corner = boxes[:, 0].min(), boxes[:, 1].min()
    extent = np.maximum(np.subtract([boxes[:, 2].max(), boxes[:, 3].max()], corner), 1e-9)

    def corners(bounds: Floats) -> tuple[Ints, Ints, Ints, Ints]:
        """The grid's points round each box, numbered by rows: two opposite ones, and the others."""
        # Column by column, which is many times faster than all four at once.
        west, south, east, north = (
            ((side - corner[at % 2]) * (size / extent[at % 2])).clip(0, size - 1).astype(np.int64)
            for at, side in enumerate(bounds.T)
        )
        west, east, north = west * (size + 1), (east + 1) * (size + 1), north + 1
        return west + south, east + north, west + north, east + south

    edges = np.zeros((size + 1, size + 1), dtype=np.int32)
    for points, sign in zip(corners(windows), np.array([1, 1, -1, -1], np.int32), strict=True):
        np.add.at(edges.ravel(), points, sign)
    below = np.pad(_summed_area(_summed_area(edges)[:-1, :-1] > 0), (1, 0))
    one, other, third, fourth = (below.take(points) for points in corners(boxes))
    return np.flatnonzero(one + other - third - fourth)


def _summed_area(grid: np.ndarray) -> np.ndarray:
    return grid.cumsum(0, dtype=np.int32).cumsum(1, dtype=np.int32)


def _diagonals(bounds: Floats) -> np.ndarray:
    """A tree looks only at envelopes, and a diagonal is the cheapest shape with the right one."""
    return np.asarray(shapely.linestrings(bounds.reshape(-1, 2, 2)))
