"""From any supported source to layers of lines and stations."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from fuzzyflow_geo.io.gis import layers as gis
from fuzzyflow_geo.io.gis.region import clip
from fuzzyflow_geo.io.osm.files import is_osm_file, read_osm_file
from fuzzyflow_geo.io.osm.graph import read_graph
from fuzzyflow_geo.io.osm.selection import TrackFilter, select_lines, select_stations
from fuzzyflow_geo.io.sql.where import apply_where
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import typed_path


def path_of(source: object) -> Path | None:
    """The source's path, if it is a file and not data in memory."""
    return typed_path(source) if isinstance(source, str | os.PathLike) else None


@dataclass(frozen=True)
class Reader:
    """The options that all sources of one network are read with."""

    tracks: TrackFilter
    layer: str | None
    station_layer: str | None
    where: str | None
    crs: str | None
    encoding: str | None
    region: shapely.Geometry | None

    def lines_and_stations(self, source: Any, *, find_stations: bool) -> tuple[Layer, Layer | None]:
        """A source's lines, and the stations that it holds too."""
        path = path_of(source)
        stations: Layer | None = None
        if path is not None and is_osm_file(path):
            lines, stations = read_osm_file(path, self.tracks)
            if self.layer or self.crs:
                lines = lines.noting(
                    "--layer and --crs do not apply to OpenStreetMap files.", warning=True
                )
        elif hasattr(source, "is_multigraph"):
            lines, stations = read_graph(source, self.tracks)
        else:
            lines = gis.read_lines(source, layer=self.layer, crs=self.crs, encoding=self.encoding)
            lines = select_lines(lines, self.tracks)
            if find_stations and self.station_layer:
                return self.narrow(lines), self.stations([source], lines)[0]
            if find_stations and (
                found := gis.find_stations(source, crs=self.crs, encoding=self.encoding)
            ):
                stations = select_stations(found, self.tracks)
        return self.narrow(lines), self._in_region(stations) if stations and find_stations else None

    def stations(self, sources: Sequence[Any], lines: Layer) -> list[Layer]:
        return [self._in_region(self._station_layer(source, lines)) for source in sources]

    def narrow(self, lines: Layer) -> Layer:
        """The lines that the SQL condition and the region keep."""
        if self.where is not None:
            lines = apply_where(lines, self.where)
        return lines if self.region is None else clip(lines, self.region)

    def _station_layer(self, source: Any, lines: Layer) -> Layer:
        path = path_of(source)
        if path is not None and is_osm_file(path):
            return read_osm_file(path, self.tracks)[1]
        layer = gis.read_stations(
            source,
            layer=self.station_layer,
            crs=self.crs,
            encoding=self.encoding,
            fallback_crs=lines.frame.crs,
        )
        return select_stations(layer, self.tracks)

    def _in_region(self, stations: Layer) -> Layer:
        if self.region is None or not len(stations.frame):
            return stations
        # Stations drawn as lines are kept whole, so they cannot go the way of the track.
        inside = stations.frame.geometry.to_crs("EPSG:4326").intersects(self.region).to_numpy()
        if inside.all():
            return stations
        return stations.keep(inside).noting(
            f"left out {(~inside).sum():,} stations outside the region."
        )
