"""Everything that the page shows of a result."""

from __future__ import annotations

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.tiles import Tiles


def page_content(result: Result, tiles: Tiles | None, command: str | None) -> Json:
    track = result.network.lines.track
    places = track.ground.to_lonlat(track.node_xy)[:, ::-1]
    return {"focus": [places.min(axis=0).tolist(), places.max(axis=0).tolist()]}
