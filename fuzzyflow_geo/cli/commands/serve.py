"""``serve``."""

from __future__ import annotations

import threading
from argparse import ArgumentParser, Namespace

from fuzzyflow_geo.cli import console, options
from fuzzyflow_geo.cli.command import Command
from fuzzyflow_geo.cli.loading import load

_WITH_VALUES = ("--port", "--tiles")


def _add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [SOURCE] [options]"
    parser.set_defaults(out=None, map=None)
    parser.add_argument("--port", type=int, default=0, help="on 127.0.0.1 (default: a free one)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument(
        "--tiles",
        metavar="NAME",
        help="start with this base map: osm, carto, topo or a URL template",
    )
    options.add_source(parser)


def _serve(args: Namespace) -> None:
    from fuzzyflow_geo.io import kuzbass
    from fuzzyflow_geo.report.tiles import check_tiles, tiles_warnings
    from fuzzyflow_geo.serve.answers import NETWORK_FILE, Study
    from fuzzyflow_geo.serve.server import claim_port, serve

    check_tiles(args.tiles)
    with claim_port(args.port) as listener:
        if reading := _reading_words(args.argv[2:]):
            study, example = Study(load(args), reading, args.tiles), []
        else:
            study = Study(kuzbass.network(), [NETWORK_FILE], args.tiles)
            example = [kuzbass.ORIGIN, kuzbass.DESTINATION]
        console.warn(tiles_warnings(args.tiles))
        serve(study, listener, lambda address: _announce(address, args), example)
    console.tell("Stopped.")


def _reading_words(words: list[str]) -> list[str]:
    """What another command needs to read the same network."""
    return [
        word
        for before, word in zip(["", *words], words, strict=False)
        if before not in _WITH_VALUES
        and word.partition("=")[0] not in (*_WITH_VALUES, "--no-browser")
    ]


def _announce(address: str, args: Namespace) -> None:
    import webbrowser

    console.show(address)
    console.tell("The map is at this address, on this computer only. Press Ctrl-C to stop.")
    if not args.no_browser:
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()


COMMANDS = (
    Command(
        "serve",
        "ask on the map, in your browser; with no SOURCE, on the sample",
        ("serve", "serve net.gpkg", "serve lines.shp --stations stations.shp --traffic gtfs.zip"),
        _add_arguments,
        _serve,
    ),
)
