"""Results as a readable summary."""

from __future__ import annotations

import math
from collections import Counter
from functools import singledispatch

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.analysis.flows.stretches import part_label
from fuzzyflow_geo.analysis.matrix import MatrixResult
from fuzzyflow_geo.analysis.quality import QualityResult
from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult
from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.arrays import Bools
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.phrases import counted, distance, figure, listed
from fuzzyflow_geo.report.terminal import Cell, bullets, table

_ROWS, _RANKED_ROWS, _PAIR_ROWS, _VIA = 8, 25, 140, 4
_FLOW_HEADER = ("Low", "Mode", "High")


def as_text(result: Result, *, trace: bool = False) -> str:
    """The question, the answer, tables and notes. Warnings are left to the caller."""
    changed = isinstance(result, FlowResult) and result.scenario is not None
    lines = [result.question + ", with the scenario below" * changed, str(result), *_body(result)]
    if trace and isinstance(result, FlowResult):
        lines += _trace(result)
    return "\n".join(lines + bullets("Notes", result.network.notes))


def stations_text(stations: pd.DataFrame) -> str:
    rows = [
        (
            row.name,
            row.codes,
            f"{row.lon:.5f},{row.lat:.5f}",
            "yes" if row.on_track else "no",
            listed(row.other_names.split(";"), 3),
        )
        for row in stations.itertuples()
    ]
    title = counted(len(rows), "station")
    return (
        "\n".join(table(title, ("Name", "Codes", "LON,LAT", "On track", "Other names"), rows)[1:])
        or title
    )


@singledispatch
def _body(result: Result) -> list[str]:
    raise TypeError(f"{type(result).__name__} has no text form.")


@_body.register
def _flow_body(result: FlowResult) -> list[str]:
    solved = result.likeliest
    if result.cost:
        lines = [f"The paper's method gives a cost of {result.cost.paper}."]
        lines.append(f"The maximum flow in {result.unit} is {result.max_flow}.")
    else:
        lines = [f"The paper's method gives {result.flow.paper}."]
        if solved.amount:
            cost = f"{figure(solved.cost)} {result.network.cost_unit}"
            lines.append(f"Moving {figure(solved.amount)} as below most plausibly costs {cost}.")
    routes = result.route_list
    pooled = result.journey.pooled
    return [
        *lines,
        *_scenario(result),
        *_stretches(result, "Bottlenecks (* together make one minimum cut)", solved.bottleneck),
        *_stretches(
            result,
            "Saturated in this flow, but no bottleneck",
            solved.saturated & ~solved.bottleneck,
        ),
        *table(
            "Routes",
            ("Flow", "Cost each", "Length", "Via"),
            [
                (route.flow, route.unit_cost, distance(route.length), _via(route, pooled))
                for route in routes[:_ROWS]
            ],
            total=len(routes),
        ),
    ]


@_body.register
def _closures_body(result: ClosuresResult) -> list[str]:
    baseline = result.baseline
    lines = [f"With nothing closed, the flow is {baseline.max_flow}."]
    header: tuple[str, ...] = ("Closed", *_FLOW_HEADER, "Lost")
    if baseline.demand:
        cost = f"{figure(baseline.likeliest.cost)} {result.network.cost_unit}"
        lines.append(f"The demand then most plausibly costs {cost}.")
        header += ("Added cost",)
    rows = []
    for effect in result.effects[:_RANKED_ROWS]:
        row: list[Cell] = [str(effect.part), *_corners(effect.flow), result.loss(effect)]
        if baseline.demand:
            row.append(result.added_cost(effect) if effect.cost else "does not fit")
        rows.append(row)
    lines += table("Flow that remains, worst first", header, rows, total=len(result.effects))
    return [
        *lines,
        "",
        f"Closing any of the other {result.unaffected:,} stretches and stations changes nothing.",
    ]


