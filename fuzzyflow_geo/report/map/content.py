"""Everything that the page shows of a result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from fuzzyflow_geo import __version__
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.network_data import section_data, station_data
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.teller import teller_of
from fuzzyflow_geo.report.tiles import Tiles


def page_content(result: Result, tiles: Tiles | None, command: str | None) -> Json:
    network = result.network
    grid, notes = Grid(network.lines.track), list(network.notes)
    view = teller_of(result).view(result, grid)
    sections = section_data(network, grid, notes)
    stations = station_data(network, grid, np.array(view.stations, dtype=np.int64), notes)
    notice = [{"type": "notice", "key": "notice", "items": result.warnings}]
    return {
        "unit": result.unit,
        "costUnit": network.cost_unit,
        "credits": network.findings.credits,
        "tiles": asdict(tiles) if tiles else None,
        "sections": sections,
        "stations": stations,
        "focus": view.focus,
        "cases": view.cases,
        "headline": view.headline + (notice if result.warnings else []),
        "blocks": [*view.blocks, *_small_print(result, notes, command)],
        **view.extra,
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


def _small_print(result: Result, notes: list[str], command: str | None) -> list[Json]:
    texts = [
        ("warnings", "Warnings", result.warnings),
        ("notes", "Assumptions and notes", [*notes, "Trains may reverse at any junction."]),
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
