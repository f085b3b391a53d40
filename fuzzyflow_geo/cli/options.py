"""The groups of options that commands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

# Each is the argument of ``read_network`` with the same name.
_READING: dict[str, dict[str, dict[str, Any]]] = {
    "reading SOURCE": {
        "--stations": {
            "action": "append",
            "metavar": "FILE",
            "help": "a GIS or OpenStreetMap file, or a CSV or xlsx with coordinates; repeats",
        },
        "--layer": {"metavar": "NAME", "help": "the layer or table of lines, among several"},
        "--station-layer": {"metavar": "NAME", "help": "the layer, table or sheet of stations"},
        "--where": {"metavar": "SQL", "help": 'keep only these lines, such as "TYPE = 1"'},
        "--name-field": {"metavar": "COLUMN", "help": "the stations' names"},
        "--id-field": {"metavar": "COLUMN", "help": "the lines' ids"},
        "--crs": {"help": "the coordinate system of a file that states none, such as EPSG:25832"},
        "--encoding": {"help": "for text that reads wrong, such as cp1251"},
        "--snap": {
            "type": float,
            "metavar": "METRES",
            "help": "join loose ends this close to another line (default 1)",
        },
        "--station-radius": {
            "type": float,
            "metavar": "METRES",
            "help": "a station is every track this close (default 200)",
        },
    },
    "capacities and costs (a value is 45, 45+-8, or low..likeliest..high: 37..45..53)": {
        "--capacity": {
            "metavar": "X",
            "help": "trains a day, both directions together: a column, or one value for all lines",
        },
        "--cost": {
            "metavar": "X",
            "help": "of one train on a line: a column or a value (default: the length in km)",
        },
        "--throughput": {
            "metavar": "X",
            "help": "trains that a station can pass: a column or a value (default: no limit)",
        },
        "--direction": {
            "metavar": "COLUMN",
            "help": "holds forward, backward or both; none makes all lines two-way",
        },
        "--table": {
            "metavar": "FILE",
            "help": "a CSV or xlsx of values by from and to station, corridor or line id",
        },
        "--profile": {
            "metavar": "NAME|FILE",
            "help": "assumes missing capacities: mixed, suburban, heavy-freight or a TOML file",
        },
        "--triples": {
            "choices": ("paper", "bounds"),
            "help": "(a,b,c) is centre, spread below, spread above (paper), "
            "or low, likeliest, high (bounds)",
        },
        "--unit": {"help": "what capacities count (default trains/day)"},
        "--tracks": {
            "metavar": "X",
            "help": "the column that counts a line's running tracks, or one number for all",
        },
        "--drawn": {
            "choices": ("tracks", "routes"),
            "help": "SOURCE draws each track, or one line a route (default: decided from it)",
        },
    },
    "today's traffic (answers are then for the spare capacity)": {
        "--traffic": {
            "action": "append",
            "metavar": "FILE",
            "help": "a GTFS timetable, a table of counts or a column of the lines; repeats",
        },
        "--date": {
            "metavar": "YYYY-MM-DD",
            "help": "the timetable's day (default: a busy weekday)",
        },
    },
    "regions and OpenStreetMap": {
        "--place": {"metavar": "NAME", "help": "download this place's railway, in place of SOURCE"},
        "--bbox": {"metavar": "W,S,E,N", "help": "download this box, or clip SOURCE to it"},
        "--boundary": {"metavar": "FILE", "help": "download, or clip to, these polygons"},
        "--railway": {"metavar": "KINDS", "help": "such as rail,narrow_gauge,ferry (default rail)"},
        "--gauge": {"metavar": "MM", "help": "such as 1435,1520"},
        "--electrified": {"choices": ("yes", "no"), "help": "keep only such tracks"},
        "--service": {
            "metavar": "KINDS",
            "help": "service tracks to keep: all (default), none, or such as crossover,siding",
        },
        "--overpass-url": {"metavar": "URL", "help": "another Overpass server"},
        "--nominatim-url": {"metavar": "URL", "help": "another Nominatim server"},
        "--refresh": {"action": "store_true", "help": "download again, whatever is cached"},
    },
}


def add_source(parser: ArgumentParser) -> None:
    parser.add_argument(
        "source",
        nargs="*",
        metavar="SOURCE",
        help="lines: GIS or OpenStreetMap files, a postgresql:// address or a saved network",
    )
    for title, options in _READING.items():
        group = parser.add_argument_group(title)
        for flag, settings in options.items():
            group.add_argument(flag, **settings)


def reading_arguments(args: Namespace) -> dict[str, Any]:
    names = (flag[2:].replace("-", "_") for options in _READING.values() for flag in options)
    return {name: getattr(args, name) for name in names}


def add_ends(parser: ArgumentParser) -> None:
    for flag, name in (("--from", "origin"), ("--to", "destination")):
        parser.add_argument(
            flag,
            dest=name,
            action="append",
            required=True,
            metavar="STATION",
            help=f"the {name}: a name, a code or LON,LAT; repeat it to pool several",
        )


def add_max_detour(
    parser: ArgumentParser,
    meaning: str = "use only track on routes at most F times as long as the shortest",
) -> None:
    parser.add_argument("--max-detour", type=float, metavar="F", help=meaning)


def add_by_track(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--by-track", action="store_true", help="list each track, and not whole corridors"
    )


def add_outputs(
    parser: ArgumentParser,
    *,
    out: str | None = "layers: .gpkg, .geojson, .shp, .csv or .xlsx",
    page: bool = True,
) -> None:
    group = parser.add_argument_group("outputs")
    parser.set_defaults(out=None, map=None, tiles=None)
    group.add_argument("--json", action="store_true", help="print JSON, and nothing else")
    if out:
        group.add_argument("-o", "--out", metavar="FILE", help=out)
    if page:
        group.add_argument("--map", metavar="FILE", help="the report, as one HTML file")
        group.add_argument(
            "--tiles",
            metavar="NAME",
            help="its base map: osm, carto, topo, a URL template, or none (default)",
        )


def on_network(parser: ArgumentParser, usage: str, **outputs: Any) -> None:
    """What every command has that reads a network. ``usage`` names its own arguments."""
    parser.usage = f"%(prog)s SOURCE {usage}[options]"
    add_outputs(parser, **outputs)
    add_source(parser)
