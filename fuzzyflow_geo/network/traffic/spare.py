"""How many trains run on each corridor, and the capacity that they leave."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.network.corridors.carrying import Carrying

if TYPE_CHECKING:
    from fuzzyflow_geo.network.rail_network import RailNetwork

# Ends the basis of an assumed capacity that was below the trains which really run.
RAISED = ", raised to the traffic"


def corridor_traffic(network: RailNetwork) -> Floats:
    """Each corridor's low, mode and high trains, both directions together; NaN where unknown."""
    return network.corridors.reduce(np.fmax, network.lines.values.traffic)


def room_left(capacity: Floats, traffic: Floats) -> Floats:
    """Capacity less traffic: low less high, and so on, never below 0. Unknown traffic is none."""
    return np.asarray(np.maximum(capacity - np.nan_to_num(traffic[::-1]), 0))


def spare_capacity(network: RailNetwork) -> Floats:
    """What today's trains leave of each section, and then of each hub.

    Parallel tracks share their corridor's trains by their capacity, and no track takes more than
    all of them. So the corridor's narrowest place loses exactly its traffic, and stays narrowest.
    """
    capacity, traffic = network.lines.values.capacity, np.nan_to_num(corridor_traffic(network))
    busy = np.flatnonzero(traffic[2] > 0)
    spare = capacity.copy()
    if len(busy):
        sections = network.corridors.sections_of(busy)
        row = np.searchsorted(busy, network.corridors.of_section[sections])
        own, whole = capacity[:, sections], Carrying(network, busy)(capacity)[:, row]
        share = np.divide(own, whole, out=np.ones_like(own), where=own < whole)
        left = own - share * traffic[::-1, busy[row]]
        # Rounding must not leave a full corridor a sliver of room.
        spare[:, sections] = np.maximum.accumulate(np.where(left > 1e-9 * own, left, 0))
    throughput = network.station_set.throughput[:, network.hub_stations]
    return np.hstack([spare, room_left(throughput, hub_traffic(network))])


def hub_traffic(network: RailNetwork) -> Floats:
    """The fewest trains at each hub that explain the traffic of the corridors which meet there.

    A train uses at most two of those corridors, and none of them twice.
    """
    corridors, stops, stations = network.corridors, network.stops, network.hub_stations
    limited = np.isin(stops.station, stations)
    hub_at = np.full(len(corridors.site_xy), -1)
    hub_at[corridors.site_of_node[stops.node[limited]]] = np.searchsorted(
        stations, stops.station[limited]
    )
    tail, head = hub_at[corridors.tail], hub_at[corridors.head]
    hub = np.append(tail, head)
    meets = (hub >= 0) & np.tile(tail != head, 2)
    trains = np.tile(np.nan_to_num(corridor_traffic(network)), 2)[:, meets].T
    total, most = np.zeros((2, len(stations), 3))
    np.add.at(total, hub[meets], trains)
    np.maximum.at(most, hub[meets], trains)
    return np.asarray(np.maximum(total / 2, most).T)
