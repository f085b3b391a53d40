"""The list of corridors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.listing.use import Use
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.network.corridors.filled_figures import CorridorCapacities, corridor_capacities
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.spare import corridor_traffic
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.phrases import counted, distance
from fuzzyflow_geo.solvers.chains import Chains


@dataclass(frozen=True, eq=False, repr=False)
class CorridorsResult(Result):
    """From ``corridors``. Public: ``corridors`` and ``warnings``."""

    network: RailNetwork
    each: Chains
    journey: Journey | None
    own_warnings: list[str]
    arguments: Mapping[str, Any]

    told_by = "corridors"
    describes_network = True

    @property
    def command(self) -> str:
        return "corridors"

    @property
    def question(self) -> str:
        return "Corridors" + (f" {self.journey.from_to}" if self.journey else "")

    @property
    def warnings(self) -> list[str]:
        return [*self.own_warnings, *self.network.warnings]

    @property
    def answer(self) -> str:
        chosen = self.each.members
        length = distance(self.network.corridors.length[chosen].sum())
        return f"{counted(len(chosen), 'corridor')}, {length} in all."

    @cached_property
    def corridors(self) -> gpd.GeoDataFrame:
        """A row for each corridor."""
        shapes = self.network.corridors.geometry(self.each)
        crs = self.network.lines.track.ground.crs
        return gpd.GeoDataFrame(self.table(self.each), geometry=shapes, crs=crs)

    @cached_property
    def capacities(self) -> CorridorCapacities:
        return corridor_capacities(self.network)

    @cached_property
    def use(self) -> Use | None:
        """None on an empty railway."""
        if not self.network.traffic_label:
            return None
        return Use(self.capacities.bounds, corridor_traffic(self.network))

    def table(self, rows: Chains) -> pd.DataFrame:
        """The figures of rows whose corridors are alike."""
        first, capacities = rows.members[rows.starts[:-1]], self.capacities
        columns = {
            **_fuzzy_columns("capacity", capacities.bounds[:, first], "cap"),
            "cap_source": source_names(capacities.given[first]),
            "cap_basis": capacities.basis[first],
            "service": self.network.track_count.service[first],
        }
        if use := self.use:
            for name, bounds in (
                ("traffic", use.traffic),
                ("use", use.share),
                ("spare", use.spare),
            ):
                columns |= _fuzzy_columns(name, bounds[:, first], name)
            columns["over_poss"] = use.possibly_over[first]
            columns["over_nec"] = use.necessarily_over[first]
        return self.network.corridor_names.table(rows).assign(**columns)


def _fuzzy_columns(name: str, bounds: np.ndarray, stem: str) -> dict[str, np.ndarray]:
    return {name: bounds[1], f"{stem}_min": bounds[0], f"{stem}_max": bounds[2]}
