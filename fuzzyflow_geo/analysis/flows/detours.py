"""Keeping a flow off long detours, and saying how much of it takes one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.arrays import Bools, Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.detours import route_lengths, walk_lengths
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.problem import Problem

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.flows.journey import Journey
    from fuzzyflow_geo.analysis.flows.routes import Route

# A route more than this many times as long as the most direct one is a long detour.
LONG_DETOUR = 1.5
# A route of exactly the limit must not be lost to rounding.
_LEEWAY = 1 + 1e-7
# In metres: track this near a junction is part of it.
_THROAT = 1000.0


@dataclass(frozen=True)
class Detour:
    """The flow that goes ``direct`` and the ``long`` way round, and the routes' extreme metres."""

    direct: float
    long: float
    shortest: float
    longest: float

    @classmethod
    def of(cls, routes: Sequence[Route]) -> Detour | None:
        if not routes:
            return None
        lengths = [route.length for route in routes]
        limit = LONG_DETOUR * min(lengths)
        return cls(
            math.fsum(route.flow for route in routes if route.length <= limit),
            math.fsum(route.flow for route in routes if route.length > limit),
            min(lengths),
            max(lengths),
        )


def read_max_detour(given: float | str | None) -> float | None:
    if given is None:
        return None
    with suppress(TypeError, ValueError):
        if float(given) >= 1 and not isinstance(given, bool):
            return float(given)
    raise InputError(
        f"--max-detour is {given!r}; give a number of at least 1, such as 1.5 for routes up to "
        "half as long again as the shortest."
    )


def detour_wording(factor: float) -> str:
    return f"routes up to {factor:g} times the shortest"


def within_detour(journey: Journey, problem: Problem, factor: float) -> Problem:
    """Only the arcs on corridors that lie on a route at most ``factor`` times the shortest.

    A corridor's tracks stay or go together, though one is a little longer than the next.
    """
    network, chains = journey.network, journey.chains
    corridors, track = network.corridors, network.lines.track
    # Legs after the chains are stations, which have no length and are in no corridor.
    stations = (0, problem.leg_count - chains.graph.edge_count)
    is_open = chains.least(network.lines.values.capacity[2]) > 0
    usable = problem.with_arcs(np.pad(is_open, stations, constant_values=True)[problem.arc_leg])
    walks, shortest = walk_lengths(
        usable.arcs, np.pad(chains.total(track.length), stations)[usable.arc_leg]
    )
    if not len(shortest):
        return problem

    def sections_on(arcs: Ints | Bools) -> Ints:
        return chains.members[mask_of(problem.leg_count, usable.arc_leg[arcs])[chains.owner]]

    near = sections_on(walks <= factor * walks.min() * _LEEWAY)
    near = np.setdiff1d(corridors.of_section[near], -1)
    direct = sections_on(shortest)
    direct = direct[corridors.of_section[direct] >= 0]
    shares = np.abs(np.diff(corridors.span[:, direct], axis=0)[0])
    limit = factor * shares @ corridors.length[corridors.of_section[direct]] * _LEEWAY

    allowed = mask_of(len(corridors) + 1, _on_routes(journey, near, limit))
    allowed[corridors.of_section[direct]] = allowed[-1] = True
    open_to = allowed[corridors.of_section]
    if corridors.drawn == TRACKS:
        open_to |= _in_throats(corridors, allowed[:-1])
    legs = chains.least(open_to.astype(float)) > 0
    return problem.with_arcs(np.pad(legs, stations, constant_values=True)[problem.arc_leg])


def _in_throats(corridors: Corridors, allowed: Bools) -> Bools:
    """The start of each corridor that branches off the allowed ones, but no way through it.

    The switches that join two lines at a junction may lie a little way along a third.
    """
    ends = np.array([corridors.tail, corridors.head])
    at_tail, at_head = mask_of(len(corridors.site_xy), ends[:, allowed])[ends]
    reach = np.minimum(_THROAT / corridors.length.clip(1), np.where(at_tail & at_head, 0.5, 1))
    own, span = corridors.of_section, corridors.span
    return np.asarray(
        (span.max(axis=0) < (reach * at_tail)[own])
        | (1 - span.min(axis=0) < (reach * at_head)[own])
    )


def _on_routes(journey: Journey, chosen: Ints, limit: float) -> Ints:
    """Those of some corridors that a route within a limit takes without going out and back."""
    network = journey.network
    corridors, site_of = network.corridors, network.corridors.site_of_node
    if len(chosen):
        chosen = chosen[Carrying(network, chosen)(network.lines.values.capacity[2]) > 0]
    stops, start, end = network.stops.node, site_of[journey.sources], site_of[journey.sinks]
    # All the origins are one place, as are the destinations, and the tracks of a hub.
    place = components(
        len(corridors.site_xy),
        np.concatenate([start, end, site_of[stops]]),
        np.concatenate([np.roll(start, 1), np.roll(end, 1), site_of[network.merged_node[stops]]]),
    )
    if place[start[0]] == place[end[0]]:
        return chosen
    graph = Graph.two_way(len(place), place[corridors.tail[chosen]], place[corridors.head[chosen]])
    lengths = route_lengths(graph, corridors.length[chosen], place[start[0]], place[end[0]])
    return chosen[(lengths <= limit) & np.isfinite(lengths)]
