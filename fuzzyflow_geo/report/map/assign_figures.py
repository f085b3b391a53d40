"""A traffic plan's tables as the terminal and the page show them."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.demands.result import LEAST_WHOLE_COST, AssignResult
from fuzzyflow_geo.arrays import Floats

_COSTS = ("cost", "cost_before", "extra_cost", "unit_cost", "saving")


def shown_demands(result: AssignResult) -> pd.DataFrame:
    table = result.outcome.demand_table
    if not result.in_whole_trains:
        return table
    shown = _rounded(result, table, ["carried", "carried_before"], table["demand"])
    # The two parts must add up, and one that is left behind must not vanish.
    shown["carried"] = shown["carried"].where(table["left_behind"] >= 1, table["carried"])
    shown["left_behind"] = (table["demand"] - shown["carried"]).where(table["left_behind"] > 0, 0.0)
    return shown


def shown_routes(result: AssignResult) -> pd.DataFrame:
    outcome = result.outcome
    wanted = outcome.demand_table["demand"].iloc[outcome.answer.loads.demand]
    return _rounded(result, outcome.route_table, ["flow"], wanted)


def shown_corridors(result: AssignResult, table: pd.DataFrame) -> pd.DataFrame:
    """``table`` is that of the corridors, the bottlenecks or what stops growth."""
    if not result.in_whole_trains:
        return table
    table, assumed = table.copy(), table["cap_source"] == "assumed"
    for name, rounding in (("cap_min", np.floor), ("capacity", _nearest), ("cap_max", np.ceil)):
        if name in table:
            table[name] = table[name].mask(assumed, rounding(table[name].to_numpy(float).round(6)))
    table = _rounded(result, table, ["flow", "flow_on", "flow_back"], table["capacity"])
    return _rounded(result, table, ["flow_before", "blocks"], np.inf)


def shown_cost(result: AssignResult, cost: Floats | float) -> Floats:
    return np.where(result.in_whole_trains & (cost >= LEAST_WHOLE_COST), np.round(cost), cost)


def _rounded(
    result: AssignResult, table: pd.DataFrame, flows: list[str], limit: pd.Series | float
) -> pd.DataFrame:
    """A flow that reaches its limit shows the limit's own figure, and none shows more."""
    if not result.in_whole_trains:
        return table
    table, most = table.copy(), np.asarray(limit, dtype=float)
    for name in table.columns.intersection(flows):
        own = table[name].to_numpy(float)
        table[name] = np.where(np.isclose(own, most), most, np.minimum(_nearest(own), most))
    for name in table.columns.intersection(_COSTS):
        table[name] = shown_cost(result, table[name].to_numpy(float))
    return table


def _nearest(trains: Floats) -> Floats:
    """As ``phrases.nearest_whole``, for a column."""
    return np.where(trains >= 1, np.floor(trains + 0.5), trains)
