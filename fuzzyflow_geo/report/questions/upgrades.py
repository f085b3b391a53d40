"""Telling which upgrades help."""

from __future__ import annotations

from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.phrases import distance, listed
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    answer_json,
    number_json,
    triple_json,
)
from fuzzyflow_geo.report.map.ranking_view import upgrades_view
from fuzzyflow_geo.report.plot.flow_sketch import backdrop_sketch
from fuzzyflow_geo.report.plot.sketch import GREEN, PURPLE, Curve, Mark, Sketch
from fuzzyflow_geo.report.questions.flow import headline_json
from fuzzyflow_geo.report.questions.ranked import RANKED_ROWS, baseline_layers, part_json
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import FLOW_HEADER, corners, table


def _text(result: UpgradesResult, detail: Detail) -> list[str]:
    lines = [f"Today the flow is {result.baseline.flow}."]
    rows = [
        (
            str(effect.part),
            *corners(effect.flow),
            result.gain(effect),
            listed(effect.binds_next, 3),
        )
        for effect in result.effects[:RANKED_ROWS]
    ]
    header = ("Upgraded", *FLOW_HEADER, "Gain", "Binds next")
    lines += table("Flow after one upgrade, best first", header, rows, total=len(result.effects))
    items = result.plan.expansions if result.plan else []
    plan = [
        (str(item.part), distance(item.part.length), item.added, item.price)
        for item in items[:RANKED_ROWS]
    ]
    return lines + table(
        "Cheapest set of expansions", ("Widen", "Length", "Add", "Price"), plan, total=len(items)
    )


def _json(result: UpgradesResult, detail: Detail) -> Json:
    body = headline_json(result.baseline)
    body["upgrades"] = [
        part_json(effect.part)
        | {
            "flow": answer_json(effect.flow),
            "gain": number_json(result.gain(effect)),
            "binds_next": list(map(part_json, effect.binds_next)),
        }
        for effect in result.effects
    ]
    body["unaffected"] = result.unaffected
    if plan := result.plan:
        body["plan"] = {
            "target": triple_json(plan.target),
            "certainty": number_json(plan.certainty),
            "price": number_json(plan.price),
            "price_unit": plan.price_unit,
            "flow": answer_json(plan.flow),
            "expansions": [
                part_json(item.part)
                | {"add": number_json(item.added), "price": number_json(item.price)}
                for item in plan.expansions
            ],
        }
    return body


def _layers(result: UpgradesResult, with_context: bool) -> Layers:
    main = {} if result.added is None else {"upgrades": result.upgrades}
    main |= {} if result.plan is None else {"expansions": result.expansions}
    return Layers(main, baseline_layers(result.baseline) if with_context else {})


def _sketch(result: UpgradesResult) -> Sketch:
    sketch = backdrop_sketch(result.baseline, "Today")
    sketch.marks += [
        Mark("In the plan", result.expansions.geometry, PURPLE, width=6),
        Mark("Single upgrade that helps", result.upgrades.geometry, GREEN),
    ]
    sketch.curves += [Curve("Best single upgrade", best.flow, GREEN) for best in result.effects[:1]]
    if result.plan:
        sketch.curves.append(Curve("With the plan", result.plan.flow, PURPLE))
    return sketch


_TABLES = {
    "upgrades": ("from", "to", "flow_min", "flow", "flow_max", "gain", "binds_next"),
    "expansions": ("from", "to", "length_m", "add", "price"),
}
TELLER = Teller(_text, _json, _layers, upgrades_view, _sketch, _TABLES)
