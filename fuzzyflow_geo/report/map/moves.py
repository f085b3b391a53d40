"""The places where a flow reverses or changes gauge, as lists that lead to the map."""

from __future__ import annotations

from fuzzyflow_geo.analysis.moves.spots import GAUGE, REVERSAL, STATION_REVERSAL, Spot
from fuzzyflow_geo.phrases import figure
from fuzzyflow_geo.report.map.blocks import rows_block
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json

_MOST_ROWS = 200
# The style, which is also the list's key, and then its title and its note.
_LISTS = {
    REVERSAL: (
        "reversal",
        "Reversals away from a station",
        "Trains would stop on the open line and change direction. "
        "--reversals stations forbids that.",
    ),
    GAUGE: ("gaugeChange", "Changes of gauge", "Most trains cannot pass these."),
    STATION_REVERSAL: (
        "stationReversal",
        "Reversals at stations",
        "Track that trains run out and back on carries each of them twice.",
    ),
}


def move_blocks(spots: list[Spot], grid: Grid) -> list[Json]:
    """A list for each kind of spot that there is."""
    blocks = []
    for kind, (style, title, note) in _LISTS.items():
        own = [spot for spot in spots if spot.kind == kind]
        rows = [
            {
                "title": [spot.place[0].upper() + spot.place[1:]],
                "detail": spot.detail,
                "value": figure(spot.flow),
                "caption": "flow",
                "point": grid.point(spot.xy),
                "style": style,
            }
            for spot in own[:_MOST_ROWS]
        ]
        if rows:
            block = rows_block(style, title, rows, note=note, leftOut=len(own) - len(rows))
            blocks.append(block | {"folded": True} if kind == STATION_REVERSAL else block)
    return blocks
