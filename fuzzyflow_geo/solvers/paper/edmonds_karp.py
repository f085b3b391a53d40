"""Edmonds–Karp: always augment along a path with the fewest arcs."""

from collections import deque

from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.paper.residual import Move, Residual


def fewest_arcs(residual: Residual) -> dict[int, tuple[Move, int]]:
    """Search breadth first from the source."""
    reached_by: dict[int, tuple[Move, int]] = {}
    queue = deque([SOURCE])
    while queue and SINK not in reached_by:
        node = queue.popleft()
        for move, end in residual.open_moves(node):
            if end != SOURCE and end not in reached_by:
                reached_by[end] = move, node
                queue.append(end)
    return reached_by
