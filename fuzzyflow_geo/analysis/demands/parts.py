"""Corridors and limited stations as the rows of a table."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.analysis.demands.corridor_plan import CorridorPlan
from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.network.corridors.names import corridor_label
from fuzzyflow_geo.network.track.sections import Geometries
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.demands.plan import BACKWARD, FORWARD

CORRIDOR, STATION = "corridor", "station"


@dataclass(frozen=True)
class Parts:
    """Rows of neighbouring corridors, and then stations with a throughput."""

    plan: CorridorPlan
    rows: Chains
    hubs: Ints

    @classmethod
    def of(cls, plan: CorridorPlan, chosen: Bools, figures: np.ndarray, load: Floats) -> Parts:
        """Neighbours with the same figures make one row, which points the way of more flow."""
        corridors = np.flatnonzero(chosen[: plan.corridor_count])
        onward = load[FORWARD, corridors] >= load[BACKWARD, corridors]
        rows = plan.network.corridors.rows(corridors, figures[..., corridors], onward)
        return cls(plan, rows, np.flatnonzero(chosen)[len(corridors) :])

    @cached_property
    def first(self) -> Ints:
        """Each part's first element."""
        return np.append(self.rows.members[self.rows.starts[:-1]], self.hubs)

    @cached_property
    def of_element(self) -> Ints:
        part = self.rows.chain_of(len(self.plan.given))
        part[self.hubs] = len(self.first) - len(self.hubs) + np.arange(len(self.hubs))
        return part

    @property
    def stations(self) -> Ints:
        return self.plan.hub_station[self.hubs - self.plan.corridor_count]

    def table(self) -> pd.DataFrame:
        network = self.plan.network
        table, names = (
            network.corridor_names.table(self.rows),
            network.station_set.names[self.stations],
        )
        if len(names):
            hubs = pd.DataFrame({"id": names, "from": names, "to": names, "length_m": 0.0})
            table = (
                pd.concat([table, hubs], ignore_index=True)
                if len(table)
                else hubs.reindex(columns=table.columns)
            )
        table.insert(0, "kind", np.where(self.first < self.plan.corridor_count, CORRIDOR, STATION))
        return table

    def geometry(self) -> Geometries:
        network = self.plan.network
        points = shapely.points(network.station_set.centre[self.stations])
        return np.append(network.corridors.geometry(self.rows), points)


def _name(kind: str, start: str, end: str, more: int = 0) -> str:
    name = f"{start} (station)" if kind == STATION else corridor_label(start, end)
    return f"{name} and {more} more in series" if more else name


def names_of(table: pd.DataFrame) -> list[str]:
    """What each row of corridors or of bottlenecks is called."""
    columns = [table[name] for name in ("kind", "from", "to", "more") if name in table]
    return [_name(*row) for row in zip(*columns, strict=True)]
