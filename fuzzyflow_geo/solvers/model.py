"""A graph with its fuzzy values, reduced once and then asked many questions."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.fuzzy.levels import has_deficit, room_at
from fuzzyflow_geo.fuzzy.scale import SpreadScale
from fuzzyflow_geo.solvers.chains import Chains, reduce_graph
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.problem import Problem

_REMEMBERED_QUESTIONS = 4


@dataclass(frozen=True)
class FlowModel:
    """``signed_capacity`` has a column for each edge and then each hub; ``cost`` for each edge.

    A capacity below 0 is a deficit, which a higher level or an addition must first make up.
    Questions may start and end only at ``terminals``.
    """

    graph: Graph
    signed_capacity: Floats
    cost: Floats
    terminals: Ints
    _recent: dict[bytes, Chains] = field(default_factory=dict, repr=False, compare=False)

    @cached_property
    def capacity(self) -> Floats:
        """The room at the three corner levels. It is no triangle: see ``capacity_at``."""
        signed = self.signed_capacity
        return np.maximum(signed, 0) if has_deficit(signed) else signed

    def capacity_at(self, level: float) -> Floats:
        return room_at(self.signed_capacity, level)

    @cached_property
    def stretches(self) -> Chains:
        """The chains between terminals and junctions, which every question starts from."""
        return reduce_graph(self.graph, self.terminals)

    @cached_property
    def scale(self) -> SpreadScale:
        return SpreadScale(self.capacity)

    def reduced_for(self, nodes: Ints) -> Chains:
        """The graph reduced further, for questions among a few of the terminals."""
        nodes = np.unique(nodes)
        if len(nodes) == len(np.unique(self.terminals)):
            return self.stretches
        chains = self._recent.get(nodes.tobytes())
        if chains is None:
            if len(self._recent) >= _REMEMBERED_QUESTIONS:
                self._recent.clear()
            chains = reduce_graph(self.stretches.graph, nodes).over(self.stretches)
            self._recent[nodes.tobytes()] = chains
        return chains

    def problem(self, sources: Ints, sinks: Ints, chains: Chains | None = None) -> Problem:
        """The question of flow from some terminals to others."""
        chains = chains or self.reduced_for(np.concatenate([sources, sinks]))
        return Problem.build(chains, self.signed_capacity, self.cost, sources, sinks)
