"""Downloading a region's railway from OpenStreetMap."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm import cache, servers
from fuzzyflow_geo.io.osm.extract import Extract
from fuzzyflow_geo.io.osm.layers import build_layers
from fuzzyflow_geo.io.osm.overpass import add_reply
from fuzzyflow_geo.io.osm.queries import queries_for
from fuzzyflow_geo.io.osm.selection import TrackFilter
from fuzzyflow_geo.io.osm.servers import Progress
from fuzzyflow_geo.network.layer import Layer

_SOURCE = "OpenStreetMap download"
# Tiles further apart in time may not meet, where a way was redrawn in between.
_RESUME_SECONDS = 24 * 3600


def download(
    *,
    place: str | None,
    region: shapely.Geometry | None,
    tracks: TrackFilter,
    overpass_url: str | None = None,
    nominatim_url: str | None = None,
    refresh: bool = False,
    progress: Progress | None = None,
) -> tuple[Layer, Layer]:
    """Return the lines and stations of a named place, or of a polygon in EPSG:4326.

    A way that crosses the boundary is kept whole. `refresh` passes over the cache and renews it.
    """
    place = place.strip() if place else None
    if bool(place) == (region is not None):
        raise InputError("A download needs either a place name or a region, and not both.")
    session = _Session(refresh, progress or (lambda _: None))
    name = "The region"
    if place:
        url = nominatim_url or os.environ.get("FUZZYFLOW_GEO_NOMINATIM_URL")
        name, region = session.find_place(place, url)
    if not shapely.is_valid(region):
        region = shapely.make_valid(region, method="structure", keep_collapsed=False)
        session.notes.append(("the boundary was not a valid polygon and was repaired.", True))
    shapely.prepare(region)
    url = overpass_url or os.environ.get("FUZZYFLOW_GEO_OVERPASS_URL")
    lines, stations = build_layers(session.fetch(queries_for(region, name), url, name), tracks)

    lines, stations = _inside(lines, region, "lines"), _inside(stations, region, "stations")
    if lines.frame.empty:
        raise _no_railway(name)
    for text, warning in session.notes:
        lines = lines.noting(text, warning=warning)
    return lines.noting("routes that leave the region are not in the network."), stations


class _Session:
    def __init__(self, refresh: bool, progress: Progress) -> None:
        self._refresh = refresh
        self._progress = progress
        self.notes: list[tuple[str, bool]] = []

    def find_place(self, place: str, url: str | None) -> tuple[str, shapely.Geometry]:
        path = cache.cache_file("place", url or "", place)
        match = None if self._refresh else cache.load(path)
        if match is None:
            self._progress(f"Looking up {place!r}")
            match = servers.find_place(place, url, self._progress)
            self._save(path, match)
        self._progress(f"Found {match['name']}")
        self.notes.append((f"{place!r} was matched to {match['name']}.", False))
        return match["name"], shapely.from_wkb(match["boundary"])

    def fetch(self, queries: list[str], url: str | None, name: str) -> Extract:
        # A finished download is one entry, so that no tile of it is renewed without the others.
        path = cache.cache_file("railway", url or "", *queries)
        extract = Extract(_SOURCE)
        if replies := None if self._refresh else cache.load(path):
            for reply in replies:
                add_reply(extract, reply)
            self.notes.append((f"read from the cache in {path.parent}.", False))
            return extract
        # Until then each tile has an entry of its own, so that a failure does not lose the others.
        parts = [cache.cache_file("part", url or "", str(self._refresh), one) for one in queries]
        replies, kept = [], 0
        for number, (query, part) in enumerate(zip(queries, parts, strict=True), start=1):
            earlier = cache.load(part) if cache.is_recent(part, _RESUME_SECONDS) else None
            try:
                if earlier is None:
                    self._progress(f"Downloading the railway, part {number} of {len(queries)}")
                reply = earlier or servers.run_query(query, url, self._progress)
                add_reply(extract, reply)
            except InputError as error:
                if not kept:
                    raise
                raise InputError(
                    f"{error} The same command, run within a day, goes on from the "
                    f"{kept} of {len(queries)} parts that are kept."
                ) from error
            replies.append(reply)
            kept += bool(earlier) or (number < len(queries) and self._save(part, reply))
        if extract.railways:
            self._save(path, replies)
        for part in parts:
            with suppress(OSError):
                part.unlink()
        if not extract.railways:
            raise _no_railway(name)
        return extract

    def _save(self, path: Path, content: object) -> bool:
        try:
            cache.save(path, content)
        except (OSError, InputError):
            text = (
                f"could not be cached in {path.parent}. Check the free space, or "
                "set FUZZYFLOW_GEO_CACHE to a folder that can be written to."
            )
            if (text, True) not in self.notes:
                self.notes.append((text, True))
            return False
        return True


def _inside(layer: Layer, region: shapely.Geometry, what: str) -> Layer:
    """Drop what came only because the queries ask for boxes."""
    inside = shapely.intersects(region, layer.frame.geometry.to_numpy())
    if inside.all():
        return layer
    return layer.keep(inside).noting(f"left out {what} outside the region ({(~inside).sum():,}).")


def _no_railway(name: str) -> InputError:
    return InputError(
        f"{name} has no railway of the kind asked for, according to the Overpass server. Check "
        "the place, that longitude comes before latitude, and that the server covers the area."
    )
