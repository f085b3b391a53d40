"""One solved flow as the page shows it: its lines, its totals, its bottlenecks and its routes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.told_case import ToldCase
from fuzzyflow_geo.analysis.moves.spots import find_spots
from fuzzyflow_geo.phrases import figure, nearest_whole
from fuzzyflow_geo.report.map.corridor_data import corridor_flows
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.moves import move_blocks
from fuzzyflow_geo.report.map.packing import Json, coded
from fuzzyflow_geo.report.questions.flow_lists import limit_blocks, route_blocks

LEVELS = {
    -1.0: "Pessimistic",
    -0.5: "Fairly pessimistic",
    0.0: "Most plausible",
    0.5: "Fairly optimistic",
    1.0: "Optimistic",
}


def flow_data(result: FlowResult, solved: CaseFlow, routes: list[Route]) -> Json:
    """The sections in use, in the order travelled, so that they draw as unbroken lines."""
    network, count = result.network, result.network.lines.track.section_count
    used = np.flatnonzero(solved.involved[:count])
    travelled = [route.sections for route in routes]
    sections = pd.unique(np.concatenate([*travelled, result.stretches.group(used)[0]]))
    hubs = (network.hub_stations, np.abs(solved.flow[count:]), solved.saturated[count:])
    graph, stops = network.model.graph, network.stops
    touched = np.isin(network.merged_node[stops.node], [graph.tail[used], graph.head[used]])
    return {
        "byCorridor": corridor_flows(network, solved),
        "passed": np.unique(stops.station[touched]),
        "level": solved.level,
        "sections": sections,
        "flow": coded(solved.flow[sections]),
        "capacity": coded(solved.capacity[sections]),
        "saturated": solved.saturated[sections],
        "bottleneck": solved.bottleneck[sections],
        "hubs": list(zip(*hubs, solved.bottleneck[count:], strict=True)),
    }


def case_data(result: FlowResult, solved: CaseFlow, grid: Grid) -> Json:
    told = result.told if solved is result.likeliest else ToldCase(result.journey, solved)
    case = f"{LEVELS[solved.level]} case"
    spots = find_spots(result.network, told.routes)
    if result.journey.in_whole_trains:
        spots = [replace(spot, flow=nearest_whole(spot.flow)) for spot in spots]
    moves = move_blocks(spots, grid)
    blocks = [*limit_blocks(result, told, grid), *moves, *route_blocks(result, told)]
    return {
        **flow_data(result, solved, told.routes),
        "totals": _totals(result, solved),
        "alert": _misfit(result, solved),
        "blocks": [block | {"case": case} for block in blocks],
    }


def _totals(result: FlowResult, solved: CaseFlow) -> list[tuple[str, str, str]]:
    flow = ("Flow", result.journey.worded(solved.amount, solved.level), result.unit)
    if result.demand is None:
        return [flow]
    cost = "Cost" if solved.fits else "Cost of that part"
    return [flow, (cost, figure(solved.cost), result.network.cost_unit)]


def _misfit(result: FlowResult, solved: CaseFlow) -> str:
    if solved.fits or solved.demand is None:
        return ""
    return (
        f"The demand does not fit in this case: of {figure(solved.demand)} {result.unit}, "
        f"only {figure(solved.amount)} can move."
    )
