"""One solved flow, told track by track."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow
from fuzzyflow_geo.analysis.flows.stretches import Stretches
from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.network.frames import whole_rows
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.solvers.crisp import TOLERANCE


class TrackTables:
    """``before`` is the flow without the scenario, if there is one."""

    def __init__(
        self, network: RailNetwork, stretches: Stretches, solved: CaseFlow, before: Floats | None
    ) -> None:
        self._network, self._stretches = network, stretches
        self._solved, self._before = solved, before

    def section_columns(self, sections: Ints) -> dict[str, Any]:
        """What the flow adds to the network's own columns."""
        solved = self._solved
        start, end = self._stretches.end_names(sections, solved.flow)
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
        if self._before is not None:
            columns["flow_before"] = np.abs(self._before[sections])
        return columns

    def involved_sections(self) -> pd.DataFrame:
        """A row for each whole section that carries the flow or limits it."""
        network, solved = self._network, self._solved
        whole = network.lines.whole
        sections = np.flatnonzero(np.isin(whole, whole[solved.involved[: len(whole)]]))
        columns = {"id": network.lines.section_ids(sections), **self.section_columns(sections)}
        columns["capacity"] = solved.capacity[sections]
        columns["cap_source"] = source_names(network.capacity_given[sections])
        table = pd.DataFrame(columns)
        return whole_rows(network, sections, table) if len(sections) else table

    def marked(self, marked: Bools) -> tuple[pd.DataFrame, Ints, Ints]:
        """A row for each stretch with marked elements, those of one minimum cut first.

        The row with index ``i`` stands for ``elements[starts[i]:starts[i + 1]]``.
        """
        network, solved = self._network, self._solved
        elements, starts = self._stretches.group(np.flatnonzero(marked))
        table, first = self._stretches.table(elements, starts, solved.flow), starts[:-1]
        low, mode, high = np.minimum.reduceat(network.model.capacity[:, elements], first, axis=1)
        table = table.assign(
            flow=np.abs(solved.flow[elements[first]]),
            capacity=mode,
            cap_min=low,
            cap_max=high,
            cap_source=source_names(
                np.logical_and.reduceat(network.capacity_given[elements], first)
            ),
            in_cut=np.logical_or.reduceat(solved.cut[elements], first),
        )
        order = np.lexsort((-table["length_m"], -mode, ~table["in_cut"]))
        return table.iloc[order], elements, starts

    def moved(self) -> tuple[pd.DataFrame, Ints, Ints]:
        """The stretches whose flow the scenario changes, most first, as for ``marked``."""
        assert self._before is not None
        stretches, before, after = self._stretches, self._before, self._solved.flow
        moved = np.abs(after - before) > TOLERANCE * np.abs([before, after]).max()
        count = self._network.lines.track.section_count
        elements, starts = stretches.group(
            np.flatnonzero((moved & (stretches.of_element >= 0))[:count])
        )
        table = stretches.table(elements, starts, np.where(after == 0, before, after))
        first = elements[starts[:-1]]
        table["flow_before"] = np.where(before * after < 0, -1, 1)[first] * np.abs(before[first])
        table["flow"] = np.abs(after[first])
        table["change"] = table["flow"] - table["flow_before"]
        order = np.lexsort((-table["length_m"], -table["change"].abs().round(9)))
        return table.iloc[order], elements, starts
