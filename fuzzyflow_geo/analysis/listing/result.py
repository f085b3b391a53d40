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
from fuzzyflow_geo.analysis.listing.summary import summary
from fuzzyflow_geo.analysis.listing.use import Use
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.corridors.filled.figures import CorridorCapacities, corridor_capacities
from fuzzyflow_geo.network.corridors.filled.rows import Figures
from fuzzyflow_geo.network.corridors.names import corridor_label
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.spare import RAISED, corridor_traffic
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.network.values.table_join import AS_LISTED
from fuzzyflow_geo.solvers.chains import Chains


@dataclass(frozen=True, eq=False, repr=False)
class CorridorsResult(Result):
    """From ``corridors``. Public: ``corridors`` and ``warnings``."""

    network: RailNetwork
    # A row for each corridor, in order.
    each: Chains
    journey: Journey | None
    own_warnings: list[str]
    arguments: Mapping[str, Any]

    told_by = "corridors"

    @property
    def command(self) -> str:
        return "corridors"

    @property
    def question(self) -> str:
        subject = "Use of the corridors" if self.use else "Corridors"
        return f"{subject} {self.journey.from_to}" if self.journey else subject

    @property
    def warnings(self) -> list[str]:
        return [*self.own_warnings, *self.network.warnings]

    @cached_property
    def answer(self) -> str:
        return summary(self)

    @property
    def scope(self) -> str:
        """Traffic is this answer's subject, and is not taken off its capacities."""
        return ""

    @cached_property
    def corridors(self) -> gpd.GeoDataFrame:
        """A row for each corridor, which can be edited and given back as ``table``."""
        network, capacities = self.network, self.capacities
        figures = Figures(network.track_count.tracks, capacities.bounds, capacities.given)
        table = self.table(self.each).assign(**{AS_LISTED: figures.take(self.chosen).as_listed()})
        shapes = network.corridors.geometry(self.each)
        return gpd.GeoDataFrame(table, geometry=shapes, crs=network.lines.track.ground.crs)

    @property
    def chosen(self) -> Ints:
        return self.each.members

    @cached_property
    def capacities(self) -> CorridorCapacities:
        return corridor_capacities(self.network)

    @cached_property
    def use(self) -> Use | None:
        """None on an empty railway."""
        if not self.network.traffic_label:
            return None
        return Use(self.capacities.bounds, corridor_traffic(self.network))

    @cached_property
    def rows(self) -> Chains:
        """Neighbours with the same figures as one: in order along a way, else the longest first."""
        rows, length = self._merged(self.each), self.network.corridors.length
        place = np.zeros(len(length))
        place[self.chosen] = np.arange(len(self.chosen))
        order = rows.least(place) if self.journey else -rows.total(length)
        return rows.select(np.argsort(order, kind="stable"))

    @cached_property
    def fullest(self) -> Chains:
        """The same for the corridors that have trains, the fullest first."""
        assert self.use
        rows = self._merged(self.each.select(np.flatnonzero(self.use.traffic[2, self.chosen] > 0)))
        return rows.select(self.use.fullest(rows.members[rows.starts[:-1]]))

    def leading(self, most: int) -> tuple[Chains, int]:
        """The first rows of the list that a reader is shown, and how many it has."""
        rows = self.fullest if self.use and not self.journey else self.rows
        count = rows.graph.edge_count
        return rows.select(np.arange(min(count, most))), count

    def is_raised(self, corridor: int) -> bool:
        """Whether some of its assumed range was below the trains that run."""
        return str(self.capacities.basis[corridor]).endswith(RAISED)

    def labels(self, rows: Chains) -> list[str]:
        sites = self.network.corridor_names.sites
        return list(map(corridor_label, sites(rows.graph.tail), sites(rows.graph.head)))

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
            loads = {"traffic": use.traffic, "use": use.share, "spare": use.spare}
            for name, bounds in loads.items():
                columns |= _fuzzy_columns(name, bounds[:, first], name)
            columns["over_poss"] = use.possibly_over[first]
            columns["over_nec"] = use.necessarily_over[first]
        return self.network.corridor_names.table(rows).assign(**columns)

    def _merged(self, each: Chains) -> Chains:
        if not len(each.members):
            return each
        count, capacities = self.network.track_count, self.capacities
        figures = [count.tracks, count.service, capacities.bounds, capacities.given]
        figures.append(pd.factorize(capacities.basis)[0])
        alike = np.vstack([*figures, self.use.traffic] if self.use else figures)
        return self.network.corridors.rows(each.members, alike[:, each.members], each.along)


def _fuzzy_columns(name: str, bounds: Floats, stem: str) -> dict[str, np.ndarray]:
    low, mode, high = np.where(np.isinf(bounds), np.nan, bounds)
    return {name: mode, f"{stem}_min": low, f"{stem}_max": high}
