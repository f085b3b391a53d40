"""The view of a maximum flow or a minimum cost."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.demand import Demand
from fuzzyflow_geo.analysis.flow_result import FlowResult
from fuzzyflow_geo.analysis.paper_run import PaperRun
from fuzzyflow_geo.analysis.study import Study
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.phrases import distance, figure
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import CASE_SLOT, View
from fuzzyflow_geo.report.map.cases import LEVELS, case_data
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.packing import Json
from fuzzyflow_geo.report.map.scenario_view import changes_block, comparison_block, moved_blocks

MOST_STEPS = 200


def flow_view(result: FlowResult, grid: Grid) -> View:
    cases = [_case(result, level, grid) for level in LEVELS]
    drawn = [case[side]["sections"] for case in cases for side in ("now", "before") if side in case]
    blocks = [*_charts(result), CASE_SLOT]
    if result.baseline and result.scenario:
        before = [comparison_block(result, result.baseline), changes_block(result, grid)]
        blocks = [*before, *moved_blocks(result), *blocks]
        drawn += [change.sections for change in result.scenario.applied if change.kind == "link"]
    if result.demand:
        blocks.append(_cost_curve(result, result.demand))
    if result.paper_run:
        blocks.append(_steps(result.paper_run, with_cost=result.demand is not None))
    if result.cost is None:
        headline = [block.range_block(f"Maximum flow, {result.unit}", result.flow)]
    else:
        headline = [block.range_block(f"Least cost, {result.network.cost_unit}", result.cost)]
    return study_view(result.study, grid, headline, blocks, cases, np.concatenate(drawn))


def study_view(
    study: Study, grid: Grid, headline: list[Json], blocks: list[Json], cases: list[Json], on: Ints
) -> View:
    """A view that opens on some sections and the study's ends, or else on why there is no flow."""
    ends = [*study.origins, *study.destinations]
    focus = box_around(grid.of_sections(on), grid.points(study.network.station_set.centre[ends]))
    extra: Json = {"origins": study.origins, "destinations": study.destinations, "whole": focus}
    if rows := _breaks(study, grid):
        blocks = [block.rows_block("breaks", "Why nothing can move", rows), *blocks]
        if "segment" in rows[0]:
            extra["opensOnGap"] = True
            focus = box_around(np.array(rows[0]["segment"]))
    return View(headline, blocks, focus, cases, ends, extra)


def _case(result: FlowResult, level: float, grid: Grid) -> Json:
    suffix = ", after the changes" if result.baseline else ""
    case = {"name": LEVELS[level], "now": case_data(result, result.state_at(level), grid, suffix)}
    if baseline := result.baseline:
        case["before"] = case_data(baseline, baseline.state_at(level), grid, ", before the changes")
    return case | {"meaning": _meaning(level, with_demand=result.demand is not None)}


def _meaning(level: float, *, with_demand: bool) -> str:
    if level == 0:
        return "Every value at its most plausible"
    values = "Capacities, costs and demand" if with_demand else "Capacities"
    way = "at" if abs(level) == 1 else "halfway to"
    return f"{values} all {way} their {'worst' if level < 0 else 'best'}"


def _breaks(study: Study, grid: Grid) -> list[Json]:
    if study.curve.at(0.0) > 0:
        return []
    stations, rows = study.network.station_set, []
    if gap := study.gap:
        remedy = f"--snap {gap.snap} would join them" if gap.snap else "A line may be missing"
        rows.append(
            {
                "title": ["The two pieces of the network come closest here"],
                "detail": remedy,
                "value": distance(gap.metres),
                "caption": "apart",
                "label": f"Gap of {distance(gap.metres)}",
                "segment": grid.points(gap.ends).tolist(),
                "point": grid.point(gap.ends.mean(axis=0)),
                "style": "break",
            }
        )
    radius = distance(study.network.station_radius)
    off_track = np.setdiff1d([*study.origins, *study.destinations], study.network.stops.station)
    return rows + [
        {
            "title": [stations.names[station]],
            "detail": f"Off the track: no line passes within {radius}",
            "point": grid.point(stations.centre[station]),
            "style": "break",
        }
        for station in off_track.tolist()
    ]


def _charts(result: FlowResult) -> list[Json]:
    if result.max_flow.high == 0:
        return []
    if result.demand is None or result.cost is None:
        return [
            block.membership_block("flow", "How possible each flow is", result.flow, result.unit)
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
        "note": verdict,
        "gauges": [
            ("Possibility", demand.possibility, figure(demand.possibility)),
            ("Necessity", demand.necessity, block.necessity_text(demand.necessity)),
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
            for case in ("pessimistic", "most plausible", "optimistic")
        ],
        "demand": [demand.value.mode, result.state.cost],
    }


def _steps(run: PaperRun, *, with_cost: bool) -> Json:
    steps = [
        {
            "path": step.path,
            "pushed": block.triple(step.pushed),
            "cost": block.triple(step.unit_cost) if with_cost else None,
            "residuals": [(start, end, block.triple(left)) for start, end, left in step.residuals],
        }
        for step in run.steps[:MOST_STEPS]
    ]
    return {
        "type": "steps",
        "key": "steps",
        "title": f"The paper's steps ({'Busacker–Gowen' if with_cost else 'Edmonds–Karp'})",
        "note": "For the most plausible case. A triple is centre, left spread and right spread.",
        "steps": steps,
        "leftOut": len(run.steps) - len(steps),
    }
