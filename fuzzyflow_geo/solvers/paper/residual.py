"""The residual network on centres, which both of the paper's algorithms augment."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.solvers.crisp import MaxFlow, whole_costs
from fuzzyflow_geo.solvers.engines import SINK, SOURCE
from fuzzyflow_geo.solvers.problem import Problem

# An arc, and whether it is travelled forward (True) or its flow is taken back (False).
Move = tuple[int, bool]


@dataclass(frozen=True)
class Augmentation:
    """One path, the amount pushed along it, and the room left on each of its moves."""

    moves: list[Move]
    amount: float
    unit_cost: float
    room_left: list[float]


class Residual:
    """Flows on the problem's arcs at the mode, in integer units so that no sum is rounded."""

    def __init__(self, problem: Problem, limit: MaxFlow) -> None:
        self._scale = limit.scale
        self._cost = problem.arc_cost(0.0)
        self._true_capacity = problem.leg_capacity(0.0)[problem.arc_leg]
        self._capacity: list[int] = limit.capacity.tolist()
        self._flow = [0] * len(self._capacity)
        self.price: list[int] = whole_costs(self._cost).tolist()
        self._moves: list[list[tuple[Move, int]]] = [[] for _ in range(problem.arcs.node_count)]
        # Ties between paths go to the line that comes first in the input, as in the paper.
        for arc in np.argsort(problem.arc_leg, kind="stable").tolist():
            tail, head = int(problem.arcs.tail[arc]), int(problem.arcs.head[arc])
            self._moves[tail].append(((arc, True), head))
            self._moves[head].append(((arc, False), tail))

    @property
    def flow(self) -> Floats:
        return np.array([flow / self._scale for flow in self._flow])

    def open_moves(self, node: int) -> Iterator[tuple[Move, int]]:
        """The moves from a node that have room, each with the node it leads to."""
        return ((move, end) for move, end in self._moves[node] if self._room(move) > 0)

    def augment(self, search: PathSearch, demand: float) -> list[Augmentation]:
        """Push flow along the paths that a search finds, until the demand or the room runs out."""
        wanted = round(min(demand * self._scale, sum(self._capacity)))
        steps = []
        while wanted > 0 and SINK in (reached_by := search(self)):
            moves, node = [], SINK
            while node != SOURCE:
                move, node = reached_by[node]
                moves.append(move)
            moves.reverse()
            amount = min(wanted, *map(self._room, moves))
            for arc, forward in moves:
                self._flow[arc] += amount if forward else -amount
            wanted -= amount
            cost = sum(self._cost[arc] if forward else -self._cost[arc] for arc, forward in moves)
            room = [self._true_room(move) for move in moves]
            steps.append(Augmentation(moves, amount / self._scale, float(cost), room))
        return steps

    def _room(self, move: Move) -> int:
        arc, forward = move
        return self._capacity[arc] - self._flow[arc] if forward else self._flow[arc]

    def _true_room(self, move: Move) -> float:
        """The room without the clipping that the integer capacities have."""
        arc, forward = move
        if forward and self._room(move):
            return float(self._true_capacity[arc] - self._flow[arc] / self._scale)
        return self._room(move) / self._scale


# Finds a path to the sink: for each node reached, the move and the node before it.
PathSearch = Callable[[Residual], dict[int, tuple[Move, int]]]
