"""From the options of ``read_network`` to the layers, the build options and the network."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT, Notation
from fuzzyflow_geo.io.gis import layers as gis
from fuzzyflow_geo.io.gis.region import parse_bbox
from fuzzyflow_geo.io.options import Options, filled
from fuzzyflow_geo.io.osm.selection import TrackFilter
from fuzzyflow_geo.io.saved.layout import read_header
from fuzzyflow_geo.io.saved.reader import open_saved
from fuzzyflow_geo.io.sources import Reader, path_of
from fuzzyflow_geo.io.text.decoding import read_toml
from fuzzyflow_geo.io.traffic.misplaced import refuse_feeds
from fuzzyflow_geo.network.build import build_network
from fuzzyflow_geo.network.layer import Layer, Note
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating import PROFILE_NAMES
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.pair_headings import PAIR_COLUMNS
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.network.values.table_join import (
    ID_COLUMNS,
    table_notes,
)
from fuzzyflow_geo.paths import typed_path

_VALUE_OPTIONS = ("capacity", "cost", "throughput")
_DOWNLOAD_OPTIONS = ("place", "overpass_url", "nominatim_url", "refresh", "progress")


def network_from(options: Options) -> RailNetwork:
    """Read and build a network. An option reaches any field of its name in the groups filled."""
    sources, station_sources = options["source"] or [], options["stations"] or []
    refuse_feeds(filter(None, map(path_of, sources)))
    building = _build_options(options)
    region, region_notes = _region(options)
    reader = filled(
        Reader,
        options,
        track_filter=_track_filter(options),
        region=region if sources else None,
        value_choices={name: options[name] for name in _VALUE_OPTIONS},
    )
    if sources:
        network = _from_sources(sources, station_sources, reader, building)
    else:
        from fuzzyflow_geo.io.osm.live import download

        settings = {name: options[name] for name in _DOWNLOAD_OPTIONS}
        lines, found = download(region=region, tracks=reader.track_filter, **settings)
        stations = reader.stations(station_sources, lines) or [reader.narrow_stations(found)]
        network = build_network([reader.narrow(lines)], stations, building)
    network.findings.notes += region_notes
    if building.table is not None:
        network.findings.notes += table_notes(building.table, building.capacity, building.cost)
    if options["traffic"] or options["date"] or network.traffic_label:
        from fuzzyflow_geo.io.traffic.loading import load_traffic

        traffic = options["traffic"] or []
        network = load_traffic(network, traffic, options["date"], options["encoding"])
    profile = None if _profile_name(options["profile"]) else options["profile"]
    files = (*sources, *station_sources, options["table"], options["boundary"], profile)
    return network.reading(filter(None, map(path_of, files)))


def _build_options(options: Options) -> BuildOptions:
    profile = None if options["profile"] is None else _profile(options)
    unit = options["unit"] or (profile.unit if profile else DEFAULT_UNIT)
    notation = Notation(options["triples"], unit=unit)
    table = None if options["table"] is None else _value_table(options, notation)
    return filled(BuildOptions, options, notation=notation, profile=profile, table=table)


def _profile(options: Options) -> Profile:
    path = options["profile"]
    if name := _profile_name(path):
        if name not in PROFILE_NAMES:
            raise InputError(
                f"{path} is no file and no profile's name. Give a TOML file, or one of: "
                f"{', '.join(PROFILE_NAMES)}."
            )
        return Profile.named(name)
    return Profile.from_toml(read_toml(path), Path(path).name, Notation(options["triples"]))


def _profile_name(given: Any) -> str | None:
    """The name that is meant by a plain word which names no file."""
    name = str(given or "").strip().casefold().replace("_", "-").replace(" ", "-")
    return name if name.replace("-", "").isalpha() and not typed_path(given).is_file() else None


def _track_filter(options: Options) -> TrackFilter:
    service = options["service"]
    return TrackFilter(
        options["railway"] or ("rail",),
        options["gauge"] or (),
        options["electrified"],
        {("all",): None, ("none",): ()}.get(service, service),
    )


def _from_sources(
    sources: list[Any], station_sources: list[Any], reader: Reader, options: BuildOptions
) -> RailNetwork:
    for path in filter(None, map(path_of, sources)):
        if (saved := read_header(path) if reader.layer is None else None) is None:
            continue
        if (
            len(sources) > 1
            or reader.region is not None
            or reader.track_filter != TrackFilter()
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


def _region(options: Options) -> tuple[shapely.Geometry | None, list[Note]]:
    place, bbox, boundary = options["place"], options["bbox"], options["boundary"]
    has_source = bool(options["source"])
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
    if boundary is None:
        return None if bbox is None else parse_bbox(bbox), []
    layer = gis.read_areas(boundary)
    areas = shapely.make_valid(layer.frame.geometry.to_crs("EPSG:4326").to_numpy())
    # Only its shapes are used, so a doubt about its text is none of the answer's.
    doubts = [note for note in layer.notes if note.warning and "--encoding" not in note.text]
    return shapely.union_all(areas), doubts


def _value_table(options: Options, notation: Notation) -> ValueTable:
    from fuzzyflow_geo.io.read_values import read_value_table

    choices = options["capacity"], options["cost"], options["id_field"]
    named = [choice for choice in choices if isinstance(choice, str) and choice[:1].isalpha()]
    expected = [*named, "capacity", "cost", *ID_COLUMNS, *PAIR_COLUMNS]
    return read_value_table(options["table"], expected, notation, options["encoding"])
