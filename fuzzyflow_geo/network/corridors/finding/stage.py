"""The stage of building that finds the corridors and settles how many tracks each section is."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.counting import tracks_of_sections
from fuzzyflow_geo.network.corridors.finding.find import find_corridors
from fuzzyflow_geo.network.corridors.finding.layer_kind import (
    ROUTES,
    TRACKS,
    check_drawn,
    how_drawn,
)
from fuzzyflow_geo.network.corridors.track_columns import TrackColumns
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.lines import Lines
from fuzzyflow_geo.network.stations.stops import Stops

DRAWN_NOTE = "The lines are taken to draw"
_MEANING = {
    TRACKS: "each track, so tracks are counted from the drawing",
    ROUTES: "each route as one line, so tracks are known only where a column states them",
}


def with_corridors(
    lines: Lines, stops: Stops, drawn: str | None, findings: Findings
) -> tuple[Lines, Corridors]:
    """``drawn`` is None to decide from the layer."""
    check_drawn(drawn)
    if drawn is None:
        drawn, evidence = how_drawn(lines.track, stops, lines.values.service)
        other = ROUTES if drawn == TRACKS else TRACKS
        findings.note(f"{DRAWN_NOTE} {_MEANING[drawn]}: {evidence}. --drawn {other} overrules.")
    lines, corridors = find_corridors(lines, stops, drawn)
    stated = TrackColumns(*np.hstack([source.tracks for source in lines.sources]))
    tracks = tracks_of_sections(corridors, lines.values, stated, lines.track.line)
    return replace(lines, values=replace(lines.values, tracks=tracks)), corridors
