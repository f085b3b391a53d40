"""Telling the corridors, and how full they are."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.listing.result import CorridorsResult
from fuzzyflow_geo.analysis.listing.summary import length_text, range_text
from fuzzyflow_geo.analysis.listing.use import Use
from fuzzyflow_geo.network.corridors.finding.stage import DRAWN_NOTE
from fuzzyflow_geo.phrases import degree
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import Json, rows_json
from fuzzyflow_geo.report.map.corridors_view import corridors_view
from fuzzyflow_geo.report.map.utilisation_names import spread_stations
from fuzzyflow_geo.report.map.utilisation_themes import themes_of
from fuzzyflow_geo.report.plot.sketch import Mark, Sketch
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import Cell, table
from fuzzyflow_geo.solvers.chains import Chains

_REGION_ROWS, _WAY_ROWS = 10, 40
# From a width on the page to one on paper.
_POINTS_PER_PIXEL = 0.6


def _text(result: CorridorsResult, detail: Detail) -> list[str]:
    is_small = len(result.chosen) <= 2 * _REGION_ROWS
    rows, total = result.leading(_WAY_ROWS if result.journey or is_small else _REGION_ROWS)
    order = "Along the way" if result.journey else "Fullest" if result.use else "Longest"
    title = f"{order}, in {result.unit} for both directions together"
    header = ["Corridor", "Length", "Tracks", "Capacity"]
    first = rows.members[rows.starts[:-1]].tolist()
    if use := result.use:
        header += ["Traffic", "Use", "Possibly over (0 to 1)"]
        more = [_use_cells(result, use, corridor) for corridor in first]
    else:
        header.append("Source")
        more = [[_source(result, corridor)] for corridor in first]
    body = [own + rest for own, rest in zip(_cells(result, rows), more, strict=True)]
    lines = table(title, header, body, total=total)
    if use and any(map(result.is_raised, first)):
        lines.append("  * The trains run, so the assumed range was raised to hold them.")
    if result.journey:
        return lines
    return lines + [f"\n{note}" for note in result.network.notes if DRAWN_NOTE in note]


def _cells(result: CorridorsResult, rows: Chains) -> list[list[Cell]]:
    first, tracks = rows.members[rows.starts[:-1]], result.network.track_count.tracks
    lengths = rows.total(result.network.corridors.length)
    return [
        [
            label,
            length_text(metres),
            "unknown" if np.isnan(tracks[corridor]) else f"{tracks[corridor]:g}",
            range_text(result.capacities.bounds[:, corridor]),
        ]
        for label, metres, corridor in zip(result.labels(rows), lengths, first, strict=True)
    ]


def _source(result: CorridorsResult, corridor: int) -> Cell:
    capacities = result.capacities
    return f"{'given' if capacities.given[corridor] else 'assumed'}: {capacities.basis[corridor]}"


def _use_cells(result: CorridorsResult, use: Use, corridor: int) -> list[Cell]:
    if np.isnan(use.traffic[1, corridor]):
        return ["unknown", "", ""]
    return [
        range_text(use.traffic[:, corridor]),
        range_text(use.share[:, corridor], shares=True),
        degree(round(use.possibly_over[corridor], 3)) + " *" * result.is_raised(corridor),
    ]


def _json(result: CorridorsResult, detail: Detail) -> Json:
    return {"corridors": rows_json(result.table(result.each))}


def _layers(result: CorridorsResult, with_context: bool) -> Layers:
    context = {"stations": result.network.stations} if with_context else {}
    return Layers({"corridors": result.corridors}, context)


def _sketch(result: CorridorsResult) -> Sketch:
    theme, shapes = themes_of(result)[0], result.corridors.geometry
    band = theme.likeliest[result.chosen]
    marks = []
    for position, look in enumerate(theme.bands):
        own = band == position
        width = look.width or theme.widths[result.chosen[own]]
        label = f"{theme.title}: {look.label.lower()}" if theme.name == "Capacity" else look.label
        marks.append(Mark(label, shapes[own], look.colour, width * _POINTS_PER_PIXEL))
    if theme.halo is not None:
        own = theme.in_halo[result.chosen]
        width = (theme.widths[result.chosen[own]] + theme.halo.width) * _POINTS_PER_PIXEL
        marks.insert(0, Mark(theme.halo.label, shapes[own], theme.halo.colour, width))
    return Sketch(marks, spread_stations(result))


_COLUMNS = ("from", "to", "length_m", "tracks", "capacity", "cap_source", "traffic", "use", "spare")
TELLER = Teller(_text, _json, _layers, corridors_view, _sketch, {"corridors": _COLUMNS})
