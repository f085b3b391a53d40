"""What an addition must make up before it gives room, where today's trains overfill a line."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.spare import corridor_traffic, hub_traffic


def traffic_shortfall(network: RailNetwork) -> Floats:
    """By how much each section, and then each hub, is short of its share of today's trains."""
    if not network.traffic_label:
        return np.zeros_like(network.model.capacity)
    own, corridor = network.lines.values.capacity, network.corridors.of_section
    whole, trains = (
        np.pad(np.nan_to_num(bounds), ((0, 0), (0, 1)))[:, corridor]
        for bounds in (Carrying(network)(own), corridor_traffic(network)[::-1])
    )
    share = np.divide(own, whole, out=np.ones_like(own), where=own < whole)
    throughput = network.station_set.throughput[:, network.hub_stations]
    return np.hstack([share * trains - own, hub_traffic(network)[::-1] - throughput]).clip(0)
