"""One solved flow, told by corridor: what each carries, and what a scenario moved."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.corridor_rows import CorridorFlow, Row, row_table
from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.spare import corridor_traffic
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.solvers.crisp import TOLERANCE


class CorridorCase(CorridorFlow):
    def __init__(self, network: RailNetwork, solved: CaseFlow) -> None:
        super().__init__(network, solved.flow)
        self.solved = solved

    @cached_property
    def involved(self) -> Ints:
        """The corridors that carry the flow or limit it."""
        corridors = self.network.corridors
        limiting = corridors.of_section[self.solved.bottleneck[: len(corridors.of_section)]]
        return np.union1d(np.flatnonzero(self.through), limiting[limiting >= 0])

    @cached_property
    def room(self) -> Floats:
        """The low, mode and high capacity that the question may use; 0 if not ``involved``."""
        room = np.zeros((3, len(self.through)))
        if len(self.involved):
            room[:, self.involved] = self.capacity(self.involved, self.network.model.capacity)
        return room

    @cached_property
    def given(self) -> Bools:
        """The corridors whose running tracks all have a given capacity."""
        values, reduce = self.network.lines.values, self.network.corridors.reduce
        running = reduce(np.logical_and, values.capacity_given | values.service)
        return np.asarray(running & reduce(np.logical_or, values.capacity_given))

    def table(self, bottleneck: Bools, in_cut: Bools) -> tuple[pd.DataFrame, list[Row]]:
        """The involved corridors, most flow first, with two marks that each may have."""
        network, chosen, gross = self.network, self.involved, self.room
        traffic = np.zeros(len(self.through))
        if network.traffic_label and len(chosen):
            gross, traffic = np.zeros_like(gross), corridor_traffic(network)[1]
            gross[:, chosen] = self.capacity(chosen, network.lines.values.capacity)
        figures = np.vstack([gross, self.room, traffic, self.given, bottleneck, in_cut])
        rows = self.rows(chosen, figures[:, chosen])
        rows.sort(key=lambda row: (-round(self.through[row.corridors[0]], 6), -row.length))
        first = first_corridors(rows)
        flow, capacity, spare = self.through[first], gross[:, first], self.room[:, first]
        load = flow + np.nan_to_num(traffic[first])
        table = row_table(rows).drop(columns="kind")
        table = table.assign(
            flow=flow,
            capacity=capacity[1],
            cap_min=capacity[0],
            cap_max=capacity[2],
            cap_source=source_names(self.given[first]),
            use=np.divide(load, capacity[1], out=np.zeros(len(rows)), where=capacity[1] > 0),
            reserve=np.where(flow < spare[1] * (1 - TOLERANCE), spare[1] - flow, 0),
            bottleneck=bottleneck[first],
            in_cut=in_cut[first],
        )
        if network.traffic_label:
            table = table.assign(
                traffic=traffic[first], spare=spare[1], spare_min=spare[0], spare_max=spare[2]
            )
        return table, rows

    def moved_from(self, earlier: Floats) -> tuple[pd.DataFrame, list[Row]]:
        """The corridors whose flow differs from an earlier one, most change first.

        ``flow_before`` is negative where that ran the other way.
        """
        network, old = self.network, CorridorFlow(self.network, earlier)
        now_used = self.through > 0
        before = np.where(now_used & (old.onward != self.onward), -1, 1) * old.through + 0.0
        change = self.through - before
        scale = max(self.through.max(initial=0), old.through.max(initial=0))
        chosen = np.flatnonzero(np.abs(change) > TOLERANCE * scale)
        # A row points the way of the flow, or of the earlier one where there is none now.
        own = np.append(now_used, True)[network.corridors.of_section]
        pointing = CorridorFlow(network, np.where(own, self._flow, earlier[: len(own)]))
        rows = pointing.rows(chosen, np.array([before, self.through])[:, chosen], any_tracks=True)
        rows.sort(key=lambda row: (-round(abs(change[row.corridors[0]]), 6), -row.length))
        first = first_corridors(rows)
        table = row_table(rows).drop(columns="kind")
        return table.assign(
            flow_before=before[first], flow=self.through[first], change=change[first]
        ), rows


def first_corridors(rows: Sequence[Row]) -> Ints:
    return np.array([row.corridors[0] for row in rows], dtype=np.int64)
