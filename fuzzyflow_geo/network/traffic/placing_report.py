"""Telling which of a timetable's stops and trains found no place, or leave the network."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, mask_of
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.traffic.legs import Legs
from fuzzyflow_geo.network.traffic.stop_places import StopPlaces
from fuzzyflow_geo.network.traffic.timetable import Timetable
from fuzzyflow_geo.phrases import counted, listed


class PlacingReport:
    def __init__(self, timetable: Timetable, places: StopPlaces, legs: Legs) -> None:
        self._timetable, self._places, self._legs = timetable, places, legs

    def notes(self, loaded: Bools, lost: Bools) -> list[Note]:
        """``loaded`` marks the legs that run on some corridor, and ``lost`` those that should."""
        places, legs, runs = self._places, self._legs, self._timetable.trips["runs"]
        ends_inside = places.placed[legs.start].astype(int) + places.placed[legs.end]
        here = legs.trips_on(loaded | (ends_inside > 0))
        outer = np.where(places.placed[legs.start], legs.end, legs.start)[lost & (ends_inside == 1)]
        unplaced = legs.skipped | (places.near & mask_of(len(places.near), outer))
        warnings = [
            f"{counted(int(runs.sum()), 'train')} on {self._timetable.label}, of which "
            f"{runs[here].sum():,.0f} on this network. Freight and other trains that a feed does "
            "not list take capacity too."
        ]
        if unplaced.any():
            warnings.append(f"found no track or station at {self._stops(unplaced)}.")
        if len(places.moved):
            warnings.append(
                f"placed {listed(places.moved)} by name or code, far from the feed's position."
            )
        if lost.any():
            warnings.append(
                f"the network has no plausible way for {self._stretches(lost)}, so that part of "
                f"{self._trips(legs.trips_on(lost))} is not counted. Look for missing lines, and "
                "for gaps with `fuzzyflow-geo import`."
            )
        if (guessed := loaded & (ends_inside == 0) & (legs.shape < 0)).any():
            warnings.append(
                f"counted {self._trips(legs.trips_on(guessed))} as passing through without a "
                f"stop, since the network lies directly on {self._stretches(guessed)}."
            )
        notes = []
        if (portions := legs.coupled & here).any():
            notes.append(
                f"took {self._trips(portions)} as coupled to another where their times agree."
            )
        if (away := ~places.placed & ~unplaced).any():
            notes.append(f"outside the network: {self._stops(away)}.")
        if (leaving := (ends_inside == 1) & ~lost).any():
            trips = self._trips(legs.trips_on(leaving))
            notes.append(f"counted {trips} to or from the network's edge.")
        return [*(Note(text, warning=True) for text in warnings), *map(Note, notes)]

    def _trips(self, marked: Bools) -> str:
        trips = self._timetable.trips[marked]
        return f"{counted(int(trips['runs'].sum()), 'train')} (trip {listed(trips['id'], 2)})"

    def _stops(self, places: Bools) -> str:
        return f"{counted(int(places.sum()), 'stop')} ({listed(self._places.names[places])})"

    def _stretches(self, marked: Bools) -> str:
        """The busiest first, and each pair of places once."""
        legs, names = self._legs, self._places.names
        order = np.flatnonzero(marked)[np.argsort(-legs.trains[marked], kind="stable")]
        pairs = dict.fromkeys(map(tuple, np.sort([legs.start[order], legs.end[order]], axis=0).T))
        return listed((f"{names[one]} – {names[other]}" for one, other in pairs), 3)
