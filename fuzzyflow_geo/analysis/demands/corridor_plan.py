"""A network and its demands as the solver sees them: corridors between sites, and hubs."""

from __future__ import annotations

from functools import cache, cached_property

import numpy as np

from fuzzyflow_geo.analysis.demands.demand_set import DemandSet
from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.fuzzy.levels import CORNER_LEVELS
from fuzzyflow_geo.network.corridors.carrying import BACK, ONWARD, Carrying, corridor_cost
from fuzzyflow_geo.network.corridors.filled.figures import corridor_capacities
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.demands.plan import BOTH, TrafficPlan
from fuzzyflow_geo.solvers.graph import Graph


class CorridorPlan:
    """Its *elements* are the network's corridors, and then the stations in ``hub_station``."""

    def __init__(self, network: RailNetwork, demands: DemandSet, max_detour: float | None) -> None:
        self.network, self.demands, self.max_detour = network, demands, max_detour
        corridors, values = network.corridors, network.lines.values
        self.corridor_count = len(corridors)
        # A station with a throughput is one place, however many lines cross there.
        merged = np.flatnonzero(network.merged_node != np.arange(len(network.merged_node)))
        joined = corridors.site_of_node[np.array([merged, network.merged_node[merged]])]
        self._place = components(len(corridors.site_xy), *joined)
        hub_places = self._place[corridors.site_of_node[network.model.graph.hubs]]
        self._hubs, first, self._hub = np.unique(hub_places, return_index=True, return_inverse=True)
        self.hub_station = network.hub_stations[first]

        self._both = Carrying(network)
        one_way = corridors.reduce(np.logical_or, values.forward != values.backward)
        self._one_way = np.flatnonzero(one_way)
        ways = (ONWARD, BACK) if one_way.any() else ()
        self._ways = [Carrying(network, self._one_way, way) for way in ways]
        self.capacity = cache(self._capacity)

    @cached_property
    def plan(self) -> TrafficPlan:
        network, corridors, detour = self.network, self.network.corridors, self.max_detour
        tail, head = self._place[corridors.tail], self._place[corridors.head]
        # A detour is not measured against a line that can never carry anything.
        most = network.lines.values.capacity[2]
        is_open = self._carried(most if detour else np.ones(len(most))) > 0
        is_open &= ~self._closed_sites()[np.array([corridors.tail, corridors.head])].any(axis=0)
        return TrafficPlan(
            Graph(len(self._place), tail, head, is_open[1], is_open[2], self._hubs),
            self.capacity,
            corridor_cost(network),
            corridors.length,
            network.stops.station,
            self.stop_places,
            self.demands.ends[0],
            self.demands.ends[1],
            self.demands.amount,
            detour,
        )

    @cached_property
    def stop_places(self) -> Ints:
        return self._place[self.network.corridors.site_of_node[self.network.stops.node]]

    @cached_property
    def bounds(self) -> Floats:
        """Each element's low, mode and high capacity, for both directions together."""
        return np.array([self.capacity(level)[BOTH] for level in CORNER_LEVELS])

    @cached_property
    def given(self) -> Bools:
        """Whether each element's capacity was given, and not assumed."""
        given = corridor_capacities(self.network).given
        return np.append(given, np.ones(len(self._hubs), dtype=bool))

    def per_element(self, of_corridors: Floats) -> Floats:
        """A length or a cost, of which hubs have none."""
        return np.append(of_corridors, np.zeros(len(self._hubs)))

    def _capacity(self, level: float) -> Floats:
        capacity = self.network.model.capacity_at(level)
        count = self.network.lines.track.section_count
        throughput = np.full(len(self._hubs), np.inf)
        np.minimum.at(throughput, self._hub, capacity[count:])
        return np.hstack([self._carried(capacity[:count]), np.tile(throughput, (3, 1))])

    def _carried(self, of_sections: Floats) -> Floats:
        carried = np.tile(self._both(of_sections), (3, 1))
        for row, way in enumerate(self._ways, 1):
            carried[row, self._one_way] = way(of_sections)
        return carried

    def _closed_sites(self) -> Bools:
        """Where every track is closed at the stops. That track may lie in no corridor."""
        network, track = self.network, self.network.lines.track
        is_open = network.lines.values.forward | network.lines.values.backward
        served = mask_of(track.node_count, np.append(track.tail[is_open], track.head[is_open]))
        sites, count = network.corridors.site_of_node[network.stops.node], len(self._place)
        return mask_of(count, sites) & ~mask_of(count, sites[served[network.stops.node]])
