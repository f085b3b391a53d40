"""Finding the way of each leg: within the network, out of it, or through it without a stop."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.globe import PointIndex, apart, as_tuples
from fuzzyflow_geo.network.traffic.router import Anchor, Router, Way
from fuzzyflow_geo.network.traffic.stop_places import StopPlaces

# What a metre counts for: away from the train's shape; as the crow flies from the network's edge
# to a stop outside; and the same for a train that may not have come through the network at all.
_OFF_SHAPE, _OUTSIDE, _PASSING = 8.0, 2.0, 1.3
# In metres: a line that ends at a station is more likely a branch than cut off by the region.
_TERMINUS = 5000.0
# The cost of the reversals on a mountain's zigzag, which a search must still find.
_SWITCHBACKS = 60_000.0
# In metres a second: at this speed a leg's time may explain a long way round.
_BRISK = 28.0


def plausible_metres(crow: float, seconds: float = 0.0) -> float:
    """A way that is any longer more likely runs round a gap in the network."""
    return max(2 * crow + 10_000, min(_BRISK * seconds, 6 * crow + 10_000))


@dataclass(frozen=True)
class _Guide:
    """The arcs' costs, or None for their own; and the sites where a train may leave the network."""

    costs: Floats | None
    exits: Ints
    exit_costs: Floats


