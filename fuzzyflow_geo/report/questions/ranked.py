"""What the telling of closures and of upgrades shares."""

from __future__ import annotations

import geopandas as gpd

from fuzzyflow_geo.analysis.flows.corridor_rows import STATION
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.ranking import Ranking
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup
from fuzzyflow_geo.analysis.rankings.track_parts import Part
from fuzzyflow_geo.phrases import distance
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.json_form import Json, number_json
from fuzzyflow_geo.report.questions.flow import headline_json, journey_stations
from fuzzyflow_geo.report.terminal import bullets

_ROWS, _TRACK_ROWS = 12, 25


def most_rows(detail: Detail) -> int:
    return _TRACK_ROWS if detail.by_track else _ROWS


def length_cell(part: Part | RowGroup) -> str:
    return "" if part.kind == STATION else distance(part.length)


def scenario_lines(result: Ranking) -> list[str]:
    if not (scenario := result.baseline.scenario):
        return []
    title = f"Scenario: {scenario.name}" if scenario.name else "Scenario"
    return bullets(title, [change.text for change in scenario.applied])


def part_json(part: Part | RowGroup) -> Json:
    body = part.columns() | {"length_m": number_json(part.length)}
    return body if isinstance(part, Part) else body | {"ids": part.ids}


def baseline_json(result: Ranking) -> Json:
    body = headline_json(result.baseline) | {"both_directions": result.baseline.both_directions}
    if scenario := result.baseline.scenario:
        changes = [change.text for change in scenario.applied]
        body["scenario"] = {"name": scenario.name, "changes": changes}
    return body


def baseline_layers(result: FlowResult) -> dict[str, gpd.GeoDataFrame]:
    return {"flows": result.sections, "stations": journey_stations(result.journey)}
