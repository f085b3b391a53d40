"""Whether a traffic plan fits, how far it could grow, and how it is carried."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.analysis.demands.caveats import plan_warnings
from fuzzyflow_geo.analysis.demands.outcome import Outcome
from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.analysis.scenarios.scenario import Scenario
from fuzzyflow_geo.fuzzy.answer import ExactAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import beside
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted, counts_trains, figure

LEAST_WHOLE_COST = 10


class _Cost(ExactAnswer):
    def _phrase(self) -> str:
        if math.isinf(self.low):
            return "none, as the plan fits in no case"
        if math.isinf(self.mode):
            return f"at least {figure(self.shown[0])}, but most plausibly the plan does not fit"
        return super()._phrase()


class _Factor(ExactAnswer):
    def _phrase(self) -> str:
        low, mode, high = map(factor_wording, (self.low, self.mode, self.high))
        return mode + _ends(low, high)


@dataclass(frozen=True, eq=False, repr=False)
class AssignResult(Result):
    """What ``assign`` returns. Its tables are of the most plausible case.

    With a scenario, ``baseline`` is the result without the changes.
    """

    told_by = "assign"

    outcome: Outcome
    scenario: Scenario | None = None
    baseline: AssignResult | None = None
    arguments: Mapping[str, Any] = field(default_factory=dict)

    @property
    def network(self) -> RailNetwork:
        return self.outcome.plan.network

    @property
    def command(self) -> str:
        return "assign"

    @property
    def question(self) -> str:
        return f"Does the plan of {counted(len(self.outcome.plan.demands), 'demand')} fit?"

    @cached_property
    def warnings(self) -> list[str]:
        own = plan_warnings(self.outcome, self.scenario)
        return list(dict.fromkeys([*own, *self.network.warnings]))

    @property
    def demand(self) -> Demand:
        """The total ``value``, and the ``possibility`` and ``necessity`` that all of it fits."""
        low, mode, high = self.outcome.plan.demands.amount.sum(axis=1).tolist()
        answer = self.outcome.answer
        return Demand(
            Triangular(mode, mode - low, high - mode), answer.possibility, answer.necessity
        )

    @property
    def fits(self) -> bool:
        """Whether the most plausible demands fit the most plausible capacities."""
        return math.isfinite(self.outcome.answer.cost.mode)

    @cached_property
    def in_whole_trains(self) -> bool:
        """Whether to word figures so: a fraction of a train makes an assumption look exact."""
        assumed = self.outcome.corridor_table["cap_source"] == "assumed"
        return counts_trains(self.unit) and bool(assumed.any())

    @property
    def growth(self) -> ExactAnswer:
        """The factor by which every demand could be multiplied and still fit."""
        return self.warned(_Factor(self.outcome.answer.growth))

    @property
    def cost(self) -> ExactAnswer:
        """The least cost of the whole plan; infinite in a case that it does not fit."""
        cost = self.outcome.answer.cost
        whole = self.in_whole_trains and LEAST_WHOLE_COST <= cost.low < math.inf
        return self.warned(_Cost(cost, whole=whole))

    @property
    def left_behind(self) -> ExactAnswer:
        """How much cannot be carried. Its α-cuts are solved at 0 and 1 only."""
        return self.warned(ExactAnswer(self.outcome.answer.left_behind, whole=self.in_whole_trains))

    @property
    def flow_cost(self) -> float:
        """The cost of what is most plausibly carried."""
        return self.outcome.answer.flow_cost

    @property
    def demands(self) -> gpd.GeoDataFrame:
        """A straight line for each demand, with what is carried and what is left."""
        table = beside(self.outcome.demand_table, self.outcome.plan.demands.own)
        return self._frame(table, self.outcome.chords())

    @property
    def routes(self) -> gpd.GeoDataFrame:
        """Each route of each demand."""
        return self._frame(self.outcome.route_table, self.outcome.route_geometry())

    @property
    def corridors(self) -> gpd.GeoDataFrame:
        """The corridors and limited stations in use, and how full each is."""
        return self._frame(self.outcome.corridor_table, self.outcome.parts.geometry())

    @property
    def bottlenecks(self) -> gpd.GeoDataFrame:
        """The full corridors that cost money or block a demand, with what widening them gives."""
        outcome = self.outcome
        group = outcome.answer.bottlenecks.of_element[outcome.parts.first]
        shapes, held = outcome.parts.geometry(), np.flatnonzero(group >= 0)
        whole = pd.Series(shapes[held]).groupby(group[held]).agg(lambda own: shapely.union_all(own))
        return self._frame(outcome.bottleneck_table, whole.to_numpy())

    @property
    def answer(self) -> str:
        answer, demand = self.outcome.answer, self.demand
        room = " in the spare capacity" if self.network.traffic_label else ""
        total = f"{figure(demand.value.mode)} {self.unit}"
        if not self.fits:
            low, left, high = map(figure, self.left_behind.shown)
            chance = (
                f"It fits only {demand.shortfall}." if demand.possibility else "It fits in no case."
            )
            return (
                f"The plan does not fit{room}: of {total}, most plausibly {left} are "
                f"left behind{_ends(low, high)}. {chance} {self._shrinking()}"
            )
        verdict = (
            f"fits{room} in every case"
            if demand.necessity == 1
            else f"most plausibly fits{room}, {demand.margin}"
        )
        growth = f"Every demand could grow by a factor of {self.growth}."
        if math.isinf(answer.growth.mode):
            growth = "Most plausibly it loads no corridor."
        cost = f"The least cost, in {self.network.cost_unit}, is {self.cost}."
        return f"The plan of {total} {verdict}. {growth} {cost}"

    def _shrinking(self) -> str:
        answer = self.outcome.answer
        if answer.growth.mode > 0:
            return f"It would fit with every demand multiplied by {self.growth}."
        if answer.routable_growth == 0:
            return "Some demand has no way but over a line or station with no capacity."
        if math.isinf(answer.routable_growth):
            return "There is no route for it."
        rest = factor_wording(answer.routable_growth)
        return f"Some demands have no route; the others fit up to a factor of {rest}."

    def _frame(self, table: pd.DataFrame, shapes: np.ndarray) -> gpd.GeoDataFrame:
        crs = self.network.lines.track.ground.crs
        return gpd.GeoDataFrame(table.copy(), geometry=list(shapes), crs=crs)


def factor_wording(factor: float) -> str:
    """Rounded down, so that the factor told does fit."""
    if math.isinf(factor):
        return "any"
    if factor == 0:
        return "0"
    steps = 100 if factor >= 1 else 10 ** (2 - math.floor(math.log10(factor)))
    return figure(math.floor(factor * steps * (1 + 1e-9)) / steps)


def _ends(low: str, high: str) -> str:
    return "" if low == high else f" ({low} to {high})"
