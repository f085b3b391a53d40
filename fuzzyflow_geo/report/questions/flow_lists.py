"""A flow's bottlenecks, routes and unknowns as the page lists them, by corridor."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.corridor_rows import CORRIDOR, STATION, Row
from fuzzyflow_geo.analysis.flows.limits import Limit
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import corridors_passed
from fuzzyflow_geo.analysis.flows.told_case import ToldCase
from fuzzyflow_geo.phrases import counted, distance, figure
from fuzzyflow_geo.report.map.blocks import percent, rows_block, span
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.questions.flow_wording import (
    cost_wording,
    detour_sentence,
    narrowed_range,
    shown_bounds,
    telling_stations,
)

MOST_ROUTES, MOST_TIES = 100, 1000
_VIA_SHOWN = 3


def place_of(result: FlowResult, row: Row, grid: Grid) -> Json:
    """Where a row lies: on whole corridors, on some sections, or at a station."""
    if row.kind != STATION:
        return {"corridors": row.corridors} if row.kind == CORRIDOR else {"sections": row.elements}
    network = result.network
    station = network.hub_stations[row.elements[0] - network.lines.track.section_count]
    return {"point": grid.point(network.station_set.centre[station])}


def size_of(row: Row) -> str:
    """Such as "2 tracks, 22.8 km"."""
    if row.kind == STATION:
        return "Station"
    return ", ".join(filter(None, [row.width, distance(row.length)]))


def limit_blocks(result: FlowResult, told: ToldCase, grid: Grid) -> list[Json]:
    limits, solved = told.limits, told.solved
    if not limits:
        return []
    in_cut = sum(limit.in_cut for limit in limits)
    rows = [_limit_row(result, told, limit, grid) for limit in limits[: in_cut + MOST_TIES]]
    for number, row in enumerate(rows[:in_cut], 1):
        row |= {"badge": str(number), "style": "cut"}

    most = result.journey.worded(result.journey.curve.at(solved.level), solved.level)
    note = (
        f"{'This caps' if in_cut == 1 else 'Together these cap'} the flow at {most} {result.unit}."
    )
    if not solved.saturated[solved.cut].all():
        note += " The demand does not fill " + ("it." if in_cut == 1 else "them all.")
    blocks = [rows_block("bottlenecks", "Bottlenecks", rows[:in_cut], note=note)]
    if ties := len(limits) - in_cut:
        blocks.append(
            rows_block(
                "ties",
                f"{counted(ties, 'more bottleneck')}, just as tight",
                rows[in_cut:],
                note="Widening the numbered ones may only move the limit to these.",
                folded=True,
                leftOut=len(limits) - len(rows),
            )
        )
    return blocks


def _limit_row(result: FlowResult, told: ToldCase, limit: Limit, grid: Grid) -> Json:
    row, journey, level = limit.row, result.journey, told.solved.level
    capacity = figure(limit.capacity) if limit.given else journey.worded(limit.capacity, level)
    low, _, high = shown_bounds(journey, limit.bounds, given=limit.given)
    known = f"{span(low, high)}, {'given' if limit.given else 'assumed'}"
    room = "spare" if result.network.traffic_label else "capacity"
    what = "throughput" if row.kind == STATION and room == "capacity" else room
    return {
        "title": [row.start if row.kind == STATION else row.name],
        "detail": f"{size_of(row)}, {what} {known}",
        "value": capacity,
        "caption": room,
        "facts": [
            ("Flow", journey.worded(limit.flow, level)),
            (f"{room.capitalize()} in this case", capacity),
            (f"{room.capitalize()} over all cases", known),
        ],
        **place_of(result, row, grid),
    }


def route_blocks(result: FlowResult, told: ToldCase) -> list[Json]:
    routes, journey = told.corridor_routes, result.journey
    if not routes:
        return []
    shown, cost_unit, rows = routes[:MOST_ROUTES], result.network.cost_unit, []
    for route, names in zip(shown, telling_stations(shown, _VIA_SHOWN), strict=True):
        via = f"Via {', '.join(names)}" if names else "Direct"
        flow, share = journey.worded(route.flow, told.solved.level), route.flow / told.solved.amount
        each = [corridors_passed(result.network, own) for own in route.tracks]
        passed = pd.unique(np.concatenate(each))
        total = cost_wording(journey, route.flow * route.unit_cost)
        cost = f"{cost_wording(journey, route.unit_cost)} each, {total} {cost_unit} in all"
        rows.append(
            {
                "title": [route.origin, route.destination] if journey.pooled else [via],
                "detail": f"{f'{via}. ' * journey.pooled}{distance(route.length)}, cost {cost}",
                "value": flow,
                "caption": percent(share),
                "share": share,
                **({"corridors": passed} if len(passed) else {"sections": route.sections}),
                "facts": [
                    ("Flow", f"{flow} {result.unit}"),
                    ("Share", percent(share)),
                    ("Length", distance(route.length)),
                    ("Cost", cost),
                ],
            }
        )
    note = detour_sentence(journey, told.detour, told.solved.level)
    return [rows_block("routes", "Routes", rows, note=note, leftOut=len(routes) - len(shown))]


def unknown_blocks(result: FlowResult, grid: Grid) -> list[Json]:
    rows = [
        {
            "title": [unknown.row.name],
            "detail": size_of(unknown.row) + ", number of tracks unknown" * unknown.tracks_unknown,
            "value": narrowed_range(result.journey, unknown),
            "caption": "flow then",
            **place_of(result, unknown.row, grid),
        }
        for unknown in result.unknowns
    ]
    note = "The maximum flow if that one capacity proved to be its most plausible value."
    return [rows_block("unknowns", "What to find out", rows, note=note)] if rows else []
