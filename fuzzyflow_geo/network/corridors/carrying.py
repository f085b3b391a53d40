"""What a corridor's own tracks carry from end to end, and what that costs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, offsets, owners
from fuzzyflow_geo.solvers import engines
from fuzzyflow_geo.solvers.engines import SINK, SOURCE, Arcs

if TYPE_CHECKING:
    from fuzzyflow_geo.network.rail_network import RailNetwork

EITHER_WAY, ONWARD, BACK = 0, 1, -1
# Each corridor's capacities are scaled so that the largest is this whole number.
_UNITS = 2**40


class Carrying:
    """Call it with the sections' capacities, in the last axis, for those of some corridors.

    ``way`` is ``ONWARD`` from tail to head, ``BACK``, or ``EITHER_WAY`` for both directions
    together. Closed sections carry nothing.
    """

    def __init__(
        self, network: RailNetwork, chosen: Ints | None = None, way: int = EITHER_WAY
    ) -> None:
        corridors, track, values = network.corridors, network.lines.track, network.lines.values
        chosen = np.arange(len(corridors)) if chosen is None else chosen
        self._sections = sections = corridors.sections_of(chosen)
        self._starts = offsets(np.diff(corridors.starts)[chosen])
        self._owner = owner = owners(self._starts)
        forward, backward = values.forward[sections], values.backward[sections]
        if way == EITHER_WAY:
            forward = backward = forward | backward
        span = corridors.span[:, sections]
        if way == BACK:
            span = 1 - span
        nodes = np.array([track.tail[sections], track.head[sections]])
        inner = (span > 0) & (span < 1)
        nodes[inner] = np.unique(nodes[inner], return_inverse=True)[1] + 2
        tail, head = np.where(inner, nodes, np.where(span == 0, SOURCE, SINK))

        # Most corridors are one chain, whose capacity is that of its narrowest section.
        degree = np.bincount(np.append(tail, head), minlength=2)
        ends = self._total((~inner).sum(axis=0))
        forked = self._total(inner[0] & (degree[tail] != 2) | inner[1] & (degree[head] != 2))
        one_way = self._total(forward != backward)
        self._plain = (ends == 2) & (forked == 0) & (one_way == 0)
        self._open = forward | backward
        solved = ~self._plain[owner]
        member = np.append(np.flatnonzero(solved & forward), np.flatnonzero(solved & backward))
        along = np.arange(len(member)) < np.count_nonzero(solved & forward)
        start, end = np.where(along, [tail[member], head[member]], [head[member], tail[member]])
        useful = (start != end) & (start != SINK) & (end != SOURCE)
        self._member, self._arcs = member[useful], Arcs(len(degree), start[useful], end[useful])

    def __call__(self, capacity: Floats) -> Floats:
        if capacity.ndim > 1:
            return np.array([self(row) for row in capacity])
        own = capacity[self._sections] * self._open
        least = np.minimum.reduceat(own, self._starts[:-1])
        if not len(self._member):
            return np.asarray(least * self._plain)
        owner, arc_capacity = self._owner[self._member], own[self._member]
        # No cut takes more than one end holds, so clipping there costs the others no precision.
        bound = np.minimum(
            *(
                np.bincount(owner, arc_capacity * at_end, len(least))
                for at_end in (self._arcs.tail == SOURCE, self._arcs.head == SINK)
            )
        )
        share = np.minimum(arc_capacity / np.where(bound > 0, bound, 1)[owner], 2)
        # The corridors share no node but the two ends, so one solve serves them all.
        units = min(_UNITS, 2**60 // (len(share) + 1))
        side = engines.max_flow(self._arcs, np.rint(share * units).astype(np.int64))[2]
        cut = side[self._arcs.tail] & ~side[self._arcs.head]
        return np.where(self._plain, least, np.bincount(owner, arc_capacity * cut, len(least)))

    def _total(self, counts: np.ndarray) -> Ints:
        return np.bincount(self._owner, counts, len(self._starts) - 1).astype(np.int64)


def corridor_cost(network: RailNetwork) -> Floats:
    """Low, mode and high for one train through each corridor, at its running tracks' mean rate."""
    corridors, values = network.corridors, network.lines.values
    counted = ~values.service | network.track_count.service[corridors.of_section]
    cost = corridors.reduce(np.add, values.cost * counted)
    metres = corridors.reduce(np.add, network.lines.track.length * counted)
    share = np.divide(corridors.length, metres, out=np.ones(len(metres)), where=metres > 1e-3)
    return np.asarray(cost * share)
