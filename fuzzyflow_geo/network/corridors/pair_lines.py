"""The line between two stations: the shortest way, and the tracks that run beside it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Bools, Ints, mask_of, owners
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted
from fuzzyflow_geo.solvers.chains import Chains, reduce_graph
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.graph import Graph, PathFinder

# Track that stays within this many metres of the shortest way belongs to the same line.
WIDTH = 200.0
# So does a line that joins the two stations directly and is at most this much longer.
DETOUR = 1.2
_ENDS = np.array([SOURCE, SINK])


@dataclass(frozen=True)
class PairLine:
    """``chains`` of sections, on a graph of their own in which the stations are nodes 0 and 1.

    ``opposed`` marks the chains that are one-way towards the first station. ``inside`` are the
    sections within either station, which join the pair_line to the lines beyond.
    """

    chains: Chains
    opposed: Bools
    inside: Ints
    length: float

    @property
    def sections(self) -> Ints:
        return self.chains.members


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

    def between(self, start: int, end: int) -> PairLine:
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
        node = np.arange(graph.node_count) + len(_ENDS)
        node[sources], node[sinks] = _ENDS
        tail, head = node[graph.tail], node[graph.head]
        at_ends = (tail <= SINK) & (head <= SINK)
        direct = np.flatnonzero(at_ends & (tail != head))
        passed = np.setdiff1d([graph.tail[path], graph.head[path]], np.append(sources, sinks))
        if len(direct) and np.isin(passed, network.model.terminals).any():
            path = direct[[np.argmin(self._length[direct])]]
        length = float(self._length[path].sum())
        spine = np.union1d(path, direct[self._length[direct] <= DETOUR * length])

        near = np.union1d(spine, self._beside(spine, network.stops.nodes_of([start, end])))
        chosen = near[_between(tail[near], head[near])]
        if apart := len(np.setdiff1d(direct, chosen)):
            self._warnings.append(
                f"The line between {names} does not include {counted(apart, 'longer way')} that "
                "also joins them directly. Name such a line by its id to include it."
            )
        outward = reach[graph.tail[chosen]] <= reach[graph.head[chosen]]
        forward, backward = graph.forward[chosen], graph.backward[chosen]
        nodes, ends = np.unique([tail[chosen], head[chosen]], return_inverse=True)
        local = Graph(len(nodes), ends.reshape(2, -1)[0], ends.reshape(2, -1)[1], forward, backward)
        own = self._stretches.select(chosen)
        return PairLine(
            Chains(local, own.members, own.along, own.starts),
            ~np.where(outward, forward, backward) & (forward | backward),
            self._stretches.select(np.flatnonzero(at_ends & (tail == head))).members,
            length,
        )

    def _beside(self, spine: Ints, stops: Ints) -> Ints:
        """The stretches that stay near some others, or near the stations at their ends."""
        track, width = self._network.lines.track, WIDTH * self._stretching[spine].mean()
        points = shapely.points(track.ground.conformal_points(track.node_xy[stops])[0])
        core = shapely.geometrycollections(
            [*shapely.simplify(self._shapes[spine], width / 50), *points]
        )
        return np.asarray(self._tree.query(shapely.buffer(core, width), predicate="covers"))


def _between(tail: Ints, head: Ints) -> Ints:
    """The edges that lead from one end to the other, and not merely off either or into a siding."""
    nodes, ends = np.unique([tail, head], return_inverse=True)
    (tail, head), size = ends.reshape(2, -1), len(nodes)
    inner = (tail > SINK) & (head > SINK)
    edge_part = components(size, tail[inner], head[inner])[np.maximum(tail, head)]
    at_source, at_sink = (mask_of(size, edge_part[(tail == end) | (head == end)]) for end in _ENDS)
    edges = np.flatnonzero((at_source & at_sink)[edge_part] & (tail != head))
    return np.sort(
        edges[reduce_graph(Graph.two_way(size, tail[edges], head[edges]), _ENDS).members]
    )
