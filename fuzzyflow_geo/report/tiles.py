"""The base maps that ``--tiles`` can choose."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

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
_FIELD = re.compile(r"\{([^{}]*)\}")


def check_tiles(choice: str | None) -> Tiles | None:
    """The base map that a name or an XYZ URL template means. By default there is none."""
    text = "none" if choice is None else str(choice).strip()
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


def _host(url: str) -> str | None:
    try:
        parts = urlsplit(url)
    except ValueError:
        return None
    return parts.hostname if parts.scheme in ("http", "https") else None
