"""Telling the corridors."""

from __future__ import annotations

from fuzzyflow_geo.analysis.listing.result import CorridorsResult
from fuzzyflow_geo.network.corridors.names import corridor_label, tracks_wording
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import Json, rows_json
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import table


def _text(result: CorridorsResult, detail: Detail) -> list[str]:
    rows = [
        (corridor_label(row["from"], row["to"]), tracks_wording(row["tracks"]), row["capacity"])
        for row in result.table(result.each)[:20].to_dict("records")
    ]
    return table(
        "Corridors", ("Between", "Tracks", "Capacity"), rows, total=len(result.each.members)
    )


def _json(result: CorridorsResult, detail: Detail) -> Json:
    return {"corridors": rows_json(result.table(result.each))}


def _layers(result: CorridorsResult, with_context: bool) -> Layers:
    return Layers({"corridors": result.corridors}, {})


def _view(result: CorridorsResult, grid: Grid) -> View:
    return View([], [], box_around(grid.vertices))


TELLER = Teller(_text, _json, _layers, _view)
