"""From GTFS feeds to the timetable of one day."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.arrays import Ints, run_heads
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.traffic.feed_files import Feed
from fuzzyflow_geo.io.traffic.rows import Rows
from fuzzyflow_geo.io.traffic.service_days import busy_weekday, day_wording
from fuzzyflow_geo.io.traffic.trips import A_TIME, Trips, parse_time
from fuzzyflow_geo.network.traffic.timetable import NO_TIME, Timetable
from fuzzyflow_geo.phrases import counted, listed


def read_timetable(feeds: Sequence[Feed], asked: int | None) -> Timetable:
    """The trains of the day that is asked for, or of a busy ordinary weekday."""
    every = [Trips(feed) for feed in feeds]
    by_day = [trips.trains_by_day for trips in every]
    usuals = [busy_weekday([own]) or 0 for own in by_day]
    common = asked or (busy_weekday(by_day) if len(every) > 1 else usuals[0])
    parts, names = [], {}  # type: ignore[var-annotated]
    for trips, usual in zip(every, usuals, strict=True):
        day = common or usual
        _check_day(trips, day, usual)
        if not common:
            text = f"it shares no day with the other feeds, so {day_wording(day)} is taken."
            trips.feed.note(text, warning=True)
        elif not asked:
            trips.feed.note(f"{day_wording(day)} is a busy ordinary day. --date picks another.")
        parts.append(_timetable(trips.feed, trips.trains_on(day), trips.table["id"]))
        names.setdefault(day, []).append(trips.feed.name)
    label = " and ".join(f"{day_wording(day)} in {' and '.join(own)}" for day, own in names.items())
    return Timetable.concatenate(parts, label)


def _check_day(trips: Trips, day: int, usual: int) -> None:
    trains, feed = trips.trains_by_day, trips.feed
    if day not in trains.index:
        first, last = (day_wording(int(end)) for end in trains.index[[0, -1]])
        raise InputError(
            f"{feed.name} has no train on {day_wording(day)}. It runs from {first} to {last}; "
            f"leave out --date to take {day_wording(usual)}."
        )
    if trains[day] < trains[usual] / 2:
        feed.note(
            f"{day_wording(day)} has only {counted(int(trains[day]), 'train')}, where "
            f"{day_wording(usual)} has {trains[usual]:,.0f}.",
            warning=True,
        )


def _timetable(feed: Feed, trips: pd.DataFrame, every_id: pd.Series) -> Timetable:
    stops = _stops(feed)
    ids = pd.Index(pd.unique(np.append(trips["id"], every_id)), dtype=object)
    calls = _calls(feed, ids, len(trips), stops.index)
    trip = calls["trip"].to_numpy()
    if (short := np.bincount(trip, minlength=len(trips)) < 2).all():
        raise InputError(
            f"{feed.name}: stop_times.txt lists no two known stops for any of the day's trains, "
            f"such as {trips['id'][0]!r}. Check that the files belong to one feed."
        )
    if short.any():
        few = trips["id"][short]
        text = f"left out {counted(len(few), 'trip')} with fewer than two stops ({listed(few, 3)})."
        feed.note(text, warning=True)
    if trips["start"].notna().any():
        # The times of a repeated trip say only how long it takes.
        first = np.flatnonzero(run_heads(trip))
        shift = np.zeros(len(trips), dtype=np.int32)
        own = trips["start"].to_numpy(dtype=float)[trip[first]]
        shift[trip[first]] = np.nan_to_num(own - calls["departure"].to_numpy()[first])
        for column in ("arrival", "departure"):
            calls[column] = calls[column].where(
                calls[column] == NO_TIME, calls[column] + shift[trip]
            )
    shape, shapes = _shapes(feed, trips["shape"])
    used, calls["stop"] = _in_use(calls["stop"].to_numpy(), len(stops))
    table = trips[["id", "runs", "series"]].assign(shape=shape)
    return Timetable(feed.name, stops.iloc[used].reset_index(), table, calls, shapes)


def _in_use(stop: Ints, count: int) -> tuple[Ints, np.ndarray]:
    """The stops that are called at, and each call's position among them."""
    used = np.bincount(stop, minlength=count) > 0
    return np.flatnonzero(used), (np.cumsum(used) - 1).astype(np.int32)[stop]


def _position(rows: Rows, stem: str) -> dict[str, np.ndarray]:
    return {"lon": rows.degrees(f"{stem}_lon", 180), "lat": rows.degrees(f"{stem}_lat", 90)}


