"""Turning OpenStreetMap elements into a layer of lines and a layer of stations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.geometries import with_geometry
from fuzzyflow_geo.io.osm import tags
from fuzzyflow_geo.io.osm.extract import FIRST_STAND_IN_ID, Extract, Stop, Tags
from fuzzyflow_geo.io.osm.selection import TrackFilter, keep_stops, select_lines
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import listed

Locator = Callable[[NDArray[np.int64]], NDArray[np.float64]]


def build_layers(
    extract: Extract, tracks: TrackFilter, locate: Locator | None = None
) -> tuple[Layer, Layer]:
    """Return the chosen lines and their stations. `locate` stands in for `Extract.locate`."""
    if not extract.railways:
        raise InputError(
            f"{extract.source} holds no railway track (no way has a railway tag). Use an extract "
            "that covers a railway and includes its ways with their tags."
        )
    # Select first, so that only the nodes of what is kept are looked for.
    lines = tag_layer(extract.source, "way", extract.railways, extract.railways.values())
    lines = select_lines(lines, tracks)
    stations, stops = _select_stops(extract, tracks)
    paths = [extract.way_nodes[way_id] for way_id in lines.frame.index.tolist()]
    outlines = [_outline(stop, extract) for stop in stops]

    look_up = _positions(extract, chain(paths, *outlines), locate or extract.locate)
    if extract.crossings:
        lines = replace(lines, crossings=np.array(list(extract.crossings.values())))
    if conflicts := sorted(extract.conflicts):
        lines = lines.noting(
            f"some ways appear twice and differ ({listed(conflicts)}); the later "
            "copy was used. Use an extract of a single date.",
            warning=True,
        )
    if extract.date:
        lines = lines.noting(f"OpenStreetMap data of {extract.date[:10]}.")
    return _draw_lines(lines, paths, look_up), _draw_stations(stations, stops, outlines, look_up)


def build_stations(extract: Extract, tracks: TrackFilter, locate: Locator) -> Layer:
    """Return the stations alone, whether or not there is track."""
    if not extract.stops:
        raise InputError(
            f"{extract.source} holds no stations (nothing is tagged railway=station, halt or "
            "stop). Export them with their tags, or give another file to --stations."
        )
    stations, stops = _select_stops(extract, tracks)
    outlines = [_outline(stop, extract) for stop in stops]
    return _draw_stations(stations, stops, outlines, _positions(extract, chain(*outlines), locate))


def _positions(extract: Extract, paths: Iterable[Sequence[int]], locate: Locator) -> Locator:
    """Find all the paths' nodes at once, and return a quick way to look any of them up."""
    node_ids = np.unique(_joined(paths))
    positions = locate(node_ids)
    centers = np.array([stop.center for stop in extract.stops.values() if stop.center])
    if (np.abs(np.vstack([positions, centers.reshape(-1, 2)])) > (180, 90)).any():
        raise InputError(
            f"{extract.source} has coordinates that are not longitude and latitude. "
            "OpenStreetMap files must be in degrees; export it again in EPSG:4326."
        )
    return lambda ids: positions[np.searchsorted(node_ids, ids)]


def tag_layer(source: str, item: str, ids: Iterable[Any], features: Iterable[Tags]) -> Layer:
    """Return a layer, as yet without geometry, with a text column for each useful tag in use."""
    index, rows = list(ids), list(features)
    present = set(chain.from_iterable(rows))
    if item == "station":
        keys = tags.station_keys(present)
        present.add("name")
    else:
        keys = list(tags.LINE_TAGS)
    columns = {key: [row.get(key) for row in rows] for key in keys if key in present}
    frame = gpd.GeoDataFrame(
        {"osm_id": index, **columns},
        index=index,
        geometry=np.full(len(index), None),
        crs="EPSG:4326",
    )
    return Layer(frame, source, item=item, credit=tags.CREDIT, from_osm=True)


def station_tags(feature: Tags) -> Tags:
    """Drop the ``ref`` of a stop position: it numbers a platform, and is no station code."""
    if tags.is_stop_position(feature):
        return {key: value for key, value in feature.items() if key != "ref"}
    return feature


