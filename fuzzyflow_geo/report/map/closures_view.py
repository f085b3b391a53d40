"""The view of closures."""

from __future__ import annotations

from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult
from fuzzyflow_geo.analysis.rankings.ranking import Effect
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup
from fuzzyflow_geo.phrases import degree, figure
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.map.ranking_view import (
    BADGES,
    BAR_NOTE,
    brief,
    comparison,
    effect_row,
    flow_headline,
    numbered,
    ranking_view,
)


def closures_view(result: ClosuresResult, grid: Grid) -> View:
    base = result.baseline
    rows = [
        effect_row(result, effect, base.max_flow.high, grid) | _harm(result, effect)
        for effect in result.ranked
    ]
    for row, effect in zip(rows, result.ranked, strict=True):
        row["facts"] += _demand_facts(result, effect)
    what = "cost added" if base.demand else "flow lost"
    note = (
        f"By the {what} in the most plausible case, with all tracks closed at any one place along "
        f"a row. {BAR_NOTE}"
    )
    if not rows:
        return ranking_view(result, grid, flow_headline(result, "as it is", base.max_flow), [])
    worst = result.ranked[0]
    headline = flow_headline(result, "after the worst closure", worst.flow)
    if worst.cost:
        title = f"Least cost after the worst closure, {result.network.cost_unit}"
        headline = [block.range_block(title, worst.cost)]
    ranking = block.rows_block(
        "closures", "Worst closures", numbered(rows), note=note, first=BADGES
    )
    view = ranking_view(
        result, grid, headline, [comparison(result, {"Worst closure": worst.flow}), ranking]
    )
    if base.demand:
        cost = f"{figure(base.likeliest.cost)} {result.network.cost_unit}"
        demand = f"Demand of {base.demand.wording} {result.unit}, now most plausibly costing {cost}"
        view.extra["context"] = ". ".join(filter(None, [view.extra.get("context"), demand]))
    return view


def _harm(result: ClosuresResult, effect: Effect[RowGroup]) -> Json:
    base = result.baseline
    if base.demand and effect.cost is None:
        return {"value": "No fit", "caption": "for demand", "style": "unfit"}
    if base.demand:
        added = block.signed(result.added_cost(effect), base.likeliest.cost)
        return {"value": added, "caption": "cost", "style": "safe" if added == "0" else "dearer"}
    whole = base.max_flow.mode
    lost = block.signed(result.shown_change(effect.flow), whole)
    share = 0 if result.loss(effect) == 0 else round(1 - effect.flow.mode / whole, 9)
    style = "lossAll" if share == 1 else "lossMost" if share >= 0.5 else "lossSome"
    return {"value": lost, "caption": f"{block.percent(share)} lost", "style": style}


def _demand_facts(result: ClosuresResult, effect: Effect[RowGroup]) -> list[tuple[str, str]]:
    if effect.demand is None:
        return []
    cost = f"{brief(effect.cost)} {result.network.cost_unit}" if effect.cost else "does not fit"
    necessity = degree(effect.demand.necessity)
    return [("Cost of the demand then", cost), ("Necessity that it fits", necessity)]