class LegWays:
    def __init__(
        self, network: RailNetwork, router: Router, places: StopPlaces, shapes: np.ndarray
    ) -> None:
        self._router, self._places, self._shapes = router, places, router.map.projected(shapes)
        self._points, self._placed = as_tuples(places.points), places.placed.tolist()
        exits = self._loose_ends(~router.service)
        self._unguided = _Guide(
            None, exits, np.where(network.corridor_names.station_at[exits] >= 0, _TERMINUS, 0.0)
        )
        self._last_guide = -1, self._unguided
        self._likeliest: dict[tuple[int, int], Way | None] = {}

    def might_pass(self, start: Ints, end: Ints, shape: Ints) -> Bools:
        """Whether the network lies well enough between each of some pairs of places outside it."""
        points, sites = self._places.points, self._router.map.sites
        crow, passes = apart(points[start], points[end]), np.zeros(len(start), dtype=bool)
        for own, entries in ((shape < 0, sites[self._unguided.exits]), (shape >= 0, sites)):
            if own.any():
                to_it = np.zeros(len(points))
                outside = ~self._places.placed
                to_it[outside] = PointIndex(entries).at_least(points[outside])
                passes |= own & (to_it[start] + to_it[end] < crow)
        return passes

    def find(self, start: int, end: int, shape: int, seconds: float) -> Way | None:
        """None if the network should hold a way, or the start of one, but has none."""
        inside = self._placed[start], self._placed[end]
        if all(inside):
            return self._within(start, end, shape, seconds)
        guide = self._guide(shape)
        if any(inside):
            return self._leaving(*((start, end) if inside[0] else (end, start)), guide)
        return self._through(start, end, guide)

    def _within(self, start: int, end: int, shape: int, seconds: float) -> Way | None:
        if self._router.two_way and start > end:
            start, end = end, start
        if (start, end) not in self._likeliest:
            self._likeliest[start, end] = self._likeliest_of(start, end)
        way = self._likeliest[start, end]
        if shape >= 0:
            if way and self._follows(way, shape, 0.95):
                return way
            one, other = (self._places.anchor(place, wide=True) for place in (start, end))
            guided = self._router.way(one, other, self._most(start, end), self._guide(shape).costs)
            if guided and self._follows(guided, shape, 0.7):
                return guided
        crow = math.dist(self._points[start], self._points[end])
        return way if way and way.metres <= plausible_metres(crow, seconds) else None

    def _likeliest_of(self, start: int, end: int) -> Way | None:
        router, anchor, most = self._router, self._places.anchor, self._most(start, end)
        way = router.way(anchor(start), anchor(end), most)
        if way and way.cost <= 1.6 * math.dist(self._points[start], self._points[end]) + 1000:
            return way
        # Where lines run close together, a stop may have been matched to the wrong one.
        most = 0.7 * way.cost if way else most
        return router.way(anchor(start, wide=True), anchor(end, wide=True), most) or way

    def _most(self, start: int, end: int) -> float:
        crow = math.dist(self._points[start], self._points[end])
        return 2 * plausible_metres(crow, math.inf) + _SWITCHBACKS

    def _leaving(self, inside: int, outside: int, guide: _Guide) -> Way | None:
        """From a place to the line's end that leads best to one outside."""
        own, sites = self._places.anchor(inside), self._router.map.sites
        crow = math.dist(self._points[inside], self._points[outside])
        beyond = self._beyond(outside, guide, _OUTSIDE, crow if guide.costs is None else 2 * crow)
        at_the_edge = not own.sites.isdisjoint(guide.exits.tolist())
        most = _OUTSIDE * crow if at_the_edge else 2 * plausible_metres(crow)
        way = self._router.way(own, beyond, most, guide.costs) if beyond.ports else None
        stays = Way() if at_the_edge else None
        if not way:
            return stays
        left = math.dist(sites[self._router.start[way.pieces[-1][0] ^ 1]], self._points[outside])
        return way if guide.costs is not None or crow - left > way.metres / 4 else stays

    def _through(self, start: int, end: int, guide: _Guide) -> Way:
        """Over the network, if the shape runs there or that is as direct as any line could be."""
        crow = math.dist(self._points[start], self._points[end])
        rate, most = (_PASSING, _PASSING * crow) if guide.costs is None else (_OUTSIDE, 3 * crow)
        guide = replace(guide, exit_costs=np.zeros(len(guide.exits)))
        one, other = (self._beyond(place, guide, rate, crow) for place in (start, end))
        way = self._router.way(one, other, most, guide.costs) if one.ports and other.ports else None
        if way and guide.costs is not None:
            # The shape may cross the network on another of its legs.
            sites = self._router.start[[way.pieces[0][0], way.pieces[-1][0] ^ 1]]
            if apart(self._router.map.sites[sites], self._places.points[[start, end]]).sum() > crow:
                return Way()
        return way or Way()

    def _beyond(self, place: int, guide: _Guide, rate: float, within: float) -> Anchor:
        metres = apart(self._router.map.sites[guide.exits], self._places.points[place])
        near = metres < within
        exits = zip(
            guide.exits[near].tolist(),
            (rate * metres + guide.exit_costs)[near].tolist(),
            strict=True,
        )
        ports = [port for site, cost in exits for port in self._router.ports(site, cost)]
        return Anchor(self._points[place], ports)

    def _follows(self, way: Way, shape: int, share: float) -> bool:
        """Whether that share of a way lies under a shape."""
        if not way.pieces:
            return True
        arc, entered, left = np.array(way.pieces).T
        corridors = arc.astype(np.int64) // 2
        under = self._router.map.under(self._shapes[shape], corridors).mean(axis=1)
        # A shape that ends along a corridor covers no more of it than the way does.
        metres = self._router.length[corridors] @ np.minimum(under, left - entered)
        return bool(metres >= share * way.metres)

    def _guide(self, shape: int) -> _Guide:
        if shape < 0:
            return self._unguided
        if shape != self._last_guide[0]:
            self._last_guide = shape, self._guide_of(shape)
        return self._last_guide[1]

    def _guide_of(self, shape: int) -> _Guide:
        router, line = self._router, self._shapes[shape]
        under, close = np.zeros(len(router.length)), router.map.around(line)
        under[close] = router.map.under(line, close).mean(axis=1)
        exits = self._loose_ends(under > 0.7)
        costs = router.cost * (1 + (_OFF_SHAPE - 1) * (1 - under)).repeat(2)
        return _Guide(costs, exits, np.zeros(len(exits)))

    def _loose_ends(self, corridors: Bools) -> Ints:
        """The sites at which just one of some corridors ends."""
        return np.flatnonzero(np.bincount(self._router.start[corridors.repeat(2)]) == 1)
