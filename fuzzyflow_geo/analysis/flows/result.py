"""The result of a maximum flow or minimum cost question."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from fuzzyflow_geo.analysis.flows.caveats import (
    assumed_capacities,
    both_directions,
    bypassed_track,
    directions_wording,
)
from fuzzyflow_geo.analysis.flows.solved_flow import SolvedFlow
from fuzzyflow_geo.analysis.flows.station_radius import radius_warning
from fuzzyflow_geo.analysis.moves.spots import move_warnings
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer, with_tenths
from fuzzyflow_geo.network.values.assumptions import GIVEN_COST_UNIT

LEVEL_NAMES = {-1.0: "pessimistic", 0.0: "most plausible", 1.0: "optimistic"}


@dataclass(frozen=True, eq=False, repr=False)
class FlowResult(SolvedFlow, Result):
    """From ``max_flow`` or ``min_cost_flow``. Tables show the most plausible case.

    Its public attributes are ``flow``, ``max_flow``, ``cost``, ``demand``, ``cost_curve``,
    ``baseline``, ``unit`` and ``warnings``; by corridor, ``corridors``, ``limits``,
    ``corridor_routes`` and ``find_out``; and by track, ``sections``, ``bottlenecks`` and
    ``routes``.
    """

    arguments: Mapping[str, Any] = field(default_factory=dict)

    told_by = "flow"

    @property
    def title(self) -> str:
        return self.question + ", with the scenario below" * (self.scenario is not None)

    @property
    def command(self) -> str:
        return "mincost" if self.demand else "maxflow"

    @property
    def function(self) -> str:
        return "min_cost_flow" if self.demand else "max_flow"

    @property
    def question(self) -> str:
        if self.demand is None:
            return f"Maximum flow {self.journey.from_to}"
        return f"Least cost of {self.demand.wording} {self.unit} {self.journey.from_to}"

    @property
    def answer(self) -> str:
        if self.demand is None or self.cost is None:
            return f"The flow in {self.unit}{self.directions} is {self.flow}."
        unit = self.network.cost_unit
        named = "" if unit == GIVEN_COST_UNIT else f" in {unit}"
        return f"The cost{named} is {self.cost}. The demand{self.directions} {self.demand.verdict}."

    @cached_property
    def both_directions(self) -> bool | None:
        """Whether trains each way share the flow; None if they do on only some of its lines."""
        return both_directions(self.network, self.likeliest)

    @property
    def directions(self) -> str:
        """That, as words to follow a noun."""
        words = directions_wording(self.both_directions)
        return words and f"{words},"

    @property
    def max_flow(self) -> FuzzyAnswer:
        """The most that can move, in ``unit``."""
        return self.warned(self._max_flow)

    @property
    def flow(self) -> FuzzyAnswer:
        """What moves, in ``unit``: the maximum flow, or as much of the demand as fits."""
        if self.demand is None:
            return self.max_flow
        moved = self.journey.curve.capped_by(self.demand.bounds)
        return self.warned(replace(self._max_flow, exact=moved.bounds(), paper=self.demand.value))

    @property
    def cost(self) -> FuzzyAnswer | None:
        """The least cost of the demand, if there is one, in the network's ``cost_unit``."""
        return self._cost and self.warned(self._cost)

    @cached_property
    def _max_flow(self) -> FuzzyAnswer:
        answer = self.journey.answer(self.journey.curve)
        if self.paper_run and not self.demand:
            return replace(answer, paper=self.network.model.scale.blur(self.paper_run.amount))
        return answer

    @cached_property
    def _cost(self) -> FuzzyAnswer | None:
        if self.demand is None:
            return None
        alphas = with_tenths([1 - self.demand.necessity])
        exact = self.journey.cost_bounds(self.demand.bounds, alphas)
        centre = self.paper_run.cost if self.paper_run else exact.mode
        whole = self.journey.in_whole_trains and exact.low >= 10 and exact.low != exact.high
        return FuzzyAnswer(exact, self.network.model.scale.blur(centre), whole=whole)

    @cached_property
    def cost_curve(self) -> pd.DataFrame:
        """The least ``cost`` of each ``volume`` up to the maximum flow, for each ``case``."""
        rows = [
            (name, volume, cost)
            for level, name in LEVEL_NAMES.items()
            for volume, cost in self.journey.cost_by_volume(level).tolist()
        ]
        return pd.DataFrame(rows, columns=["case", "volume", "cost"])

    @cached_property
    def warnings(self) -> list[str]:
        own = [
            self.journey.why_no_flow(),
            *move_warnings(self.network, self.route_list, self.spots),
            assumed_capacities(self.network, self.likeliest),
            radius_warning(self.journey, self.told.fullest.routes),
            bypassed_track(self.journey, self.likeliest),
        ]
        scenario = self.scenario.warnings if self.scenario else []
        found = [
            *self.journey.lookup_warnings,
            *filter(None, own),
            *scenario,
            *self.network.warnings,
        ]
        return list(dict.fromkeys(found))
