"""The view of a maximum flow or a minimum cost."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.paper_run import PaperRun
from fuzzyflow_geo.analysis.flows.result import LEVEL_NAMES, FlowResult
from fuzzyflow_geo.phrases import degree, figure
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import CASE_SLOT, View
from fuzzyflow_geo.report.map.cases import LEVELS, case_data
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.journey_view import journey_view
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.map.scenario_view import (
    changes_block,
    comparison_block,
    context,
    moved_blocks,
)
from fuzzyflow_geo.report.questions.flow_lists import unknown_blocks

MOST_STEPS = 200
# A served page compares one baseline with many scenarios.
_KNOWN_CASES: WeakKeyDictionary[FlowResult, dict[float, Json]] = WeakKeyDictionary()


def flow_view(result: FlowResult, grid: Grid) -> View:
    # Where nothing can move in any case, a control would change nothing.
    levels = list(LEVELS) if result.max_flow.high > 0 or result.baseline else [0.0]
    cases = [_case(result, level, grid) for level in levels]
    drawn = [case[side]["sections"] for case in cases for side in ("now", "before") if side in case]
    blocks = [*_charts(result), CASE_SLOT, *unknown_blocks(result, grid)]
    if result.baseline and result.scenario:
        before = [comparison_block(result, result.baseline), changes_block(result, grid)]
        blocks = [*before, *moved_blocks(result), *blocks]
        drawn += [change.sections for change in result.scenario.applied if change.kind == "link"]
    if result.demand:
        blocks.append(_cost_curve(result, result.demand))
    if result.paper_run:
        blocks.append(_steps(result.paper_run, with_cost=result.demand is not None))
    if result.cost is None:
        headline = [
            block.range_block(f"Maximum flow, {result.unit}{result.directions[:-1]}", result.flow)
        ]
    else:
        headline = [block.range_block(f"Least cost, {result.network.cost_unit}", result.cost)]
    view = journey_view(result.journey, grid, headline, blocks, cases, np.concatenate(drawn))
    if result.scenario:
        view.extra["context"] = context(result.scenario)
    return view


def _case(result: FlowResult, level: float, grid: Grid) -> Json:
    suffix = ", after the changes" if result.baseline else ""
    case: Json = {
        "name": LEVELS[level],
        "now": _side(result, level, grid, suffix),
    }
    if baseline := result.baseline:
        case["before"] = _side(baseline, level, grid, ", before the changes")
        if result.demand and not baseline.demand:
            case["before"]["alert"] = (
                "This is the maximum flow, as the most plausible demand did not fit."
            )
    return case | {"meaning": _meaning(level, with_demand=result.demand is not None)}


def _side(result: FlowResult, level: float, grid: Grid, suffix: str) -> Json:
    """``suffix`` tells a scenario's two sides apart."""
    known = _KNOWN_CASES.setdefault(result, {})
    if level not in known:
        known[level] = case_data(result, result.case_at(level), grid)
    blocks = [own | {"case": own["case"] + suffix} for own in known[level]["blocks"]]
    return known[level] | {"blocks": blocks}


def _meaning(level: float, *, with_demand: bool) -> str:
    if level == 0:
        return "Every value at its most plausible"
    values = "Capacities, costs and demand" if with_demand else "Capacities"
    way = "at" if abs(level) == 1 else "halfway to"
    return f"{values} all {way} their {'worst' if level < 0 else 'best'}"


def _charts(result: FlowResult) -> list[Json]:
    if result.max_flow.high == 0:
        return []
    if result.demand is None or result.cost is None:
        return [
            block.membership_block(
                "flow",
                "How possible each flow is",
                result.flow,
                result.unit,
                note="1 is the most plausible flow, and 0 is out of range.",
            )
        ]
    demand, cost_unit = result.demand, result.network.cost_unit
    return [
        _certainty(demand),
        block.membership_block("cost", "How possible each cost is", result.cost, cost_unit),
        block.membership_block(
            "flow",
            "Maximum flow against the demand",
            result.max_flow,
            result.unit,
            demand=block.triangle(demand.value),
            note=f"What moves is {result.flow}.",
        ),
    ]


def _certainty(demand: Demand) -> Json:
    verdict = (
        "It fits in every case."
        if demand.necessity == 1
        else "It fits the most plausible case, with no margin."
        if demand.necessity == 0
        else f"It fits until every value is {block.percent(demand.necessity)} of the way from its "
        "most plausible to its worst."
    )
    return {
        "type": "gauges",
        "key": "certainty",
        "title": "How sure it is that the demand fits",
        "note": f"{verdict} Necessity is that margin, from 0 to 1. Possibility is 1 if it most "
        "plausibly fits, and 0 if it cannot fit.",
        "gauges": [
            ("Possibility", demand.possibility, figure(demand.possibility)),
            ("Necessity", demand.necessity, degree(demand.necessity)),
        ],
    }


def _cost_curve(result: FlowResult, demand: Demand) -> Json:
    table = result.cost_curve
    return {
        "type": "curve",
        "key": "curve",
        "title": "Cost against volume",
        "note": "Each line ends at the most that its case can carry.",
        "units": [result.unit, result.network.cost_unit],
        "curves": [
            table.loc[table["case"] == case, ["volume", "cost"]].to_numpy().tolist()
            for case in LEVEL_NAMES.values()
        ],
        "demand": [demand.value.mode, result.likeliest.cost],
    }


def _steps(run: PaperRun, *, with_cost: bool) -> Json:
    steps = [
        {
            "path": step.path,
            "pushed": str(step.pushed),
            "cost": str(step.unit_cost) if with_cost else None,
            "residuals": [(start, end, str(left)) for start, end, left in step.residuals],
        }
        for step in run.steps[:MOST_STEPS]
    ]
    return {
        "type": "steps",
        "key": "steps",
        "title": f"The steps of the method ({'Busacker–Gowen' if with_cost else 'Edmonds–Karp'})",
        "note": "For the most plausible case. A triple is centre, left spread and right spread.",
        "steps": steps,
        "leftOut": len(run.steps) - len(steps),
    }
