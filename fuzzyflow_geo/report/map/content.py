"""Everything that the page shows of a result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from fuzzyflow_geo import __version__
from fuzzyflow_geo.analysis.moves.journey import ANYWHERE, NONE, STATIONS
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.corridor_data import corridor_data
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.network_data import section_data, station_data
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.teller import teller_of
from fuzzyflow_geo.report.tiles import Tiles

_REVERSING = {
    ANYWHERE: "Trains may reverse at any junction.",
    STATIONS: "Trains may reverse only at stations.",
    NONE: "Trains may not reverse.",
}


def page_content(result: Result, tiles: Tiles | None, command: str | None) -> Json:
    grid, notes = Grid(result.network.lines.track), list[str]()
    view = teller_of(result).view(result, grid)
    shared = network_content(result.network, grid, view.stations, notes)
    return {
        **shared,
        "tiles": asdict(tiles) if tiles else None,
        **view_content(result, view, notes, command),
    }


def network_content(network: RailNetwork, grid: Grid, named: list[int], notes: list[str]) -> Json:
    """What is the same for every question. ``notes`` gains what was left out."""
    return {
        "unit": network.unit,
        "costUnit": network.cost_unit,
        "credits": network.findings.credits,
        "sections": section_data(network, grid, notes),
        "corridors": corridor_data(network, grid),
        "stations": station_data(network, grid, np.array(named, dtype=np.int64), notes),
    }


def view_content(result: Result, view: View, notes: list[str], command: str | None) -> Json:
    notice = [{"type": "notice", "key": "notice", "items": result.warnings}]
    notes = [*result.network.notes, *notes, _reversing(result)]
    return {
        "focus": view.focus,
        "cases": view.cases,
        "headline": view.headline + (notice if result.warnings else []),
        "blocks": [*view.blocks, *_small_print(result, notes, command)],
        **view.extra,
        "context": view.extra.get("context", ""),
    }


def equivalent_python(result: Result) -> str:
    """The calls that give this result."""
    return "\n".join(
        [
            "import fuzzyflow_geo as ff",
            _call("network = ff.read_network", [], result.network.arguments),
            _call(f"result = ff.{result.function}", ["network"], result.arguments),
        ]
    )


def _call(start: str, first: list[str], arguments: Mapping[str, Any]) -> str:
    items = [*first, *(f"{name}={value!r}" for name, value in arguments.items())]
    if len(items) < 2:
        return f"{start}({''.join(items)})"
    return "\n".join([f"{start}(", *(f"    {item}," for item in items), ")"])


def _reversing(result: Result) -> str:
    """The rule that was solved with, which on a diagram is not the one asked for."""
    return _REVERSING[getattr(getattr(result, "journey", None), "reversals", ANYWHERE)]


def _small_print(result: Result, notes: list[str], command: str | None) -> list[Json]:
    texts = [
        ("warnings", "Warnings", result.warnings),
        ("notes", "Assumptions and notes", notes),
    ]
    files = ", ".join(dict.fromkeys(path.name for path in result.network.inputs))
    source = {
        "type": "code",
        "key": "reproduce",
        "title": "To reproduce this",
        "code": equivalent_python(result) if command is None else command,
        "note": f"Made by fuzzyflow-geo {__version__}{' from ' + files if files else ''}.",
    }
    return [
        *(
            {"type": "texts", "key": key, "title": title, "items": items}
            for key, title, items in texts
            if items
        ),
        source,
    ]
