"""The line between two stations: the shortest way, and the tracks that run beside it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, offsets, owners, ranges
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.graph import Graph, PathFinder

# Track that stays within this many metres of the shortest way belongs to the same line.
WIDTH = 200.0
# So does a line that joins the two stations directly and is at most this much longer.
DETOUR = 1.2
_MARGIN = 2000.0
_ENDS = np.array([SOURCE, SINK])


@dataclass(frozen=True)
class PairLine:
    """``chains`` of sections, on a graph of their own in which the stations are nodes 0 and 1.

    ``opposed`` marks the chains that are one-way towards the first station. ``inside`` are the
    sections within either station, which join the line to those beyond. For each node,
    ``reach`` is how far along it lies, and ``open_nodes`` whether trains may join or leave there.
    """

    chains: Chains
    opposed: Bools
    inside: Ints
    length: float
    chain_length: Floats
    reach: Floats
    open_nodes: Bools

    @property
    def sections(self) -> Ints:
        return self.chains.members


@dataclass(frozen=True)
class _Station:
    """Its nodes, the stretches that end at them, and where its stops are."""

    nodes: Ints
    edges: Ints
    xy: Floats
    outline: shapely.Geometry


class PairLines:
    """Finds lines between stations, and adds to ``warnings`` what they may wrongly leave out."""

    def __init__(self, network: RailNetwork, warnings: list[str]) -> None:
        self._network, self._warnings = network, warnings
        self._stretches = stretches = network.model.stretches
        track = network.lines.track
        self._length = stretches.total(track.length)
        self._finder = PathFinder(stretches.graph, self._length)
        vertices, starts = track.vertices_of(stretches.members, stretches.along)
        plane, stretching = track.ground.conformal_points(track.xy[vertices])
        self._shapes = shapely.linestrings(plane, indices=owners(starts[stretches.starts]))
        self._stretching = stretching[starts[stretches.starts[:-1]]]
        self._tree = shapely.STRtree(self._shapes)
        graph = stretches.graph
        self._degree = graph.degrees()
        self._is_stop = mask_of(graph.node_count, network.model.terminals)
        self._by_node = np.argsort(np.append(graph.tail, graph.head)) % max(1, graph.edge_count)
        self._node_starts = offsets(self._degree)
        self._stations: dict[int, _Station] = {}

    def between(self, start: int, end: int) -> PairLine:
        graph, one, other = self._stretches.graph, self._station(start), self._station(end)
        names = " and ".join(self._network.station_set.names[[start, end]])
        path, reach = self._shortest(one, other, names)

        def number(nodes: Ints) -> Ints:
            """Every stop of a station counts as one node, so nothing beyond either is taken in."""
            at_start, at_end = ((nodes[:, None] == s.nodes).any(axis=1) for s in (one, other))
            return np.where(at_start, SOURCE, np.where(at_end, SINK, nodes + len(_ENDS)))

        touching = np.union1d(one.edges, other.edges)
        tail, head = number(graph.tail[touching]), number(graph.head[touching])
        direct, inside = touching[tail + head == SOURCE + SINK], touching[tail == head]
        passed = np.append(graph.tail[path], graph.head[path])
        if len(direct) and self._is_stop[passed[number(passed) > SINK]].any():
            path = direct[[np.argmin(self._length[direct])]]
        length = float(self._length[path].sum())
        spine = np.union1d(path, direct[self._length[direct] <= DETOUR * length])

        near = np.union1d(spine, self._beside(spine, [one.outline, other.outline]))
        chosen = near[_between(number(graph.tail[near]), number(graph.head[near]))]
        if apart := len({*direct.tolist()} - {*chosen.tolist()}):
            self._warnings.append(
                f"The line between {names} does not include {counted(apart, 'longer way')} that "
                "also joins them directly. Name such a line by its id to include it."
            )
        own = self._stretches.select(chosen)
        forward, backward = own.graph.forward, own.graph.backward
        outward = reach[own.graph.tail] <= reach[own.graph.head]
        outer = np.append(own.graph.tail, own.graph.head)
        _, first, ends = np.unique(number(outer), return_index=True, return_inverse=True)
        local = Graph(len(first), ends[: len(chosen)], ends[len(chosen) :], forward, backward)
        nodes = outer[first]
        return PairLine(
            Chains(local, own.members, own.along, own.starts),
            ~np.where(outward, forward, backward) & (forward | backward),
            self._stretches.select(inside).members if len(inside) else inside,
            length,
            self._length[chosen],
            np.minimum(reach[nodes], length),
            self._is_stop[nodes] | (self._degree[nodes] > local.degrees()),
        )

    def _station(self, station: int) -> _Station:
        if station not in self._stations:
            network, starts = self._network, self._node_starts
            nodes, track = network.nodes_of([station]), network.lines.track
            xy = track.ground.conformal_points(track.node_xy[network.stops.nodes_of([station])])[0]
            edges = self._by_node[ranges(starts[nodes], self._degree[nodes])]
            self._stations[station] = _Station(nodes, edges, xy, shapely.MultiPoint(xy).convex_hull)
        return self._stations[station]

    def _shortest(self, one: _Station, other: _Station, names: str) -> tuple[Ints, Floats]:
        """Search a little beyond the distance as the crow flies, and further only if need be."""
        if {*one.nodes.tolist()} & {*other.nodes.tolist()}:
            raise InputError(
                f"{names} are one place on the track. Name two stations that lie apart."
            )
        stretching = self._stretching[one.edges].mean() if len(one.edges) else 1
        apart = math.dist(one.xy[0], other.xy[0]) / stretching
        for limit in (2 * apart + _MARGIN, 6 * (apart + _MARGIN), math.inf):
            found = self._finder.shortest(one.nodes, other.nodes, limit)
            # Which way a track leads shows from the distances of both its ends.
            if found and DETOUR * self._length[found[0]].sum() + _MARGIN / 2 < limit:
                return found
        raise InputError(f"No line joins {names}. Check the names, or try a larger --snap.")

    def _beside(self, spine: Ints, stations: list[shapely.Geometry]) -> Ints:
        """The stretches that stay near some others, or near the stations at their ends."""
        width = WIDTH * self._stretching[spine].mean()
        # One long line is buffered many times faster than its pieces are.
        way = shapely.line_merge(shapely.multilinestrings(self._shapes[spine]))
        core = shapely.geometrycollections([shapely.simplify(way, width / 50), *stations])
        band = shapely.buffer(core, width, quad_segs=4)
        return np.asarray(self._tree.query(band, predicate="covers"))


def _between(tail: Ints, head: Ints) -> Ints:
    """The edges that lead from one end to the other, and not merely off either or into a siding."""
    nodes, ends = np.unique([tail, head], return_inverse=True)
    (tail, head), size = ends.reshape(2, -1), len(nodes)
    inner = (tail > SINK) & (head > SINK)
    edge_part = components(size, tail[inner], head[inner])[np.maximum(tail, head)]
    at_source, at_sink = (mask_of(size, edge_part[(tail == end) | (head == end)]) for end in _ENDS)
    edges = np.flatnonzero((at_source & at_sink)[edge_part] & (tail != head))
    # Peel off dead ends. A chain of them is short here, as stretches end only at stops or switches.
    while True:
        degree = np.bincount(np.append(tail[edges], head[edges]), minlength=size)
        degree[_ENDS] = 2
        live = (degree[tail[edges]] > 1) & (degree[head[edges]] > 1)
        if live.all():
            return edges
        edges = edges[live]
