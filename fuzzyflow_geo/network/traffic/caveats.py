"""What a planner must know before trusting an answer for the spare capacity."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.corridors.names import corridor_label
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.spare import RAISED, corridor_traffic, hub_traffic
from fuzzyflow_geo.phrases import counted, figure, listed

CLOSURES_CAVEAT = (
    "A closure here loses only spare capacity. Today's trains on the closed track are not "
    "diverted, and would need room too."
)
_NAMED = 3


def is_below(capacity: Floats, traffic: Floats) -> Bools:
    return np.asarray(capacity < traffic * (1 - 1e-7))


def capacity_notes(network: RailNetwork) -> list[Note]:
    """Where capacities were raised to the traffic, and where they are still below it."""
    corridors, values = network.corridors, network.lines.values
    capacity, traffic = _loads(network)
    bases, distinct = pd.factorize(values.capacity_basis)
    lifted = np.array([basis.endswith(RAISED) for basis in distinct])[bases]
    raised = np.zeros(traffic.shape[1], dtype=bool)
    raised[: len(corridors)] = corridors.reduce(np.logical_or, lifted)
    over = is_below(capacity[1], traffic[1])
    full = raised & ~over & ~is_below(traffic[1], capacity[1])
    notes = []
    if (raised & ~full).any():
        where = _places(network, raised & ~full, traffic[1])
        notes.append(Note(f"raised an end of the assumed range to the trains that run on {where}."))
    if full.any():
        text = (
            f"more trains run than was assumed to fit on {_places(network, full, traffic[1])}. "
            "The capacity is raised to them, which leaves none likely spare; if there is some, "
            "give the capacity with --table."
        )
        notes.append(Note(text, warning=True))
    if over.any():
        text = (
            "more trains run than the given capacity allows on "
            f"{_places(network, over, traffic[1], capacity[1])}, so none is likely spare there. "
            "Check those capacities: they are for both directions together."
        )
        notes.append(Note(text, warning=True))
    if (uneven := _narrowest_place_moves(network, capacity, traffic)).any():
        text = (
            "the capacities along parallel tracks have ranges that cross on "
            f"{_places(network, uneven, traffic[1])}. The low, most plausible and high answers "
            "are exact, but those between them may be too low. To avoid that, give each of these "
            "corridors one capacity with --table."
        )
        notes.append(Note(text, warning=True))
    if (traffic[2, len(corridors) :] > 0).any():
        text = "a station's throughput loses the fewest trains that its lines' traffic implies."
        notes.append(Note(text))
    return notes


def displaced_trains(before: RailNetwork, after: RailNetwork) -> list[str]:
    """Warnings on what a scenario does to today's trains, given the network before and after."""
    if not after.traffic_label:
        return []
    capacity, traffic = _loads(after)
    count = len(before.corridors)
    # A new link has no traffic. A station that had no throughput had no limit.
    old = np.full(capacity.shape, np.inf)
    old[:, :count] = Carrying(before)(before.lines.values.capacity)
    old[:, len(after.corridors) :] = np.nan_to_num(
        before.station_set.throughput[:, after.hub_stations], nan=np.inf
    )
    over = is_below(capacity[1], np.minimum(traffic[1], old[1]))
    if not over.any():
        return []
    return [
        "The scenario leaves too little for today's trains on "
        f"{_places(after, over, traffic[1], capacity[1])}. They are neither diverted nor "
        "cancelled: the rest of their way still carries them, and no other line does."
    ]


def _loads(network: RailNetwork) -> tuple[Floats, Floats]:
    """The whole capacity and the traffic of each corridor, and then of each hub."""
    throughput = network.station_set.throughput[:, network.hub_stations]
    return (
        np.hstack([Carrying(network)(network.lines.values.capacity), throughput]),
        np.hstack([np.nan_to_num(corridor_traffic(network)), hub_traffic(network)]),
    )


def _narrowest_place_moves(network: RailNetwork, capacity: Floats, traffic: Floats) -> Bools:
    """The corridors whose tracks share trains, and which are narrowest elsewhere at another level.

    Trains are shared out at the corner levels, where a wider place loses more than their number.
    """
    corridors, own = network.corridors, network.lines.values.capacity
    whole, carrying = capacity[:, : len(corridors)], Carrying(network)
    # What a corridor carries is concave, so it is straight only if its middle lies on the chord.
    bends = [is_below(at_level(whole, half), carrying(at_level(own, half))) for half in (-0.5, 0.5)]
    of_section = np.pad(whole, ((0, 0), (0, 1)))[:, corridors.of_section]
    shares = corridors.reduce(np.logical_or, np.logical_or.reduce(is_below(own, of_section)))
    moves = np.zeros(traffic.shape[1], dtype=bool)
    moves[: len(corridors)] = shares & np.any(bends, axis=0)
    return np.asarray(moves & (traffic[2] > 0))


def _places(
    network: RailNetwork, marked: Bools, trains: Floats, capacity: Floats | None = None
) -> str:
    """How many corridors and hubs are marked, and the busiest by name."""
    corridors, count = network.corridors, len(network.corridors)
    order = np.flatnonzero(marked)[np.argsort(-trains[marked], kind="stable")]
    texts = []
    for at in order[:_NAMED].tolist():
        if at < count:
            ends = np.array([corridors.tail[at], corridors.head[at]])
            name = corridor_label(*network.corridor_names.sites(ends))
        else:
            name = f"station {network.station_set.names[network.hub_stations[at - count]]}"
        against = "" if capacity is None else f" against {figure(capacity[at])}"
        texts.append(f"{name}: {figure(trains[at])}{against}")
    noun = "corridor" if order.max() < count else "place"
    return f"{counted(len(order), noun)} ({listed([*texts, *order[_NAMED:]], _NAMED)})"
