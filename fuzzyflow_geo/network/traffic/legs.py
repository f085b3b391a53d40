"""A timetable as legs from one call to the next, with coupled portions counted once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, run_heads
from fuzzyflow_geo.network.traffic.globe import apart
from fuzzyflow_geo.network.traffic.stop_places import StopPlaces
from fuzzyflow_geo.network.traffic.timetable import NO_TIME, Timetable

_DAY = 86_400
# No train covers more than this many metres, and this many more for each second.
_LEAP, _FASTEST = 20_000.0, 150.0


@dataclass(frozen=True)
class Legs:
    """Each distinct leg: its two places, its shape or -1, its trains, and the most seconds taken.

    ``run_trip`` and ``run_leg`` pair each trip with each of its legs. ``coupled`` marks the trips
    that are somewhere a portion of another, and ``skipped`` the places that trains run past.
    """

    start: Ints
    end: Ints
    shape: Ints
    trains: Floats
    seconds: Floats
    run_trip: Ints
    run_leg: Ints
    coupled: Bools
    skipped: Bools

    def trips_on(self, legs: Bools) -> Bools:
        return mask_of(len(self.coupled), self.run_trip[legs[self.run_leg]])


def legs_of(timetable: Timetable, places: StopPlaces) -> Legs:
    calls, trips, count = timetable.calls, timetable.trips, len(places.placed)
    trip, place = calls["trip"].to_numpy(), places.of_stop[calls["stop"].to_numpy()]
    departure = _filled(calls["departure"].to_numpy(), trip)
    arrival = _filled(calls["arrival"].to_numpy()[::-1], trip[::-1])[::-1]
    skip = _to_skip(trip, place, departure, arrival, places)
    skipped = mask_of(count, place[skip])
    if skip.any():
        trip, place, departure, arrival = (a[~skip] for a in (trip, place, departure, arrival))
    moves = (trip[1:] == trip[:-1]) & (place[1:] != place[:-1])
    trip, departure, arrival = trip[1:][moves], departure[:-1][moves], arrival[1:][moves]
    pair, pairs = pd.factorize(place[:-1][moves].astype(np.int64) * count + place[1:][moves])

    # Trips that leave one place together and reach the next together are one train.
    series, kinds = pd.factorize(trips["series"].to_numpy())
    key = pd.factorize(pair * len(kinds) + series[trip])[0] if len(kinds) > 1 else pair
    key = (key * _DAY + departure % _DAY) * _DAY + arrival % _DAY
    timed = (departure != NO_TIME) & (arrival != NO_TIME)
    portion = pd.Series(key).duplicated().to_numpy() & timed

    shapes = len(timetable.shapes) + 1
    leg, legs = pd.factorize(pair * shapes + (trips["shape"].to_numpy() + 1)[trip])
    pair, shape = np.divmod(legs, shapes)
    seconds = np.zeros(len(legs), dtype=np.int32)
    np.maximum.at(seconds, leg, (arrival - departure) * timed)
    trains = np.bincount(leg, trips["runs"].to_numpy(dtype=float)[trip] * ~portion, len(legs))
    start, end = np.divmod(pairs[pair], count)
    coupled = mask_of(len(trips), trip[portion])
    return Legs(
        start,
        end,
        shape - 1,
        trains.astype(float),
        seconds.astype(float),
        trip,
        leg,
        coupled,
        skipped,
    )


def _filled(times: Ints, trip: Ints) -> Ints:
    """A call with no time takes that of the last call before it in its trip that has one."""
    untimed = times == NO_TIME
    return times[_last_where(~untimed | run_heads(trip))] if untimed.any() else times


def _last_where(marked: Bools) -> Ints:
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked), dtype=np.int32), 0))


def _to_skip(trip: Ints, place: Ints, departure: Ints, arrival: Ints, places: StopPlaces) -> Bools:
    """The calls that say nothing of a train's way.

    They have no position; or they lie between two calls on the network, and are either close to
    its track or further off than a train could have gone in the time.
    """
    skip: Bools = np.isnan(places.points[:, 0])[place]
    placed = places.placed[place]
    loose = np.flatnonzero(~placed & ~skip)
    if not len(loose):
        return skip
    before = _last_where(placed)[loose]
    after = len(trip) - 1 - _last_where(placed[::-1])[::-1][loose]
    between = placed[before] & placed[after] & (trip[before] == trip[after])
    loose, before, after = loose[between], before[between], after[between]
    points = places.points[place[loose]]
    detour = sum(apart(places.points[place[end]], points) for end in (before, after))
    timed = (departure[before] != NO_TIME) & (arrival[after] > departure[before])
    impossible = timed & (detour > _LEAP + _FASTEST * (arrival[after] - departure[before]))
    leaves = mask_of(len(trip), before[~places.near[place[loose]] & ~impossible])
    skip[loose[~leaves[before]]] = True
    return skip
