"""Telling a maximum flow or a minimum cost."""

from __future__ import annotations

from typing import TYPE_CHECKING

import geopandas as gpd
import numpy as np

from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.detours import Detour
from fuzzyflow_geo.analysis.flows.find_out import unknown_table
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.limits import limit_table
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import route_table
from fuzzyflow_geo.analysis.moves.spots import spot_table
from fuzzyflow_geo.network.columns import beside
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    answer_json,
    number_json,
    rows_json,
    triple_json,
)
from fuzzyflow_geo.report.questions.flow_text import flow_text
from fuzzyflow_geo.report.teller import Teller

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.flows.paper_run import Step
    from fuzzyflow_geo.report.map.blocks import View
    from fuzzyflow_geo.report.map.grid import Grid
    from fuzzyflow_geo.report.plot.sketch import Sketch


def _json(result: FlowResult, detail: Detail) -> Json:
    solved, network = result.likeliest, result.network
    body = headline_json(result) | {
        "cost_unit": network.cost_unit,
        "flow_cost": number_json(solved.cost),
    }
    if result.demand:
        body["max_flow"] = answer_json(result.max_flow)
        body["cost_curve"] = rows_json(result.cost_curve)
    told, tracks = result.told, result.by_track
    body |= {
        "both_directions": result.both_directions,
        "corridors": rows_json(told.corridor_table[0]),
        "limits": rows_json(limit_table(told.limits)),
        "corridor_routes": rows_json(route_table(told.corridor_routes)),
        "detour": told.detour and _detour(told.detour),
        "find_out": rows_json(unknown_table(result.unknowns)),
        "bottlenecks": rows_json(tracks.marked(solved.bottleneck)[0]),
        "saturated": rows_json(tracks.marked(solved.saturated)[0].drop(columns="in_cut")),
        "routes": rows_json(route_table(told.routes)),
        "moves": rows_json(spot_table(network, result.spots)),
        "sections": rows_json(tracks.involved_sections()),
    }
    if gap := result.journey.gap:
        lon, lat = network.lines.track.ground.to_lonlat(gap.ends).mean(axis=0)
        body["gap"] = {
            "lon": number_json(lon - 360 * (lon > 180)),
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
            "corridors": rows_json(result.moved_corridors[0]),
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


def _detour(detour: Detour) -> Json:
    return {
        "direct": number_json(detour.direct),
        "long": number_json(detour.long),
        "shortest_m": number_json(detour.shortest),
        "longest_m": number_json(detour.longest),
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
    context = {"corridors": result.corridors}
    if with_context:
        routes = result.routes.assign(via=[", ".join(via) for via in result.routes["via"]])
        context |= {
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


def _view(result: FlowResult, grid: Grid) -> View:
    from fuzzyflow_geo.report.map.flow_view import flow_view

    return flow_view(result, grid)


def _sketch(result: FlowResult) -> Sketch:
    from fuzzyflow_geo.report.plot.flow_sketch import flow_sketch

    return flow_sketch(result)


_TABLES = {
    "limits": (
        *("kind", "from", "to", "tracks", "flow"),
        *("cap_min", "capacity", "cap_max", "cap_source", "in_cut"),
    ),
    "corridor_routes": ("via", "flow", "unit_cost", "length_m"),
    "find_out": ("from", "to", "tracks", "flow_min", "flow_max"),
}
TELLER = Teller(flow_text, _json, _layers, _view, _sketch, _TABLES)
