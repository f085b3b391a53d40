"""The view of a traffic plan. ``assets/assign.js`` links its corridors and demands."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.demands.outcome import Outcome
from fuzzyflow_geo.analysis.demands.parts import STATION, names_of
from fuzzyflow_geo.analysis.demands.result import AssignResult, factor_wording
from fuzzyflow_geo.arrays import Ints, offsets, run_heads
from fuzzyflow_geo.phrases import degree, distance, figure
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.assign_figures import (
    shown_corridors,
    shown_demands,
    shown_routes,
)
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.packing import Json, coded
from fuzzyflow_geo.report.map.scenario_view import changes_block, context

BADGES, MOST_BOTTLENECKS = 10, 200
_CHANGES = ("stranded", "diverted", "more carried", "cheaper")


def assign_view(result: AssignResult, grid: Grid) -> View:
    outcome = result.outcome
    stations = outcome.plan.demands.busiest_stations()
    parts = _parts(result, grid)
    blocks = [{"type": "chosen", "key": "chosen"}, *_scenario(result, grid), *_lists(result)]
    blocks += [_certainty(result), _cases(result)]
    ends = grid.points(result.network.station_set.centre[stations])
    used = result.network.corridors.sections_of(parts["corridors"])
    focus = box_around(grid.of_sections(used), ends)
    data = {"parts": parts, "stations": stations, **_demands(result)}
    if result.baseline and outcome.before:
        # Without the hubs, which a scenario may renumber.
        of_corridor = outcome.parts.of_element[: outcome.before.plan.corridor_count]
        data["routesBefore"] = _routes(result.baseline, of_corridor)
    extra: Json = {"assign": data} | (
        {"context": context(result.scenario)} if result.scenario else {}
    )
    return View([_headline(result)], blocks, focus, [], stations, extra)


def worth_title(outcome: Outcome) -> str:
    network = outcome.plan.network
    if outcome.answer.bottlenecks.is_cost:
        return f"would save, in {network.cost_unit}"
    return f"would carry, in {network.unit}"


def _worth_wording(outcome: Outcome) -> list[str]:
    """For each bottleneck; a bound where it was not solved."""
    pairs = zip(
        outcome.answer.bottlenecks.worth.tolist(),
        outcome.answer.bottlenecks.at_most.tolist(),
        strict=True,
    )
    return [f"at most {figure(most)}" if math.isnan(own) else figure(own) for own, most in pairs]


def via_wording(via: list[str]) -> str:
    """Three stations at most, evenly spread."""
    return ", ".join([via[len(via) * nth // 4] for nth in (1, 2, 3)] if len(via) > 3 else via)


def changed(outcome: Outcome) -> pd.DataFrame:
    """The demands that a scenario affects, the worst hit first."""
    table = outcome.demand_table[outcome.demand_table["change"] != ""]
    keys = [(table[name] - table[f"{name}_before"]).abs().round(6) for name in ("cost", "carried")]
    return table.iloc[np.lexsort([-keys[0], -keys[1], table["change"].map(_CHANGES.index)])]


def _headline(result: AssignResult) -> Json:
    if not result.fits:
        return block.range_block(f"Left behind, {result.unit}", result.left_behind)
    captions = ("at least", "most plausibly", "at most")
    return block.figures_block(
        "Every demand could grow by a factor of", list(zip(_factors(result), captions, strict=True))
    )


def _certainty(result: AssignResult) -> Json:
    gauges = [("Possibility", result.demand.possibility), ("Necessity", result.demand.necessity)]
    return {
        "type": "gauges",
        "key": "certainty",
        "title": "How sure it is that the whole plan fits",
        "note": "Necessity is the margin: how far every figure may move towards its worst, from 0 "
        "to 1. Possibility is 1 if the plan most plausibly fits, and 0 if it cannot fit.",
        "gauges": [(name, value, degree(value)) for name, value in gauges],
    }


def _cases(result: AssignResult) -> Json:
    now, rows = _by_case(result), []
    for name, cells in now.items():
        if result.baseline:
            rows += [[name], ["Before", *_by_case(result.baseline)[name]], ["After", *cells]]
        else:
            rows.append([name, *cells])
    title = "Before and after" if result.baseline else "By case"
    return block.table_block("comparison", title, rows)


def _by_case(result: AssignResult) -> dict[str, list[str]]:
    """From pessimistic to optimistic."""
    costs = [text.replace("no bound", "does not fit") for text in block.corners(result.cost)]
    return {
        "Growth factor": _factors(result),
        f"Left behind, {result.unit}": block.corners(result.left_behind)[::-1],
        f"Least cost, {result.network.cost_unit}": costs[::-1],
    }


def _factors(result: AssignResult) -> list[str]:
    return [
        factor_wording(end) for end in (result.growth.low, result.growth.mode, result.growth.high)
    ]


def _scenario(result: AssignResult, grid: Grid) -> list[Json]:
    if not result.scenario:
        return []
    affected = changed(result.outcome).index.to_numpy()
    note = "" if len(affected) else "No demand is carried more, less or at another cost."
    return [changes_block(result, grid), _list("affected", "Who is affected", affected, note=note)]


def _lists(result: AssignResult) -> list[Json]:
    """Rows of demands and corridors are made on the page, as there may be many."""
    outcome = result.outcome
    demands, corridors, answer = outcome.demand_table, outcome.corridor_table, outcome.answer
    left = (
        demands[demands["left_behind"] > 0]
        .sort_values("left_behind", ascending=False, kind="stable")
        .index
    )
    used = corridors[corridors["flow"] > 0].sort_values(["use", "flow"], ascending=False).index
    growth = _bottleneck_rows(result, outcome.growth_table, answer.growth_group)
    limits = _bottleneck_rows(result, outcome.bottleneck_table, answer.bottlenecks.of_element)
    for number, (row, worth) in enumerate(zip(limits, _worth_wording(outcome), strict=False), 1):
        row |= {
            "value": worth,
            "caption": "saved" if answer.bottlenecks.is_cost else "more carried",
        }
        row |= {"badge": str(number), "style": "cut", "unpinned": number > BADGES}
    factor = factor_wording(answer.routable_growth)
    lists = [
        _list(
            "left", "Left behind", left.to_numpy(), note="The most that can be carried is carried."
        ),
        block.rows_block(
            "bottlenecks",
            "Bottlenecks",
            limits,
            note=f"With what room for one more there {worth_title(outcome)}.",
            leftOut=len(answer.bottlenecks.worth) - len(limits),
        ),
        block.rows_block(
            "growth", "What stops growth", growth, note=f"Full with every demand at {factor} times."
        ),
        _list(
            "demands",
            "Demands",
            np.argsort(-demands["demand"].to_numpy(), kind="stable"),
            filter=True,
        ),
        {
            "type": "corridors",
            "key": "corridors",
            "title": "Fullest corridors",
            "items": used.to_numpy(),
        },
    ]
    return [own for own in lists if len(own["rows" if "rows" in own else "items"])]


def _list(key: str, title: str, demands: Ints, **more: object) -> Json:
    return {"type": "demands", "key": key, "title": title, "items": demands, **more}


def _bottleneck_rows(result: AssignResult, table: pd.DataFrame, group: Ints) -> list[Json]:
    table = shown_corridors(result, table.head(MOST_BOTTLENECKS))
    of_part = group[result.outcome.parts.first]
    return [
        {
            "title": [name],
            "detail": ("Station" if row["kind"] == STATION else distance(row["length_m"]))
            + f", capacity {figure(row['capacity'])}, {row['cap_source']}",
            "parts": np.flatnonzero(of_part == number),
        }
        for number, (name, row) in enumerate(
            zip(names_of(table), table.to_dict("records"), strict=True)
        )
    ]


def _parts(result: AssignResult, grid: Grid) -> Json:
    """Each row of corridors, and then each station's point."""
    network, outcome = result.network, result.outcome
    parts, table = outcome.parts, shown_corridors(result, outcome.corridor_table)
    numbers = ("flow", "flow_on", "flow_back", "capacity", "cap_min", "cap_max", "use", "length_m")
    return {
        "corridors": parts.rows.members,
        "starts": parts.rows.starts,
        "name": names_of(table),
        "ends": [coded(table[end].to_numpy(dtype=object)) for end in ("from", "to")],
        **{
            name: table[name].to_numpy(dtype=float)
            for name in (*numbers, "flow_before")
            if name in table
        },
        "given": (table["cap_source"] == "given").to_numpy(),
        "bottleneck": outcome.answer.bottlenecks.of_element[parts.first],
        "stopsGrowth": table["stops_growth"].to_numpy(),
        "points": grid.points(network.station_set.centre[parts.stations]).tolist(),
    }


