"""How many trains run on each corridor, and the capacity that they leave."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.fuzzy.levels import LOW, MODE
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


def signed_spare(network: RailNetwork) -> Floats:
    """What today's trains leave of each section, and then of each hub; below 0 if it is overfull.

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
        trains = traffic[::-1, busy[row]]
        share = np.divide(own, whole, out=np.ones_like(own), where=own < whole)
        # A deficit is shared as the room above it is, so that parallel tracks run out together.
        for corner in (MODE, LOW):
            share[corner] = np.where(
                whole[corner] < trains[corner], share[corner + 1], share[corner]
            )
        left = np.where(
            whole < trains, np.maximum(own - trains, share * (whole - trains)), own - share * trains
        )
        spare[:, sections] = np.maximum.accumulate(_without_slivers(left, own))
    throughput = network.station_set.throughput[:, network.hub_stations]
    at_hubs = _without_slivers(throughput - hub_traffic(network)[::-1], throughput)
    return np.hstack([spare, at_hubs])


def _without_slivers(left: Floats, capacity: Floats) -> Floats:
    """Rounding must not leave a full line a little room, or a little deficit."""
    return np.where(np.abs(left) > 1e-9 * capacity, left, 0)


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
