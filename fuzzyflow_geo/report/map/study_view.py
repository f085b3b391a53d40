"""What views of an origin and a destination share: where they open, and why a flow is zero."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.study import Study
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.pieces import Gap, piece_of_nodes
from fuzzyflow_geo.phrases import distance, listed
from fuzzyflow_geo.report.map.blocks import View, rows_block
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.packing import Json


def study_view(
    study: Study, grid: Grid, headline: list[Json], blocks: list[Json], cases: list[Json], on: Ints
) -> View:
    """A view that opens on some sections and the study's ends, or else on why there is no flow."""
    ends = [*study.origins, *study.destinations]
    rows = _off_track_rows(study, grid)
    focus = box_around(
        grid.of_sections(on),
        grid.points(study.network.station_set.centre[ends]),
        *(np.array(row["segment"]) for row in rows),
    )
    extra: Json = {"origins": study.origins, "destinations": study.destinations, "whole": focus}
    if study.gap:
        rows = [*_gap_rows(study, study.gap, grid), *rows]
        focus, extra["opensOnGap"] = box_around(grid.points(study.gap.ends)), True
    if rows:
        title = "Off the track" if study.curve.at(1.0) > 0 else "Why nothing can move"
        blocks = [rows_block("breaks", title, rows), *blocks]
    return View(headline, blocks, focus, cases, ends, extra)


def _gap_rows(study: Study, gap: Gap, grid: Grid) -> list[Json]:
    piece, track = piece_of_nodes(study.network), study.network.lines.track
    rows: list[Json] = [
        {
            "title": ["Where the two pieces come closest"],
            "detail": f"--snap {gap.snap} would join them" if gap.snap else "A line may be missing",
            "value": distance(gap.metres),
            "caption": "apart",
            "label": f"Gap of {distance(gap.metres)}",
            "segment": grid.points(gap.ends).tolist(),
            "point": grid.point(gap.ends.mean(axis=0)),
            "style": "break",
        }
    ]
    for names, nodes, style in (
        (study.origin_names, study.sources, "originSide"),
        (study.destination_names, study.sinks, "destinationSide"),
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


def _off_track_rows(study: Study, grid: Grid) -> list[Json]:
    """Each has a line to the nearest vertex, so that some track is always in view."""
    network, rows = study.network, []
    for station in np.setdiff1d([*study.origins, *study.destinations], network.stops.station):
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
