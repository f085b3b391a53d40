"""Listening on this computer only."""

from __future__ import annotations

import logging
import os
import secrets
import socket
from collections.abc import Callable
from contextlib import closing

import waitress

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.report.tiles import NAMED_TILES, check_tiles
from fuzzyflow_geo.serve.answers import Answers, Study
from fuzzyflow_geo.serve.app import LARGEST_BODY, make_app
from fuzzyflow_geo.serve.request import RequestReader
from fuzzyflow_geo.serve.solver import Solver

LOOPBACK = "127.0.0.1"
_HIGHEST_PORT, _USUAL_PORT = 65535, 80


def claim_port(port: int) -> socket.socket:
    """Port 0 is any free one."""
    if not 0 <= port <= _HIGHEST_PORT:
        raise InputError(f"--port is {port}; give 1 to {_HIGHEST_PORT}, or leave it out.")
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). "
            "Give another --port, or leave it out for a free one."
        ) from None


def serve(
    study: Study, listener: socket.socket, ready: Callable[[str], None], example: list[str]
) -> None:
    """Call ``ready`` with the page's address, and serve until Ctrl-C.

    ``example`` is two stations that the page suggests, or none.
    """
    network, tiles = study.network, check_tiles(study.tiles)
    port, secret = listener.getsockname()[1], secrets.token_urlsafe(24)
    host = LOOPBACK if port == _USUAL_PORT else f"{LOOPBACK}:{port}"
    settings = {"session": secrets.token_hex(8), "tilesOn": bool(tiles), "example": example}
    with closing(Solver(study)) as solver:
        page = Answers(study).page(tiles or NAMED_TILES["osm"], settings)
        read = RequestReader(len(network.station_set), len(network.corridors))
        # Requests that wait their turn are no news.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = waitress.create_server(
            make_app(host, secret, page, read, solver),
            sockets=[listener],
            threads=8,
            max_request_body_size=LARGEST_BODY,
            # Goes on reading while a job runs, and so sees when its page has gone.
            channel_request_lookahead=1,
        )
        ready(f"http://{host}/{secret}/")
        server.run()