def _select_stops(extract: Extract, tracks: TrackFilter) -> tuple[Layer, list[Stop]]:
    stop_nodes = {osm_id for element, osm_id in extract.stops if element == "node"}
    on_tracks: dict[tuple[str, int], set[str]] = defaultdict(set)
    for way_id, way_tags in extract.railways.items():
        if way_tags["railway"] in tags.TRACK_KINDS:
            for node_id in stop_nodes.intersection(extract.way_nodes[way_id]):
                on_tracks["node", node_id].add(way_tags["railway"])
    kinds = [
        tags.stop_kinds(stop.tags, frozenset(on_tracks.get(key, ())))
        for key, stop in extract.stops.items()
    ]
    # Nodes, ways and relations are numbered apart, so an id alone would be ambiguous.
    stops = {f"{element}/{osm_id}": stop for (element, osm_id), stop in extract.stops.items()}
    wanted = tags.served_by(tracks.kinds)
    features = [
        station_tags(stop.tags) if found & wanted else {}
        for stop, found in zip(stops.values(), kinds, strict=True)
    ]
    layer = keep_stops(tag_layer(extract.source, "station", stops, features), kinds, tracks)
    return layer, [stops[label] for label in layer.frame.index]


def _outline(stop: Stop, extract: Extract) -> list[Sequence[int]]:
    return [stop.nodes] if stop.nodes else [extract.way_nodes.get(way, ()) for way in stop.members]


def _joined(paths: Iterable[Sequence[int]]) -> NDArray[np.int64]:
    return np.fromiter(chain.from_iterable(paths), dtype=np.int64)


def _draw_lines(layer: Layer, paths: list[Sequence[int]], look_up: Locator) -> Layer:
    node_ids = _joined(paths)
    sizes = np.array([len(path) for path in paths])
    way = np.repeat(np.arange(len(paths)), sizes)
    positions = look_up(node_ids)
    known = ~np.isnan(positions[:, 0] + positions[:, 1])
    # A segment needs both its ends: bridging a missing node would invent track.
    segment = known[:-1] & known[1:] & (way[:-1] == way[1:])
    if not segment.any():
        raise InputError(
            f"{layer.source} has railway ways but not the positions of their nodes. Export it "
            "with the nodes; in Overpass, end the query with 'out geom;' or '(._;>;); out;'."
        )
    continues, leads = np.r_[False, segment], np.r_[segment, False]
    used, starts = continues | leads, leads & ~continues
    parts = shapely.linestrings(positions[used], indices=np.cumsum(starts)[used] - 1)
    owner = way[starts]
    part_counts = np.bincount(owner, minlength=len(paths))
    geometry = np.full(len(paths), None)
    geometry[owner] = parts
    if (split := part_counts[owner] > 1).any():
        shapely.multilinestrings(parts[split], indices=owner[split], out=geometry)

    way_ids, drawn = layer.frame.index.to_numpy(), part_counts > 0
    clipped = drawn & (np.bincount(way[~known], minlength=len(paths)) > 0)
    layer = with_geometry(layer, geometry).keep(drawn)
    if clipped.any():
        layer = layer.noting(
            f"some ways lack nodes, as at the edge of an extract ({listed(way_ids[clipped])}). "
            "Their known stretches were kept, and the gaps left open.",
            warning=True,
        )
    if not drawn.all():
        layer = layer.noting(
            f"left out ways with no two known nodes in a row ({listed(way_ids[~drawn])}).",
            warning=True,
        )
    if (node_ids[used] >= FIRST_STAND_IN_ID).any():
        return layer.noting("some ways list no node ids, so lines join on equal coordinates.")
    return replace(layer, node_ids=node_ids[used])


def _draw_stations(
    layer: Layer, stops: list[Stop], outlines: list[list[Sequence[int]]], look_up: Locator
) -> Layer:
    shapes, partial = [], []
    for label, stop, outline in zip(layer.frame.index, stops, outlines, strict=True):
        rings = [look_up(_joined([path])) for path in outline]
        points = np.concatenate([np.empty((0, 2)), *rings])
        known = points[~np.isnan(points).any(axis=1)]
        if rings and len(known) == len(points) and all(len(ring) > 1 for ring in rings):
            edges = shapely.MultiLineString(rings)
            area = shapely.build_area(shapely.node(edges))
            shapes.append(edges if area.is_empty else area)
        elif stop.center is not None:
            shapes.append(shapely.Point(stop.center))
        elif len(known):
            shapes.append(shapely.MultiPoint(known).convex_hull)
            partial.append(label)
        else:
            shapes.append(None)
    layer = with_geometry(layer, np.array(shapes, dtype=object))
    if partial:
        layer = layer.noting(
            f"some station outlines are incomplete ({listed(partial)}); the known part was used.",
            warning=True,
        )
    placed = np.array([shape is not None for shape in shapes], dtype=bool)
    if placed.all():
        return layer
    return layer.keep(placed).noting(
        f"left out stations that have no position ({listed(layer.frame.index[~placed])}).",
        warning=True,
    )
