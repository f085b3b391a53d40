"""Warnings that depend on where a flow runs."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Bools, mask_of
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted, listed
from fuzzyflow_geo.solvers.crisp import TOLERANCE


def both_directions(network: RailNetwork, solved: CaseFlow) -> bool | None:
    """Whether the track that limits a flow is two-way; None if only some of it is."""
    values = network.lines.values
    count = len(values.forward)
    # A station's throughput is shared as the lines through it are.
    deciding = solved.cut if solved.cut[:count].any() else solved.involved
    own = deciding[:count]
    return share_two_way(values.forward[own], values.backward[own]) if solved.amount else False


def share_two_way(forward: Bools, backward: Bools) -> bool | None:
    """Whether the open ones of some sections are two-way; None if only some are."""
    two_way = (forward & backward)[forward | backward]
    if not two_way.any():
        return False
    return True if two_way.all() else None


def directions_wording(two_way: bool | None) -> str:
    """Words to follow a flow, lest 200 trains be taken for 200 each way."""
    if two_way is False:
        return ""
    return ", both directions together" + " on two-way lines" * (two_way is None)


def assumed_capacities(network: RailNetwork, solved: CaseFlow) -> str | None:
    assumed, used = ~network.capacity_given, solved.involved
    if not (assumed & used).any():
        return None
    share = 100 * (assumed & solved.bottleneck).sum() / max(solved.bottleneck.sum(), 1)
    part = (
        f"{(assumed & used).sum():,} of the {counted(int(used.sum()), 'section')} that it uses, "
        f"and {share:.0f}% of the bottleneck sections"
    )
    extent = "all the track that it uses" if assumed[used].all() else part
    return (
        f"This answer rests on assumed capacities, on {extent}. "
        "Give real ones with --capacity, --table or --profile."
    )


def bypassed_track(journey: Journey, solved: CaseFlow) -> str | None:
    """Where track inside a station is closed or narrower than the flow that passes it unhindered.

    Trains start and end on any of a station's tracks, and a throughput stands for all of them.
    """
    network = journey.network
    track, values = network.lines.track, network.lines.values
    count = track.section_count
    flow, is_open = np.abs(solved.flow[:count]), values.forward | values.backward
    room = np.where(values.capacity_given, solved.capacity[:count], np.inf) * (1 + TOLERANCE)
    room[~is_open] = 0
    near = np.flatnonzero(
        mask_of(track.node_count, network.stops.node)[np.array([track.tail, track.head])].any(
            axis=0
        )
    )
    names = []
    for station in [
        *journey.origins,
        *journey.destinations,
        *network.hub_stations[solved.flow[count:] != 0],
    ]:
        ends = np.isin([track.tail[near], track.head[near]], network.stops.nodes_of([station]))
        inside, leaving = near[ends.all(axis=0)], near[ends.any(axis=0)]
        if room[inside].min(initial=np.inf) < flow[leaving].max(initial=0):
            names.append(network.station_set.names[station])
    if not names:
        return None
    return (
        f"Track within {network.station_radius:g} m of {listed(dict.fromkeys(names))} counts as "
        "the station itself, so it limits nothing, though some is closed or narrower than the "
        "flow. A smaller --station-radius takes it into account."
    )
