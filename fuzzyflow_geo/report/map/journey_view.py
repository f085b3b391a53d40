"""What views of an origin and a destination share: where they open, and why a flow is zero."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.pieces import Gap, piece_of_nodes
from fuzzyflow_geo.phrases import distance, listed
from fuzzyflow_geo.report.map.blocks import View, rows_block
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.packing import Json

MOST_GAPS = 10


def journey_view(
    journey: Journey,
    grid: Grid,
    headline: list[Json],
    blocks: list[Json],
    cases: list[Json],
    on: Ints,
) -> View:
    """Opens on some sections and the journey's ends, or else on why there is no flow."""
    ends = [*journey.origins, *journey.destinations]
    rows = _off_track_rows(journey, grid)
    focus = box_around(
        grid.of_sections(on),
        grid.points(journey.network.station_set.centre[ends]),
        *(np.array(row["segment"]) for row in rows),
    )
    extra: Json = {"origins": journey.origins, "destinations": journey.destinations, "whole": focus}
    if journey.gap:
        rows = [*_gap_rows(journey, journey.gap, grid), *rows]
        focus, extra["opensOnGap"] = box_around(grid.points(journey.gap.ends)), True
    if rows:
        title = "Off the track" if journey.curve.at(1.0) > 0 else "Why nothing can move"
        blocks = [rows_block("breaks", title, rows), *blocks]
    return View(headline, blocks, focus, cases, ends, extra)


def _gap_rows(journey: Journey, widest: Gap, grid: Grid) -> list[Json]:
    piece, track = piece_of_nodes(journey.network), journey.network.lines.track
    rows: list[Json] = [
        {
            "title": ["Gap in the track" if gap.snap else "Where the two pieces come closest"],
            "detail": f"--snap {gap.snap} would join them" if gap.snap else "A line may be missing",
            "value": distance(gap.metres),
            "caption": "apart",
            "label": f"Gap of {distance(gap.metres)}",
            "segment": grid.points(gap.ends).tolist(),
            "point": grid.point(gap.ends.mean(axis=0)),
            "style": "break",
        }
        for gap in (widest, *widest.others)[:MOST_GAPS]
    ]
    for names, nodes, style in (
        (journey.origin_names, journey.sources, "originSide"),
        (journey.destination_names, journey.sinks, "destinationSide"),
    ):
        sections = np.flatnonzero(np.isin(piece[track.tail], piece[nodes]))
        rows.append(
            {
                "title": [f"Track joined to {listed(names, 3)}"],
                "detail": distance(track.length[sections].sum()),
                "sections": sections,
                "style": style,
            }
        )
    return rows


def _off_track_rows(journey: Journey, grid: Grid) -> list[Json]:
    """Each has a line to the nearest vertex, so that some track is always in view."""
    network, rows = journey.network, []
    for station in np.setdiff1d([*journey.origins, *journey.destinations], network.stops.station):
        point = grid.point(network.station_set.centre[station])
        nearest = grid.vertices[np.hypot(*(grid.vertices - point).T).argmin()]
        rows.append(
            {
                "title": [network.station_set.names[station]],
                "detail": f"No line passes within {distance(network.station_radius)}",
                "point": point,
                "segment": [point, nearest.tolist()],
                "style": "break",
            }
        )
    return rows
