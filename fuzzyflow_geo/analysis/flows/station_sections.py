"""What closing a station closes, in a scenario and in the ranking of closures alike."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Ints, mask_of
from fuzzyflow_geo.network.rail_network import RailNetwork


def sections_at_stations(network: RailNetwork, stations: Ints | list[int]) -> dict[int, Ints]:
    """For each station, the sections that end at one of its stops."""
    track, stops = network.lines.track, network.stops
    chosen = np.isin(stops.station, stations)
    nodes = np.concatenate([track.tail, track.head])
    near = np.flatnonzero(mask_of(track.node_count, stops.node[chosen])[nodes])
    ends = pd.DataFrame({"node": nodes[near], "section": near % track.section_count})
    pairs = ends.merge(pd.DataFrame({"node": stops.node[chosen], "station": stops.station[chosen]}))
    sections, rows = pairs["section"].to_numpy(), pairs.groupby("station").indices
    return {int(station): np.unique(sections[rows.get(station, [])]) for station in stations}
