"""``read_network``: the one way from files, downloads or data in memory to a network."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT, Notation
from fuzzyflow_geo.io.gis import layers as gis
from fuzzyflow_geo.io.gis.region import parse_bbox
from fuzzyflow_geo.io.osm.selection import TrackFilter
from fuzzyflow_geo.io.saved.layout import read_header
from fuzzyflow_geo.io.saved.reader import open_saved
from fuzzyflow_geo.io.sources import Reader, path_of
from fuzzyflow_geo.io.tables.table import read_table
from fuzzyflow_geo.io.text.decoding import read_toml
from fuzzyflow_geo.network.build import build_network
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.proximity import check_reach
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput, ValueTable
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.network.values.table_join import (
    FROM_COLUMNS,
    ID_COLUMNS,
    TO_COLUMNS,
    table_notes,
)
from fuzzyflow_geo.phrases import quotable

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
    snap: float | None = None,
    station_radius: float | None = None,
    capacity: FuzzyInput | None = None,
    cost: FuzzyInput | None = None,
    throughput: FuzzyInput | None = None,
    direction: str | None = None,
    table: PathLike | None = None,
    profile: PathLike | None = None,
    triples: str | None = None,
    unit: str | None = None,
    tracks: str | int | None = None,
    drawn: str | None = None,
    place: str | None = None,
    bbox: str | Sequence[float] | None = None,
    boundary: Any = None,
    railway: str | Sequence[str] | None = None,
    gauge: str | Sequence[str] | None = None,
    electrified: bool | None = None,
    service: str | Sequence[str] | None = None,
    overpass_url: str | None = None,
    nominatim_url: str | None = None,
    refresh: bool = False,
    progress: Callable[[str], None] | None = None,
) -> RailNetwork:
    """Build a rail network. Each option is the command's option of the same name.

    Parameters
    ----------
    source
        Lines: a GIS file, an OpenStreetMap file, a GeoDataFrame, an osmnx graph, or a list of
        them; or a saved network. Leave it out to download ``place``, ``bbox`` or ``boundary``.
    stations
        A GIS file, a table with coordinates, a GeoDataFrame, or a list of them. They replace any
        stations that the source holds.
    layer, station_layer, crs, encoding
        What to read, and how, where a file does not say.
    where
        An SQL condition that lines must meet.
    name_field, id_field
        The stations' name column and the lines' id column, where they are not detected.
    snap, station_radius
        In metres; 1 and 200 by default.
    capacity, cost, throughput
        A column, or one value for all. Throughput belongs to stations.
    direction
        The column that makes lines one-way, or "none".
    table
        A CSV or xlsx file of capacities and costs, by line id or by pair of stations.
    profile
        A TOML file of rules for lines with no capacity.
    triples
        "paper" or "bounds": how to read three numbers that make sense both ways.
    unit
        What capacities count; "trains/day" by default.
    tracks
        The column that counts each line's running tracks, or one number for all.
    drawn
        "tracks" if the layer draws each track, "routes" if it draws one line a route. By
        default this is decided from the layer.
    place, bbox, boundary
        A region to download. With a source, ``bbox`` and ``boundary`` clip it.
    railway, gauge, electrified, service
        Which OpenStreetMap tracks to keep.
    overpass_url, nominatim_url, refresh, progress
        For a download: its servers, whether to bypass the cache, and a receiver of status lines.

    Raises
    ------
    InputError
        With the file, the feature or row, the cause and the remedy.
    """
    # A server's address may hold a key, which a mailed report must not.
    arguments = quotable(**locals() | dict.fromkeys(["progress", "overpass_url", "nominatim_url"]))
    for metres, option in ((snap, "--snap"), (station_radius, "--station-radius")):
        check_reach(metres or 0, option)
    for path, name in ((table, "table"), (profile, "profile")):
        if path is not None and path_of(path) is None:
            raise InputError(
                f"{name} is a {type(path).__name__}. Save it, and give the file's path."
            )
    sources, station_sources = _several(source), _several(stations)
    rules = (
        None
        if profile is None
        else Profile.from_toml(read_toml(profile), Path(profile).name, Notation(triples))
    )
    notation = Notation(triples, unit=unit or (rules.unit if rules else DEFAULT_UNIT))
    values = (
        None
        if table is None
        else _value_table(table, (capacity, cost, id_field), notation, encoding)
    )
    options = BuildOptions(
        capacity=capacity,
        cost=cost,
        direction=direction,
        throughput=throughput,
        id_field=id_field,
        name_field=name_field,
        notation=notation,
        profile=rules,
        table=values,
        snap=snap,
        station_radius=station_radius,
        unit=unit,
        tracks=int(tracks) if isinstance(tracks, str) and tracks.strip().isdecimal() else tracks,
        drawn=drawn,
    )
    services = None if service is None else _words(service)
    kept = TrackFilter(
        _words(railway or "rail"),
        _words(gauge or ()),
        electrified,
        {("all",): None, ("none",): ()}.get(services, services),  # type: ignore[arg-type]
    )
    region = _region(place, bbox, boundary, has_source=bool(sources))
    reader = Reader(kept, layer, station_layer, where, crs, encoding, region if sources else None)

    if sources:
        network = _from_sources(sources, station_sources, reader, options)
    else:
        from fuzzyflow_geo.io.osm.live import download

        lines, found = download(
            place=place,
            region=region,
            tracks=kept,
            overpass_url=overpass_url,
            nominatim_url=nominatim_url,
            refresh=refresh,
            progress=progress,
        )
        given = reader.stations(station_sources, lines)
        network = build_network([reader.narrow(lines)], given or [found], options)
    network.findings.notes += table_notes(values, capacity, cost) if values else ()
    files = map(path_of, (*sources, *station_sources, table, profile, boundary))
    return replace(network, arguments=arguments).reading(filter(None, files))


def _from_sources(
    sources: list[Any], station_sources: list[Any], reader: Reader, options: BuildOptions
) -> RailNetwork:
    for path in filter(None, map(path_of, sources)):
        if (saved := read_header(path) if reader.layer is None else None) is None:
            continue
        if (
            len(sources) > 1
            or reader.region is not None
            or reader.tracks != TrackFilter()
            or reader.crs
        ):
            raise InputError(
                f"{path.name} is a saved network, which cannot be merged, clipped, given a CRS or "
                "filtered by OpenStreetMap tags. Use --where, or import its source again."
            )
        return open_saved(
            path,
            *saved,
            stations=lambda lines: reader.stations(station_sources, lines),
            narrow=reader.narrow,
            options=options,
        )
    read = [
        reader.lines_and_stations(source, find_stations=not station_sources) for source in sources
    ]
    lines = [layer for layer, _ in read]
    found: list[Layer] = [layer for _, layer in read if layer is not None]
    return build_network(lines, reader.stations(station_sources, lines[0]) or found, options)


def _region(
    place: str | None, bbox: Any, boundary: Any, *, has_source: bool
) -> shapely.Geometry | None:
    given = sum(option is not None for option in (place, bbox, boundary))
    if given > 1:
        raise InputError("Give only one of --place, --bbox and --boundary.")
    if has_source and place is not None:
        raise InputError(
            "--place downloads a railway, so it takes no SOURCE. To clip a file, use --bbox."
        )
    if not has_source and not given:
        raise InputError(
            "Name a file of railway lines, or download one with --place, --bbox or --boundary."
        )
    if boundary is not None:
        areas = gis.read_areas(boundary).frame.geometry
        return shapely.union_all(shapely.make_valid(areas.to_crs("EPSG:4326").to_numpy()))
    return None if bbox is None else parse_bbox(bbox)


def _value_table(
    path: PathLike, choices: Sequence[object], notation: Notation, encoding: str | None
) -> ValueTable:
    named = [choice for choice in choices if isinstance(choice, str) and choice[:1].isalpha()]
    expected = [*named, "capacity", "cost", *ID_COLUMNS, *FROM_COLUMNS, *TO_COLUMNS]
    table = read_table(path, expected=expected, encoding=encoding)
    # Semicolons mostly go with decimal commas, where 1.200 is over a thousand.
    notation = replace(notation, decimal_comma=table.decimal_comma, doubtful_point=table.semicolons)
    rows = table.frame.index
    return ValueTable(
        table.frame,
        table.source,
        lambda at: f"{table.source}, row {rows[at]}",
        notation,
        table.notes,
    )


def _several(sources: Any) -> list[Any]:
    if sources is None:
        return []
    return list(sources) if isinstance(sources, list | tuple) else [sources]


def _words(choice: str | Sequence[str]) -> tuple[str, ...]:
    text = ",".join(map(str, _several(choice)))
    return tuple(word.strip().lower() for word in text.split(",") if word.strip())
