"""The routes of a flow, as sections and the stations that they pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Bools, Ints, offsets, run_heads
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.sections import Geometries
from fuzzyflow_geo.solvers.routes import split_into_routes

# In metres: routes past the same stations whose lengths differ by no more go the same way.
_SAME_WAY = 1000.0


@dataclass(frozen=True)
class Route:
    """``along`` says which of the ``sections`` are travelled as they are drawn.

    A route that stands for several has those as its ``tracks``, and the sections of the largest.
    """

    flow: float
    unit_cost: float
    length: float
    origin: str
    destination: str
    via: list[str]
    sections: Ints
    along: Bools
    tracks: tuple[Route, ...] = ()


def find_routes(journey: Journey, solved: CaseFlow) -> list[Route]:
    """Split a flow into routes, largest first."""
    network, problem = journey.network, journey.problem
    graph, names = network.model.graph, network.station_set.names
    origin_at, destination_at = (
        {node: station for station in stations for node in network.nodes_of([station]).tolist()}
        for stations in (journey.origins, journey.destinations)
    )
    routes = []
    for amount, arcs in split_into_routes(problem.arcs, solved.arc_flow):
        arcs = arcs[problem.arc_leg[arcs] < journey.chains.graph.edge_count]
        path = journey.chains.select(problem.arc_leg[arcs], problem.arc_along[arcs])
        sections = path.members
        nodes = np.where(path.along, graph.head[sections], graph.tail[sections])
        origin, destination = origin_at[int(path.graph.tail[0])], destination_at[int(nodes[-1])]
        passed = network.node_names.station_at[nodes]
        passed = passed[(passed >= 0) & (passed != origin) & (passed != destination)]
        routes.append(
            Route(
                amount,
                float(solved.unit_cost[sections].sum()),
                float(network.lines.track.length[sections].sum()),
                names[origin],
                names[destination],
                [name for name, _ in groupby(names[passed])],
                sections,
                path.along,
            )
        )
    return routes


def by_corridor(network: RailNetwork, routes: Sequence[Route]) -> list[Route]:
    """Make one route of those through the same corridors, with their mean cost and length.

    Where each track is drawn, so are those that only thread a junction in different ways.
    """
    same: dict[int, list[Route]] = {}
    known: dict[tuple[str, str, bytes], int] = {}
    ways: dict[tuple[str, ...], list[tuple[float, int]]] = {}
    for number, route in enumerate(routes):
        key = route.origin, route.destination, corridors_passed(network, route).tobytes()
        if key not in known:
            alike = ways.setdefault((route.origin, *route.via, route.destination), [])
            known[key] = next(
                (way for metres, way in alike if abs(metres - route.length) <= _SAME_WAY), number
            )
            if network.corridors.drawn == TRACKS and route.via:
                alike.append((route.length, known[key]))
        same.setdefault(known[key], []).append(route)
    merged = []
    for own in same.values():
        flows = [route.flow for route in own]
        figures = [(route.unit_cost, route.length) for route in own]
        cost, length = np.average(figures, axis=0, weights=flows).tolist()
        merged.append(
            replace(own[0], flow=sum(flows), unit_cost=cost, length=length, tracks=tuple(own))
        )
    return sorted(merged, key=lambda route: (-round(route.flow, 9), route.length))


def corridors_passed(network: RailNetwork, route: Route) -> Ints:
    """In order, and without those that the route enters only to turn back."""
    corridors = network.corridors
    corridor = corridors.of_section[route.sections]
    step = np.diff(corridors.span[:, route.sections], axis=0)[0] * np.where(route.along, 1, -1)
    first = np.flatnonzero(run_heads(corridor))
    passed = corridor[first][np.abs(np.add.reduceat(step, first)) > 0.5]
    return passed[passed >= 0]


def route_table(routes: Sequence[Route]) -> pd.DataFrame:
    total = sum(route.flow for route in routes)
    rows = [
        (
            *(route.origin, route.destination, route.via),
            *(route.flow, route.flow / total),
            *(route.unit_cost, route.flow * route.unit_cost, route.length),
        )
        for route in routes
    ]
    columns = ["from", "to", "via", "flow", "share", "unit_cost", "flow_cost", "length_m"]
    return pd.DataFrame(rows, columns=columns)


def route_shapes(network: RailNetwork, routes: Sequence[Route]) -> Geometries:
    return network.lines.track.joined_geometry(
        np.concatenate([np.zeros(0, dtype=int), *(route.sections for route in routes)]),
        np.concatenate([np.zeros(0, dtype=bool), *(route.along for route in routes)]),
        offsets(np.array([len(route.sections) for route in routes], dtype=int)),
    )
