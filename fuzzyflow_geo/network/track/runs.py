"""Loose ends, and the unbranched runs of track that lead to them."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, as_points, as_xy, mask_of, owners
from fuzzyflow_geo.network.track.ground import dots, in_metres, norms
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.solvers.chains import contract_chains

# Lines that all leave a node within 50° of their mean direction end there together.
_ONE_SIDE = np.cos(np.radians(50))


class Runs:
    """Unbranched runs of track laid end to end on one scale of metres, the mileage.

    ``loose`` marks nodes; ``run`` and ``mileage`` have an entry for each vertex.
    """

    def __init__(self, track: Track) -> None:
        graph = track.graph
        self.loose = _loose_nodes(track)
        chains = contract_chains(graph, self.loose)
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
        self._points = as_points(track.xy).take(order)
        self.count = len(starts) - 1
        self.start, self.end = self._scale[starts[:-1]], self._scale[starts[1:] - 1]
        self.tail, self.head = track.vertex_node[order[np.array([starts[:-1], starts[1:] - 1])]]
        self.length = self.end - self.start
        self.mileage, self.run = np.empty(len(order)), np.empty(len(order), dtype=np.int64)
        self.mileage[order] = self._scale
        self.run[order] = owners(starts)

    def point_at(self, mileage: Floats) -> Floats:
        return as_xy(np.interp(mileage, self._scale, self._points))


def _loose_nodes(track: Track) -> Bools:
    """The nodes from which no track goes on: one line ends there, or several side by side."""
    end = np.append(track.starts[:-1], track.starts[1:] - 1)
    inward = np.append(track.starts[:-1] + 1, track.starts[1:] - 2)
    node, arms = track.vertex_node[end], track.xy.take(inward, 0) - track.xy.take(end, 0)
    degree = track.graph.degrees()
    # True angles need a frame for each node, so most are ruled out in the CRS's own plane first.
    doubtful = np.flatnonzero((one_sided(node, arms, len(degree), 0.2) & (degree > 1))[node])
    true_arms = in_metres(track.ground.frames(track.xy[end[doubtful]]), arms[doubtful])
    loose: Bools = (degree == 1) | one_sided(node[doubtful], true_arms, len(degree))
    return loose


def one_sided(node: Ints, arms: Floats, node_count: int, cosine: float = _ONE_SIDE) -> Bools:
    """The nodes whose arms all lie within an angle of their mean direction."""
    arms = arms / np.maximum(norms(arms), 1e-300)[:, None]
    sums = [np.bincount(node, axis, node_count) for axis in arms.T]
    total = np.column_stack(sums).astype(float).take(node, axis=0)
    aside = dots(arms, total) <= cosine * norms(total) + 1e-9
    return mask_of(node_count, node) & ~mask_of(node_count, node[aside])
