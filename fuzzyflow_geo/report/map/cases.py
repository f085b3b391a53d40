"""One solved flow as the page shows it: its lines, its totals, its bottlenecks and its routes."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import Route, find_routes
from fuzzyflow_geo.analysis.flows.stretches import STATION, part_title
from fuzzyflow_geo.analysis.moves.spots import find_spots
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.phrases import counted, distance, figure
from fuzzyflow_geo.report.map.blocks import percent, rows_block, span
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.moves import move_blocks
from fuzzyflow_geo.report.map.packing import Json, coded

LEVELS = {
    -1.0: "Pessimistic",
    -0.5: "Fairly pessimistic",
    0.0: "Most plausible",
    0.5: "Fairly optimistic",
    1.0: "Optimistic",
}
MOST_ROUTES, MOST_TIES = 100, 1000
_VIA_SHOWN = 3


def flow_data(result: FlowResult, solved: CaseFlow, routes: list[Route]) -> Json:
    """The sections in use, in the order travelled, so that they draw as unbroken lines."""
    network, count = result.network, result.network.lines.track.section_count
    used = np.flatnonzero(solved.involved[:count])
    travelled = [route.sections for route in routes]
    sections = pd.unique(np.concatenate([*travelled, result.stretches.group(used)[0]]))
    start, end = result.stretches.end_names(sections, solved.flow)
    hubs = (network.hub_stations, np.abs(solved.flow[count:]), solved.saturated[count:])
    graph, stops = network.model.graph, network.stops
    touched = np.isin(network.merged_node[stops.node], [graph.tail[used], graph.head[used]])
    return {
        "passed": np.unique(stops.station[touched]),
        "level": solved.level,
        "sections": sections,
        "flow": coded(solved.flow[sections]),
        "capacity": coded(solved.capacity[sections]),
        "saturated": solved.saturated[sections],
        "bottleneck": solved.bottleneck[sections],
        "from": coded(start),
        "to": coded(end),
        "hubs": list(zip(*hubs, solved.bottleneck[count:], strict=True)),
    }


def case_data(result: FlowResult, solved: CaseFlow, grid: Grid, suffix: str = "") -> Json:
    """``suffix`` tells a scenario's two sides apart."""
    routes = result.route_list if solved.level == 0 else find_routes(result.journey, solved)
    case = f"{LEVELS[solved.level]} case{suffix}"
    moves = move_blocks(find_spots(result.network, routes), grid)
    blocks = [*_bottlenecks(result, solved, grid), *moves, *_routes(result, solved, routes)]
    return {
        **flow_data(result, solved, routes),
        "totals": _totals(result, solved),
        "alert": _misfit(result, solved),
        "blocks": [block | {"case": case} for block in blocks],
    }


def place_of(result: FlowResult, elements: Ints, grid: Grid) -> Json:
    """Where a row lies: on its sections, or at its station if it is one."""
    network, count = result.network, result.network.lines.track.section_count
    if elements[0] < count:
        return {"sections": elements}
    station = network.hub_stations[elements[0] - count]
    return {"point": grid.point(network.station_set.centre[station])}


def _totals(result: FlowResult, solved: CaseFlow) -> list[tuple[str, str, str]]:
    flow = ("Flow", figure(solved.amount), result.unit)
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


def _bottlenecks(result: FlowResult, solved: CaseFlow, grid: Grid) -> list[Json]:
    if not solved.bottleneck.any():
        return []
    table, elements, starts = result.stretch_table(solved, solved.bottleneck)
    in_cut = int(table["in_cut"].sum())
    shown, rows = table.iloc[: in_cut + MOST_TIES], []
    for group, row in zip(shown.index, shown.to_dict("records"), strict=True):
        own = elements[starts[group] : starts[group + 1]]
        rows.append(_bottleneck_row(row, solved, own) | place_of(result, own, grid))
    for number, row in enumerate(rows[:in_cut], 1):
        row |= {"badge": str(number), "style": "cut"}

    limit = f"{figure(result.journey.curve.at(solved.level))} {result.unit}"
    note = f"{'This caps' if in_cut == 1 else 'Together these cap'} the flow at {limit}."
    if not solved.saturated[solved.cut].all():
        note += " The demand does not fill " + ("it." if in_cut == 1 else "them all.")
    blocks = [rows_block("bottlenecks", "Bottlenecks", rows[:in_cut], note=note)]
    if ties := len(table) - in_cut:
        blocks.append(
            rows_block(
                "ties",
                f"{counted(ties, 'more bottleneck')}, just as tight",
                rows[in_cut:],
                note="Widening the numbered ones may only move the limit to these.",
                folded=True,
                leftOut=len(table) - len(rows),
            )
        )
    return blocks


def _bottleneck_row(row: Json, solved: CaseFlow, elements: Ints) -> Json:
    is_station = row["kind"] == STATION
    capacity = figure(solved.capacity[elements].min())
    known = f"{span(row['cap_min'], row['cap_max'])}, {row['cap_source']}"
    size = "Station, throughput" if is_station else f"{distance(row['length_m'])}, capacity"
    return {
        "title": part_title(row["kind"], row["from"], row["to"]),
        "detail": f"{size} {known}",
        "value": capacity,
        "caption": "capacity",
        "facts": [
            ("Flow", figure(row["flow"])),
            ("Capacity in this case", capacity),
            ("Capacity over all cases", known),
        ],
    }


def _routes(result: FlowResult, solved: CaseFlow, routes: list[Route]) -> list[Json]:
    if not routes:
        return []
    shown, cost_unit = routes[:MOST_ROUTES], result.network.cost_unit
    everywhere = set.intersection(*(set(route.via) for route in shown))
    pooled = result.journey.pooled
    rows = []
    for route in shown:
        via, share = _via(route, everywhere), route.flow / solved.amount
        total = figure(route.flow * route.unit_cost)
        cost = f"{figure(route.unit_cost)} each, {total} {cost_unit} in all"
        rows.append(
            {
                "title": [route.origin, route.destination] if pooled else [via],
                "detail": f"{via + '. ' if pooled else ''}{distance(route.length)}, cost {cost}",
                "value": figure(route.flow),
                "caption": percent(share),
                "share": share,
                "sections": route.sections,
                "facts": [
                    ("Flow", f"{figure(route.flow)} {result.unit}"),
                    ("Share", percent(share)),
                    ("Length", distance(route.length)),
                    ("Cost", cost),
                ],
            }
        )
    return [rows_block("routes", "Routes", rows, leftOut=len(routes) - len(shown))]


def _via(route: Route, everywhere: set[str]) -> str:
    """A few stations, evenly spread, that tell a route from the others."""
    own = [name for name in route.via if name not in everywhere] or route.via
    if len(own) > _VIA_SHOWN:
        own = [own[len(own) * (2 * nth + 1) // (2 * _VIA_SHOWN)] for nth in range(_VIA_SHOWN)]
    return f"Via {', '.join(own)}" if own else "Direct"
