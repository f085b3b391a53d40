"""The result of a maximum flow or minimum cost question."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow, solve_case
from fuzzyflow_geo.analysis.flows.caveats import assumed_capacities, bypassed_track
from fuzzyflow_geo.analysis.flows.corridor_rows import CorridorFlow
from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.paper_run import PaperRun
from fuzzyflow_geo.analysis.flows.routes import Route, find_routes
from fuzzyflow_geo.analysis.flows.stretches import Stretches
from fuzzyflow_geo.analysis.moves.spots import Spot, find_spots, move_warnings
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.analysis.scenarios.scenario import Scenario
from fuzzyflow_geo.arrays import Bools, Floats, Ints, offsets
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer, with_tenths
from fuzzyflow_geo.network.build import GIVEN_COST_UNIT
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.solvers.crisp import TOLERANCE

LEVEL_NAMES = {-1.0: "pessimistic", 0.0: "most plausible", 1.0: "optimistic"}


@dataclass(frozen=True, eq=False, repr=False)
class FlowResult(Result):
    """From ``max_flow`` or ``min_cost_flow``. Tables show the most plausible case.

    Its public attributes are ``flow``, ``max_flow``, ``cost``, ``demand``, ``cost_curve``,
    ``sections``, ``bottlenecks``, ``routes``, ``baseline``, ``unit`` and ``warnings``.
    """

    journey: Journey
    demand: Demand | None = None
    paper_run: PaperRun | None = None
    scenario: Scenario | None = None
    baseline: FlowResult | None = None
    arguments: Mapping[str, Any] = field(default_factory=dict)

    told_by = "flow"

    @property
    def title(self) -> str:
        return self.question + ", with the scenario below" * (self.scenario is not None)

    @property
    def network(self) -> RailNetwork:
        return self.journey.network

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
            return f"The flow in {self.unit} is {self.flow}."
        unit = self.network.cost_unit
        named = "" if unit == GIVEN_COST_UNIT else f" in {unit}"
        return f"The cost{named} is {self.cost}. {self.demand}"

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
        return self.warned(FuzzyAnswer(moved.bounds(), self.demand.value))

    @property
    def cost(self) -> FuzzyAnswer | None:
        """The least cost of the demand, if there is one, in the network's ``cost_unit``."""
        return self._cost and self.warned(self._cost)

    @cached_property
    def _max_flow(self) -> FuzzyAnswer:
        answer = self.journey.answer(self.journey.curve)
        if self.paper_run and not self.demand:
            return FuzzyAnswer(answer.exact, self.network.model.scale.blur(self.paper_run.amount))
        return answer

    @cached_property
    def _cost(self) -> FuzzyAnswer | None:
        if self.demand is None:
            return None
        alphas = with_tenths([1 - self.demand.necessity])
        exact = self.journey.cost_bounds(self.demand.bounds, alphas)
        centre = self.paper_run.cost if self.paper_run else exact.mode
        return FuzzyAnswer(exact, self.network.model.scale.blur(centre))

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
    def sections(self) -> gpd.GeoDataFrame:
        """Every section, drawn in the direction of its flow."""
        sections = np.arange(self.network.lines.track.section_count)
        return self.network.section_frame(
            sections, self.section_columns(sections), self.likeliest.flow[sections] >= 0
        )

    @cached_property
    def bottlenecks(self) -> gpd.GeoDataFrame:
        """Each stretch or station in some minimum cut. Those ``in_cut`` make up one such cut."""
        table, elements, starts = self.stretch_table(self.likeliest, self.likeliest.bottleneck)
        shapes = self.stretches.geometry(elements, starts, self.likeliest.flow)[table.index]
        frame = gpd.GeoDataFrame(table, geometry=shapes, crs=self.network.lines.track.ground.crs)
        return frame.reset_index(drop=True)

    @cached_property
    def routes(self) -> gpd.GeoDataFrame:
        """The routes that make up the flow, largest first."""
        track, routes = self.network.lines.track, self.route_list
        shapes = track.joined_geometry(
            np.concatenate([np.zeros(0, dtype=int), *(route.sections for route in routes)]),
            np.concatenate([np.zeros(0, dtype=bool), *(route.along for route in routes)]),
            offsets(np.array([len(route.sections) for route in routes], dtype=int)),
        )
        return gpd.GeoDataFrame(self.route_table(), geometry=shapes, crs=track.ground.crs)

    @cached_property
    def warnings(self) -> list[str]:
        own = [
            self.journey.why_no_flow(),
            *move_warnings(self.network, self.route_list, self.spots),
            assumed_capacities(self.network, self.likeliest),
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

    @cached_property
    def likeliest(self) -> CaseFlow:
        """The flow in the most plausible case."""
        given = self.paper_run.arc_flow if self.paper_run else None
        return solve_case(self.journey, self.demand.bounds if self.demand else None, 0.0, given)

    def case_at(self, level: float) -> CaseFlow:
        if level == 0:
            return self.likeliest
        return solve_case(self.journey, self.demand.bounds if self.demand else None, level)

    @cached_property
    def stretches(self) -> Stretches:
        return Stretches(self.network, self.journey.stretches)

    @cached_property
    def corridor_flow(self) -> CorridorFlow:
        return CorridorFlow(self.network, self.likeliest.flow)

    @cached_property
    def route_list(self) -> list[Route]:
        return find_routes(self.journey, self.likeliest)

    @cached_property
    def spots(self) -> list[Spot]:
        """Where the routes reverse or change gauge."""
        return find_spots(self.network, self.route_list)

    def route_table(self) -> pd.DataFrame:
        rows = [
            (
                *(route.origin, route.destination, route.via),
                *(route.flow, route.flow / self.likeliest.amount),
                *(route.unit_cost, route.flow * route.unit_cost, route.length),
            )
            for route in self.route_list
        ]
        return pd.DataFrame(
            rows,
            columns=["from", "to", "via", "flow", "share", "unit_cost", "flow_cost", "length_m"],
        )

    def section_columns(self, sections: Ints) -> dict[str, Any]:
        """What this result adds to the network's own columns."""
        solved = self.likeliest
        start, end = self.stretches.end_names(sections, solved.flow)
        flow, capacity = np.abs(solved.flow[sections]), solved.capacity[sections]
        columns = {
            "from": start,
            "to": end,
            "flow": flow,
            "use": np.divide(flow, capacity, out=np.zeros(len(flow)), where=capacity > 0),
            "reserve": np.where(solved.saturated[sections], 0, capacity - flow),
            "flow_cost": flow * solved.unit_cost[sections],
            "saturated": solved.saturated[sections],
            "bottleneck": solved.bottleneck[sections],
        }
        if self.baseline:
            columns["flow_before"] = np.abs(self._flow_before()[sections])
        return columns

    def _flow_before(self) -> Floats:
        """The baseline's flow on this network's elements. A scenario only appends sections."""
        assert self.baseline is not None
        old = self.baseline.network.lines.track.section_count
        return np.append(
            self.baseline.likeliest.flow[:old], np.zeros(len(self.likeliest.flow) - old)
        )

    def moved_flow(self) -> tuple[pd.DataFrame, Ints, Ints]:
        """The stretches whose flow the scenario changes, most first, as for ``stretch_table``."""
        assert self.baseline is not None
        count, after = self.network.lines.track.section_count, self.likeliest.flow
        before = self._flow_before()
        moved = np.abs(after - before) > TOLERANCE * max(
            self.likeliest.amount, self.baseline.likeliest.amount
        )
        elements, starts = self.stretches.group(
            np.flatnonzero((moved & (self.stretches.of_element >= 0))[:count])
        )
        table = self.stretches.table(elements, starts, np.where(after == 0, before, after))
        first = elements[starts[:-1]]
        table["flow_before"] = np.where(before * after < 0, -1, 1)[first] * np.abs(before[first])
        table["flow"] = np.abs(after[first])
        table["change"] = table["flow"] - table["flow_before"]
        order = np.lexsort((-table["length_m"], -table["change"].abs().round(9)))
        return table.iloc[order], elements, starts

    def stretch_table(self, solved: CaseFlow, marked: Bools) -> tuple[pd.DataFrame, Ints, Ints]:
        """A row for each stretch with marked elements, those of one minimum cut first.

        The row with index ``i`` stands for ``elements[starts[i]:starts[i + 1]]``.
        """
        elements, starts = self.stretches.group(np.flatnonzero(marked))
        table, first = self.stretches.table(elements, starts, solved.flow), elements[starts[:-1]]
        low, mode, high = np.minimum.reduceat(
            self.network.model.capacity[:, elements], starts[:-1], axis=1
        )
        given = np.logical_and.reduceat(self.network.capacity_given[elements], starts[:-1])
        table = table.assign(
            flow=np.abs(solved.flow[first]),
            capacity=mode,
            cap_min=low,
            cap_max=high,
            cap_source=source_names(given),
            in_cut=np.logical_or.reduceat(solved.cut[elements], starts[:-1]),
        )
        return (
            table.iloc[np.lexsort((-table["length_m"], -mode, ~table["in_cut"]))],
            elements,
            starts,
        )
