"""Names for nodes: a station's, or a junction's place relative to the nearest station."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, run_heads
from fuzzyflow_geo.network.stations.station_set import Stations
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.track.ground import geodesics
from fuzzyflow_geo.network.track.nearest import Nearest
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.phrases import distance

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


class NodeNames:
    """Call it with nodes. ``hubs`` pairs stations with the nodes that stand for all their stops."""

    def __init__(
        self, track: Track, stations: Stations, stops: Stops, hubs: tuple[Ints, Ints]
    ) -> None:
        self._track, self._stations = track, stations
        self._on_track = stops.station[run_heads(stops.station)]
        self._nearest = Nearest(track.ground, stations.centre[self._on_track])
        self.station_at = stops.nearest_station(track.node_count)
        self.station_at[hubs[1]] = hubs[0]

    def __call__(self, nodes: Ints) -> np.ndarray:
        distinct, position = np.unique(nodes, return_inverse=True)
        station = self.station_at[distinct]
        names = np.empty(len(distinct), dtype=object)
        names[station >= 0] = self._stations.names[station[station >= 0]]
        if (station < 0).any():
            names[station < 0] = self._junctions(distinct[station < 0])
        return np.asarray(names[position])

    def station_near(self, xy: Floats) -> Ints:
        """For each point, the nearest of the stations on the track. There must be some."""
        return np.asarray(self._on_track[self._nearest(xy)])

    def _junctions(self, nodes: Ints) -> list[str]:
        ground, xy = self._track.ground, self._track.node_xy[nodes]
        lonlat = ground.to_lonlat(xy)
        if not len(self._on_track):
            return [f"junction at {lon:.5f},{lat:.5f}" for lon, lat in lonlat.tolist()]
        nearest = self.station_near(xy)
        bearing, metres = geodesics(ground.to_lonlat(self._stations.centre[nearest]), lonlat)
        point = np.rint(bearing / 45).astype(int) % 8
        places = zip(metres.tolist(), point.tolist(), self._stations.names[nearest], strict=True)
        return [
            f"junction {distance(away)} {_COMPASS[way]} of {name}" for away, way, name in places
        ]
