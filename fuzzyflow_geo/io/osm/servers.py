"""Asking Nominatim and Overpass politely, at the addresses and with the proxies set in osmnx."""

from __future__ import annotations

import json
import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar
from urllib.parse import urlsplit

import shapely

from fuzzyflow_geo.errors import InputError

Progress = Callable[[str], None]
Reply = TypeVar("Reply")

QUERY_SECONDS = 180
#: Seconds to wait before each new attempt, unless a busy server names its own time. The public
#: Overpass server asks for 30, and refuses a fourth copy of a query within `QUERY_SECONDS`.
RETRY_PAUSES = (30, 60, 120)
LONGEST_PAUSE = 120

_USER_AGENT = "fuzzyflow-geo"
_TIMEOUT_SECONDS = QUERY_SECONDS + 30
_BUSY_STATUSES = (429, 502, 503, 504)
# Overpass may send these as a web page with HTTP 200.
_BUSY_PAGE = re.compile(rb"Dispatcher_Client::\w+::(duplicate_query|rate_limited|timeout)")
# osmnx's settings belong to the whole process.
_SETTINGS_LOCK = threading.Lock()


class _RefusedError(Exception):
    def __init__(self, reason: str, *, busy: bool, pause: int | None = None) -> None:
        self.reason, self.busy, self.pause = reason, busy, pause


def find_place(place: str, url: str | None, progress: Progress) -> dict[str, str]:
    """Return the full ``name`` of the best match that has a ``boundary``, given as WKB."""
    import osmnx

    address = url or osmnx.settings.nominatim_url

    def search() -> dict[str, str]:
        try:
            with _geocoder_settings(address):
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

    return _ask("Nominatim", address, search, progress)


def run_query(query: str, url: str | None, progress: Progress) -> dict[str, Any]:
    """Return an Overpass reply as it came."""
    import requests
    from osmnx import settings

    base = (url or settings.overpass_url).rstrip("/").removesuffix("/interpreter")

    # osmnx's own functions hide the remark that marks partial data, and take ways apart.
    def post() -> dict[str, Any]:
        options = {
            "headers": {"User-Agent": _USER_AGENT},
            **settings.requests_kwargs,
            "timeout": _TIMEOUT_SECONDS,
        }
        response = requests.post(f"{base}/interpreter", data={"data": query}, **options)
        _raise_if_refused(response)
        reply: dict[str, Any] = json.loads(response.content)
        return reply

    return _ask("Overpass", base, post, progress)


def _ask(service: str, url: str, request: Callable[[], Reply], progress: Progress) -> Reply:
    import requests

    server = f"The {service} server {_host(service, url)}"
    remedy = "Try again later, choose another server, or use a .osm.pbf extract."
    attempts = 0
    while True:
        attempts += 1
        try:
            return request()
        except _RefusedError as refusal:
            status = refusal.reason
            if not refusal.busy:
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
        except (
            requests.RequestException,
            LookupError,
            RecursionError,
            TypeError,
            ValueError,
        ) as error:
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
    body, status = response.content, response.status_code
    page = None if body.lstrip()[:1] in (b"{", b"[") else _BUSY_PAGE.search(body)
    if page and page[1] == b"duplicate_query":
        # Earlier copies count against it until their timeout has passed.
        raise _RefusedError("it has just had the same query", busy=True, pause=QUERY_SECONDS)
    if page or status >= 400:
        asked = response.headers.get("Retry-After", "")
        raise _RefusedError(
            page[1].decode().replace("_", " ") if page and status < 400 else f"HTTP {status}",
            busy=bool(page) or status in _BUSY_STATUSES,
            pause=min(int(asked), LONGEST_PAUSE) if asked.isdecimal() else None,
        )


@contextmanager
def _geocoder_settings(url: str) -> Iterator[None]:
    from osmnx import settings

    with _SETTINGS_LOCK:
        hooks = {"response": _raise_if_refused}
        ours = {
            "nominatim_url": url,
            "default_crs": "epsg:4326",
            "http_user_agent": f"{_USER_AGENT} (through OSMnx)",
            "requests_kwargs": {**settings.requests_kwargs, "hooks": hooks},
            "requests_timeout": _TIMEOUT_SECONDS,
            "use_cache": False,
        }
        theirs = {name: getattr(settings, name) for name in ours}
        try:
            vars(settings).update(ours)
            yield
        finally:
            vars(settings).update(theirs)