@_body.register
def _upgrades_body(result: UpgradesResult) -> list[str]:
    lines = [f"Today the flow is {result.baseline.flow}."]
    rows = [
        (
            str(effect.part),
            *_corners(effect.flow),
            result.gain(effect),
            listed(effect.binds_next, 3),
        )
        for effect in result.effects[:_RANKED_ROWS]
    ]
    header = ("Upgraded", *_FLOW_HEADER, "Gain", "Binds next")
    lines += table("Flow after one upgrade, best first", header, rows, total=len(result.effects))
    items = result.plan.expansions if result.plan else []
    plan = [
        (str(item.part), distance(item.part.length), item.added, item.price)
        for item in items[:_RANKED_ROWS]
    ]
    return lines + table(
        "Cheapest set of expansions", ("Widen", "Length", "Add", "Price"), plan, total=len(items)
    )


@_body.register
def _matrix_body(result: MatrixResult) -> list[str]:
    rows = [
        (start, end, *("-" if math.isnan(flow) else flow for flow in flows))
        for start, end, *flows in result.pairs.iloc[:_PAIR_ROWS, :5].itertuples(index=False)
    ]
    return table(
        f"Maximum flow in {result.unit}",
        ("From", "To", *_FLOW_HEADER),
        rows,
        total=len(result.ends),
    )


@_body.register
def _quality_body(result: QualityResult) -> list[str]:
    network, quality = result.network, result.quality
    kinds = Counter(kind for kind, *_ in quality.findings.spots)
    lines = table(
        "Findings (the findings layer and --map show where)", ("Kind", "Count"), kinds.most_common()
    )
    if len(quality.off_track):
        lines += ["", f"Off the track: {listed(network.station_set.names[quality.off_track], 12)}."]
    given = network.lines.values.capacity_given
    return [
        *lines,
        "",
        f"Capacity is given for {given.sum():,} and assumed for {(~given).sum():,} sections.",
    ]


def _corners(answer: FuzzyAnswer) -> tuple[float, float, float]:
    return answer.low, answer.mode, answer.high


def _label(row: pd.Series) -> str:
    return part_label(row["kind"], row["from"], row["to"])


def _stretches(result: FlowResult, title: str, marked: Bools) -> list[str]:
    found = result.stretch_table(result.likeliest, marked)[0]
    rows = [
        (
            _label(row) + " *" * row["in_cut"],
            row["flow"],
            "..".join(figure(row[end]) for end in ("cap_min", "capacity", "cap_max"))
            + " assumed" * (row["cap_source"] == "assumed"),
        )
        for _, row in found.head(_ROWS).iterrows()
    ]
    return table(title, ("Stretch", "Flow", "Capacity"), rows, total=len(found))


def _via(route: Route, with_ends: bool) -> str:
    picks = np.linspace(0, len(route.via) - 1, min(len(route.via), _VIA + 2)).round().astype(int)
    names = [route.via[at] for at in picks]
    if len(names) < len(route.via):
        names = [" … ".join(names[1:-1])]
    return ", ".join([route.origin, *names, route.destination] if with_ends else names) or "direct"


def _scenario(result: FlowResult) -> list[str]:
    if not (result.scenario and result.baseline):
        return []
    title = f"Scenario: {result.scenario.name}" if result.scenario.name else "Scenario"
    lines = bullets(title, [change.text for change in result.scenario.applied])
    lines.append(f"  Without it: {result.baseline}")
    moved = result.moved_flow()[0]
    rows = [
        (_label(row), row["flow_before"], row["flow"]) for _, row in moved.head(_ROWS).iterrows()
    ]
    return lines + table(
        "Where the flow moved", ("Stretch", "Before", "After"), rows, total=len(moved)
    )


def _trace(result: FlowResult) -> list[str]:
    lines = []
    for number, step in enumerate(result.paper_run.steps if result.paper_run else [], 1):
        price = f" at {step.unit_cost} a unit" if result.demand else ""
        title = f"Step {number}: push {step.pushed}{price} along {' → '.join(step.path)}"
        rows = [(f"{start} → {end}", str(left)) for start, end, left in step.residuals]
        lines += table(title, ("Arc", "Residual capacity"), rows)
    return lines
