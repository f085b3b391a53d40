"""Warning of reversals and changes of gauge in a matrix, whose flows are never traced."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.case_flow import solve_case
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.routes import find_routes
from fuzzyflow_geo.analysis.moves.spots import GAUGE, REVERSAL, Spot, find_spots
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.moves.turns import Turns
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted

# Tracing a flow takes time in step with the network, so a large one has few pairs traced.
_SECTIONS_IN_ALL, _FEWEST_PAIRS, _MOST_PAIRS = 200_000, 2, 30
_FAULTS = {
    REVERSAL: ("reverses away from a station", "`maxflow --reversals stations` forbids that."),
    GAUGE: ("changes gauge", "Most trains cannot; keep to one gauge with --where."),
}


def check_pairs(
    network: RailNetwork, pairs: Ints, max_detour: float | None
) -> tuple[list[str], list[Spot]]:
    """Trace the flows of some of the pairs of stations, evenly spread, for warnings and spots."""
    affordable = _SECTIONS_IN_ALL // network.lines.track.section_count
    count = min(len(pairs), _MOST_PAIRS, max(affordable, _FEWEST_PAIRS))
    faulty: dict[str, list[tuple[Journey, Spot]]] = {kind: [] for kind in _FAULTS}
    spots: dict[tuple[str, bytes], Spot] = {}
    for origin, destination in pairs[np.linspace(0, len(pairs) - 1, count).astype(int)].tolist():
        journey = Journey(network, [origin], [destination], [], max_detour=max_detour)
        found = find_spots(network, find_routes(journey, solve_case(journey, None, 0.0)))
        for kind, cases in faulty.items():
            own = [spot for spot in found if spot.kind == kind]
            cases += [(journey, spot) for spot in own[:1]]
            spots |= {(kind, spot.xy.tobytes()): spot for spot in own}

    traced = counted(count, "pair") + " traced" * (count < len(pairs))
    warnings = []
    for kind, (fault, remedy) in _FAULTS.items():
        for journey, spot in faulty[kind][:1]:
            warnings.append(
                f"For {len(faulty[kind])} of {traced} the flow {fault}, such as "
                f"{journey.from_to}, {spot.place}. {remedy}"
            )
    if count < len(pairs) and not faulty[REVERSAL] and _has_open_line_switch(network):
        warnings.append(
            f"These flows may reverse away from a station. None did for the {traced}; "
            "check another with `maxflow --reversals stations`."
        )
    return warnings, list(spots.values())


def _has_open_line_switch(network: RailNetwork) -> bool:
    turns, junctions = Turns(network), np.flatnonzero(network.model.stretches.graph.degrees() > 2)
    return not (turns.is_diagram or turns.at_station(junctions).all())
