"""The routes of a flow, as sections and the stations that they pass."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Bools, Ints
from fuzzyflow_geo.solvers.routes import split_into_routes


@dataclass(frozen=True)
class Route:
    """``along`` says which of the ``sections`` are travelled as they are drawn."""

    flow: float
    unit_cost: float
    length: float
    origin: str
    destination: str
    via: list[str]
    sections: Ints
    along: Bools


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
