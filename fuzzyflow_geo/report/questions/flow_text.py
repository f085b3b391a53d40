"""A maximum flow or a minimum cost in the terminal."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from fuzzyflow_geo.analysis.flows.corridor_rows import STATION, Row
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.stretches import part_label
from fuzzyflow_geo.analysis.moves.spots import station_reversals
from fuzzyflow_geo.arrays import Bools
from fuzzyflow_geo.phrases import distance, nearest_whole
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.questions.flow_wording import (
    capacity_range,
    cost_wording,
    detour_sentence,
    narrowed_range,
    telling_stations,
    unknown_label,
)
from fuzzyflow_geo.report.terminal import bullets, table

_ROWS, _TRACK_ROWS, _VIA = 4, 40, 3
_CUT = "Bottlenecks (those marked * together set the limit)"


def flow_text(result: FlowResult, detail: Detail) -> list[str]:
    solved, told = result.likeliest, result.told
    if detail.by_track:
        full = "Full in this flow, but no bottleneck"
        tables = [
            *_stretches(result, _CUT, solved.bottleneck),
            *_stretches(result, full, solved.saturated & ~solved.bottleneck),
            *_routes(result, told.routes, _TRACK_ROWS),
        ]
    else:
        tables = [*_limits(result), *_routes(result, told.corridor_routes, _ROWS)]
    return [
        *_summary(result, detail),
        *_scenario(result, detail),
        *tables,
        *_find_out(result),
        *(_trace(result) if detail.trace else []),
    ]


def _summary(result: FlowResult, detail: Detail) -> list[str]:
    solved, journey, lines = result.likeliest, result.journey, []
    # The triple's spreads come from those of the capacities, so it says little of assumed ones.
    given = result.max_flow.high and result.network.capacity_given[journey.limiting].all()
    if result.paper_run or detail.by_track or given:
        what, answer = ("cost", result.cost) if result.cost else ("flow", result.flow)
        lines.append(
            f"The shortcut of Bozhenyuk et al. estimates this {what} as {answer.paper}: "
            "a centre, and spreads below and above it. Plan on the range above."
        )
    if result.cost:
        lines.append(f"The maximum flow in {result.unit} is {result.max_flow}.")
    elif solved.amount:
        cost = f"{cost_wording(journey, solved.cost)} {result.network.cost_unit}"
        lines.append(f"Moving {journey.worded(solved.amount)} most plausibly costs {cost}.")
    lines += station_reversals(result.route_list, result.spots)
    return lines + list(filter(None, [detour_sentence(journey, result.told.detour)]))


def _limits(result: FlowResult) -> list[str]:
    limits, network = result.told.limits, result.network
    in_cut = sum(limit.in_cut for limit in limits)
    rows = [
        (
            f"{limit.row}{' *' * limit.in_cut}",
            _length(limit.row),
            _flow(result, limit.flow),
            capacity_range(result.journey, limit.bounds, given=limit.given),
        )
        for limit in limits[: min(max(in_cut, _ROWS), 2 * _ROWS)]
    ]
    room = "Spare" if network.traffic_label else "Capacity"
    return table(_CUT, ("Where", "Length", "Flow", room), rows, total=len(limits))


def _stretches(result: FlowResult, title: str, marked: Bools) -> list[str]:
    found = result.by_track.marked(marked)[0]
    rows = [
        (
            _label(row) + " *" * row["in_cut"],
            _flow(result, row["flow"]),
            capacity_range(
                result.journey,
                row[["cap_min", "capacity", "cap_max"]].to_numpy(dtype=float),
                given=row["cap_source"] != "assumed",
            ),
        )
        for _, row in found.head(_TRACK_ROWS).iterrows()
    ]
    room = "Spare" if result.network.traffic_label else "Capacity"
    return table(title, ("Track", "Flow", room), rows, total=len(found))


def _routes(result: FlowResult, routes: Sequence[Route], most: int) -> list[str]:
    shown, rows = routes[:most], []
    for route, via in zip(shown, telling_stations(shown, _VIA), strict=True):
        names = [route.origin, *via, route.destination] if result.journey.pooled else via
        way = (" … " if len(via) < len(route.via) else ", ").join(names) or "direct"
        cost = float(cost_wording(result.journey, route.unit_cost))
        rows.append((_flow(result, route.flow), cost, distance(route.length), way))
    return table("Routes", ("Flow", "Cost each", "Length", "Via"), rows, total=len(routes))


def _find_out(result: FlowResult) -> list[str]:
    return bullets(
        "What to find out (and the maximum flow if its most plausible capacity proved true)",
        [
            f"{unknown_label(unknown)}: {narrowed_range(result.journey, unknown)}"
            for unknown in result.unknowns
        ],
    )


def _scenario(result: FlowResult, detail: Detail) -> list[str]:
    if not (result.scenario and result.baseline):
        return []
    title = f"Scenario: {result.scenario.name}" if result.scenario.name else "Scenario"
    lines = bullets(title, [change.text for change in result.scenario.applied])
    lines.append(f"  Without it: {result.baseline.answer}")
    if detail.by_track:
        moved = result.moved_flow()[0]
        labels = [(_label(row), row["length_m"]) for _, row in moved.head(_TRACK_ROWS).iterrows()]
    else:
        moved, places = result.moved_corridors
        labels = [(row.name, row.length) for row in places[: 2 * _ROWS]]
    rows = [
        (label, distance(metres), _flow(result, before), _flow(result, after))
        for (label, metres), before, after in zip(
            labels, moved["flow_before"], moved["flow"], strict=False
        )
    ]
    title = "Where the flow moved" + " (minus: the other way)" * any(row[2] < 0 for row in rows)
    return lines + table(title, ("Where", "Length", "Before", "After"), rows, total=len(moved))


def _trace(result: FlowResult) -> list[str]:
    lines = []
    for number, step in enumerate(result.paper_run.steps if result.paper_run else [], 1):
        price = f" at {step.unit_cost} a unit" if result.demand else ""
        title = f"Step {number}: push {step.pushed}{price} along {' → '.join(step.path)}"
        rows = [(f"{start} → {end}", str(left)) for start, end, left in step.residuals]
        lines += table(title, ("Line", "Capacity left"), rows)
    return lines


def _label(row: pd.Series) -> str:
    return part_label(row["kind"], row["from"], row["to"])


def _length(row: Row) -> str:
    return "" if row.kind == STATION else distance(row.length)


def _flow(result: FlowResult, flow: float) -> float:
    if not result.journey.in_whole_trains:
        return flow
    return nearest_whole(flow) if flow >= 0 else -nearest_whole(-flow)
