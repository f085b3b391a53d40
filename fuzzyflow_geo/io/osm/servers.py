"""Asking Nominatim and Overpass through osmnx, without its side effects and endless retries."""

from __future__ import annotations

import socket
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar
from urllib.parse import urlsplit

import shapely

from fuzzyflow_geo.errors import InputError

Progress = Callable[[str], None]
Reply = TypeVar("Reply")

#: Seconds to wait before each new attempt, unless a busy server names its own time.
RETRY_PAUSES = (10, 30, 60)
LONGEST_PAUSE = 120
QUERY_SECONDS = 180

_BUSY_STATUSES = (429, 502, 503, 504)
# osmnx's settings belong to the whole process.
_SETTINGS_LOCK = threading.Lock()


class _RefusedError(Exception):
    def __init__(self, status: int, retry_after: str) -> None:
        self.status = status
        self.pause = min(int(retry_after), LONGEST_PAUSE) if retry_after.isdecimal() else None


def find_place(place: str, url: str | None, progress: Progress) -> dict[str, str]:
    """Return the full ``name`` of the best match that has a ``boundary``, given as WKB."""
    import osmnx

    def search() -> dict[str, str]:
        try:
            match = osmnx.geocode_to_gdf(place).iloc[0]
        except (TypeError, ValueError) as error:
            # osmnx tells these two from an unreadable reply only in words.
            if "0 results" in str(error):
                problem = "no place of that name is known"
            elif "(Multi)Polygon" in str(error):
                problem = "it is known only as a point or a line, not as an area"
            else:
                raise
            raise InputError(
                f"--place {place!r}: {problem}. Check the spelling, name the district or "
                "region with its country, or use --bbox."
            ) from error
        boundary = shapely.to_wkb(match.geometry, hex=True)
        return {"name": str(match.get("display_name", place)), "boundary": boundary}

    return _ask("Nominatim", url or osmnx.settings.nominatim_url, search, progress)


def run_query(query: str, url: str | None, progress: Progress) -> dict[str, Any]:
    """Return an Overpass reply as it came."""
    import osmnx

    # osmnx's public functions hide the remark that marks partial data, and take ways apart.
    from osmnx._overpass import _overpass_request

    base = (url or osmnx.settings.overpass_url).rstrip("/").removesuffix("/interpreter")
    return _ask("Overpass", base, lambda: _overpass_request(OrderedDict(data=query)), progress)


def _ask(service: str, url: str, request: Callable[[], Reply], progress: Progress) -> Reply:
    import requests

    server = f"The {service} server {_host(service, url)}"
    remedy = "Try again later, choose another server, or use a .osm.pbf extract."
    attempts = 0
    while True:
        attempts += 1
        try:
            with _settings({f"{service.lower()}_url": url}):
                return request()
        except _RefusedError as refusal:
            status = f"HTTP {refusal.status}"
            if refusal.status not in _BUSY_STATUSES:
                raise InputError(f"{server} refused the request ({status}). {remedy}") from None
            if attempts > len(RETRY_PAUSES):
                raise InputError(
                    f"{server} is still busy after {attempts} attempts ({status}). {remedy}"
                ) from None
            pause = RETRY_PAUSES[attempts - 1] if refusal.pause is None else refusal.pause
            progress(f"{server} is busy ({status}); trying again in {pause} s")
            time.sleep(pause)
        except InputError:
            raise
        except requests.Timeout as error:
            raise InputError(f"{server} did not answer in time. {remedy}") from error
        except requests.ConnectionError as error:
            raise InputError(
                f"{server} cannot be reached. Check the connection and the server's address, "
                "or use a .osm.pbf extract."
            ) from error
        except (requests.RequestException, LookupError, TypeError, ValueError) as error:
            raise InputError(
                f"{server} sent a reply that is cut short or is not {service} data. {remedy}"
            ) from error


def _host(service: str, url: str) -> str:
    """Return what a message may show of an address, which can hold a password or a key."""
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname:
            return parts.hostname
    except ValueError:
        pass
    raise InputError(f"The {service} server's address is not valid. Write it as https://HOST/PATH.")


def _raise_if_refused(response: Any, **_: object) -> None:
    """Take a refusal out of osmnx's hands before it starts to retry without limit."""
    if response.status_code >= 400:
        response.close()
        raise _RefusedError(response.status_code, response.headers.get("Retry-After", ""))


@contextmanager
def _settings(address: dict[str, str]) -> Iterator[None]:
    from osmnx import settings

    with _SETTINGS_LOCK:
        hooks = {"response": _raise_if_refused}
        ours = {
            **address,
            "default_crs": "epsg:4326",
            "doh_url_template": None,
            "http_user_agent": "fuzzyflow-geo (through OSMnx)",
            # Its polling of the server's status has no limit either.
            "overpass_rate_limit": False,
            "requests_kwargs": {**settings.requests_kwargs, "hooks": hooks},
            "requests_timeout": QUERY_SECONDS + 30,
            "use_cache": False,
        }
        theirs = {name: getattr(settings, name) for name in ours}
        getaddrinfo = socket.getaddrinfo
        try:
            vars(settings).update(ours)
            yield
        finally:
            vars(settings).update(theirs)
            socket.getaddrinfo = getaddrinfo
