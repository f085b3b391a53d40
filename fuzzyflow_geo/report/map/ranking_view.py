"""What the views of closures and of upgrades share: ranked rows over the flow as it is."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.corridor_rows import CORRIDOR, STATION
from fuzzyflow_geo.analysis.rankings.ranking import Effect, Ranking
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup, station_of
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.phrases import distance, figure
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.cases import flow_data
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.journey_view import journey_view
from fuzzyflow_geo.report.map.moves import move_blocks
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.map.scenario_view import changes_block, context
from fuzzyflow_geo.report.questions.flow_lists import size_of

BADGES = 10
BAR_NOTE = "A bar spans the maximum flow afterwards; its upright line is the flow as it is."


def flow_headline(result: Ranking, when: str, flow: FuzzyAnswer) -> list[Json]:
    return [
        block.range_block(
            f"Maximum flow {when}, {result.unit}{result.baseline.directions[:-1]}", flow
        )
    ]


def comparison(result: Ranking, outcomes: dict[str, FuzzyAnswer]) -> Json:
    flows = {"As it is": result.baseline.max_flow, **outcomes}
    rows = [[name, *block.corners(flow)] for name, flow in flows.items()]
    return block.table_block("comparison", f"Maximum flow, {result.unit}", rows)


def ranking_view(result: Ranking, grid: Grid, headline: list[Json], blocks: list[Json]) -> View:
    base = result.baseline
    flow = flow_data(base, base.likeliest, base.route_list)
    rows = [row for own in blocks if own["type"] == "rows" for row in own["rows"]]
    marked = [row["sections"] for row in rows if "sections" in row]
    sections_of = result.network.corridors.sections_of
    marked += [sections_of(row["corridors"]) for row in rows if "corridors" in row]
    cases = [{"name": "Most plausible", "now": flow}]
    on = np.concatenate([flow["sections"], *marked])
    moves = move_blocks(base.spots, grid)
    changes = [changes_block(base, grid)] if base.scenario else []
    view = journey_view(base.journey, grid, headline, [*changes, *blocks, *moves], cases, on)
    if base.scenario:
        view.extra["context"] = context(base.scenario)
    # The flow is only a backdrop, unless nothing else is drawn.
    view.extra["muted"] = bool(blocks)
    return view


def numbered(rows: list[Json]) -> list[Json]:
    for rank, row in enumerate(rows, 1):
        row |= {"badge": str(rank), "unpinned": rank > BADGES}
    return rows


def group_row(result: Ranking, group: RowGroup, grid: Grid) -> Json:
    network, first = result.network, group.rows[0]
    if group.kind == STATION:
        point = grid.point(network.station_set.centre[station_of(network, first)])
        return {"title": [first.start], "detail": "Station", "point": point}
    title, detail = first.name, size_of(first)
    if len(group.rows) > 1:
        title = group.names[0] if len(group.names) == 1 else str(group)
        detail = ", ".join(filter(None, [group.width, f"{distance(group.length)} in all"]))
    where = (
        {"corridors": group.corridors} if first.kind == CORRIDOR else {"sections": first.elements}
    )
    return {"title": [title], "detail": detail, **where}


def effect_row(result: Ranking, effect: Effect[RowGroup], most: float, grid: Grid) -> Json:
    row, flow = group_row(result, effect.part, grid), effect.flow
    ends = (flow.low, flow.mode, flow.high, result.baseline.max_flow.mode)
    return row | {
        "detail": f"{row['detail']}. Flow then {brief(flow)}",
        "bar": [value / most if most else 0 for value in ends],
        "facts": [("Maximum flow then", f"{brief(flow)} {result.unit}")],
    }


def brief(answer: FuzzyAnswer) -> str:
    low, mode, high = answer.shown
    span = block.span(low, high)
    return span if span == figure(mode) else f"{figure(mode)} ({span})"
