"""Reading a graph that osmnx built."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import count
from numbers import Integral
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm import tags
from fuzzyflow_geo.io.osm.extract import FIRST_STAND_IN_ID, Tags
from fuzzyflow_geo.io.osm.graph_tags import edge_tags, values_of
from fuzzyflow_geo.io.osm.layers import station_tags, tag_layer
from fuzzyflow_geo.io.osm.selection import TrackFilter, keep_stops, select_lines
from fuzzyflow_geo.network.layer import Layer


@dataclass(frozen=True)
class _Edge:
    start: Any
    end: Any
    points: tuple[tuple[float, ...], ...]
    data: dict[str, Any]


def read_graph(graph: Any, tracks: TrackFilter, source: str = "osmnx graph") -> tuple[Layer, Layer]:
    """Return the chosen lines and their stations, in EPSG:4326. The graph is left as it is."""
    if not graph.graph.get("crs") or not graph.number_of_edges():
        raise InputError(
            "The graph has no edges, or no CRS in graph.graph['crs']. Pass one that osmnx built."
        )
    edges = _one_per_track(graph)
    features = [edge_tags(edge.data, tracks) for edge in edges]
    has_kinds = any("railway" in feature for feature in features)
    if not has_kinds:
        _assume_rail(edges, features, tracks)

    lines = tag_layer(source, "edge", _labels(edges), features)
    lines.frame["osm_id"] = [";".join(values_of(edge.data.get("osmid"))) for edge in edges]
    lines = _placed(lines, [shapely.LineString(edge.points) for edge in edges], graph)
    lines = replace(lines, node_ids=_node_ids(graph, edges), crossings=_crossings(graph))
    lines = select_lines(lines, tracks)
    stations = _stations(graph, edges, features, tracks, source)
    for loss in _losses(graph, stations, has_kinds=has_kinds):
        lines = lines.noting(loss, warning=True)
    return lines, stations


def _position(graph: Any, node: Any) -> tuple[float, float]:
    try:
        return float(graph.nodes[node]["x"]), float(graph.nodes[node]["y"])
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(
            f"Node {node!r} of the graph has no x and y. Pass a graph that osmnx built."
        ) from error


def _one_per_track(graph: Any) -> list[_Edge]:
    """Pair each edge with its opposite. Edges of other ways or other shapes stay parallel."""
    twins: dict[object, tuple[list[_Edge], list[_Edge]]] = defaultdict(lambda: ([], []))
    for start, end, data in graph.edges(data=True):
        points: tuple[tuple[float, ...], ...] = (_position(graph, start), _position(graph, end))
        if data.get("geometry") is not None:
            drawn = tuple(map(tuple, shapely.get_coordinates(data["geometry"]).tolist()))
            # An undirected graph may list an edge from either end.
            if drawn[-1] == points[0] and drawn[0] != points[0]:
                start, end = end, start
            points = drawn
        ahead, behind = (points, str(start)), (points[::-1], str(end))
        key = frozenset(values_of(data.get("osmid"))), frozenset((start, end)), min(ahead, behind)
        side = graph.is_directed() and behind < ahead
        twins[key][side].append(_Edge(start, end, points, data))

    def preference(edges: list[_Edge]) -> tuple[int, bool]:
        # Direction tags refer to the way as it was drawn.
        return len(edges), bool(edges) and values_of(edges[0].data.get("reversed")) == ["no"]

    return [edge for sides in twins.values() for edge in max(sides, key=preference)]


def _assume_rail(edges: list[_Edge], features: list[Tags], tracks: TrackFilter) -> None:
    if all("highway" in edge.data for edge in edges):
        raise InputError(
            "The graph holds roads, not railways. Build it with "
            """custom_filter='["railway"="rail"]', or use a place name or a file in its stead."""
        )
    if tracks.kinds != TrackFilter().kinds:
        raise InputError(
            "The graph's edges have no railway tag, so kinds of track cannot be chosen. Add "
            "'railway' to osmnx.settings.useful_tags_way and build the graph again."
        )
    for edge, feature in zip(edges, features, strict=True):
        feature["railway"] = "road" if "highway" in edge.data else "rail"


def _labels(edges: list[_Edge]) -> list[str]:
    seen: Counter[str] = Counter()
    labels = []
    for edge in edges:
        ends = f"{edge.start}-{edge.end}"
        labels.append(f"{ends}-{seen[ends]}")
        seen[ends] += 1
    return labels


def _node_ids(graph: Any, edges: list[_Edge]) -> Any:
    """Join lines only at the graph's nodes: every point between them gets an id of its own."""
    fresh = count(FIRST_STAND_IN_ID)
    number = {node: int(node) if isinstance(node, Integral) else next(fresh) for node in graph}
    ids = []
    for edge in edges:
        ids += [number[edge.start], *(next(fresh) for _ in edge.points[2:]), number[edge.end]]
    return np.array(ids, dtype=np.int64)


