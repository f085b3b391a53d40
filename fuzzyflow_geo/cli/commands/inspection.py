"""``import`` and ``stations``, which build and inspect a network."""

from __future__ import annotations

import os
from argparse import Namespace
from functools import partial

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import console, options
from fuzzyflow_geo.cli.command import Command
from fuzzyflow_geo.cli.loading import load
from fuzzyflow_geo.secrets import DatabaseAddress


def _import(args: Namespace) -> None:
    from fuzzyflow_geo.cli import outputs
    from fuzzyflow_geo.io.saved.layout import check_saved_path, write_saved

    if args.out:
        check_saved_path(args.out)
    result = ff.check_network(load(args))
    if args.out:
        write_saved(result.network, result.quality, args.out)
        console.tell(f"Wrote {args.out}")
    outputs.write_map(result, args)
    outputs.show(result, args)


def _stations(args: Namespace) -> None:
    from fuzzyflow_geo.cli import outputs
    from fuzzyflow_geo.network.stations.places import unknown_station
    from fuzzyflow_geo.report.export_layers import Layers
    from fuzzyflow_geo.report.station_list import stations_json, stations_text

    needs_source = not (args.place or args.bbox or args.boundary)
    has_text = len(args.source) > needs_source and not os.path.exists(args.source[-1])  # noqa: PTH110
    is_database = has_text and isinstance(args.source[-1], DatabaseAddress)
    text = args.source.pop() if has_text and not is_database else None
    network = load(args)
    table = network.stations
    order = table["name"].str.casefold().to_numpy().argsort(kind="stable")
    chosen = order if text is None else network.station_index.search(text)
    lon, lat = network.lines.track.ground.to_lonlat(network.station_set.centre).T
    found = table.assign(lon=lon, lat=lat).iloc[chosen]
    if args.out:
        outputs.export(Layers({"stations": found}, {}), args.out, network.inputs)
    warnings = network.warnings + ([unknown_station(network, text)] if text and found.empty else [])
    if args.json:
        console.show_json(stations_json(found, warnings))
    else:
        console.show(stations_text(found))
    console.warn(warnings)


COMMANDS = (
    Command(
        "import",
        "build a network, report on its quality and save it",
        (
            "import lines.shp --stations stations.shp -o net.gpkg --map quality.html",
            'import --place "Kemerovo Oblast" -o net.gpkg',
        ),
        partial(options.on_network, usage="[-o FILE] ", out="save the network as this .gpkg"),
        _import,
    ),
    Command(
        "stations",
        "list the stations, or those that match TEXT",
        ("stations net.gpkg yurga",),
        partial(options.on_network, usage="[TEXT] ", page=False),
        _stations,
    ),
)
