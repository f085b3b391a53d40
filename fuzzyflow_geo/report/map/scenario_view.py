"""What a scenario adds to a flow's view: before and after, the changes, and what moved."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.scenarios.scenario import Scenario
from fuzzyflow_geo.phrases import counted, distance
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.demands.result import AssignResult

MOST_MOVES = 1000
_STYLES = {"close": "closed", "link": "link", "capacity": "rated"}


def context(scenario: Scenario) -> str:
    """Under the question, so that nobody takes the answer for that of the network as it is."""
    changes = counted(len(scenario.applied), "change")
    return f"Scenario: {scenario.name} ({changes})" if scenario.name else f"Scenario with {changes}"


def comparison_block(result: FlowResult, baseline: FlowResult) -> Json:
    before, after = baseline.max_flow, result.max_flow
    pairs = zip(before.shown, after.shown, strict=True)
    rows = [
        [f"Maximum flow, {result.unit}"],
        ["Before", *block.corners(before)],
        ["After", *block.corners(after)],
        # Each is one case's change, which is no bound on the change itself.
        ["Change", *(block.signed(new - old, old) for old, new in pairs)],
    ]
    if result.cost:
        rows += [[f"Least cost, {result.network.cost_unit}"], ["Before", *_costs(baseline)]]
        rows += [["After", *_costs(result)]]
    return block.table_block("comparison", "Before and after", rows)


def _costs(result: FlowResult) -> list[str]:
    if result.cost is None:
        # Only the most plausible demand is known not to fit; the optimistic case was not costed.
        return ["does not fit", "does not fit", "–"]
    return [text.replace("no bound", "does not fit") for text in block.corners(result.cost)[::-1]]


def changes_block(result: FlowResult | AssignResult, grid: Grid) -> Json:
    assert result.scenario is not None
    rows = []
    for change in result.scenario.applied:
        row = {"title": [change.text], "sections": change.sections, "style": _STYLES[change.kind]}
        if change.station is not None:
            row["point"] = grid.point(result.network.station_set.centre[change.station])
        rows.append(row)
    name = result.scenario.name
    return block.rows_block("changes", f"Changes: {name}" if name else "Changes", rows)


def moved_blocks(result: FlowResult) -> list[Json]:
    (table, places), worded = result.moved_corridors, result.journey.worded
    rows = []
    for place, row in zip(places[:MOST_MOVES], table.to_dict("records"), strict=False):
        before, after = worded(abs(row["flow_before"])), worded(row["flow"])
        before += " the other way" if row["flow_before"] < 0 else ""
        rows.append(
            {
                "title": [place.name],
                "detail": f"{distance(place.length)}, was {before}, now {after}",
                "value": ("+" if row["change"] > 0 else "−") + worded(abs(row["change"])),
                "corridors": place.corridors,
                "facts": [("Flow before", before), ("Flow after", after)],
            }
        )
    moved = block.rows_block(
        "moved",
        "Where the flow moved",
        rows,
        note="" if rows else "No line's flow changes.",
        case="Most plausible case",
        leftOut=len(table) - len(rows),
        first=4,
    )
    return [moved]
