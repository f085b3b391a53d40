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


TELLER = Teller(_text, _json, _layers, upgrades_view)
