"""The commands that build and inspect a network."""

from __future__ import annotations

import os
from argparse import Namespace

import numpy as np

from fuzzyflow_geo.analysis.quality import check_network
from fuzzyflow_geo.cli import console, outputs
from fuzzyflow_geo.cli.options import reading_arguments
from fuzzyflow_geo.io.read import read_network
from fuzzyflow_geo.io.saved.layout import check_saved_path, write_saved
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import unknown_station
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import stations_json
from fuzzyflow_geo.report.text import stations_text


def load(args: Namespace) -> RailNetwork:
    """Read the network, once it is known that the outputs can be written."""
    outputs.check_outputs(args)
    return read_network(args.source or None, progress=console.tell, **reading_arguments(args))


def import_network(args: Namespace) -> None:
    if args.out:
        check_saved_path(args.out)
    result = check_network(load(args))
    if args.out:
        write_saved(result.network, result.quality, args.out)
        console.tell(f"Wrote {args.out}")
    outputs.write_map(result, args)
    outputs.show(result, args)


def stations(args: Namespace) -> None:
    needs_source = not (args.place or args.bbox or args.boundary)
    has_text = len(args.source) > needs_source and not os.path.exists(args.source[-1])  # noqa: PTH110
    text = args.source.pop() if has_text else None
    network = load(args)
    table = network.stations
    order = np.argsort(table["name"].str.casefold().to_numpy(), kind="stable")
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
