"""Matching a timetable's stops to the network: by position, and then by code or name."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints, least_of_each, mask_of, offsets
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.spelling import unaccented
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.traffic.globe import PointIndex, apart, in_space
from fuzzyflow_geo.network.traffic.router import Anchor, Router
from fuzzyflow_geo.network.traffic.timetable import Timetable

# In metres from a stop. A station or a corridor this near is where its trains call.
_AT = 300.0
# A station of its name is preferred to a nearer one, or is taken if nothing is at the stop.
_PREFERRED, _NAMESAKE = 1000.0, 5000.0
# Another line may be the one that is meant; a train that calls there has not left the line.
_WIDE, _NEAR = 500.0, 2000.0
# No train runs so far to its next stop.
_ABSURD = 1_000_000.0


class StopPlaces:
    """The *places* at which trains call. The platforms of a station are one place.

    Attributes
    ----------
    of_stop
        Each stop's place.
    names, points
        For each place. A point is in space, and NaN if it is unknown.
    placed, near
        Whether a place is on the network; and if not, whether it is close to it.
    moved
        The names of the stops that were matched by code or name, far from their position.
    """

    def __init__(self, network: RailNetwork, router: Router, timetable: Timetable) -> None:
        self._network, self._router, stops = network, router, timetable.stops
        self._lonlat = stops[["lon", "lat"]].to_numpy(dtype=float)
        self._texts = stops[["code", "own_code", "station", "id", "name"]].to_numpy()
        points, ground = in_space(self._lonlat), network.lines.track.ground
        self._centres = in_space(ground.to_lonlat(network.station_set.centre))
        self._on_track = np.unique(network.stops.station)
        self._index = PointIndex(self._centres[self._on_track])
        self._sites = network.corridors.site_of_node[network.stops.node].tolist()
        self._starts = offsets(np.bincount(network.stops.station)).tolist()
        self._anchors: dict[tuple[int, bool], Anchor] = {}

        station = self._by_position(points)
        self._corridor, self._share, metres = self._on_corridors(station < 0)
        loose = np.flatnonzero((station < 0) & (metres > _AT))
        station[loose] = self._by_name(loose, points, timetable)
        names = stops["name"].where(stops["name"] != "", stops["station"]).to_numpy()
        moved = loose[station[loose] >= 0]
        self.moved = names[moved[apart(points[moved], self._centres[station[moved]]) > _NAMESAKE]]

        # Platforms that name no station still share a name and, within a kilometre, a position.
        keys = pd.DataFrame(self._lonlat.round(2)).assign(name=names)
        others = len(self._centres) + keys.groupby([0, 1, "name"], dropna=False).ngroup().to_numpy()
        _, first, place = np.unique(
            np.where(station >= 0, station, others), return_index=True, return_inverse=True
        )
        self.of_stop, self._first, self._station = place.astype(np.int32), first, station[first]
        points[station >= 0] = self._centres[station[station >= 0]]
        self.names, self.points = names[first], points[first]
        self.placed = (self._station >= 0) | (metres[first] <= _AT)
        self.near = ~self.placed & (metres[first] <= _NEAR)

    def anchor(self, place: int, *, wide: bool = False) -> Anchor:
        """Where a place's trains stop. A ``wide`` anchor takes in every line that is close by."""
        if (place, wide) not in self._anchors:
            self._anchors[place, wide] = self._widened(place) if wide else self._own(place)
        return self._anchors[place, wide]

    def _own(self, place: int) -> Anchor:
        router, stop = self._router, self._first[place]
        if (station := self._station[place]) >= 0:
            return router.at_sites(
                {*self._sites[self._starts[station] : self._starts[station + 1]]}
            )
        corridor, share = int(self._corridor[stop]), float(self._share[stop])
        # The far end of a long platform is still the station.
        if min(share, 1 - share) * router.length[corridor] <= _WIDE:
            return router.at_sites([int(router.start[2 * corridor + (share > 0.5)])])
        ports = [(2 * corridor, share, 0.0), (2 * corridor + 1, 1 - share, 0.0)]
        return Anchor(self.points[place].tolist(), ports)

    def _widened(self, place: int) -> Anchor:
        own, lonlat = self.anchor(place), self._lonlat[self._first[[place]]]
        ports = list(own.ports)
        if not np.isnan(lonlat).any():
            taken = {arc // 2 for arc, _, _ in ports}
            for _, corridor, share, metres in zip(
                *self._router.map.near(lonlat, _WIDE), strict=True
            ):
                if corridor not in taken:
                    arc = 2 * int(corridor)
                    ports += [(arc, share, _WIDE + metres), (arc + 1, 1 - share, _WIDE + metres)]
        return Anchor(own.point, ports, own.sites)

    def _by_position(self, points: Floats) -> Ints:
        """The station at each stop, or -1. Among several that are close, its name decides."""
        stop, found, metres = self._index.within(points, _PREFERRED)
        station, names = self._on_track[found], self._network.station_set.names
        named = np.zeros(len(stop), dtype=bool)
        for at in np.flatnonzero((np.bincount(stop)[stop] > 1) | (metres > _AT)).tolist():
            own, other = self._texts[stop[at], -1], names[station[at]]
            named[at] = own == other or unaccented(own) == unaccented(other)
        best = least_of_each(stop, metres - _PREFERRED * named)
        best = best[named[best] | (metres[best] <= _AT)]
        chosen = np.full(len(points), -1)
        chosen[stop[best]] = station[best]
        return chosen

    def _on_corridors(self, wanted: np.ndarray) -> tuple[Ints, Floats, Floats]:
        """The nearest corridor to some stops, how far along it they lie, and how far from it."""
        corridor, share = np.full(len(wanted), -1), np.zeros(len(wanted))
        metres = np.full(len(wanted), np.inf)
        stops = np.flatnonzero(wanted & ~np.isnan(self._lonlat[:, 0]))
        if len(stops):
            stop, near, along, off = self._router.map.near(self._lonlat[stops], _NEAR)
            best = least_of_each(stop, off + _AT * self._router.service[near])
            own = stops[stop[best]]
            corridor[own], share[own], metres[own] = near[best], along[best], off[best]
        return corridor, share, metres

    def _by_name(self, loose: Ints, points: Floats, timetable: Timetable) -> Ints:
        """The station that each of some stops' codes or name means, or -1.

        A distant namesake is another place, unless the stop's own position is plainly wrong: the
        namesake is far nearer than that to the stops before and after it.
        """
        found = np.full(len(loose), -1)
        if not len(loose) or not len(self._on_track):
            return found
        own, (company, count) = points[loose], _neighbours(timetable, points, loose)
        astray = apart(own, company)
        # A train's last stop may well be distant, so it takes more to doubt that one.
        reach = np.where((count > 1) | (astray > _ABSURD), astray / 4, 0)
        # Spelling out every station's name would take longer than all the rest.
        close = np.hstack(
            [self._index.within(own, _NAMESAKE)[:2], self._index.within(company, reach)[:2]]
        )
        unknown = np.flatnonzero(np.isnan(own[:, 0]))
        stations = self._on_track if len(unknown) else self._on_track[close[1]]
        index = _by_code_and_name(self._network.station_set, stations)
        for at in np.union1d(close[0], unknown).tolist():
            code, own_code, station, own_id, name = self._texts[loose[at]]
            # A stop's id comes last, since a feed's own numbers may be anyone's codes.
            keys = (code, own_code, name and unaccented(name), station, own_id)
            if not (matches := next(filter(None, (index.get(k.casefold()) for k in keys)), [])):
                continue
            metres, beside = (apart(self._centres[matches], xyz[at]) for xyz in (own, company))
            only_hint = np.isnan(metres[0]) and (len(matches) == 1 or count[at] > 0)
            if metres.min() <= _NAMESAKE:
                found[at] = matches[metres.argmin()]
            elif only_hint or beside.min() < reach[at]:
                found[at] = matches[beside.argmin()]
        return found


def _by_code_and_name(stations: Stations, chosen: Ints) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    wanted = set(chosen.tolist())
    for column, spelling in (("codes", str), ("name", unaccented), ("other_names", unaccented)):
        for text, station in stations.entries(column):
            if text and station in wanted:
                index.setdefault(spelling(text).casefold(), []).append(station)
    return {key: sorted(set(found)) for key, found in index.items()}


def _neighbours(timetable: Timetable, points: Floats, chosen: Ints) -> tuple[Floats, Ints]:
    """The middle of the positions called at just before and after some stops, and their number."""
    trip, stop = (timetable.calls[name].to_numpy() for name in ("trip", "stop"))
    onward = trip[1:] == trip[:-1]
    pairs = pd.unique(stop[:-1][onward].astype(np.int64) * len(points) + stop[1:][onward])
    one, other = np.divmod(pairs, len(points))
    stop, neighbour = np.append(one, other), np.append(other, one)
    wanted = mask_of(len(points), chosen)[stop]
    beside = pd.DataFrame(points[neighbour[wanted]]).assign(stop=stop[wanted])
    beside = beside.dropna().drop_duplicates().groupby("stop")
    middle, count = beside.mean().reindex(chosen), beside.size().reindex(chosen, fill_value=0)
    return middle.to_numpy(), count.to_numpy()
