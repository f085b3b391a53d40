"""The line between two stations: the shortest way, and the tracks that run beside it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Bools, Ints, mask_of, owners
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.crisp import solve_max_flow
from fuzzyflow_geo.solvers.graph import Graph, PathFinder
from fuzzyflow_geo.solvers.problem import pooled_arcs
from fuzzyflow_geo.solvers.reduction import reduce_graph

# Track that stays within this many metres of the shortest way belongs to the same line.
WIDTH = 200.0


@dataclass(frozen=True)
class Corridor:
    """The ``sections`` between two stations, which make ``tracks`` separate ways between them.

    ``opposed`` marks those that are one-way towards the first station. ``inside`` are the sections
    within either station, which join the corridor to the lines beyond.
    """

    sections: Ints
    opposed: Bools
    inside: Ints
    tracks: int
    length: float


class Corridors:
    """Finds corridors in one network."""

    def __init__(self, network: RailNetwork) -> None:
        self._network = network
        self._stretches = stretches = network.model.stretches
        track = network.lines.track
        self._length = stretches.total(track.length)
        self._finder = PathFinder(stretches.graph, self._length)
        vertices, starts = track.vertices_of(stretches.members, stretches.along)
        plane, stretching = track.ground.conformal_points(track.xy[vertices])
        self._shapes = shapely.linestrings(plane, indices=owners(starts[stretches.starts]))
        self._stretching = stretching[starts[stretches.starts[:-1]]]
        self._tree = shapely.STRtree(self._shapes)

    def between(self, start: int, end: int) -> Corridor:
        network, graph = self._network, self._stretches.graph
        names = " and ".join(network.station_set.names[[start, end]])
        sources, sinks = network.nodes_of([start]), network.nodes_of([end])
        if np.isin(sources, sinks).any():
            raise InputError(
                f"{names} are one place on the track. Name two stations that lie apart."
            )
        found = self._finder.shortest(sources, sinks)
        if found is None:
            raise InputError(f"No line joins {names}. Check the names, or try a larger --snap.")
        path, reach = found

        # Every stop of a station counts as one node, so nothing beyond either is taken in.
        node = np.arange(graph.node_count)
        node[sources], node[sinks] = sources[0], sinks[0]
        tail, head = node[graph.tail], node[graph.head]
        ends = np.array([sources[0], sinks[0]])
        at_ends = np.isin(tail, ends) & np.isin(head, ends)
        direct = np.flatnonzero(at_ends & (tail != head))
        passed = np.setdiff1d([graph.tail[path], graph.head[path]], np.append(sources, sinks))
        if len(direct) and (len(path) == 1 or np.isin(passed, network.model.terminals).any()):
            path = direct
        length = self._length[path].min() if path is direct else self._length[path].sum()

        width = WIDTH * self._stretching[path].mean()
        band = shapely.buffer(
            shapely.multilinestrings(shapely.simplify(self._shapes[path], width / 20)),
            width,
            quad_segs=4,
        )
        near = np.union1d(path, self._tree.query(band, predicate="covers"))
        chosen = near[_between(graph.node_count, tail[near], head[near], ends)]

        outward = reach[graph.tail[chosen]] <= reach[graph.head[chosen]]
        onward = np.where(outward, graph.forward[chosen], graph.backward[chosen])
        opposed = ~onward & (graph.forward[chosen] | graph.backward[chosen])
        local = Graph.two_way(graph.node_count, tail[chosen], head[chosen])
        usable = replace(local, forward=~opposed, backward=~opposed)
        members = self._stretches.select(chosen)
        return Corridor(
            members.members,
            opposed[members.owner],
            self._stretches.select(np.flatnonzero(at_ends & (tail == head))).members,
            _separate_ways(usable, ends) or _separate_ways(local, ends),
            float(length),
        )


def _between(node_count: int, tail: Ints, head: Ints, ends: Ints) -> Ints:
    """The edges that lead from one end to the other, and not merely off either or into a siding."""
    inner = ~np.isin(tail, ends) & ~np.isin(head, ends)
    part = components(node_count, tail[inner], head[inner])
    edge_part = np.where(np.isin(tail, ends), part[head], part[tail])
    touches = [(tail == end) | (head == end) for end in ends]
    reaches_both = np.all(
        [mask_of(node_count, edge_part[mask])[edge_part] for mask in touches], axis=0
    )
    edges = np.flatnonzero(reaches_both & (tail != head))
    return np.sort(
        edges[reduce_graph(Graph.two_way(node_count, tail[edges], head[edges]), ends).members]
    )


def _separate_ways(graph: Graph, ends: Ints) -> int:
    arcs = pooled_arcs(graph, ends[:1], ends[1:])[0]
    return round(solve_max_flow(arcs, np.ones(len(arcs.tail))).value)
