"""From any supported source to layers of lines and stations."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import shapely

from fuzzyflow_geo.io.gis import layers as gis
from fuzzyflow_geo.io.gis.formats import containers, graphml
from fuzzyflow_geo.io.gis.region import clip
from fuzzyflow_geo.io.osm.export_files import read_export
from fuzzyflow_geo.io.osm.files import is_osm_file, read_osm_file, read_osm_stations
from fuzzyflow_geo.io.osm.graph import read_graph
from fuzzyflow_geo.io.osm.selection import TrackFilter, select_stations
from fuzzyflow_geo.io.osm.stray_tags import without_stray_tags
from fuzzyflow_geo.io.sql.where import apply_where
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import typed_path
from fuzzyflow_geo.secrets import DatabaseAddress


def path_of(source: object) -> Path | None:
    """The source's path, if it is a file and not a database or data in memory."""
    is_file = isinstance(source, str | os.PathLike) and not isinstance(source, DatabaseAddress)
    return typed_path(source) if is_file else None  # type: ignore[arg-type]


@dataclass(frozen=True)
class Reader:
    """The options that all sources of one network are read with.

    `value_choices` holds what the user gave for "capacity", "cost" and "throughput".
    """

    track_filter: TrackFilter
    region: shapely.Geometry | None
    value_choices: Mapping[str, object]
    layer: str | None
    station_layer: str | None
    where: str | None
    crs: str | None
    encoding: str | None

    def lines_and_stations(self, source: Any, *, find_stations: bool) -> tuple[Layer, Layer | None]:
        """A source's lines, and the stations that it holds too."""
        stations: Layer | None
        if kind := _osm_kind(source):
            lines, stations = kind.read(source, self)
            if self.layer or self.crs:
                text = "--layer and --crs do not apply to OpenStreetMap files and graphs."
                lines = lines.noting(text, warning=True)
        else:
            lines, stations = self._from_gis(source, find_stations)
        found = self.narrow_stations(stations) if stations and find_stations else None
        return self.narrow(lines), found

    def stations(self, sources: Sequence[Any], lines: Layer) -> list[Layer]:
        """The stations of sources that were given for them alone."""
        return [self.narrow_stations(self._station_layer(source, lines)) for source in sources]

    def narrow(self, lines: Layer) -> Layer:
        """The lines that the SQL condition and the region keep."""
        if self.where is not None:
            lines = apply_where(lines, self.where)
        lines = lines if self.region is None else clip(lines, self.region)
        return without_stray_tags(lines, self.value_choices)

    def narrow_stations(self, stations: Layer) -> Layer:
        """The stations that touch the region. Unlike track, those drawn as lines stay whole."""
        if self.region is not None and len(stations.frame):
            inside = stations.frame.geometry.to_crs("EPSG:4326").intersects(self.region).to_numpy()
            if not inside.all():
                text = f"left out {(~inside).sum():,} stations outside the region."
                stations = stations.keep(inside).noting(text)
        return without_stray_tags(stations, self.value_choices)

    def _opened(self, source: Any) -> AbstractContextManager[gis.Dataset]:
        # With --crs, a database is wrong about where its lines lie.
        return gis.opened(source, self.encoding, near=None if self.crs else self.region)

    def _from_gis(self, source: Any, find_stations: bool) -> tuple[Layer, Layer | None]:
        with self._opened(source) as data:
            drawn = gis.read_lines(data, layer=self.layer, crs=self.crs)
            search = find_stations and not self.station_layer
            lines, stations = read_export(
                data, drawn, self.track_filter, find_stations=search, crs=self.crs
            )
            if find_stations and not search:
                stations = self._station_layer(data, lines)
        return lines, stations

    def _station_layer(self, source: Any, lines: Layer) -> Layer:
        if kind := _osm_kind(source):
            return kind.stations(source, self) if kind.stations else kind.read(source, self)[1]
        with self._opened(source) as data:
            layer = gis.read_stations(
                data, layer=self.station_layer, crs=self.crs, fallback_crs=lines.frame.crs
            )
        return select_stations(layer, self.track_filter)


@dataclass(frozen=True)
class _OsmKind:
    """A kind of source that has no layers, and whose lines join at numbered nodes."""

    matches: Callable[[Any], bool]
    read: Callable[[Any, Reader], tuple[Layer, Layer]]
    stations: Callable[[Any, Reader], Layer] | None = None


def _file_that(matches: Callable[[Path], bool]) -> Callable[[Any], bool]:
    return lambda source: (path := path_of(source)) is not None and matches(path)


def _read_graphml(path: Any, reader: Reader) -> tuple[Layer, Layer]:
    with containers.open_file(path, reader.encoding) as file:
        graph, notes = graphml.load_graph(file)
    lines, stations = read_graph(graph, reader.track_filter, file.source)
    return replace(lines, notes=notes + lines.notes), stations


_OSM_KINDS = (
    _OsmKind(
        _file_that(is_osm_file),
        lambda path, reader: read_osm_file(path, reader.track_filter),
        lambda path, reader: read_osm_stations(path, reader.track_filter),
    ),
    _OsmKind(_file_that(graphml.is_graphml), _read_graphml),
    _OsmKind(
        lambda source: hasattr(source, "is_multigraph"),
        lambda graph, reader: read_graph(graph, reader.track_filter),
    ),
)


def _osm_kind(source: Any) -> _OsmKind | None:
    return next((kind for kind in _OSM_KINDS if kind.matches(source)), None)
