"""Telling which closures hurt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult
from fuzzyflow_geo.analysis.rankings.ranking import Effect
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.phrases import figure
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    answer_json,
    number_json,
)
from fuzzyflow_geo.report.map.closures_view import closures_view
from fuzzyflow_geo.report.plot.flow_sketch import backdrop_sketch
from fuzzyflow_geo.report.plot.sketch import ORANGE, PURPLE, RED, Curve, Mark, Sketch
from fuzzyflow_geo.report.questions.flow import demand_json
from fuzzyflow_geo.report.questions.ranked import (
    baseline_json,
    baseline_layers,
    length_cell,
    most_rows,
    part_json,
    scenario_lines,
)
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import FLOW_HEADER, Cell, corners, table


def _text(result: ClosuresResult, detail: Detail) -> list[str]:
    baseline = result.baseline
    lines = [f"With nothing closed, the flow is {baseline.max_flow}."]
    header: tuple[str, ...] = ("Closed", "Length", *FLOW_HEADER, "Lost")
    if baseline.demand:
        cost = f"{figure(baseline.likeliest.cost)} {result.network.cost_unit}"
        lines.append(f"The demand then most plausibly costs {cost}.")
        header += ("Added cost",)
    effects: Sequence[Effect[Any]] = result.effects if detail.by_track else result.ranked
    rows = []
    for effect in effects[: most_rows(detail)]:
        lost = abs(result.shown_change(effect.flow))
        row: list[Cell] = [str(effect.part), length_cell(effect.part), *corners(effect.flow), lost]
        if baseline.demand:
            row.append(result.added_cost(effect) if effect.cost else "does not fit")
        rows.append(row)
    title = "Flow that remains, worst first"
    if not detail.by_track and any(len(effect.part.ids) > 1 for effect in effects):
        title += " (all tracks closed, at any one place along a row)"
    as_open = corners(baseline.max_flow)
    only_between = not baseline.demand and any(row[2:5] == [*as_open] for row in rows)
    between = "  A row with the figures of the open network loses flow only in cases between them."
    others = "any other corridor or station"
    if detail.by_track:
        others = f"any of the other {result.unaffected:,} stretches and stations"
    return [
        *lines,
        *scenario_lines(result),
        *table(title, header, rows, total=len(effects)),
        *[between] * only_between,
        "",
        f"Closing {others} changes nothing.",
    ]


def _json(result: ClosuresResult, detail: Detail) -> Json:
    answers = _Answers()

    def entry(effect: Effect[Any]) -> Json:
        row = part_json(effect.part) | {"flow": answers.of(effect.flow)}
        row["loss"] = number_json(result.loss(effect))
        if effect.demand:
            row |= {"cost": answers.of(effect.cost), "demand": demand_json(effect.demand)}
            row["added_cost"] = number_json(result.added_cost(effect))
        return row

    body = baseline_json(result) | {"flow": answer_json(result.baseline.max_flow)}
    body["cost_unit"] = result.network.cost_unit
    body["corridors"] = list(map(entry, result.ranked))
    return body | {"closures": list(map(entry, result.effects)), "unaffected": result.unaffected}


class _Answers:
    """Converts each answer once, as many closures share theirs."""

    def __init__(self) -> None:
        self._seen: dict[int, Json] = {}

    def of(self, answer: FuzzyAnswer | None) -> Json | None:
        if answer is not None and id(answer) not in self._seen:
            self._seen[id(answer)] = answer_json(answer)
        return self._seen.get(id(answer))


def _layers(result: ClosuresResult, with_context: bool) -> Layers:
    return Layers(
        {"closures": result.closures, "corridors": result.corridors},
        baseline_layers(result.baseline) if with_context else {},
    )


def _sketch(result: ClosuresResult) -> Sketch:
    sketch, table = backdrop_sketch(result.baseline, "Nothing closed"), result.corridors
    some = table["loss"] > 0
    most = some & (table["loss"] >= table["flow"])
    sketch.marks += [
        Mark("Hurts only the cost, or other cases", table.geometry[~some], PURPLE, width=2),
        Mark("Closure loses less than half", table.geometry[some & ~most], ORANGE),
        Mark("Closure loses half or more", table.geometry[most], RED, width=4.5),
    ]
    sketch.curves += [Curve("Worst closure", worst.flow, RED) for worst in result.ranked[:1]]
    return sketch


_TABLES = {
    "corridors": (
        "kind",
        "from",
        "to",
        "tracks",
        "flow_min",
        "flow",
        "flow_max",
        "loss",
        "added_cost",
    )
}
TELLER = Teller(_text, _json, _layers, closures_view, _sketch, _TABLES)
