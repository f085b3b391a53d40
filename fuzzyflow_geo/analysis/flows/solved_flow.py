"""A flow's most plausible case, and the tables that show it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow, solve_case
from fuzzyflow_geo.analysis.flows.corridor_case import CorridorCase
from fuzzyflow_geo.analysis.flows.corridor_rows import Row, row_shapes
from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.find_out import Unknown, unknown_table, worth_finding_out
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.limits import limit_table
from fuzzyflow_geo.analysis.flows.routes import Route, route_shapes, route_table
from fuzzyflow_geo.analysis.flows.stretches import Stretches
from fuzzyflow_geo.analysis.flows.told_case import ToldCase
from fuzzyflow_geo.analysis.flows.track_tables import TrackTables
from fuzzyflow_geo.analysis.moves.spots import Spot, find_spots
from fuzzyflow_geo.analysis.scenarios.scenario import Scenario
from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.frames import section_frame
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.sections import Geometries

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.flows.paper_run import PaperRun
    from fuzzyflow_geo.analysis.flows.result import FlowResult


@dataclass(frozen=True, eq=False, repr=False)
class SolvedFlow:
    """Without a ``demand``, the maximum flow. ``baseline`` is the same without the ``scenario``."""

    journey: Journey
    demand: Demand | None = None
    paper_run: PaperRun | None = None
    scenario: Scenario | None = None
    baseline: FlowResult | None = None

    @property
    def network(self) -> RailNetwork:
        return self.journey.network

    @cached_property
    def corridors(self) -> gpd.GeoDataFrame:
        """The corridors that carry the flow or limit it. Like neighbours are one row."""
        table, rows = self.told.corridor_table
        return self._frame(table, row_shapes(self.network, rows))

    @cached_property
    def limits(self) -> gpd.GeoDataFrame:
        """The bottlenecks by corridor. Those ``in_cut`` add up to the maximum flow."""
        limits = self.told.limits
        return self._frame(limit_table(limits), row_shapes(self.network, [at.row for at in limits]))

    @cached_property
    def corridor_routes(self) -> gpd.GeoDataFrame:
        """The routes, largest first. Those through the same corridors are one."""
        routes = self.told.corridor_routes
        return self._frame(route_table(routes), route_shapes(self.network, routes))

    @cached_property
    def find_out(self) -> gpd.GeoDataFrame:
        """The few places whose true capacity would narrow the maximum flow most."""
        shapes = row_shapes(self.network, [unknown.row for unknown in self.unknowns])
        return self._frame(unknown_table(self.unknowns), shapes)

    @cached_property
    def sections(self) -> gpd.GeoDataFrame:
        """Every section, drawn in the direction of its flow."""
        sections = np.arange(self.network.lines.track.section_count)
        return section_frame(
            self.network,
            sections,
            self.by_track.section_columns(sections),
            self.likeliest.flow[sections] >= 0,
        )

    @cached_property
    def bottlenecks(self) -> gpd.GeoDataFrame:
        """Each stretch or station in some minimum cut. Those ``in_cut`` make up one such cut."""
        table, elements, starts = self.by_track.marked(self.likeliest.bottleneck)
        shapes = self.stretches.geometry(elements, starts, self.likeliest.flow)[table.index]
        return self._frame(table.reset_index(drop=True), shapes)

    @cached_property
    def routes(self) -> gpd.GeoDataFrame:
        """The routes that make up the flow, track by track, largest first."""
        routes = self.route_list
        return self._frame(route_table(routes), route_shapes(self.network, routes))

    def _frame(self, table: pd.DataFrame, shapes: Geometries) -> gpd.GeoDataFrame:
        return gpd.GeoDataFrame(table, geometry=shapes, crs=self.network.lines.track.ground.crs)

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
    def told(self) -> ToldCase:
        return ToldCase(self.journey, self.likeliest)

    @property
    def corridor_flow(self) -> CorridorCase:
        return self.told.corridors

    @property
    def route_list(self) -> list[Route]:
        return self.told.routes

    @cached_property
    def spots(self) -> list[Spot]:
        """Where the routes reverse or change gauge."""
        return find_spots(self.network, self.route_list)

    @cached_property
    def unknowns(self) -> list[Unknown]:
        return worth_finding_out(self.journey, self.told.fullest.corridors, self.told.limits)

    @cached_property
    def by_track(self) -> TrackTables:
        before = self.flow_before if self.baseline else None
        return TrackTables(self.network, self.stretches, self.likeliest, before)

    def moved_flow(self) -> tuple[pd.DataFrame, Ints, Ints]:
        """The stretches whose flow the scenario changes."""
        return self.by_track.moved()

    @cached_property
    def moved_corridors(self) -> tuple[pd.DataFrame, list[Row]]:
        return self.corridor_flow.moved_from(self.flow_before)

    @cached_property
    def flow_before(self) -> Floats:
        """The baseline's flow on this network's elements. A scenario only appends sections."""
        assert self.baseline is not None
        old = self.baseline.network.lines.track.section_count
        return np.append(
            self.baseline.likeliest.flow[:old], np.zeros(len(self.likeliest.flow) - old)
        )
