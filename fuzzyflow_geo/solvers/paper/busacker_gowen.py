"""Busacker–Gowen: always augment along a cheapest path."""

import math
from collections import deque

from fuzzyflow_geo.solvers.engines import SOURCE
from fuzzyflow_geo.solvers.paper.residual import Move, Residual


def least_cost(residual: Residual) -> dict[int, tuple[Move, int]]:
    """Search by Bellman–Ford, where a full arc is barred and taking flow back refunds its cost."""
    reached_by: dict[int, tuple[Move, int]] = {}
    cost_to = {SOURCE: 0}
    queue, queued = deque([SOURCE]), {SOURCE}
    while queue:
        node = queue.popleft()
        queued.remove(node)
        for (arc, forward), end in residual.open_moves(node):
            cost = cost_to[node] + (residual.price[arc] if forward else -residual.price[arc])
            if cost < cost_to.get(end, math.inf):
                cost_to[end], reached_by[end] = cost, ((arc, forward), node)
                if end not in queued:
                    queue.append(end)
                    queued.add(end)
    return reached_by
