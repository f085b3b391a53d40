"""A network as users see it: tables of sections and stations, and a networkx graph."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import Bools, Ints, least_of_each, mask_of, run_heads
from fuzzyflow_geo.network.columns import beside
from fuzzyflow_geo.network.stations.columns import STANDARD_COLUMNS
from fuzzyflow_geo.network.values.direction import direction_names
from fuzzyflow_geo.network.values.section_values import source_names

if TYPE_CHECKING:
    import networkx as nx

    from fuzzyflow_geo.network.rail_network import RailNetwork

_ADDED_UP = ("length_m", "cost", "cost_min", "cost_max", "flow_cost")


def section_frame(
    network: RailNetwork,
    sections: Ints,
    extra: Mapping[str, Any] | None = None,
    along: Bools | None = None,
) -> gpd.GeoDataFrame:
    """Whole sections' rows, with extra columns after the id, reversed where not ``along``."""
    track, values = network.lines.track, network.lines.values.take(sections)
    ways = np.array([values.forward, values.backward])
    forward, backward = ways if along is None else np.where(along, ways, ways[::-1])
    ours = pd.DataFrame(
        {
            "id": network.lines.section_ids(sections),
            **(extra or {}),
            "capacity": values.capacity[1],
            "cap_min": values.capacity[0],
            "cap_max": values.capacity[2],
            "cap_source": source_names(values.capacity_given),
            "cost": values.cost[1],
            "cost_min": values.cost[0],
            "cost_max": values.cost[2],
            "cost_source": source_names(values.cost_given),
            "direction": direction_names(forward, backward),
            "length_m": track.length[sections],
        },
        index=sections,
    )
    first = np.flatnonzero(run_heads(network.lines.whole[sections]))
    shapes = track.joined_geometry(sections, None, np.append(first, len(sections)))
    if along is not None:
        shapes[~along[first]] = shapely.reverse(shapes[~along[first]])
    own = network.lines.attributes.iloc[track.line[sections[first]]]
    table = beside(whole_rows(network, sections, ours), own)
    return gpd.GeoDataFrame(table, geometry=shapes, crs=track.ground.crs)


def whole_rows(network: RailNetwork, sections: Ints, table: pd.DataFrame) -> pd.DataFrame:
    """From a row for each of some sections, in order, to one for each whole section.

    It is that of the narrowest part, with the lengths and costs of all the parts.
    """
    whole, values = network.lines.whole[sections], network.lines.values
    is_open = (values.forward | values.backward)[sections]
    narrowest = least_of_each(whole, np.where(is_open, network.model.capacity[1, sections], -1))
    first = np.flatnonzero(run_heads(whole))
    totals = {
        name: np.add.reduceat(table[name].to_numpy(dtype=float), first)
        for name in _ADDED_UP
        if name in table
    }
    return table.iloc[narrowest].assign(**totals).set_axis(whole[first])


def station_frame(network: RailNetwork) -> gpd.GeoDataFrame:
    stations = network.station_set
    low, mode, high = stations.throughput
    ours = pd.DataFrame(
        {
            "name": stations.names,
            "other_names": stations.joined("other_names"),
            "codes": stations.joined("codes"),
            "on_track": mask_of(len(stations), network.stops.station),
            "throughput": mode,
            "thr_min": low,
            "thr_max": high,
        }
    )
    own = stations.features.iloc[stations.first_feature].drop(
        columns=[*STANDARD_COLUMNS, "geometry"]
    )
    centres = shapely.points(stations.centre)
    return gpd.GeoDataFrame(beside(ours, own), geometry=centres, crs=network.lines.track.ground.crs)


def networkx_graph(network: RailNetwork) -> nx.MultiDiGraph:
    import networkx as nx

    graph, track = network.model.graph, network.lines.track
    result = nx.MultiDiGraph(crs=track.ground.crs)
    for node in np.union1d(graph.tail, graph.head).tolist():
        x, y = track.node_xy[node].tolist()
        result.add_node(node, x=x, y=y, stations=[])
    for station, node in np.unique(
        [network.stops.station, network.merged_node[network.stops.node]], axis=1
    ).T:
        result.nodes[node]["stations"].append(network.station_set.names[station])
    for node, station in zip(graph.hubs, network.hub_stations, strict=True):
        result.nodes[node]["throughput"] = tuple(
            network.station_set.throughput[:, station].tolist()
        )
    first = np.flatnonzero(~network.lines.continues)
    last = np.append(first[1:], track.section_count) - 1
    result.remove_nodes_from(graph.tail[network.lines.continues].tolist())
    ends = zip(graph.tail[first].tolist(), graph.head[last].tolist(), strict=True)
    for (tail, head), row in zip(ends, network.sections.to_dict("records"), strict=True):
        if row["direction"] in ("forward", "both"):
            result.add_edges_from([(tail, head, row)])
        if row["direction"] in ("backward", "both"):
            result.add_edges_from([(head, tail, row | {"geometry": row["geometry"].reverse()})])
    return result
