"""Which of a feed's services run on a day, and which day stands for the timetable."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.io.traffic.feed_files import Feed
from fuzzyflow_geo.io.traffic.rows import Rows

# A day is its ordinal, in which day 1 was a Monday.
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DATE = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(?:\.0)?")
_A_DATE = "a date such as 20250916"


def parse_day(text: str) -> int:
    if not (match := _DATE.fullmatch(text)):
        raise ValueError(text)
    return datetime.date(*map(int, match.groups())).toordinal()


def day_wording(day: int) -> str:
    return f"{_WEEK[_weekday(day)].title()} {datetime.date.fromordinal(day).isoformat()}"


class Calendar:
    """The days of some services, from calendar.txt, calendar_dates.txt or both."""

    def __init__(self, feed: Feed, services: pd.Index) -> None:
        self._services = services
        self._weeks = feed.gather(
            "calendar", ("service_id", *_WEEK, "start_date", "end_date"), self._weekly
        )
        columns, ids = ("service_id", "date", "exception_type"), {"service_id": services}
        self._dates = feed.gather("calendar_dates", columns, self._dated, ids=ids)

    @property
    def listed(self) -> Bools:
        """The services that either file names."""
        named = np.append(self._weeks["service"], self._dates["service"])
        return mask_of(len(self._services), named)

    def running(self, day: int) -> Bools:
        weeks, dates = self._weeks, self._dates[self._dates["day"] == day]
        regular = weeks[_WEEK[_weekday(day)]] & (weeks["first"] <= day) & (day <= weeks["last"])
        running = mask_of(len(self._services), weeks["service"][regular].to_numpy())
        running[dates["service"].to_numpy()] = dates["added"].to_numpy()
        return running

    def trains_by_day(self, trains: Floats) -> pd.Series:
        """How many trains run on each day that has any, given each service's."""
        weeks = self._weeks[self._weeks["first"] <= self._weeks["last"]]
        service, day, added = (self._dates[name].to_numpy() for name in ("service", "day", "added"))
        first, last = weeks["first"].to_numpy(), weeks["last"].to_numpy()
        named = np.concatenate([first, last, day])
        if not len(named):
            return pd.Series(dtype=float)
        days = np.arange(named.min(), named.max() + 2)
        total, flags = np.zeros(len(days)), weeks[list(_WEEK)].to_numpy(dtype=bool)
        for weekday in range(7):
            own = trains[weeks["service"].to_numpy()] * flags[:, weekday]
            begin, end = (np.bincount(at - days[0], own, len(days)) for at in (first, last + 1))
            total += np.cumsum(begin - end) * (_weekday(days) == weekday)

        row = np.full(len(self._services), -1)
        row[weeks["service"].to_numpy()] = np.arange(len(weeks))
        regular = row[service] >= 0
        at, on = row[service[regular]], day[regular]
        regular[regular] = flags[at, _weekday(on)] & (first[at] <= on) & (on <= last[at])
        change = trains[service] * (added.astype(int) - regular)
        total += np.bincount(day - days[0], change, len(days))
        return pd.Series(total, index=days)[total > 0]

    def _weekly(self, rows: Rows) -> dict[str, np.ndarray]:
        rows, service = self._own(rows)
        return {
            "service": service,
            "first": rows.parsed("start_date", parse_day, _A_DATE).astype(np.int64),
            "last": rows.parsed("end_date", parse_day, _A_DATE).astype(np.int64),
            **{name: rows.parsed(name, ("0", "1").index, "0 or 1") == 1 for name in _WEEK},
        }

    def _dated(self, rows: Rows) -> dict[str, np.ndarray]:
        rows, service = self._own(rows)
        return {
            "service": service,
            "day": rows.parsed("date", parse_day, _A_DATE).astype(np.int64),
            "added": rows.parsed("exception_type", ("1", "2").index, "1 or 2") == 0,
        }

    def _own(self, rows: Rows) -> tuple[Rows, Ints]:
        service = rows.position("service_id", self._services)
        return rows.keep(service >= 0), service[service >= 0]


def busy_weekday(trains_by_day: Sequence[pd.Series]) -> int | None:
    """A weekday as busy as three in four, among the days that all the feeds cover; if any.

    That passes over holidays and engineering works, and also over a festival's extra trains.
    """
    trains = pd.concat([own[_in_force(own)] for own in trains_by_day], axis=1, join="inner").sum(
        axis=1
    )
    if trains.empty:
        return None
    weekday = _weekday(trains.index.to_numpy())
    if (weekday < 5).any():
        trains, weekday = trains[weekday < 5], weekday[weekday < 5]
    typical = (trains == trains.quantile(0.75, interpolation="lower")).to_numpy()
    midweek = typical & (weekday >= 1) & (weekday <= 3)
    # A calendar that lists no exceptions runs its weekday trains on New Year's Day too.
    dates = map(datetime.date.fromordinal, trains.index[midweek].tolist())
    midweek[midweek] = [(1, 2) <= (date.month, date.day) < (12, 24) for date in dates]
    return int(trains.index[midweek if midweek.any() else typical].min())


def _in_force(trains: pd.Series) -> pd.Series:
    """Many feeds trail off into months for which only a few trains are entered."""
    busiest = trains.nlargest(5)
    return trains >= busiest.quantile(0.5, interpolation="lower") / 2


def _weekday(day: int | Ints) -> Ints:
    return np.asarray((day - 1) % 7)
