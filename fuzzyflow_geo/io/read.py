"""``read_network``: the one way from files, downloads or data in memory to a network."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from pandas import DataFrame

from fuzzyflow_geo.io.options import in_one_form, several
from fuzzyflow_geo.io.reading import network_from
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.phrases import quotable
from fuzzyflow_geo.secrets import PRIVATE_OPTIONS, guarded, without_secrets

PathLike = str | os.PathLike[str]


def read_network(
    source: Any = None,
    *,
    stations: Any = None,
    layer: str | None = None,
    station_layer: str | None = None,
    where: str | None = None,
    name_field: str | None = None,
    id_field: str | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    snap: float | str | None = None,
    station_radius: float | str | None = None,
    capacity: FuzzyInput | None = None,
    cost: FuzzyInput | None = None,
    throughput: FuzzyInput | None = None,
    direction: str | None = None,
    table: PathLike | DataFrame | None = None,
    profile: PathLike | None = None,
    triples: str | None = None,
    unit: str | None = None,
    tracks: str | int | None = None,
    drawn: str | None = None,
    traffic: PathLike | DataFrame | Sequence[PathLike | DataFrame] | None = None,
    date: str | datetime.date | None = None,
    place: str | None = None,
    bbox: str | Sequence[float] | None = None,
    boundary: Any = None,
    railway: str | Sequence[str] | None = None,
    gauge: str | int | Sequence[str | int] | None = None,
    electrified: bool | str | None = None,
    service: str | Sequence[str] | None = None,
    overpass_url: str | None = None,
    nominatim_url: str | None = None,
    refresh: bool = False,
    progress: Callable[[str], None] | None = None,
) -> RailNetwork:
    """Build a rail network. Each option is the command's option of the same name.

    An option takes the text that the command takes, or the number, boolean or list that it means.

    Parameters
    ----------
    source
        Lines: a GIS, OpenStreetMap or GraphML file, a ``postgresql://`` address, a GeoDataFrame,
        an osmnx graph, or a list of them; or a saved network. Leave it out to download ``place``,
        ``bbox`` or ``boundary``.
    stations
        The same kinds, or a table or DataFrame with coordinates, or a list of them. They replace
        any stations that the source holds.
    layer, station_layer, crs, encoding
        What to read, and how, where a source does not say.
    where
        An SQL condition that lines must meet.
    name_field, id_field
        The stations' name column and the lines' id column, where they are not detected.
    snap, station_radius
        In metres; 1 and 200 by default.
    capacity, cost, throughput
        A column, or one value for all. Capacity, and a station's throughput, are in ``unit``.
        Cost is for one train over a whole line; by default it is the length in km.
    direction
        The column that makes lines one-way, or "none".
    table
        A CSV file, workbook or DataFrame of capacities and costs, by line id or pair of stations.
    profile
        What assumes the capacities that are not given: "mixed", "suburban", "heavy-freight", or
        a TOML file of rules.
    triples
        "paper" or "bounds": how to read three numbers that make sense both ways.
    unit
        What capacities count; "trains/day" by default.
    tracks
        The column that counts each line's running tracks, or one number for all.
    drawn
        "tracks" if the layer draws each track, "routes" if it draws one line a route. By
        default this is decided from the layer.
    traffic
        Today's trains: a GTFS feed, a table or DataFrame of counts, a column of the lines, or a
        list of them. Questions then answer for the spare capacity. It replaces a saved network's
        traffic, which "none" drops.
    date
        The day of a GTFS feed; by default a busy ordinary weekday.
    place, bbox, boundary
        A region to download: a name; west, south, east and north in degrees; or a layer of
        polygons. With a source, ``bbox`` and ``boundary`` clip it.
    railway, gauge, electrified, service
        Which OpenStreetMap tracks to keep. Gauges are in millimetres.
    overpass_url, nominatim_url, refresh, progress
        For a download: its servers, whether to bypass the cache, and a receiver of status lines.

    Returns
    -------
    RailNetwork
        The network that every question takes. Its ``warnings`` and ``notes`` tell what was
        dropped, joined or assumed.

    Raises
    ------
    InputError
        With the file, the feature or row, the cause and the remedy.

    Examples
    --------
    >>> import fuzzyflow_geo as ff
    >>> valley = ff.read_network("sample_data/valley/valley.osm", snap=13, capacity="60+-10")
    >>> len(valley.stations)
    8
    >>> ff.max_flow(valley, "Quarry", "Eastgate").flow.mode
    60.0
    """
    # Rebound, so that not even a traceback that shows variables shows a password.
    source, stations, boundary = (guarded(several(value)) for value in (source, stations, boundary))
    given = {name: guarded(several(value)) for name, value in locals().items()}
    network = network_from(in_one_form(given))
    hidden = dict.fromkeys(("progress", *PRIVATE_OPTIONS))
    shown = {name: without_secrets(value) for name, value in (given | hidden).items()}
    return replace(network, arguments=quotable(**shown))
