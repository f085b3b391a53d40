"""The base maps that ``--tiles`` can choose."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, replace
from urllib.parse import quote, urlsplit

from fuzzyflow_geo.errors import InputError

Credit = tuple[str, str | None]
OSM_CREDIT = ("© OpenStreetMap contributors", "https://www.openstreetmap.org/copyright")


@dataclass(frozen=True)
class Tiles:
    """Each of ``credits`` is a text and its link. A page opened from disk sends no Referer."""

    url: str
    credits: tuple[Credit, ...]
    max_zoom: int = 19
    needs_referer: bool = False


NAMED_TILES = {
    "osm": Tiles(
        "https://tile.openstreetmap.org/{z}/{x}/{y}.png", (OSM_CREDIT,), needs_referer=True
    ),
    "carto": Tiles(
        "https://{s}.basemaps.cartocdn.com/light_nolabels/{z}/{x}/{y}{r}.png",
        (OSM_CREDIT, ("© CARTO", "https://carto.com/attributions")),
    ),
    "topo": Tiles(
        "https://tile.openmaps.fr/opentopomap/{z}/{x}/{y}.png",
        (
            ("© OpenTopoMap-R", "https://github.com/sletuffe/OpenTopoMap"),
            ("Donation", "https://openmaps.fr/donate"),
            OSM_CREDIT,
        ),
        max_zoom=17,
    ),
}
TILE_NAMES = ("none", *NAMED_TILES)
CARTO_KEY_VARIABLE = "FUZZYFLOW_GEO_CARTO_KEY"
_FIELD = re.compile(r"\{([^{}]*)\}")


def check_tiles(choice: str | None) -> Tiles | None:
    """The base map that a name or an XYZ URL template means. By default there is none."""
    text = "none" if choice is None else str(choice).strip()
    if text.lower() == "carto" and (key := _carto_key()):
        carto = NAMED_TILES["carto"]
        return replace(carto, url=f"{carto.url}?key={quote(key, safe='')}")
    if text.lower() in TILE_NAMES:
        return NAMED_TILES.get(text.lower())
    fields, host = set(_FIELD.findall(text)), _host(text)
    if not host or not {"x", "z"} <= fields or not fields & {"y", "-y"}:
        raise InputError(
            f"--tiles is {choice!r}; give {', '.join(TILE_NAMES)}, or a URL such as "
            "https://tiles.example.org/{z}/{x}/{y}.png."
        )
    if unknown := sorted(fields - {"x", "y", "-y", "z", "s", "r"}):
        raise InputError(
            f"--tiles has {{{unknown[0]}}}, which the page cannot fill in. Write its value there."
        )
    return Tiles(text, ((f"Base map: {host.removeprefix('{s}.')}", None),))


def tiles_warnings(choice: str | None) -> list[str]:
    """What to know before passing on a report with this base map."""
    if (tiles := check_tiles(choice)) is None:
        return []
    if tiles == NAMED_TILES["carto"]:
        return [
            'Without a key, CARTO stamps "API KEY REQUIRED" on its base map. Get one at '
            f"https://carto.com/basemaps/apikey and put it in the variable {CARTO_KEY_VARIABLE}, "
            "or choose --tiles topo."
        ]
    parts = urlsplit(tiles.url)
    if not (parts.query or parts.password):
        return []
    # The reader's browser asks for the tiles, so the page cannot do without the key.
    return [
        "The report holds the base map's whole address, so anyone who gets it can read and use "
        "the key in it. For a report that you pass on, leave --tiles out."
    ]


def _carto_key() -> str:
    return os.environ.get(CARTO_KEY_VARIABLE, "").strip()


def _host(url: str) -> str | None:
    try:
        parts = urlsplit(url)
    except ValueError:
        return None
    return parts.hostname if parts.scheme in ("http", "https") else None
