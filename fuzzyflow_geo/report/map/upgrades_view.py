"""The view of upgrades, and of a plan."""

from __future__ import annotations

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.rankings.expansion_plan import Plan
from fuzzyflow_geo.analysis.rankings.ranking import Effect
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup
from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.phrases import figure, listed
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.cases import case_data
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.map.ranking_view import (
    BADGES,
    BAR_NOTE,
    comparison,
    effect_row,
    flow_headline,
    group_row,
    numbered,
    ranking_view,
)


def upgrades_view(result: UpgradesResult, grid: Grid) -> View:
    blocks, outcomes = [], {}
    headline = flow_headline(result, "as it is", result.baseline.max_flow)
    if result.ranked:
        most = max(effect.flow.high for effect in result.ranked)
        rows = [_upgrade_row(result, effect, most, grid) for effect in result.ranked]
        title = f"{result.step.capitalize()} on one line"
        note = f"Each row is widened all along. By the gain in the most plausible case. {BAR_NOTE}"
        blocks.append(block.rows_block("upgrades", title, numbered(rows), note=note, first=BADGES))
        outcomes["Best upgrade"] = best = result.ranked[0].flow
        headline = flow_headline(result, "with the best upgrade", best)
    if (plan := result.corridor_plan) and plan.expansions:
        blocks.insert(0, _plan_block(result, plan, grid))
        outcomes["The plan"] = plan.flow
        headline = flow_headline(result, "with the plan", plan.flow)
    if outcomes:
        return ranking_view(result, grid, headline, [comparison(result, outcomes), *blocks])
    # Where no upgrade helps, the reader needs to see what binds.
    base = result.baseline
    view = ranking_view(result, grid, headline, [block.CASE_SLOT])
    view.cases[0]["now"], view.extra["muted"] = case_data(base, base.likeliest, grid), False
    return view


def _upgrade_row(result: UpgradesResult, effect: Effect[RowGroup], most: float, grid: Grid) -> Json:
    whole = result.baseline.max_flow.mode
    row = effect_row(result, effect, most, grid)
    names = [group.names[0] for group in effect.binds_next]
    if len(effect.part.names) > 2:
        row["facts"].append(("Widen together", listed(effect.part.names, 12)))
    row["facts"].append(("Next limit", listed(names, 6)))
    return row | {
        "value": block.signed(result.shown_change(effect.flow), whole),
        "caption": "gain",
        "style": "upgrade",
        "more": f"Next limit: {listed(names, 2)}",
        "next": [group_row(result, part, grid) for part in effect.binds_next],
    }


def _plan_block(result: UpgradesResult, plan: Plan[RowGroup], grid: Grid) -> Json:
    rows = []
    for number, expansion in enumerate(plan.expansions, 1):
        row = group_row(result, expansion.part, grid)
        price = f"{figure(result.shown_price(expansion.price))} {plan.goal.price_unit}"
        rows.append(
            row
            | {
                "detail": f"{row['detail']}. Price {price}",
                "value": f"+{figure(expansion.added)}",
                "caption": "capacity",
                "badge": f"P{number}",
                "unpinned": number > BADGES,
                "style": "plan",
                "facts": [("Add", f"{figure(expansion.added)} {result.unit}"), ("Price", price)],
            }
        )
    title = f"The plan for {value_wording(plan.goal.target)} {result.unit}"
    price = f"{figure(result.shown_price(plan.price))} {plan.goal.price_unit}"
    note = " ".join([f"All are needed together. Price in all: {price}.", *result.plan_notes()])
    return block.rows_block("plan", title, rows, note=note)
