"""What closures and upgrades share: a list of changes, each with the flow that it leaves."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.demand import Demand
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.stretches import part_label
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.solvers.crisp import TOLERANCE


@dataclass(frozen=True)
class Part:
    """A stretch, or a station, whose ``start`` and ``end`` are then both its name."""

    kind: str
    id: str
    start: str
    end: str
    length: float
    elements: Ints
    geometry: Any

    def __str__(self) -> str:
        return part_label(self.kind, self.start, self.end)

    def columns(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "id": self.id,
            "from": self.start,
            "to": self.end,
            "length_m": self.length,
        }


@dataclass(frozen=True)
class Effect:
    """The maximum flow once a part is closed or widened.

    For a closure with a demand, ``cost`` is None if the demand no longer fits. For an upgrade,
    ``binds_next`` is a minimum cut afterwards.
    """

    part: Part
    flow: FuzzyAnswer
    demand: Demand | None = None
    cost: FuzzyAnswer | None = None
    binds_next: list[Part] = field(default_factory=list)


@dataclass(frozen=True, eq=False, repr=False)
class Ranking(Result):
    """``baseline`` has nothing changed. ``unaffected`` counts the parts with no effect."""

    baseline: FlowResult
    effects: list[Effect]
    unaffected: int
    arguments: Mapping[str, Any]

    @property
    def network(self) -> RailNetwork:
        return self.baseline.network

    @property
    def warnings(self) -> list[str]:
        return self.baseline.warnings

    def effect_frame(self, extra: Mapping[str, list[Any]]) -> gpd.GeoDataFrame:
        """A row for each effect, with the low, mode and high flow that it leaves."""
        flows = [effect.flow for effect in self.effects]
        columns = {
            "flow": [flow.mode for flow in flows],
            "flow_min": [flow.low for flow in flows],
            "flow_max": [flow.high for flow in flows],
        }
        return part_frame(
            self.network, [effect.part for effect in self.effects], columns | dict(extra)
        )


def difference(one: float, other: float) -> float:
    """One less the other; exactly 0 where only rounding tells them apart."""
    return 0.0 if math.isclose(one, other, rel_tol=TOLERANCE) else one - other


def parts_of(result: FlowResult, elements: Ints) -> list[Part]:
    """Group elements into stretches, named in the direction of a result's flow."""
    stretches, flow = result.stretches, result.likeliest.flow
    elements, starts = stretches.group(elements)
    rows = stretches.table(elements, starts, flow).itertuples(index=False, name=None)
    shapes = stretches.geometry(elements, starts, flow)
    members = np.split(elements, starts[1:-1]) if len(elements) else []
    return [
        Part(str(kind), name, start, end, length, own, shape)
        for (kind, name, start, end, length), own, shape in zip(rows, members, shapes, strict=True)
    ]


def part_frame(
    network: RailNetwork, parts: list[Part], extra: Mapping[str, list[Any]]
) -> gpd.GeoDataFrame:
    table = pd.DataFrame(
        [part.columns() for part in parts], columns=["kind", "id", "from", "to", "length_m"]
    )
    table = table.assign(**extra).replace(math.inf, math.nan)
    shapes = np.array([part.geometry for part in parts], dtype=object)
    return gpd.GeoDataFrame(table, geometry=shapes, crs=network.lines.track.ground.crs)
