"""The corridors as the page stores them, by column. ``assets/corridors.js`` reads them."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.corridors.carrying import BACK, ONWARD, Carrying
from fuzzyflow_geo.network.corridors.filled.figures import corridor_capacities
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.spare import corridor_traffic
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json, coded

_ROUNDING = 1e-7


def corridor_data(network: RailNetwork, grid: Grid) -> Json:
    every = np.arange(len(network.corridors))
    return corridor_places(network, grid, every) | corridor_figures(network, every)


def corridor_places(network: RailNetwork, grid: Grid, chosen: Ints) -> Json:
    """What no scenario changes: shapes, ids, ends and lengths."""
    corridors, names = network.corridors, network.corridor_names
    ends = names.sites(np.append(corridors.tail[chosen], corridors.head[chosen]))
    return {
        **grid.shapes(corridors.shape_xy, corridors.shape_starts, chosen),
        "id": names.ids(chosen),
        "from": coded(ends[: len(chosen)]),
        "to": coded(ends[len(chosen) :]),
        "length": coded(np.round(corridors.length[chosen], 1)),
    }


def corridor_figures(network: RailNetwork, chosen: Ints) -> Json:
    capacities, count = corridor_capacities(network), network.track_count
    figures = {
        "tracks": coded(count.tracks[chosen]),
        "service": count.service[chosen],
        "capacity": [coded(row[chosen]) for row in capacities.bounds],
        "capacityGiven": capacities.given[chosen],
        "basis": coded(capacities.basis[chosen]),
    }
    if network.traffic_label:
        figures["traffic"] = [coded(row[chosen]) for row in corridor_traffic(network)]
    return figures


def corridor_flows(network: RailNetwork, solved: CaseFlow) -> Json:
    """The corridors that carry or limit a flow, each with what its tracks carry the same way."""
    corridors = network.corridors
    net = corridors.net_flow(solved.flow)
    limiting = corridors.reduce(np.logical_or, solved.bottleneck)
    net[np.abs(net) <= _ROUNDING * solved.amount] = 0
    used = np.flatnonzero((net != 0) | limiting)
    flow, capacity = net[used], _carried(network, used, net[used], solved.capacity)
    # A bottleneck is full once the tracks that this flow can reach are.
    has_room = solved.bottleneck & ~solved.saturated & (solved.capacity > 0)
    filled = limiting & ~corridors.reduce(np.logical_or, has_room)
    return {
        "corridors": used,
        "flow": coded(flow),
        "capacity": coded(capacity),
        "saturated": (flow != 0) & (filled[used] | (np.abs(flow) >= capacity * (1 - _ROUNDING))),
        "bottleneck": limiting[used],
    }


def _carried(network: RailNetwork, chosen: Ints, flow: Floats, capacity: Floats) -> Floats:
    carried = np.zeros(len(chosen))
    for way, own in ((ONWARD, flow >= 0), (BACK, flow < 0)):
        if own.any():
            carried[own] = Carrying(network, chosen[own], way)(capacity)
    return carried
