"""Telling which upgrades help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fuzzyflow_geo.analysis.rankings.expansion_plan import Expansion, Plan
from fuzzyflow_geo.analysis.rankings.ranking import Effect
from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.phrases import listed
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    answer_json,
    number_json,
    triple_json,
)
from fuzzyflow_geo.report.map.upgrades_view import upgrades_view
from fuzzyflow_geo.report.plot.flow_sketch import backdrop_sketch
from fuzzyflow_geo.report.plot.sketch import GREEN, PURPLE, Curve, Mark, Sketch
from fuzzyflow_geo.report.questions.ranked import (
    baseline_json,
    baseline_layers,
    length_cell,
    most_rows,
    part_json,
    scenario_lines,
)
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import FLOW_HEADER, corners, table


def _text(result: UpgradesResult, detail: Detail) -> list[str]:
    lines = [f"Without an upgrade the flow is {result.baseline.flow}."]
    if detail.by_track and result.plan:
        lines.append(f"Track by track: {result.plan_wording(result.plan, 'stretch', 'stretches')}")
    return [*lines, *scenario_lines(result), *_singles(result, detail), *_plan(result, detail)]


def _singles(result: UpgradesResult, detail: Detail) -> list[str]:
    by_track = detail.by_track and not result.adds_track
    effects: Sequence[Effect[Any]] = result.effects if by_track else result.ranked
    if not effects and result.corridor_plan is None:
        cut = [str(limit.row) for limit in result.baseline.told.limits if limit.in_cut]
        return [f"It is limited by {listed(cut)}."] * bool(cut)
    rows = [
        (
            str(effect.part),
            length_cell(effect.part),
            *corners(effect.flow),
            result.shown_change(effect.flow),
            listed(effect.binds_next if by_track else _names(effect), 3 if by_track else 1),
        )
        for effect in effects[: most_rows(detail)]
    ]
    header = ("Upgraded", "Length", *FLOW_HEADER, "Gain", "Next limit")
    title = f"Flow with {result.step} all along one row, best first"
    return table(title, header, rows, total=len(effects))


def _names(effect: Effect[Any]) -> list[str]:
    return [group.names[0] for group in effect.binds_next]


def _plan(result: UpgradesResult, detail: Detail) -> list[str]:
    plan: Plan[Any] | None = result.plan if detail.by_track else result.corridor_plan
    items = plan.expansions if plan else []
    rows = [
        (str(item.part), length_cell(item.part), item.added, result.shown_price(item.price))
        for item in items[: most_rows(detail)]
    ]
    title = "Cheapest set of widenings" if detail.by_track else "The plan (all are needed together)"
    lines = table(title, ("Widen", "Length", "Add", "Price"), rows, total=len(items))
    return lines + ([] if detail.by_track else [f"  {note}" for note in result.plan_notes()])


def _json(result: UpgradesResult, detail: Detail) -> Json:
    def single(effect: Effect[Any]) -> Json:
        return part_json(effect.part) | {
            "flow": answer_json(effect.flow),
            "gain": number_json(result.gain(effect)),
            "binds_next": list(map(part_json, effect.binds_next)),
        }

    whole = result.corridor_plan
    body = baseline_json(result) | {
        "corridors": [
            *(_expansion(item) | {"in_plan": True} for item in (whole.expansions if whole else [])),
            *(single(effect) | {"in_plan": False} for effect in result.ranked),
        ],
        "upgrades": list(map(single, result.effects)),
        "unaffected": result.unaffected,
    }
    if whole and (plan := result.plan):
        body["corridor_plan"] = _totals(whole) | {"scenario": result.plan_scenario}
        body["plan"] = {
            "target": triple_json(plan.goal.target),
            "certainty": number_json(plan.goal.certainty),
            **_totals(plan),
            "expansions": list(map(_expansion, plan.expansions)),
        }
    return body


def _totals(plan: Plan[Any]) -> Json:
    price = number_json(plan.price)
    return {"price": price, "price_unit": plan.goal.price_unit, "flow": answer_json(plan.flow)}


def _expansion(item: Expansion[Any]) -> Json:
    return part_json(item.part) | {"add": number_json(item.added), "price": number_json(item.price)}


def _layers(result: UpgradesResult, with_context: bool) -> Layers:
    main = {} if result.added is None else {"upgrades": result.upgrades}
    main |= {} if result.plan is None else {"expansions": result.expansions}
    main["corridors"] = result.corridors
    return Layers(main, baseline_layers(result.baseline) if with_context else {})


def _sketch(result: UpgradesResult) -> Sketch:
    sketch, table = backdrop_sketch(result.baseline, "Today"), result.corridors
    sketch.marks += [
        Mark("In the plan", table.geometry[table["in_plan"]], PURPLE, width=6),
        Mark("Single upgrade that helps", table.geometry[~table["in_plan"]], GREEN),
    ]
    sketch.curves += [Curve("Best single upgrade", best.flow, GREEN) for best in result.ranked[:1]]
    if result.corridor_plan:
        sketch.curves.append(Curve("With the plan", result.corridor_plan.flow, PURPLE))
    return sketch


_TABLES = {
    "corridors": (
        *("from", "to", "tracks", "length_m", "add", "price"),
        *("flow_min", "flow", "flow_max", "gain"),
    )
}
TELLER = Teller(_text, _json, _layers, upgrades_view, _sketch, _TABLES)
