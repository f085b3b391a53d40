"""Results as the JSON that ``--json`` prints."""

from __future__ import annotations

import math
from functools import singledispatch
from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.paper_run import Step
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.matrix import MatrixResult
from fuzzyflow_geo.analysis.quality import QualityResult
from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult
from fuzzyflow_geo.analysis.rankings.ranking import Effect, Part
from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import SEPARATOR
from fuzzyflow_geo.network.values.section_values import source_names

SCHEMA = 1
Json = dict[str, Any]


def as_json(result: Result, *, trace: bool = False) -> Json:
    """Plain lists, dicts, text and numbers. What is infinite or unknown is None."""
    document = {
        "schema": SCHEMA,
        "problem": result.command,
        "unit": result.unit,
        "answer": str(result),
    }
    document |= _body(result)
    if trace and isinstance(result, FlowResult) and result.paper_run:
        document["trace"] = [_step(step) for step in result.paper_run.steps]
    return document | {"warnings": result.warnings, "notes": result.network.notes}


def stations_json(stations: pd.DataFrame, warnings: list[str]) -> Json:
    rows = _rows(stations[["name", "other_names", "codes", "lon", "lat", "on_track"]])
    for row in rows:
        for key in ("other_names", "codes"):
            row[key] = row[key].split(SEPARATOR) if row[key] else []
    return {"schema": SCHEMA, "problem": "stations", "stations": rows, "warnings": warnings}


@singledispatch
def _body(result: Result) -> Json:
    raise TypeError(f"{type(result).__name__} has no JSON form.")


@_body.register
def _flow_body(result: FlowResult) -> Json:
    solved, network = result.likeliest, result.network
    body = _headline(result) | {"cost_unit": network.cost_unit, "flow_cost": _number(solved.cost)}
    if result.demand:
        body["max_flow"] = _answer(result.max_flow)
        body["cost_curve"] = _rows(result.cost_curve)
    count = network.lines.track.section_count
    sections = np.flatnonzero(solved.involved[:count])
    columns = {"id": network.lines.section_ids(sections), **result.section_columns(sections)}
    columns["capacity"] = solved.capacity[sections]
    columns["cap_source"] = source_names(network.capacity_given[sections])
    body |= {
        "bottlenecks": _rows(result.stretch_table(solved, solved.bottleneck)[0]),
        "saturated": _rows(
            result.stretch_table(solved, solved.saturated)[0].drop(columns="in_cut")
        ),
        "routes": _rows(result.route_table()),
        "sections": _rows(pd.DataFrame(columns)),
    }
    if gap := result.journey.gap:
        lon, lat = network.lines.track.ground.to_lonlat(gap.ends).mean(axis=0)
        body["gap"] = {
            "lon": _number(lon),
            "lat": _number(lat),
            "metres": _number(gap.metres),
            "snap": gap.snap,
        }
    if result.scenario and result.baseline:
        body["scenario"] = {
            "name": result.scenario.name,
            "changes": [change.text for change in result.scenario.applied],
            "before": _figures(result.baseline),
            "moved": _rows(result.moved_flow()[0]),
        }
    return body


@_body.register
def _closures_body(result: ClosuresResult) -> Json:
    answers = _Answers()

    def entry(effect: Effect) -> Json:
        row = _part(effect.part) | {"flow": answers.of(effect.flow)}
        row["loss"] = _number(result.loss(effect))
        if effect.demand:
            row |= {"cost": answers.of(effect.cost), "demand": _demand(effect.demand)}
            row["added_cost"] = _number(result.added_cost(effect))
        return row

    body = _headline(result.baseline) | {"flow": _answer(result.baseline.max_flow)}
    body["cost_unit"] = result.network.cost_unit
    return body | {"closures": list(map(entry, result.effects)), "unaffected": result.unaffected}


@_body.register
def _upgrades_body(result: UpgradesResult) -> Json:
    body = _headline(result.baseline)
    body["upgrades"] = [
        _part(effect.part)
        | {
            "flow": _answer(effect.flow),
            "gain": _number(result.gain(effect)),
            "binds_next": list(map(_part, effect.binds_next)),
        }
        for effect in result.effects
    ]
    body["unaffected"] = result.unaffected
    if plan := result.plan:
        body["plan"] = {
            "target": _triple(plan.target),
            "certainty": _number(plan.certainty),
            "price": _number(plan.price),
            "price_unit": plan.price_unit,
            "flow": _answer(plan.flow),
            "expansions": [
                _part(item.part) | {"add": _number(item.added), "price": _number(item.price)}
                for item in plan.expansions
            ],
        }
    return body


