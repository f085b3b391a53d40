"""Putting corridors in order: line by line, or along the shortest way between two places."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.carrying import BACK, ONWARD, Carrying
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.graph import Graph, PathFinder


def line_by_line(corridors: Corridors) -> Chains:
    """A row for each corridor, in order from junction to junction, the longest such line first."""
    lines = corridors.rows(np.arange(len(corridors)), np.zeros(len(corridors)))
    lines = lines.select(np.argsort(-lines.total(corridors.length), kind="stable"))
    return corridors.each(lines.members, lines.along)


def shortest_way(journey: Journey, warnings: list[str]) -> Chains:
    """A row for each corridor, in order and pointing onward. An open way comes before any other."""
    network = journey.network
    corridors, stops = network.corridors, network.stops
    # Lines that only cross at a station are joined there if it has a throughput.
    site = np.arange(len(corridors.site_xy))
    site[corridors.site_of_node[stops.node]] = corridors.site_of_node[
        network.merged_node[stops.node]
    ]
    tail, head = site[corridors.tail], site[corridors.head]
    starts, ends = (site[corridors.site_of_node[at]] for at in (journey.sources, journey.sinks))
    everywhere = np.ones(network.lines.track.section_count)
    onward, back = (Carrying(network, way=way)(everywhere) > 0 for way in (ONWARD, BACK))
    for usable in (np.flatnonzero(onward | back), np.arange(len(corridors))):
        if not (len(starts) and len(ends) and len(usable)):
            continue
        graph = Graph.two_way(len(site), tail[usable], head[usable])
        if found := PathFinder(graph, corridors.length[usable]).shortest(starts, ends):
            break
    else:
        reason = (journey.why_no_flow() or "").removeprefix("The flow is 0: ")
        raise InputError(
            f"No way leads {journey.from_to}: {' '.join([reason, *journey.lookup_warnings])} "
            "Leave out --from and --to to list every corridor."
        )
    chosen, reach = usable[found[0]], found[1]
    if not len(chosen):
        raise InputError(
            f"No corridor lies between {journey.title}: they share their tracks. "
            "Name stations further apart."
        )
    along = reach[tail[chosen]] <= reach[head[chosen]]
    if not np.where(along, onward[chosen], back[chosen]).all():
        warnings.append(
            f"Part of the shortest way {journey.from_to} is closed, or one-way in the other "
            "direction."
        )
    return corridors.each(chosen, along)
