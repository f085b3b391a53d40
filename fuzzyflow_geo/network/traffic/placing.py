"""Loading a timetable's trains on the corridors, and reporting those that find no place."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.leg_ways import LegWays
from fuzzyflow_geo.network.traffic.legs import Legs, legs_of
from fuzzyflow_geo.network.traffic.router import Router, Way, busiest_place
from fuzzyflow_geo.network.traffic.stop_places import StopPlaces
from fuzzyflow_geo.network.traffic.timetable import Timetable
from fuzzyflow_geo.phrases import counted, listed

MOST_LEGS = 500_000


def timetable_traffic(network: RailNetwork, timetable: Timetable, notes: list[Note]) -> Floats:
    """Each corridor's trains, as low, mode and high, which are all the same."""
    router = Router(network)
    places = StopPlaces(network, router, timetable)
    legs = legs_of(timetable, places)
    finder = LegWays(network, router, places, timetable.shapes)
    inside = places.placed[legs.start] | places.placed[legs.end]
    wanted = np.flatnonzero(inside | finder.might_pass(legs.start, legs.end))
    if len(wanted) > MOST_LEGS:
        raise InputError(
            f"The trains of {timetable.label} run between more than {MOST_LEGS:,} different pairs "
            "of stops, which is the limit. Clip the network with --bbox, or give a smaller feed."
        )
    # A shape's legs come together, so that it is compared with the corridors only once.
    wanted = wanted[np.argsort(legs.shape[wanted], kind="stable")]
    columns = (own[wanted].tolist() for own in (legs.start, legs.end, legs.shape, legs.seconds))
    ways = [finder.find(*leg) for leg in zip(*columns, strict=True)]
    lost = mask_of(len(inside), wanted[[way is None for way in ways]])
    loaded = mask_of(len(inside), wanted[[bool(way and way.pieces) for way in ways]])
    if not loaded.any():
        raise InputError(_nothing_placed(timetable, places))
    notes += _Report(timetable, places, legs, loaded, lost).notes()
    trains = legs.trains[None, wanted]
    return busiest_place([way or Way() for way in ways], trains, len(router.length)).repeat(
        3, axis=0
    )


def _nothing_placed(timetable: Timetable, places: StopPlaces) -> str:
    on_it = places.names[places.placed]
    cause = (
        f"no line joins the {len(on_it):,} stops on it ({listed(on_it, 3)})"
        if len(on_it) > 1
        else f"its stops lie elsewhere ({listed(places.names[~places.placed], 3)})"
    )
    return (
        f"No train of {timetable.label} runs on this network: {cause}. Check that the feed covers "
        "the region on that day, and that stop_lat and stop_lon are not swapped."
    )


class _Report:
    def __init__(
        self, timetable: Timetable, places: StopPlaces, legs: Legs, loaded: Bools, lost: Bools
    ) -> None:
        self._timetable, self._places, self._legs = timetable, places, legs
        self._loaded, self._lost = loaded, lost

    def notes(self) -> list[Note]:
        places, legs, loaded = self._places, self._legs, self._loaded
        ends_inside = places.placed[legs.start].astype(int) + places.placed[legs.end]
        here = legs.trips_on(loaded | (ends_inside > 0))
        every = self._trains(np.ones(len(here), dtype=bool))
        notes = [
            Note(
                f"{every} on {self._timetable.label}, of which {self._count(here):,} on this "
                "network. Freight and other trains that a feed does not list take capacity too.",
                warning=True,
            )
        ]
        crossing = ends_inside == 1
        outside = np.where(places.placed[legs.start], legs.end, legs.start)
        unplaced = legs.skipped | (places.near & mask_of(len(places.near), outside[crossing]))
        guessed = loaded & (ends_inside == 0) & (legs.shape < 0)
        if (portions := legs.coupled & here).any():
            text = "run at another's very times for part of the way, and count there as one train"
            notes.append(Note(f"{self._trips(portions)} {text}."))
        if (away := ~places.placed & ~unplaced).any():
            notes.append(Note(f"{self._stops(away)} outside the network."))
        if (crossing & loaded).any():
            notes.append(
                Note(
                    f"{self._trips(legs.trips_on(crossing & loaded))} leave or enter the network, "
                    "and count as far as its edge."
                )
            )
        for found, text in (
            (unplaced, f"could not place {self._stops(unplaced)}, with no track or station there."),
            (
                places.moved != "",
                f"placed {listed(places.moved)} by name or code, far from the feed's position.",
            ),
            (
                self._lost,
                f"found no plausible way for {self._stretches(self._lost)}, so "
                f"{self._trips(legs.trips_on(self._lost))} are not counted there. Look for gaps "
                "with `fuzzyflow-geo check`.",
            ),
            (
                crossing & ~loaded,
                f"the network has no line for {self._stretches(crossing & ~loaded)}, so "
                f"{self._trips(legs.trips_on(crossing & ~loaded))} count only up to their last "
                "stop on it.",
            ),
            (
                guessed,
                f"{self._trips(legs.trips_on(guessed))} are taken to pass through without a stop, "
                f"since the network lies directly on {self._stretches(guessed)}.",
            ),
        ):
            notes += [Note(text, warning=True)] * bool(found.any())
        return notes

    def _count(self, trips: Bools) -> int:
        return int(self._timetable.trips["runs"][trips].sum())

    def _trains(self, trips: Bools) -> str:
        return counted(self._count(trips), "train")

    def _trips(self, trips: Bools) -> str:
        return f"{self._trains(trips)} (trip {listed(self._timetable.trips['id'][trips], 2)})"

    def _stops(self, places: Bools) -> str:
        return f"{counted(int(places.sum()), 'stop')} ({listed(self._places.names[places])})"

    def _stretches(self, marked: Bools) -> str:
        """The busiest first, and each pair of places once."""
        legs, names = self._legs, self._places.names
        order = np.flatnonzero(marked)[np.argsort(-legs.trains[marked], kind="stable")]
        pairs = dict.fromkeys(map(tuple, np.sort([legs.start[order], legs.end[order]], axis=0).T))
        return listed((f"{names[one]} – {names[other]}" for one, other in pairs), 3)