def _demands(result: AssignResult) -> Json:
    outcome = result.outcome
    table, demands = shown_demands(result), outcome.plan.demands
    numbers = ["demand", "demand_min", "demand_max", "carried", "left_behind", "cost", "extra_cost"]
    numbers += ["carried_before", "cost_before"] * bool(outcome.before)
    columns: Json = {name: table[name].to_numpy(dtype=float) for name in numbers}
    for name in ("from", "to", "blocked_at", *["change"] * bool(outcome.before)):
        columns[name] = coded(table[name].to_numpy(dtype=object))
    columns |= {"ends": list(demands.ends), "blockedBy": outcome.answer.bottlenecks.blocking}
    return {"demands": columns, "routes": _routes(result, outcome.parts.of_element)}


def _routes(result: AssignResult, part_of: Ints) -> Json:
    """Each route's parts, in order."""
    loads, table = result.outcome.answer.loads, shown_routes(result)
    on = loads.element < len(part_of)
    route, part = loads.route[on], part_of[loads.element[on]]
    heads = run_heads(route, part)
    middles = [via_wording(via) for via in table["via"]]
    return {
        "demand": loads.demand,
        "flow": table["flow"].to_numpy(),
        "cost": table["unit_cost"].to_numpy(),
        "length": table["length_m"].to_numpy(),
        "via": coded(np.array(middles, dtype=object)),
        "starts": offsets(np.bincount(route[heads], minlength=len(table))),
        "parts": part[heads],
    }
