"""Telling how well a network hangs together."""

from __future__ import annotations

from collections import Counter
from itertools import cycle

from fuzzyflow_geo.analysis.quality import QualityResult
from fuzzyflow_geo.network.quality import GAP
from fuzzyflow_geo.phrases import listed
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    number_json,
    rows_json,
)
from fuzzyflow_geo.report.map.quality_view import quality_view
from fuzzyflow_geo.report.plot.sketch import (
    BLUE,
    DARK_RED,
    GREEN,
    INK,
    ORANGE,
    PALE_BLUE,
    PURPLE,
    RED,
    Mark,
    Sketch,
)
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import table


def _text(result: QualityResult, detail: Detail) -> list[str]:
    network, quality = result.network, result.quality
    kinds = Counter(kind for kind, *_ in quality.findings.spots)
    lines = table(
        "Findings (the findings layer and --map show where)", ("Kind", "Count"), kinds.most_common()
    )
    if len(quality.off_track):
        lines += ["", f"Off the track: {listed(network.station_set.names[quality.off_track], 12)}."]
    assumed = network.lines.whole_count(~network.lines.values.capacity_given)
    given = network.lines.whole_count() - assumed
    return [
        *lines,
        "",
        f"Capacity is given for {given:,} and assumed for {assumed:,} sections.",
    ]


def _json(result: QualityResult, detail: Detail) -> Json:
    network, quality = result.network, result.quality
    findings = result.findings.to_crs("EPSG:4326")
    return {
        "sections": network.lines.whole_count(),
        "length_m": number_json(quality.piece_length.sum()),
        "pieces": result.pieces,
        "largest_share": number_json(result.largest_share),
        "assumed_sections": network.lines.whole_count(~network.lines.values.capacity_given),
        "stations": len(network.station_set),
        "stations_off_track": list(network.station_set.names[quality.off_track]),
        "findings": rows_json(
            findings[["kind", "detail"]].assign(lon=findings.geometry.x, lat=findings.geometry.y)
        ),
    }


def _layers(result: QualityResult, with_context: bool) -> Layers:
    return Layers({"findings": result.findings}, {})


def _sketch(result: QualityResult) -> Sketch:
    lines, piece = result.network.lines.track.geometry(), result.quality.section_piece
    marks = [
        Mark("Largest piece", lines[piece == 0], BLUE, width=1),
        Mark("Other pieces", lines[piece > 0], ORANGE, width=2),
    ]
    colours = cycle((GREEN, PURPLE, INK, PALE_BLUE, DARK_RED))
    for kind, spots in result.findings.groupby("kind"):
        if kind != GAP:
            marks.append(Mark(kind.capitalize(), spots.geometry, next(colours), width=0))
    gaps = result.findings.geometry[result.findings["kind"] == GAP]
    marks.append(Mark("Gap", gaps, RED, symbol="X"))
    return Sketch(marks)


TELLER = Teller(_text, _json, _layers, quality_view, _sketch, {"findings": ("kind", "detail")})
