"""What corridors and their sites are called."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Ints, least_of_each
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.phrases import counted
from fuzzyflow_geo.solvers.chains import Chains

if TYPE_CHECKING:
    from fuzzyflow_geo.network.rail_network import RailNetwork

ID_PREFIX = "c:"
# In metres: a site further than this from any station is not said to be near one.
_NEAR = 3000.0


class CorridorNames:
    def __init__(self, network: RailNetwork) -> None:
        self._network = network

    @cached_property
    def station_at(self) -> Ints:
        """The nearest station that stops at each site, or -1."""
        corridors, stops = self._network.corridors, self._network.stops
        site = corridors.site_of_node[stops.node]
        nearest = least_of_each(site, stops.metres)
        station = np.full(len(corridors.site_xy), -1)
        station[site[nearest]] = stops.station[nearest]
        return station

    def sites(self, sites: Ints) -> np.ndarray:
        """A station's name, or such as "junction near Sechtem"."""
        distinct, position = np.unique(sites, return_inverse=True)
        station = self.station_at[distinct]
        names = np.empty(len(distinct), dtype=object)
        names[station >= 0] = self._network.station_set.names[station[station >= 0]]
        if (station < 0).any():
            names[station < 0] = self._between_stations(distinct[station < 0])
        return np.asarray(names[position])

    def ids(self, chosen: Ints) -> list[str]:
        """Each corridor goes by its longest section, so other corridors do not change its id."""
        sections = self._longest[chosen]
        names = self._network.lines.section_ids(sections, with_part=True)
        return [ID_PREFIX + name for name in names]

    def table(self, rows: Chains) -> pd.DataFrame:
        """For rows of corridors: the first one's id, the ends, the length and the fewest tracks."""
        network = self._network
        return pd.DataFrame(
            {
                "id": self.ids(rows.members[rows.starts[:-1]]),
                "from": self.sites(rows.graph.tail),
                "to": self.sites(rows.graph.head),
                "length_m": rows.total(network.corridors.length),
                "tracks": pd.array(rows.least(network.track_count.tracks), dtype="Int64"),
            }
        )

    @cached_property
    def _longest(self) -> Ints:
        corridors, length = self._network.corridors, self._network.lines.track.length
        members = corridors.members
        return members[least_of_each(corridors.of_section[members], -length[members].round(1))]

    def _between_stations(self, sites: Ints) -> list[str]:
        network = self._network
        ground, xy = network.lines.track.ground, network.corridors.site_xy[sites]
        degree = network.corridors.graph.degrees()[sites]
        kinds = np.where(degree == 1, "end of line", "junction").astype(object)
        if network.corridors.drawn == TRACKS:
            kinds[degree == 2] = "end of double track"
        if not len(network.stops.station):
            spots = zip(kinds, ground.to_lonlat(xy).tolist(), strict=True)
            return [f"{kind} at {lon:.5f},{lat:.5f}" for kind, (lon, lat) in spots]
        nearest = network.node_names.station_near(xy)
        metres = ground.distances(network.station_set.centre[nearest], xy).tolist()
        return [
            f"{kind} near {name}" if away <= _NEAR else f"{kind} {away / 1000:.0f} km from {name}"
            for kind, away, name in zip(
                kinds, metres, network.station_set.names[nearest], strict=True
            )
        ]


def tracks_wording(tracks: object) -> str:
    return "tracks unknown" if pd.isna(tracks) else counted(int(tracks), "track")  # type: ignore[call-overload]


def corridor_label(start: str, end: str) -> str:
    """Such as "Brühl – Bonn Hauptbahnhof". Two junctions may be near one station."""
    return f"track at {start}" if start == end else f"{start} – {end}"
