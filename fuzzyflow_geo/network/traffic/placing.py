"""Loading a timetable's trains on the corridors."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from fuzzyflow_geo.arrays import Floats, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.leg_ways import LegWays
from fuzzyflow_geo.network.traffic.legs import legs_of
from fuzzyflow_geo.network.traffic.placing_report import PlacingReport
from fuzzyflow_geo.network.traffic.router import Router, Way, busiest_place
from fuzzyflow_geo.network.traffic.stop_places import StopPlaces
from fuzzyflow_geo.network.traffic.timetable import Timetable
from fuzzyflow_geo.phrases import listed

MOST_LEGS = 500_000


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The search makes many tuples and no cycles, so Python's collector would scan for nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def timetable_traffic(network: RailNetwork, timetable: Timetable, notes: list[Note]) -> Floats:
    """Each corridor's trains, as low, mode and high, which are all the same."""
    router = Router(network)
    places = StopPlaces(network, router, timetable)
    legs = legs_of(timetable, places)
    finder = LegWays(network, router, places, timetable.shapes)
    inside = places.placed[legs.start] | places.placed[legs.end]
    wanted = np.flatnonzero(inside | finder.might_pass(legs.start, legs.end, legs.shape))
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
    notes += PlacingReport(timetable, places, legs).notes(loaded, lost)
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
