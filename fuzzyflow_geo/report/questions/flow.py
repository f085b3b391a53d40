"""Telling a maximum flow or a minimum cost."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.paper_run import Step
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.stretches import part_label
from fuzzyflow_geo.analysis.moves.spots import spot_table
from fuzzyflow_geo.arrays import Bools
from fuzzyflow_geo.network.columns import beside
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.phrases import distance, figure
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    answer_json,
    number_json,
    rows_json,
    triple_json,
)
from fuzzyflow_geo.report.map.flow_view import flow_view
from fuzzyflow_geo.report.plot.flow_sketch import flow_sketch
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import bullets, table

_ROWS, _VIA = 8, 4


def _text(result: FlowResult, detail: Detail) -> list[str]:
    solved = result.likeliest
    if result.cost:
        lines = [f"The paper's method gives a cost of {result.cost.paper}."]
        lines.append(f"The maximum flow in {result.unit} is {result.max_flow}.")
    else:
        lines = [f"The paper's method gives {result.flow.paper}."]
        if solved.amount:
            cost = f"{figure(solved.cost)} {result.network.cost_unit}"
            lines.append(f"Moving {figure(solved.amount)} as below most plausibly costs {cost}.")
    routes = result.route_list
    pooled = result.journey.pooled
    return [
        *lines,
        *_scenario(result),
        *_stretches(result, "Bottlenecks (* together make one minimum cut)", solved.bottleneck),
        *_stretches(
            result,
            "Saturated in this flow, but no bottleneck",
            solved.saturated & ~solved.bottleneck,
        ),
        *table(
            "Routes",
            ("Flow", "Cost each", "Length", "Via"),
            [
                (route.flow, route.unit_cost, distance(route.length), _via(route, pooled))
                for route in routes[:_ROWS]
            ],
            total=len(routes),
        ),
        *(_trace(result) if detail.trace else []),
    ]


def _label(row: pd.Series) -> str:
    return part_label(row["kind"], row["from"], row["to"])


def _stretches(result: FlowResult, title: str, marked: Bools) -> list[str]:
    found = result.stretch_table(result.likeliest, marked)[0]
    rows = [
        (
            _label(row) + " *" * row["in_cut"],
            row["flow"],
            "..".join(figure(row[end]) for end in ("cap_min", "capacity", "cap_max"))
            + " assumed" * (row["cap_source"] == "assumed"),
        )
        for _, row in found.head(_ROWS).iterrows()
    ]
    return table(title, ("Stretch", "Flow", "Capacity"), rows, total=len(found))


def _via(route: Route, with_ends: bool) -> str:
    picks = np.linspace(0, len(route.via) - 1, min(len(route.via), _VIA + 2)).round().astype(int)
    names = [route.via[at] for at in picks]
    if len(names) < len(route.via):
        names = [" … ".join(names[1:-1])]
    return ", ".join([route.origin, *names, route.destination] if with_ends else names) or "direct"


def _scenario(result: FlowResult) -> list[str]:
    if not (result.scenario and result.baseline):
        return []
    title = f"Scenario: {result.scenario.name}" if result.scenario.name else "Scenario"
    lines = bullets(title, [change.text for change in result.scenario.applied])
    lines.append(f"  Without it: {result.baseline.answer}")
    moved = result.moved_flow()[0]
    rows = [
        (_label(row), row["flow_before"], row["flow"]) for _, row in moved.head(_ROWS).iterrows()
    ]
    return lines + table(
        "Where the flow moved", ("Stretch", "Before", "After"), rows, total=len(moved)
    )


def _trace(result: FlowResult) -> list[str]:
    lines = []
    for number, step in enumerate(result.paper_run.steps if result.paper_run else [], 1):
        price = f" at {step.unit_cost} a unit" if result.demand else ""
        title = f"Step {number}: push {step.pushed}{price} along {' → '.join(step.path)}"
        rows = [(f"{start} → {end}", str(left)) for start, end, left in step.residuals]
        lines += table(title, ("Arc", "Residual capacity"), rows)
    return lines


def _json(result: FlowResult, detail: Detail) -> Json:
    solved, network = result.likeliest, result.network
    body = headline_json(result) | {
        "cost_unit": network.cost_unit,
        "flow_cost": number_json(solved.cost),
    }
    if result.demand:
        body["max_flow"] = answer_json(result.max_flow)
        body["cost_curve"] = rows_json(result.cost_curve)
    count = network.lines.track.section_count
    sections = np.flatnonzero(solved.involved[:count])
    columns = {"id": network.lines.section_ids(sections), **result.section_columns(sections)}
    columns["capacity"] = solved.capacity[sections]
    columns["cap_source"] = source_names(network.capacity_given[sections])
    body |= {
        "bottlenecks": rows_json(result.stretch_table(solved, solved.bottleneck)[0]),
        "saturated": rows_json(
            result.stretch_table(solved, solved.saturated)[0].drop(columns="in_cut")
        ),
        "routes": rows_json(result.route_table()),
        "moves": rows_json(spot_table(network, result.spots)),
        "sections": rows_json(pd.DataFrame(columns)),
    }
    if gap := result.journey.gap:
        lon, lat = network.lines.track.ground.to_lonlat(gap.ends).mean(axis=0)
        body["gap"] = {
            "lon": number_json(lon),
            "lat": number_json(lat),
            "metres": number_json(gap.metres),
            "snap": gap.snap,
        }
    if result.scenario and result.baseline:
        body["scenario"] = {
            "name": result.scenario.name,
            "changes": [change.text for change in result.scenario.applied],
            "before": _figures(result.baseline),
            "moved": rows_json(result.moved_flow()[0]),
        }
    if detail.trace and result.paper_run:
        body["trace"] = [_step(step) for step in result.paper_run.steps]
    return body


def headline_json(result: FlowResult) -> Json:
    ends = {"from": result.journey.origin_names, "to": result.journey.destination_names}
    return ends | _figures(result)


def _figures(result: FlowResult) -> Json:
    figures = {"flow": answer_json(result.flow)}
    if result.cost and result.demand:
        figures |= {"cost": answer_json(result.cost), "demand": demand_json(result.demand)}
    return figures


def demand_json(demand: Demand) -> Json:
    return {
        "possibility": number_json(demand.possibility),
        "necessity": number_json(demand.necessity),
    }


def _step(step: Step) -> Json:
    return {
        "path": step.path,
        "pushed": triple_json(step.pushed),
        "unit_cost": triple_json(step.unit_cost),
        "residuals": [
            {"from": start, "to": end, "residual": triple_json(left)}
            for start, end, left in step.residuals
        ],
    }


def _layers(result: FlowResult, with_context: bool) -> Layers:
    context = {}
    if with_context:
        routes = result.routes.assign(via=[", ".join(via) for via in result.routes["via"]])
        context = {
            "bottlenecks": result.bottlenecks,
            "routes": routes,
            "stations": journey_stations(result.journey),
        }
    return Layers({"flows": result.sections}, context)


def journey_stations(journey: Journey) -> gpd.GeoDataFrame:
    """The stations on the track and the journey's own, each with its ``role``."""
    stations = journey.network.stations
    role = np.full(len(stations), "", dtype=object)
    role[journey.origins], role[journey.destinations] = "origin", "destination"
    table = beside(
        stations[["name"]].assign(role=role), stations.drop(columns=["name", "geometry"])
    )
    return gpd.GeoDataFrame(table, geometry=stations.geometry)[stations["on_track"] | (role != "")]


_TABLES = {
    "bottlenecks": ("from", "to", "flow", "cap_min", "capacity", "cap_max", "cap_source", "in_cut"),
    "routes": ("via", "flow", "unit_cost", "length_m"),
}
TELLER = Teller(_text, _json, _layers, flow_view, flow_sketch, _TABLES)
