"""Telling whether a traffic plan fits."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.demands.parts import names_of
from fuzzyflow_geo.analysis.demands.result import AssignResult
from fuzzyflow_geo.phrases import figure
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import Json, exact_json, number_json, rows_json
from fuzzyflow_geo.report.map.assign_figures import (
    shown_corridors,
    shown_cost,
    shown_demands,
    shown_routes,
)
from fuzzyflow_geo.report.map.assign_view import assign_view, changed, via_wording, worth_title
from fuzzyflow_geo.report.map.blocks import percent
from fuzzyflow_geo.report.plot.sketch import BLUE, INK, ORANGE, PALE_BLUE, RED, Curve, Mark, Sketch
from fuzzyflow_geo.report.questions.flow import demand_json
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import Cell, bullets, table

_ROWS = 8
_LIGHT = "#86bfe3"
_THINNEST, _WIDEST = 0.6, 5.0


def _text(result: AssignResult, detail: Detail) -> list[str]:
    outcome = result.outcome
    demands, corridors = shown_demands(result), shown_corridors(result, outcome.corridor_table)
    left = demands[demands["left_behind"] > 0].sort_values(
        "left_behind", ascending=False, kind="stable"
    )
    used = corridors[corridors["flow"] > 0].sort_values(["use", "flow"], ascending=False)
    dearer = demands[demands["extra_cost"] > 0].sort_values("extra_cost", ascending=False)
    routes = shown_routes(result).sort_values("flow", ascending=False, kind="stable")
    limits = shown_corridors(result, outcome.bottleneck_table)
    growth = shown_corridors(result, outcome.growth_table)
    cost = f"{figure(float(shown_cost(result, result.flow_cost)))} {result.network.cost_unit}"
    rest = max(result.demand.value.mode - result.left_behind.shown[1], 0)
    carried = f"Carrying the other {figure(rest)} as below costs {cost}."
    room = "Spare" if result.network.traffic_label else "Capacity"
    return [
        *([] if result.fits else [carried]),
        *_scenario(result),
        *_table(
            "Left behind",
            left,
            _pair(left),
            Demand="demand",
            Left="left_behind",
            Blocked_at="blocked_at",
        ),
        *_table("What stops growth", growth, _part(growth), **{room: _capacities(growth)}),
        *_table(
            f"Bottlenecks, and what room for one more there {worth_title(outcome)}",
            limits,
            _part(limits),
            Flow="flow",
            **{room: _capacities(limits)},
            **(
                {"Saving": "saving"} if "saving" in limits else {"Gain": "gain", "Blocks": "blocks"}
            ),
        ),
        *_table(
            "Fullest corridors",
            used,
            _part(used),
            Use=[percent(use) for use in used["use"].head(_ROWS)],
            Flow="flow",
            **{room: _capacities(used)},
            Demands="demands",
        ),
        *_table(
            "Sent a dearer way for lack of room",
            dearer,
            _pair(dearer),
            Carried="carried",
            Routes="routes",
            Cost="cost",
            Extra="extra_cost",
        ),
        *_table(
            "Largest routes",
            routes,
            _pair(routes),
            Flow="flow",
            Cost_each="unit_cost",
            Via=[via_wording(via) or "direct" for via in routes["via"].head(_ROWS)],
        ),
    ]


def _table(
    title: str, rows: pd.DataFrame, first: dict[str, list[str]], **columns: str | list[str]
) -> list[str]:
    """The first rows. Each column is named in ``rows``, or is given as text."""
    shown = rows.head(_ROWS)
    cells: dict[str, list[Cell]] = {
        heading.replace("_", " "): shown[own].tolist() if isinstance(own, str) else list(own)
        for heading, own in (first | columns).items()
    }
    return table(title, list(cells), zip(*cells.values(), strict=True), total=len(rows))


def _pair(demands: pd.DataFrame) -> dict[str, list[str]]:
    return {end.title(): demands[end].head(_ROWS).tolist() for end in ("from", "to")}


def _part(corridors: pd.DataFrame) -> dict[str, list[str]]:
    return {"Corridor": names_of(corridors.head(_ROWS))}


def _capacities(corridors: pd.DataFrame) -> list[str]:
    pairs = corridors[["capacity", "cap_source"]].head(_ROWS).itertuples(index=False)
    return [figure(value) + " assumed" * (source == "assumed") for value, source in pairs]


def _scenario(result: AssignResult) -> list[str]:
    if not (result.scenario and result.baseline):
        return []
    title = f"Scenario: {result.scenario.name}" if result.scenario.name else "Scenario"
    lines = bullets(title, [change.text for change in result.scenario.applied])
    lines.append(f"  Without it: {result.baseline.answer}")
    moved = shown_demands(result).loc[changed(result.outcome).index]
    if moved.empty:
        return [*lines, "  No demand is carried more, less or at another cost."]
    return lines + _table(
        "Who is affected",
        moved,
        _pair(moved),
        Change="change",
        Carried_before="carried_before",
        Carried="carried",
        Cost_before="cost_before",
        Cost="cost",
    )


def _json(result: AssignResult, detail: Detail) -> Json:
    outcome = result.outcome
    demands = rows_json(outcome.demand_table.drop(columns="routes"))
    for demand in demands:
        demand["routes"] = []
    routes = rows_json(outcome.route_table.drop(columns=["row", "from", "to"]))
    for demand, route in zip(outcome.answer.loads.demand.tolist(), routes, strict=True):
        demands[demand]["routes"].append(route)
    body = _figures(result) | {
        "cost_unit": result.network.cost_unit,
        "demands": demands,
        "corridors": rows_json(outcome.corridor_table),
        "bottlenecks": rows_json(outcome.bottleneck_table),
    }
    if result.scenario and result.baseline:
        body["scenario"] = {
            "name": result.scenario.name,
            "changes": [change.text for change in result.scenario.applied],
            "before": _figures(result.baseline),
        }
    return body


def _figures(result: AssignResult) -> Json:
    """The paper has no method for many demands, so there is no triple."""
    answers = {"cost": result.cost, "growth": result.growth, "left_behind": result.left_behind}
    total = {"total": number_json(result.demand.value.mode)}
    return {
        "fits": result.fits,
        "demand": demand_json(result.demand) | total,
        **{key: {"exact": exact_json(own.exact), "paper": None} for key, own in answers.items()},
        "flow_cost": number_json(result.flow_cost),
    }


def _layers(result: AssignResult, with_context: bool) -> Layers:
    context = {}
    if with_context:
        routes, ends = result.routes, np.unique(result.outcome.plan.demands.ends)
        context = {
            "routes": routes.assign(via=[", ".join(via) for via in routes["via"]]),
            "stations": result.network.stations.iloc[ends].assign(role=""),
        }
    return Layers({"assigned": result.corridors, "demands": result.demands}, context)


def _sketch(result: AssignResult) -> Sketch:
    corridors, demands = result.corridors, result.demands
    most = corridors["flow"].max() if corridors["flow"].any() else 1.0
    marks = [Mark("Left behind", demands.geometry[demands["left_behind"] > 0], ORANGE, 0.5)]
    limiting = corridors["bottleneck"].notna() | corridors["stops_growth"] & (corridors["use"] == 1)
    for label, chosen, colour in (
        ("Use under 50%", (corridors["use"] < 0.5) & (corridors["flow"] > 0), _LIGHT),
        (f"Use of 50% or more (widest line: {figure(most)})", corridors["use"] >= 0.5, BLUE),
        ("Bottleneck", limiting, RED),
    ):
        widths = np.maximum(_WIDEST * corridors["flow"][chosen].to_numpy() / most, _THINNEST)
        marks.append(Mark(label, corridors.geometry[chosen], colour, widths))
    if result.scenario:
        closed = [change.sections for change in result.scenario.applied if change.kind == "close"]
        track = result.network.lines.track
        marks += [Mark("Closed", track.geometry(np.concatenate(closed)), INK, 2)] if closed else []
    curves = [Curve("This plan", result.growth)]
    curves += (
        [Curve("Without the scenario", result.baseline.growth, PALE_BLUE)]
        if result.baseline
        else []
    )
    curves = [curve for curve in curves if math.isfinite(curve.value.mode)]
    busiest = result.outcome.plan.demands.busiest_stations(12)
    return Sketch(marks, busiest, "Factor on every demand that still fits", curves)


_TABLES = {
    "demands": ("from", "to", "demand", "carried", "left_behind", "blocked_at", "cost", "change"),
    "bottlenecks": ("from", "to", "flow", "capacity", "saving", "gain"),
}
TELLER = Teller(_text, _json, _layers, assign_view, _sketch, _TABLES)
