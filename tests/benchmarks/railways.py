"""Seeded rail-like networks: planar, with long chains and mixed capacities with uneven spreads."""

from dataclasses import dataclass

import numpy as np

SECTIONS_PER_CHAIN = 10
EDGES_PER_JUNCTION = 1.6
METRES_BETWEEN_JUNCTIONS = 3000
JUNCTIONS_PER_END = 6


@dataclass(frozen=True)
class Railway:
    """``capacity`` and ``cost`` have rows of low, mode and high. ``stations`` are nodes.

    The first stations are the origins and the next as many the destinations.
    """

    xy: np.ndarray
    tail: np.ndarray
    head: np.ndarray
    capacity: np.ndarray
    cost: np.ndarray
    stations: np.ndarray

    @property
    def sources(self):
        return self.stations[:JUNCTIONS_PER_END]

    @property
    def sinks(self):
        return self.stations[JUNCTIONS_PER_END : 2 * JUNCTIONS_PER_END]

    def frames(self):
        """Lines and stations, which are named S0, S1 and so on."""
        import geopandas as gpd
        import shapely

        names = ("cap_min", "capacity", "cap_max", "cost_min", "cost", "cost_max")
        columns = dict(zip(names, [*self.capacity, *self.cost], strict=True))
        shapes = shapely.linestrings(np.stack([self.xy[self.tail], self.xy[self.head]], axis=1))
        places = {"name": [f"S{number}" for number in range(len(self.stations))]}
        return (
            gpd.GeoDataFrame(columns, geometry=shapes, crs=3035),
            gpd.GeoDataFrame(places, geometry=shapely.points(self.xy[self.stations]), crs=3035),
        )


def railway(sections, *, seed=1, stations=2 * JUNCTIONS_PER_END):
    """About this many sections, in random order, between junctions on a thinned triangulation."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import Delaunay

    draw = np.random.default_rng(seed)
    chains = sections // SECTIONS_PER_CHAIN
    count = round(chains / EDGES_PER_JUNCTION)
    side = np.sqrt(count) * METRES_BETWEEN_JUNCTIONS
    junctions = draw.random((count, 2)) * side + [4.0e6, 2.7e6]
    corners = Delaunay(junctions).simplices
    pairs = np.unique(
        np.sort(np.vstack([corners[:, [0, 1]], corners[:, [1, 2]], corners[:, [0, 2]]])), axis=0
    )
    length = np.hypot(*(junctions[pairs[:, 0]] - junctions[pairs[:, 1]]).T)
    # A spanning tree keeps it in one piece, and short edges are likelier to join it.
    tree = minimum_spanning_tree(coo_array((length, pairs.T), shape=(count, count))).tocoo()
    in_tree = np.isin(
        pairs @ [count, 1], np.sort(np.column_stack([tree.row, tree.col])) @ [count, 1]
    )
    chosen = np.argsort(np.where(in_tree, 0, length * draw.uniform(0.3, 1, len(length))))[:chains]
    pairs, length = pairs[chosen], length[chosen]

    share = np.linspace(0, 1, SECTIONS_PER_CHAIN + 1)[1:-1, None]
    inner = junctions[pairs[:, :1]] * (1 - share) + junctions[pairs[:, 1:]] * share
    between = count + np.arange(inner.size // 2).reshape(chains, -1)
    path = np.hstack([pairs[:, :1], between, pairs[:, 1:]])
    size = chains * SECTIONS_PER_CHAIN

    def triangles(mode):
        below, above = draw.uniform(0, 0.45, (2, size))
        return np.rint([mode * (1 - below), mode, mode * (1 + above)])

    grade = np.repeat(draw.choice([30, 60, 120, 240], chains), SECTIONS_PER_CHAIN)
    capacity = triangles(grade * draw.uniform(0.8, 1.2, size))
    cost = triangles(np.repeat(length, SECTIONS_PER_CHAIN) / 50 * draw.uniform(0.8, 1.2, size) + 2)
    # Two clusters of junctions far apart, so that the cut is not simply the lines at one node.
    ends = [
        np.argsort(np.hypot(*(junctions - junctions.min(axis=0) - side * part).T))[
            :JUNCTIONS_PER_END
        ]
        for part in (0.1, 0.9)
    ]
    others = draw.permutation(np.setdiff1d(np.arange(count), ends))
    order = draw.permutation(size)
    return Railway(
        np.vstack([junctions, inner.reshape(-1, 2)]),
        path[:, :-1].ravel()[order],
        path[:, 1:].ravel()[order],
        np.ascontiguousarray(capacity[:, order]),
        np.ascontiguousarray(cost[:, order]),
        np.concatenate([*ends, others])[:stations],
    )