def _stops(feed: Feed) -> pd.DataFrame:
    """Each stop, by its id, with the name, code and position of its station where it has one."""
    texts = {"id": "stop_id", "name": "stop_name", "code": "stop_code", "parent": "parent_station"}
    table = feed.gather(
        "stops",
        ("stop_id",),
        lambda rows: {name: rows.text(texts[name]) for name in texts} | _position(rows, "stop"),
        ("stop_name", "stop_code", "parent_station", "stop_lon", "stop_lat"),
    )
    own = {name: cells.to_numpy() for name, cells in table.drop_duplicates("id").items()}
    ids = pd.Index(own["id"], dtype=object, name="id")
    station, parent = np.arange(len(ids)), ids.get_indexer(own["parent"])
    # A boarding area's parent is a platform, whose parent is the station.
    for _ in range(2):
        station = np.where(parent[station] >= 0, parent[station], station)
    # Publishers write 0, 0 for a position that they do not know.
    known = np.hypot(own["lon"], own["lat"]) > 0
    columns = {"own_code": own["code"], "station": own["id"][station]}
    for name in ("name", "code"):
        columns[name] = np.where(own[name][station] == "", own[name], own[name][station])
    for axis in ("lon", "lat"):
        columns[axis] = np.select([known[station], known], [own[axis][station], own[axis]], np.nan)
    return pd.DataFrame(columns, index=ids)


def _calls(feed: Feed, trips: pd.Index, wanted: int, stops: pd.Index) -> pd.DataFrame:
    """The stop times of the first ``wanted`` trips, in order."""
    unknown: dict[str, dict[str, None]] = {"trip": {}, "stop": {}}

    def read(rows: Rows) -> dict[str, np.ndarray]:
        trip = rows.position("trip_id", trips)
        unknown["trip"].update(dict.fromkeys(rows.keep(trip < 0).text("trip_id")))
        own = (trip >= 0) & (trip < wanted)
        rows, trip = rows.keep(own), trip[own]
        stop = rows.position("stop_id", stops)
        unknown["stop"].update(dict.fromkeys(rows.keep(stop < 0).text("stop_id")))
        arrival, departure = (
            rows.parsed(name, lambda text: parse_time(text) if text else NO_TIME, A_TIME)
            for name in times
        )
        columns = {
            "trip": trip,
            "stop": stop,
            "arrival": np.where(arrival == NO_TIME, departure, arrival),
            "departure": np.where(departure == NO_TIME, arrival, departure),
        }
        order = rows.sequence("stop_sequence")
        kept = {name: column[stop >= 0].astype(np.int32) for name, column in columns.items()}
        return kept | {"order": order[stop >= 0]}

    times = ("arrival_time", "departure_time")
    ids = {"trip_id": trips, "stop_id": stops}
    calls = feed.gather("stop_times", (*ids, "stop_sequence"), read, times, ids)
    for noun, lacking in unknown.items():
        if lacking:
            feed.note(
                f"skipped {counted(len(lacking), noun)} that stop_times.txt names and {noun}s.txt "
                f"lacks ({listed(map(repr, lacking), 3)}).",
                warning=True,
            )
    order = np.lexsort((calls.pop("order").to_numpy(), calls["trip"].to_numpy()))
    return pd.DataFrame({name: calls.pop(name).to_numpy()[order] for name in list(calls)})


def _shapes(feed: Feed, wanted: pd.Series) -> tuple[Ints, np.ndarray]:
    """Each trip's shape, or -1; and the shapes, in longitude and latitude."""
    ids = pd.Index(wanted[wanted != ""].unique(), dtype=object)
    if ids.empty:
        return np.full(len(wanted), -1), np.zeros(0, dtype=object)

    def read(rows: Rows) -> dict[str, np.ndarray]:
        shape = rows.position("shape_id", ids)
        rows = rows.keep(shape >= 0)
        order = rows.sequence("shape_pt_sequence")
        return {"shape": shape[shape >= 0], "order": order} | _position(rows, "shape_pt")

    columns = ("shape_id", "shape_pt_lon", "shape_pt_lat", "shape_pt_sequence")
    points = feed.gather("shapes", columns, read).dropna().sort_values(["shape", "order"])
    drawn = np.bincount(points["shape"], minlength=len(ids)) >= 2
    if not drawn.all():
        feed.note(
            f"shapes.txt lacks {counted(int((~drawn).sum()), 'shape')} ({listed(ids[~drawn], 3)}), "
            "so those trains take the likeliest way between their stops."
        )
    points = points[drawn[points["shape"].to_numpy()]]
    number = np.append(np.where(drawn, np.cumsum(drawn) - 1, -1), -1)
    shapes = np.zeros(int(drawn.sum()), dtype=object)
    if len(shapes):
        lonlat = points[["lon", "lat"]].to_numpy()
        shapes = shapely.linestrings(lonlat, indices=number[points["shape"].to_numpy()])
    return number[ids.get_indexer(wanted)], shapes
