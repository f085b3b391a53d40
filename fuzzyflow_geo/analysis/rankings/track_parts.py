"""What a ranking speaks of track by track: a stretch, or a station."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.flows.stretches import part_label
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.rail_network import RailNetwork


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
