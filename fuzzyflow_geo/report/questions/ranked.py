"""What the telling of closures and of upgrades shares."""

from __future__ import annotations

import geopandas as gpd

from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.ranking import Part
from fuzzyflow_geo.report.json_form import (
    Json,
    number_json,
)
from fuzzyflow_geo.report.questions.flow import journey_stations

RANKED_ROWS = 25


def part_json(part: Part) -> Json:
    return part.columns() | {"length_m": number_json(part.length)}


def baseline_layers(result: FlowResult) -> dict[str, gpd.GeoDataFrame]:
    return {"flows": result.sections, "stations": journey_stations(result.journey)}
