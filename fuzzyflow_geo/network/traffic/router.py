"""The likeliest way of a train over the corridors.

An *arc* is a corridor in one direction: arc ``2c`` runs from corridor ``c``'s tail to its head,
and ``2c + 1`` back.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fuzzyflow_geo.arrays import Floats, offsets
from fuzzyflow_geo.network.corridors.carrying import BACK, ONWARD, Carrying
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.corridor_map import CorridorMap
from fuzzyflow_geo.network.traffic.globe import apart, as_tuples

# What a metre counts for on such track, against one of a line with two tracks or more.
_SINGLE_TRACK, _SERVICE_TRACK, _WRONG_WAY = 1.15, 4.0, 3.0
# In metres: how far a train would rather go round than reverse between two of its stops.
_REVERSAL_AT_STATION, _REVERSAL_ELSEWHERE = 5000.0, 15_000.0
# Corridors that leave a site within 60° of each other, seen over 400 m, leave on the same side.
_SAME_SIDE, _SIGHT = math.cos(math.radians(60)), 400.0
# A corner within a corridor is seen over fewer metres, as a tight curve is no reversal.
_CORNER = 100.0
_ARRIVED = -1

# An arc by which to leave a place, the share of it that lies behind, and the cost of getting there.
Port = tuple[int, float, float]
# An arc, and the shares of it at which a train enters and leaves.
Piece = tuple[int, float, float]


class Anchor(NamedTuple):
    """Where trains start or end: at ``sites``, or part of the way along a corridor."""

    point: Sequence[float]
    ports: Sequence[Port]
    sites: frozenset[int] = frozenset()


class Way(NamedTuple):
    pieces: Sequence[Piece] = ()
    metres: float = 0.0
    cost: float = 0.0


class Router:
    """An A* search, since most ways are a corridor or two long and each has its own ends and costs.

    A compiled search would pay for the whole network on each of many thousand calls.
    """

    def __init__(self, network: RailNetwork) -> None:
        corridors, count = network.corridors, network.track_count
        self.map = CorridorMap(network)
        # The count of tracks cannot tell a yard where it does not know the tracks.
        self.service = count.service
        self.start = np.column_stack([corridors.tail, corridors.head]).ravel()
        chord = apart(self.map.sites[corridors.tail], self.map.sites[corridors.head])
        self.length = np.maximum(corridors.length, chord)
        rate = np.where(self.service, _SERVICE_TRACK, np.where(count.tracks >= 2, 1, _SINGLE_TRACK))
        # A switch whose third track leads nowhere lies within a corridor.
        cost = self.length * rate + _REVERSAL_ELSEWHERE * self.map.doubles_back(_CORNER, _SAME_SIDE)
        self.cost = cost.repeat(2) * np.where(_open_arcs(network), 1, _WRONG_WAY)
        self.two_way = bool((self.cost[::2] == self.cost[1::2]).all())
        at_station = network.corridor_names.station_at >= 0
        self._reversal = np.where(at_station, _REVERSAL_AT_STATION, _REVERSAL_ELSEWHERE).tolist()
        self._east, self._north = self.map.headings(_SIGHT).T.tolist()
        self._points, self._start = as_tuples(self.map.sites), self.start.tolist()
        self._cost, self._length = self.cost.tolist(), self.length.tolist()
        self._by_site: list[int] = np.argsort(self.start, kind="stable").tolist()
        self._firsts = offsets(np.bincount(self.start, minlength=len(self._points))).tolist()

    def ports(self, site: int, cost: float = 0.0) -> list[Port]:
        return [(arc, 0.0, cost) for arc in self._leaving(site)]

    def at_sites(self, sites: Iterable[int]) -> Anchor:
        sites = sorted(sites)
        ports = [(arc, 0.0, 0.0) for site in sites for arc in self._leaving(site)]
        return Anchor(self._points[sites[0]], ports, frozenset(sites))

    def way(
        self, start: Anchor, end: Anchor, most: float = math.inf, costs: Floats | None = None
    ) -> Way | None:
        """The cheapest way, if one costs at most ``most``. ``costs`` replace the arcs' own."""
        if start.sites & end.sites:
            return Way()
        cost = self._cost if costs is None else costs
        goals = {arc ^ 1: (1 - share, extra) for arc, share, extra in end.ports}
        # An entry holds the cost up to its arc's start, and the trail of pieces that leads there.
        queue: list[tuple[float, float, int, float, tuple]] = [  # type: ignore[type-arg]
            (extra, extra - share * cost[arc], arc, share, ()) for arc, share, extra in start.ports
        ]
        heapq.heapify(queue)
        passed = set()
        while queue and queue[0][0] <= most:
            _, spent, arc, entered, trail = heapq.heappop(queue)
            if arc == _ARRIVED:
                return self._unwound(trail, spent)
            if arc in goals and goals[arc][0] >= entered:
                left, extra = goals[arc]
                total = spent + left * cost[arc] + extra
                heapq.heappush(queue, (total, total, _ARRIVED, 0, ((arc, entered, left), trail)))
            if arc in passed:
                continue
            passed.add(arc)
            site, x, y = self._start[arc ^ 1], self._east[arc ^ 1], self._north[arc ^ 1]
            spent, trail = spent + cost[arc], ((arc, entered, 1.0), trail)
            ahead = math.dist(self._points[site], end.point)
            for onward in self._leaving(site):
                if onward != arc ^ 1 and (onward not in passed or onward in goals):
                    east, north = self._east[onward], self._north[onward]
                    total = spent + self._reversal[site] * (x * east + y * north > _SAME_SIDE)
                    heapq.heappush(queue, (total + ahead, total, onward, 0.0, trail))
        return None

    def _leaving(self, site: int) -> list[int]:
        return self._by_site[self._firsts[site] : self._firsts[site + 1]]

    def _unwound(self, trail: tuple, cost: float) -> Way:  # type: ignore[type-arg]
        pieces = []
        while trail:
            piece, trail = trail
            pieces.append(piece)
        metres = sum(self._length[arc // 2] * (left - entered) for arc, entered, left in pieces)
        return Way(tuple(pieces[::-1]), metres, cost)


def _open_arcs(network: RailNetwork) -> np.ndarray:
    values = network.lines.values
    if (values.forward & values.backward).all():
        return np.ones(2 * len(network.corridors), dtype=bool)
    each = np.ones(len(values.forward))
    return np.column_stack([Carrying(network, way=way)(each) for way in (ONWARD, BACK)]).ravel() > 0


def busiest_place(ways: Sequence[Way], trains: Floats, corridor_count: int) -> Floats:
    """The trains at each corridor's busiest place. ``trains`` has a column for each way."""
    arc, entered, left = np.array([p for way in ways for p in way.pieces]).reshape(-1, 3).T
    own = trains.repeat([len(way.pieces) for way in ways], axis=1)
    shares = np.where(arc % 2, [1 - left, 1 - entered], [entered, left]).round(6)
    # The corridors end to end, with a gap after each.
    marks, position = np.unique(arc // 2 * 2 + shares, return_inverse=True)
    begins, ends = position.reshape(2, -1)
    most = np.zeros((len(trains), corridor_count))
    for row, weight in zip(most, own, strict=True):
        change = np.bincount(begins, weight, len(marks)) - np.bincount(ends, weight, len(marks))
        np.maximum.at(row, (marks // 2).astype(np.int64), np.cumsum(change).round(6))
    return most
