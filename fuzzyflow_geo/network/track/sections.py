"""Sections of track: their vertices, and the nodes that they run between."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    as_points,
    as_xy,
    mask_of,
    offsets,
    owners,
    ranges,
    run_heads,
)
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.solvers.graph import Graph

# Places on a track that lie closer together than this, in metres, are one place.
SAME_PLACE = 0.01

Geometries = NDArray[Any]


@dataclass(frozen=True)
class Track:
    """Section ``s`` is ``xy[starts[s]:starts[s + 1]]``, and was cut from input line ``line[s]``.

    A *segment* is known by its first vertex. ``step`` is its length in metres, and is zero at a
    section's last vertex.
    """

    ground: Ground
    xy: Floats
    step: Floats
    starts: Ints
    tail: Ints
    head: Ints
    node_count: int
    line: Ints

    @property
    def section_count(self) -> int:
        return len(self.tail)

    @cached_property
    def section_of(self) -> Ints:
        """The section of each vertex."""
        return owners(self.starts)

    @cached_property
    def length(self) -> Floats:
        return np.add.reduceat(self.step, self.starts[:-1])

    @cached_property
    def graph(self) -> Graph:
        """The sections' connections, whatever their direction."""
        return Graph.two_way(self.node_count, self.tail, self.head)

    @cached_property
    def node_xy(self) -> Floats:
        vertex = np.zeros(self.node_count, dtype=np.int64)
        vertex[self.tail], vertex[self.head] = self.starts[:-1], self.starts[1:] - 1
        return self.xy.take(vertex, axis=0)

    @cached_property
    def vertex_node(self) -> Ints:
        """The node at each vertex, or -1 inside a section."""
        node = np.full(len(self.xy), -1)
        node[self.starts[:-1]], node[self.starts[1:] - 1] = self.tail, self.head
        return node

    def segment_ends(self, segment: Ints) -> tuple[Floats, Floats]:
        # Rows are taken several times faster than they are indexed.
        return self.xy.take(segment, axis=0), self.xy.take(segment + 1, axis=0)

    def point_on(self, segment: Ints, fraction: Floats) -> Floats:
        start, end = self.segment_ends(segment)
        return start + fraction[:, None] * (end - start)

    def vertices_of(self, sections: Ints, along: Bools | None = None) -> tuple[Ints, Ints]:
        """The vertices of sections, reversed where not ``along``, and where each one's start."""
        counts = np.diff(self.starts)[sections]
        return ranges(self.starts[sections], counts, along), offsets(counts)

    def geometry(self, sections: Ints | None = None, along: Bools | None = None) -> Geometries:
        """A line string for each section."""
        sections = np.arange(self.section_count) if sections is None else sections
        return self.joined_geometry(sections, along, np.arange(len(sections) + 1))

    def joined_geometry(self, sections: Ints, along: Bools | None, runs: Ints) -> Geometries:
        """A line string for each run of sections that follow one another."""
        if not len(sections):
            return np.zeros(0, dtype=object)
        vertices, starts = self.vertices_of(sections, along)
        xy, run = self.xy[vertices], owners(starts[runs])
        needed = run_heads(run, xy[:, 0], xy[:, 1])
        needed[starts[runs[1:]] - 1] = True
        return np.asarray(shapely.linestrings(xy[needed], indices=run[needed]))

    def split(self, segment: Ints, fraction: Floats) -> tuple[Track, Ints, Ints]:
        """Put a node at each place, where there is none yet.

        Returns the new track, each place's node, and the old section of each new one. Old nodes
        keep their numbers.
        """
        metres = fraction * self.step[segment]
        at_end = self.step[segment] - metres <= np.minimum(SAME_PLACE, metres)
        vertex = segment + at_end
        fraction = np.where(at_end | (metres <= SAME_PLACE), 0.0, fraction)
        node = np.where(fraction == 0, self.vertex_node[vertex], -1)

        fresh = np.flatnonzero(node < 0)
        if not len(fresh):
            return self, node, np.arange(self.section_count)
        fresh = fresh[np.lexsort((fraction[fresh], vertex[fresh]))]
        distinct = run_heads(vertex[fresh])
        distinct[1:] |= np.diff(fraction[fresh] * self.step[vertex[fresh]]) > SAME_PLACE
        node[fresh] = self.node_count + np.cumsum(distinct) - 1
        track, parent = self._cut(vertex[fresh[distinct]], fraction[fresh[distinct]])
        return track, node, parent

    def _cut(self, vertex: Ints, fraction: Floats) -> tuple[Track, Ints]:
        """Cut at distinct places, in order, none of which is a section's end."""
        # Each cut needs its point twice, to end one section and to start the next.
        copies = np.where(fraction > 0, 2, 1)
        after = np.repeat(vertex + 1, copies)
        added = np.repeat(as_points(self.point_on(vertex, fraction)), copies)
        xy = as_xy(np.insert(as_points(self.xy), after, added))
        step = np.insert(self.step, after, 0.0)
        restart = vertex + np.cumsum(copies)
        moved = self.starts + np.cumsum(np.bincount(after, minlength=len(self.xy) + 1))[self.starts]
        starts = np.flatnonzero(mask_of(len(xy) + 1, np.append(moved, restart)))
        changed = np.flatnonzero(mask_of(len(xy), np.concatenate([restart - 2, restart])))
        step[changed] = self.ground.distances(*(xy.take(changed + end, 0) for end in (0, 1)))
        step[starts[1:] - 1] = 0

        begins_at_cut = mask_of(len(starts) - 1, np.searchsorted(starts, restart))
        parent = np.cumsum(~begins_at_cut) - 1
        tail, head = self.tail[parent], self.head[parent]
        new_nodes = self.node_count + np.arange(len(vertex))
        tail[begins_at_cut] = head[np.flatnonzero(begins_at_cut) - 1] = new_nodes
        node_count = self.node_count + len(vertex)
        return Track(
            self.ground, xy, step, starts, tail, head, node_count, self.line[parent]
        ), parent

    def extended(self, tail: Ints, head: Ints, node_xy: Floats, line: Ints) -> Track:
        """Add straight sections. ``node_xy`` places the old nodes and then any new ones."""
        length = self.ground.distances(node_xy[tail], node_xy[head])
        return Track(
            self.ground,
            np.vstack([self.xy, node_xy[np.column_stack([tail, head]).ravel()]]),
            np.concatenate([self.step, np.column_stack([length, np.zeros(len(tail))]).ravel()]),
            np.concatenate([self.starts, len(self.xy) + 2 * np.arange(1, len(tail) + 1)]),
            np.concatenate([self.tail, tail]),
            np.concatenate([self.head, head]),
            len(node_xy),
            np.concatenate([self.line, line]),
        )