def _placed(layer: Layer, shapes: list[Any], graph: Any) -> Layer:
    frame = layer.frame.set_geometry(shapes).set_crs(graph.graph["crs"], allow_override=True)
    return replace(layer, frame=frame.to_crs("EPSG:4326"))


def _crossings(graph: Any) -> Floats | None:
    points = [
        shapely.Point(_position(graph, node))
        for node, railway in graph.nodes(data="railway")
        if railway is not None and tags.CROSSING in values_of(railway)
    ]
    if not points:
        return None
    degrees = gpd.GeoSeries(points, crs=graph.graph["crs"]).to_crs("EPSG:4326")
    return np.asarray(shapely.get_coordinates(degrees))


def _stations(
    graph: Any, edges: list[_Edge], features: list[Tags], tracks: TrackFilter, source: str
) -> Layer:
    stops = {}
    for node, data in graph.nodes(data=True):
        if data.get("railway") or data.get("public_transport"):
            found = {key: ";".join(values_of(value)) for key, value in data.items()}
            if tags.is_stop(found):
                stops[node] = station_tags({key: text for key, text in found.items() if text})
    on_tracks = defaultdict(set)
    for edge, feature in zip(edges, features, strict=True):
        for node in stops.keys() & {edge.start, edge.end}:
            on_tracks[node].add(feature.get("railway", "untagged"))
    kinds = [tags.stop_kinds(stop, frozenset(on_tracks[node])) for node, stop in stops.items()]
    layer = tag_layer(source, "station", (f"node/{node}" for node in stops), stops.values())
    points = [shapely.Point(_position(graph, node)) for node in stops]
    return keep_stops(_placed(layer, points, graph), kinds, tracks)


def _losses(graph: Any, stations: Layer, *, has_kinds: bool) -> list[str]:
    import networkx as nx

    losses = ["a graph holds no stations that lie beside the track or are drawn as areas."]
    if not has_kinds:
        losses.append(
            "its edges have no railway tag, so all were taken as railway=rail, trams and "
            "abandoned lines included if it has any. osmnx drops that tag, and tracks, usage, "
            "gauge and electrified, unless they are in osmnx.settings.useful_tags_way."
        )
    if len(stations.frame) and stations.frame["name"].isna().all():
        losses.append("its stations have no names. Add 'name' to osmnx.settings.useful_tags_node.")
    if graph.graph.get("simplified"):
        losses.append(
            "it is simplified, so stations between junctions are gone and a tag such as tracks "
            "may have spread from one way to its neighbours. Where merged ways disagree, the "
            "most restrictive value was taken, or none if there is no such value. "
            "Build it with simplify=False."
        )
    if (nx.is_weakly_connected if graph.is_directed() else nx.is_connected)(graph):
        losses.append(
            "it is in one piece; unless it was built with retain_all=True, osmnx dropped all "
            "track that is not connected to the largest piece."
        )
    return losses