@_body.register
def _matrix_body(result: MatrixResult) -> Json:
    triples = list(map(tuple, np.nan_to_num(result.flows.T, nan=-1).tolist()))
    flows = {triple: _answer(result.answer(*triple)) for triple in set(triples) if triple[1] >= 0}
    names = result.names
    return {
        "stations": names,
        "pairs": [
            {"from": names[start], "to": names[end], "flow": flows.get(triple)}
            for (start, end), triple in zip(result.ends.tolist(), triples, strict=True)
        ],
    }


@_body.register
def _quality_body(result: QualityResult) -> Json:
    network, quality = result.network, result.quality
    findings = result.findings.to_crs("EPSG:4326")
    return {
        "sections": network.lines.track.section_count,
        "length_m": _number(quality.piece_length.sum()),
        "pieces": result.pieces,
        "largest_share": _number(result.largest_share),
        "assumed_sections": int((~network.lines.values.capacity_given).sum()),
        "stations": len(network.station_set),
        "stations_off_track": list(network.station_set.names[quality.off_track]),
        "findings": _rows(
            findings[["kind", "detail"]].assign(lon=findings.geometry.x, lat=findings.geometry.y)
        ),
    }


class _Answers:
    """Converts each answer once, as many closures share theirs."""

    def __init__(self) -> None:
        self._seen: dict[int, Json] = {}

    def of(self, answer: FuzzyAnswer | None) -> Json | None:
        if answer is not None and id(answer) not in self._seen:
            self._seen[id(answer)] = _answer(answer)
        return self._seen.get(id(answer))


def _headline(result: FlowResult) -> Json:
    ends = {"from": result.journey.origin_names, "to": result.journey.destination_names}
    return ends | _figures(result)


def _figures(result: FlowResult) -> Json:
    figures = {"flow": _answer(result.flow)}
    if result.cost and result.demand:
        figures |= {"cost": _answer(result.cost), "demand": _demand(result.demand)}
    return figures


def _answer(answer: FuzzyAnswer) -> Json:
    cuts = [
        {"alpha": _number(alpha), "low": _number(low), "high": _number(high)}
        for alpha, low, high in answer.exact.alpha_cuts
    ]
    corners = {
        "low": _number(answer.low),
        "mode": _number(answer.mode),
        "high": _number(answer.high),
    }
    return {"exact": corners | {"alpha_cuts": cuts}, "paper": _triple(answer.paper)}


def _triple(number: Triangular) -> Json:
    return {
        "center": _number(number.center),
        "left": _number(number.left),
        "right": _number(number.right),
    }


def _demand(demand: Demand) -> Json:
    return {"possibility": _number(demand.possibility), "necessity": _number(demand.necessity)}


def _part(part: Part) -> Json:
    return part.columns() | {"length_m": _number(part.length)}


def _step(step: Step) -> Json:
    return {
        "path": step.path,
        "pushed": _triple(step.pushed),
        "unit_cost": _triple(step.unit_cost),
        "residuals": [
            {"from": start, "to": end, "residual": _triple(left)}
            for start, end, left in step.residuals
        ],
    }


def _rows(table: pd.DataFrame) -> list[Json]:
    columns = [_cells(table[name]) for name in table.columns]
    names = list(table.columns)
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _cells(column: pd.Series) -> list[Any]:
    if column.dtype.kind != "f":
        return list(column.astype(object).where(column.notna(), None).tolist())
    position, distinct = pd.factorize(column.to_numpy(), use_na_sentinel=False)
    return list(np.array([_number(value) for value in distinct.tolist()], dtype=object)[position])


def _number(value: float) -> float | int | None:
    """Without the noise in the last digits, so that 41 is 41."""
    if not math.isfinite(value):
        return None
    rounded = float(f"{value:.12g}")
    return int(rounded) if rounded.is_integer() else rounded
