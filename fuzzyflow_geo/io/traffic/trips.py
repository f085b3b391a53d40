"""A feed's trips: which are trains, how often each runs, and on which days."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.traffic.feed_files import Feed
from fuzzyflow_geo.io.traffic.rows import Rows
from fuzzyflow_geo.io.traffic.service_days import Calendar
from fuzzyflow_geo.phrases import counted, listed

# Rail, and the extended types of railway service but 110, which replaces a train.
_RAIL = (2, *range(100, 110), *range(111, 118), 300)
_ON_RAILS_IN_TOWN = (0, 1, *range(400, 406), 500, 600, *range(900, 907))
# Some publishers give a replacement bus the type of the train that it replaces.
_BUS_CODE = re.compile(r"\b(sev|zka|bus|coach|nad(?! [^\W\d]{3}))(?![^\W\d])")
_BUS_WORDS = re.compile(
    r"replacement (bus|coach)|(rail|bus) replacement|ersatzverkehr|ersatzbus|komunikacja autobusowa"
    r"|(bus|car) de (substitution|remplacement)|bus sostitutivo|vervangend|\bautocar\b"
    r"|^(sev|zka)\b|\((sev|zka|bus)\)|ersättningsbuss|náhradní autobus"
)
_TRIP_NAMES = ("trip_short_name", "trip_headsign")
_TIME = re.compile(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d))?")
A_TIME = "a time such as 25:35:00"


@lru_cache(maxsize=2**17)
def parse_time(text: str) -> int:
    """Seconds into the service day, which may run on past 24:00."""
    if not (match := _TIME.fullmatch(text)):
        raise ValueError(text)
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


class Trips:
    """``table`` has a row for each trip, of any vehicle.

    Its ``runs`` are 1 unless frequencies.txt repeats the trip, from the time ``start`` on. Repeated
    trips have the same ``series`` only if they keep exactly the same intervals.
    """

    def __init__(self, feed: Feed) -> None:
        self.feed = feed
        self._routes = routes = _routes(feed)
        table = feed.gather(
            "trips",
            ("trip_id", "route_id", "service_id"),
            self._read,
            ("shape_id", "trip_route_type", *_TRIP_NAMES),
        )
        route = table.pop("route").to_numpy()
        table["type"] = table["type"].fillna(pd.Series(np.append(routes["type"], np.nan)[route]))
        named_bus = np.append(routes["named_bus"], False)[route] | table.pop("named_bus")
        named_bus &= table["type"].isin(_RAIL)
        table["train"] = table["type"].isin(_RAIL) & ~named_bus
        if not table["train"].any():
            types = listed(f"{kind:g}" for kind in np.unique(table["type"].dropna()))
            raise InputError(
                f"{feed.name} has no trains: its trips' route_type is {types or 'unknown'}, and "
                "rail is 2 or 100 to 117. Give a railway's feed."
            )
        service, services = pd.factorize(table["service"].to_numpy())
        self.calendar = Calendar(feed, pd.Index(services, dtype=object))
        table["service"] = service
        if "frequencies" in feed.members:
            repeats = _repeats(feed)
            self.table = table.join(repeats, on="id").fillna({"runs": 1, "series": ""})
            if len(strays := repeats.index.difference(table["id"])):
                text = f"frequencies.txt repeats {listed(strays, 3)}, which trips.txt lacks."
                feed.note(text, warning=True)
        else:
            self.table = table.assign(runs=1.0, start=np.nan, series="")

        undated = table["train"] & ~self.calendar.listed[service]
        for left_out, why in (
            (route < 0, "whose route is not in routes.txt"),
            (undated, "whose service is in neither calendar file"),
            (named_bus, "of type rail, but named as a replacement bus"),
        ):
            if left_out.any():
                ids = table["id"][left_out]
                text = f"left out {counted(len(ids), 'trip')} {why} ({listed(ids, 3)})."
                feed.note(text, warning=True)
        trains = np.bincount(service, self.table["runs"] * table["train"], len(services))
        self.trains_by_day = self.calendar.trains_by_day(trains.astype(float))
        if self.trains_by_day.empty:
            raise InputError(f"{feed.name}: its calendar runs no train on any day. Get a new one.")

    def trains_on(self, day: int) -> pd.DataFrame:
        """The rows of the trains that run on a day. The other vehicles are noted."""
        table = self.table[self.calendar.running(day)[self.table["service"].to_numpy()]]
        table = table.drop_duplicates("id")
        urban = table["type"].isin(_ON_RAILS_IN_TOWN)
        if others := int(table["runs"][~table["train"] & ~urban].sum()):
            self.feed.note(f"left out {counted(others, 'run')} of buses and other vehicles.")
        if metros := int(table["runs"][urban].sum()):
            self.feed.note(
                f"left out {counted(metros, 'run')} of trams, metros and urban railways. If they "
                "use these tracks, set their route_type to 2.",
                warning=True,
            )
        return table[table["train"]].reset_index(drop=True)

    def _read(self, rows: Rows) -> dict[str, np.ndarray]:
        return {
            "id": rows.text("trip_id"),
            "route": rows.position("route_id", self._routes.index),
            "service": rows.text("service_id"),
            "shape": rows.text("shape_id"),
            "named_bus": _named_bus(rows, _TRIP_NAMES),
            "type": rows.parsed("trip_route_type", lambda text: float(text or "nan"), "a number"),
        }


def _named_bus(rows: Rows, names: Sequence[str]) -> np.ndarray:
    """The first of the ``names`` is the short one."""
    marks = [rows.matching(names[0], _BUS_CODE), *(rows.matching(n, _BUS_WORDS) for n in names)]
    return np.asarray(np.any(marks, axis=0))


def _routes(feed: Feed) -> pd.DataFrame:
    def read(rows: Rows) -> dict[str, np.ndarray]:
        kind = rows.parsed("route_type", lambda text: int(float(text)), "a number such as 2")
        return {"id": rows.text("route_id"), "type": kind, "named_bus": _named_bus(rows, names)}

    names = ("route_short_name", "route_long_name", "route_desc")
    routes = feed.gather("routes", ("route_id", "route_type"), read, names)
    return routes.drop_duplicates("id").set_index("id")


def _repeats(feed: Feed) -> pd.DataFrame:
    """The ``runs``, ``start`` and ``series`` of the trips in frequencies.txt."""

    def read(rows: Rows) -> dict[str, np.ndarray]:
        start, end = (rows.parsed(name, parse_time, A_TIME) for name in ("start_time", "end_time"))
        headway = rows.parsed("headway_secs", _headway, "a whole number of seconds above 0")
        if (end < start).any():
            raise InputError(
                f"{rows.source}, row {rows.numbers[np.argmax(end < start)]}: end_time is "
                "before start_time. Write a time after midnight as 24:00:00 or more."
            )
        # No train starts at the end time itself, unless that is also the start.
        runs = np.ceil((end - start) / headway).clip(1)
        exact = rows.text("exact_times") == "1"
        return {
            "id": rows.text("trip_id"),
            "start": start,
            "gap": headway,
            "runs": runs,
            "exact": exact,
        }

    columns = ("trip_id", "start_time", "end_time", "headway_secs")
    windows = feed.gather("frequencies", columns, read, ("exact_times",))
    windows = windows.drop_duplicates(["id", "start"]).sort_values("start")
    later = windows["start"] - windows.groupby("id")["start"].transform("min")
    windows["series"] = [
        f"{rhythm};" if exact else f"{feed.path} {trip};"
        for trip, exact, *rhythm in zip(
            windows["id"], windows["exact"], later, windows["gap"], windows["runs"], strict=True
        )
    ]
    windows["series"] = windows["series"].astype(object)
    return windows.groupby("id").agg({"runs": "sum", "start": "min", "series": "sum"})


def _headway(text: str) -> float:
    if not re.fullmatch(r"0*[1-9]\d{0,8}(\.0)?", text):
        raise ValueError(text)
    return float(text)
