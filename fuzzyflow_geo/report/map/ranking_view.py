"""The views of closures and of upgrades: ranked parts over the flow as it is."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.flows.stretches import STATION, part_title
from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult
from fuzzyflow_geo.analysis.rankings.expansion_plan import Plan
from fuzzyflow_geo.analysis.rankings.ranking import Effect, Part, Ranking
from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.phrases import counted, degree, distance, figure, listed
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.cases import case_data, flow_data
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.journey_view import journey_view
from fuzzyflow_geo.report.map.moves import move_blocks
from fuzzyflow_geo.report.map.packing import Json

BADGES = 10


def closures_view(result: ClosuresResult, grid: Grid) -> View:
    base = result.baseline
    rows = [
        _effect_row(result, effect, base.max_flow.high, grid) | _harm(result, effect)
        for effect in result.effects
    ]
    for row, effect in zip(rows, result.effects, strict=True):
        row["facts"] += _demand_facts(result, effect)
    what = "cost added" if base.demand else "flow lost"
    note = f"Each closed alone, by the {what} in the most plausible case. {_bar_note(result)}"
    if not rows:
        return _view(result, grid, _flow_headline(result, "as it is", base.max_flow), [])
    worst = result.effects[0]
    headline = _flow_headline(result, "after the worst closure", worst.flow)
    if worst.cost:
        title = f"Least cost after the worst closure, {result.network.cost_unit}"
        headline = [block.range_block(title, worst.cost)]
    ranking = block.rows_block("closures", "Worst closures", _ranked(rows), note=note, first=BADGES)
    view = _view(
        result, grid, headline, [_comparison(result, {"Worst closure": worst.flow}), ranking]
    )
    if base.demand:
        cost = f"{figure(base.likeliest.cost)} {result.network.cost_unit}"
        view.extra["context"] = (
            f"Demand of {base.demand.wording} {result.unit}, now most plausibly costing {cost}"
        )
    return view


def upgrades_view(result: UpgradesResult, grid: Grid) -> View:
    blocks, outcomes = [], {}
    headline = _flow_headline(result, "as it is", result.baseline.max_flow)
    if result.added is not None and result.effects:
        most = max(effect.flow.high for effect in result.effects)
        rows = [_upgrade_row(result, effect, most, grid) for effect in result.effects]
        title = f"Adding {value_wording(result.added)} in one place"
        note = f"By the gain in the most plausible case. {_bar_note(result)}"
        blocks.append(block.rows_block("upgrades", title, _ranked(rows), note=note, first=BADGES))
        outcomes["Best upgrade"] = best = result.effects[0].flow
        headline = _flow_headline(result, "with the best upgrade", best)
    if result.plan and result.plan.expansions:
        blocks.insert(0, _plan_block(result.plan, grid))
        outcomes["The plan"] = result.plan.flow
        headline = _flow_headline(result, "with the plan", result.plan.flow)
    if outcomes:
        return _view(result, grid, headline, [_comparison(result, outcomes), *blocks])
    # Where no upgrade helps, the reader needs to see what binds.
    base = result.baseline
    view = _view(result, grid, headline, [block.CASE_SLOT])
    view.cases[0]["now"], view.extra["muted"] = case_data(base, base.likeliest, grid), False
    return view


def _flow_headline(result: Ranking, when: str, flow: FuzzyAnswer) -> list[Json]:
    return [block.range_block(f"Maximum flow {when}, {result.unit}", flow)]


def _comparison(result: Ranking, outcomes: dict[str, FuzzyAnswer]) -> Json:
    flows = {"As it is": result.baseline.max_flow, **outcomes}
    rows = [[name, *block.corners(flow)] for name, flow in flows.items()]
    return block.table_block("comparison", f"Maximum flow, {result.unit}", rows)


def _view(result: Ranking, grid: Grid, headline: list[Json], blocks: list[Json]) -> View:
    base = result.baseline
    flow = flow_data(base, base.likeliest, base.route_list)
    rows = [row for own in blocks if own["type"] == "rows" for row in own["rows"]]
    marked = [row["sections"] for row in rows if "sections" in row]
    cases = [{"name": "Most plausible", "now": flow}]
    on = np.concatenate([flow["sections"], *marked])
    moves = move_blocks(base.spots, grid)
    view = journey_view(base.journey, grid, headline, [*blocks, *moves], cases, on)
    # The flow is only a backdrop, unless nothing else is drawn.
    view.extra["muted"] = bool(blocks)
    return view


def _bar_note(result: Ranking) -> str:
    bar = "A bar spans the maximum flow afterwards; its upright line is the flow as it is."
    others = counted(result.unaffected, "other stretch or station", "other stretches and stations")
    return f"{bar} No effect: {others}." if result.unaffected > 0 else bar


def _ranked(rows: list[Json]) -> list[Json]:
    for rank, row in enumerate(rows, 1):
        row |= {"badge": str(rank), "unpinned": rank > BADGES}
    return rows


def _part_row(part: Part, grid: Grid) -> Json:
    title = part_title(part.kind, part.start, part.end)
    if part.kind == STATION:
        point = grid.point(np.array([part.geometry.x, part.geometry.y]))
        return {"title": title, "detail": "Station", "point": point}
    return {"title": title, "detail": distance(part.length), "sections": part.elements}


def _effect_row(result: Ranking, effect: Effect, most: float, grid: Grid) -> Json:
    row, flow = _part_row(effect.part, grid), effect.flow
    ends = (flow.low, flow.mode, flow.high, result.baseline.max_flow.mode)
    return row | {
        "detail": f"{row['detail']}. Flow then {_brief(flow)}",
        "bar": [value / most if most else 0 for value in ends],
        "facts": [("Maximum flow then", f"{_brief(flow)} {result.unit}")],
    }


def _brief(answer: FuzzyAnswer) -> str:
    mode, span = figure(answer.mode), block.span(answer.low, answer.high)
    return mode if span == mode else f"{mode} ({span})"


def _harm(result: ClosuresResult, effect: Effect) -> Json:
    base = result.baseline
    if base.demand and effect.cost is None:
        return {"value": "No fit", "caption": "for demand", "style": "unfit"}
    if base.demand:
        added = block.signed(result.added_cost(effect), base.likeliest.cost)
        return {"value": added, "caption": "cost", "style": "safe" if added == "0" else "dearer"}
    whole = base.max_flow.mode
    lost = block.signed(effect.flow.mode - whole, whole)
    share = 0 if lost == "0" else round(1 - effect.flow.mode / whole, 9)
    style = "lossAll" if share == 1 else "lossMost" if share >= 0.5 else "lossSome"
    return {"value": lost, "caption": f"{block.percent(share)} lost", "style": style}


def _demand_facts(result: ClosuresResult, effect: Effect) -> list[tuple[str, str]]:
    if effect.demand is None:
        return []
    cost = f"{_brief(effect.cost)} {result.network.cost_unit}" if effect.cost else "does not fit"
    necessity = degree(effect.demand.necessity)
    return [("Cost of the demand then", cost), ("Necessity that it fits", necessity)]


def _upgrade_row(result: UpgradesResult, effect: Effect, most: float, grid: Grid) -> Json:
    whole = result.baseline.max_flow.mode
    row = _effect_row(result, effect, most, grid)
    row["facts"].append(("Binds next", listed(effect.binds_next, 6)))
    return row | {
        "value": block.signed(effect.flow.mode - whole, whole),
        "caption": "gain",
        "style": "upgrade",
        "more": f"Binds next: {listed(effect.binds_next, 2)}",
        "next": [_part_row(part, grid) for part in effect.binds_next],
    }


def _plan_block(plan: Plan, grid: Grid) -> Json:
    rows = []
    for number, expansion in enumerate(plan.expansions, 1):
        row = _part_row(expansion.part, grid)
        price = f"{figure(expansion.price)} {plan.price_unit}"
        rows.append(
            row
            | {
                "detail": f"{row['detail']}. Price {price}",
                "value": f"+{figure(expansion.added)}",
                "caption": "capacity",
                "badge": f"P{number}",
                "unpinned": number > BADGES,
                "style": "plan",
                "facts": [("Add", f"{figure(expansion.added)} {plan.unit}"), ("Price", price)],
            }
        )
    title = f"The cheapest plan for {value_wording(plan.target)} {plan.unit}"
    note = f"All are needed together. Price in all: {figure(plan.price)} {plan.price_unit}."
    return block.rows_block("plan", title, rows, note=note)
