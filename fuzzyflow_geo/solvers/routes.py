"""Splitting a flow into the routes that make it up."""

from collections import defaultdict

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.solvers.crisp import TOLERANCE
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs


def split_into_routes(arcs: Arcs, flow: Floats) -> list[tuple[float, Ints]]:
    """Each route's amount and arcs, largest first. Routes follow the fullest arc at each fork."""
    used = np.flatnonzero(flow > 0).tolist()
    left = dict(zip(used, flow[used].tolist(), strict=True))
    head = dict(zip(used, arcs.head[used].tolist(), strict=True))
    leaving: defaultdict[int, list[int]] = defaultdict(list)
    for arc, tail in zip(used, arcs.tail[used].tolist(), strict=True):
        leaving[tail].append(arc)
    dust = TOLERANCE / 100 * flow.max(initial=0)

    routes = []
    while leaving[SOURCE]:
        path: list[int] = []
        visited = {SOURCE: 0}
        node = SOURCE
        while node != SINK and leaving[node]:
            path.append(max(leaving[node], key=left.__getitem__))
            node = head[path[-1]]
            if node in visited:
                # A loop carries nothing from source to sink, so it is cancelled.
                path = path[visited[node] :]
                break
            visited[node] = len(path)
        amount = min(left[arc] for arc in path)
        for arc in path:
            left[arc] -= amount
            if left[arc] <= dust:
                leaving[int(arcs.tail[arc])].remove(arc)
        if node == SINK:
            routes.append((amount, np.array(path)))
    return sorted(routes, key=lambda route: -route[0])
