"""The view of a network's quality: its pieces, and the places worth a look."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from fuzzyflow_geo.analysis.quality import QualityResult
from fuzzyflow_geo.network.quality import FAR_STATION, GAP, NEAR_STATION
from fuzzyflow_geo.phrases import counted, distance
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.packing import Json

MOST_PIECES, MOST_FINDINGS, MOST_FAR_STATIONS = 300, 2000, 100
# Each kind's title and map style, in order of how likely it is to change an answer.
_KINDS = {
    GAP: ("Gaps between pieces", "gap"),
    NEAR_STATION: ("Stations just off the track", "offTrack"),
    "duplicate": ("Track drawn twice", "duplicate"),
    "snapped": ("Loose ends that were joined", "snapped"),
    "parallel": ("Loose ends beside parallel track", "parallel"),
    "flat crossing": ("Flat crossings, where trains go straight on", "crossing"),
    "flyover": ("Flyovers", "flyover"),
    FAR_STATION: ("Stations far from any track", "farOff"),
}


def quality_view(result: QualityResult, grid: Grid) -> View:
    quality = result.quality
    headline = block.figures_block(
        "How it hangs together",
        [
            (f"{result.pieces:,}", "piece" if result.pieces == 1 else "pieces"),
            (result.largest_percent, "in the largest"),
            (f"{len(quality.off_track):,}", "stations off track"),
        ],
    )
    blocks = [_pieces(result), *_findings(result, grid)]
    extra = {"pieces": quality.section_piece}
    return View([headline], blocks, box_around(grid.vertices), extra=extra)


def _pieces(result: QualityResult) -> Json:
    network, quality = result.network, result.quality
    track, stops = network.lines.track, network.stops
    node_piece = np.zeros(track.node_count, dtype=np.int64)
    node_piece[track.tail] = node_piece[track.head] = quality.section_piece
    stop_piece, whole = node_piece[stops.node], quality.piece_length.sum()
    rows = []
    for piece, length in enumerate(quality.piece_length[:MOST_PIECES].tolist()):
        stations, size = np.unique(stops.station[stop_piece == piece], return_counts=True)
        detail = counted(len(stations), "station")
        if len(stations):
            detail += f", with {network.station_set.names[stations[size.argmax()]]}"
        rows.append(
            {
                "title": [f"Piece {piece + 1}"],
                "detail": detail,
                "value": distance(length),
                "caption": block.percent(length / whole),
                "piece": piece,
            }
        )
    note = "No train can pass from one piece to another." if result.pieces > 1 else ""
    return block.rows_block("pieces", "Pieces", rows, note=note, leftOut=result.pieces - len(rows))


def _findings(result: QualityResult, grid: Grid) -> list[Json]:
    by_kind = defaultdict(list)
    for kind, *place in result.quality.findings.spots:
        by_kind[kind].append(place)
    blocks = []
    for kind in dict.fromkeys([*_KINDS, *by_kind]):
        if not (places := by_kind.get(kind)):
            continue
        title, style = _KINDS.get(kind, (kind.capitalize(), "finding"))
        shown = places[: MOST_FAR_STATIONS if kind == FAR_STATION else MOST_FINDINGS]
        points = grid.points(np.array([xy for _, *xy in shown], dtype=float)).tolist()
        rows = [
            {"title": [detail], "point": point, "style": style}
            for (detail, *_), point in zip(shown, points, strict=True)
        ]
        blocks.append(
            block.rows_block(
                style,
                f"{title} ({len(places):,})",
                rows,
                first=3,
                folded=kind not in (GAP, NEAR_STATION),
                leftOut=len(places) - len(rows),
            )
        )
    return blocks
