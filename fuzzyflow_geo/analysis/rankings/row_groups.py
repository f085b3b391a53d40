"""What a ranking speaks of by corridor: rows that are closed or widened as one."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.analysis.flows.corridor_rows import (
    CORRIDOR,
    ROW_COLUMNS,
    STATION,
    Row,
    row_shapes,
)
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.rail_network import RailNetwork

SEVERAL = "several"


@dataclass(frozen=True, eq=False)
class StationRow(Row):
    """Any station, whether or not it has a throughput."""

    station: int = -1


def station_of(network: RailNetwork, row: Row) -> int:
    if isinstance(row, StationRow):
        return row.station
    return int(network.hub_stations[row.elements[0] - network.lines.track.section_count])


@dataclass(frozen=True)
class RowGroup:
    """``ids`` name all that it holds as a scenario's flags do: corridors, lines or a station."""

    rows: list[Row]
    ids: list[str]

    @classmethod
    def of(cls, network: RailNetwork, *rows: Row) -> RowGroup:
        first = rows[0]
        if first.kind == STATION:
            return cls([first], [first.id])
        if first.kind == CORRIDOR:
            chosen = np.concatenate([row.corridors for row in rows])
            return cls(list(rows), network.corridor_names.ids(chosen))
        lines = dict.fromkeys(network.lines.section_ids(first.elements))
        return cls([first], [f"line:{name}" for name in lines])

    @property
    def kind(self) -> str:
        return self.rows[0].kind if len(self.names) == 1 else SEVERAL

    @cached_property
    def names(self) -> list[str]:
        """One for each unbroken piece, however its number of tracks changes."""
        pieces = self.rows[:1]
        for row in self.rows[1:]:
            if row.start == pieces[-1].end:
                pieces[-1] = replace(pieces[-1], end=row.end)
            else:
                pieces.append(row)
        return [piece.name for piece in pieces]

    @property
    def length(self) -> float:
        return sum(row.length for row in self.rows)

    @property
    def corridors(self) -> Ints:
        return np.concatenate([row.corridors for row in self.rows])

    @property
    def width(self) -> str:
        """Such as "2 to 4 tracks"; empty if any is unknown."""
        counts = sorted(row.tracks or 0 for row in self.rows)
        if counts[0] == counts[-1]:
            return self.rows[0].width
        return f"{counts[0]} to {counts[-1]} tracks" if counts[0] else ""

    def __str__(self) -> str:
        if len(self.rows) == 1:
            return str(self.rows[0])
        if len(self.names) == 1:
            return ", ".join(filter(None, [self.names[0], self.width]))
        if len(self.names) <= 2:
            return " + ".join(self.names)
        return f"{len(self.names)} parts of {self.rows[0].start} – {self.rows[-1].end}"

    def columns(self) -> dict[str, Any]:
        first, counts = self.rows[0], [row.tracks for row in self.rows]
        tracks = None if None in counts else min(count or 0 for count in counts)
        cells = self.kind, first.id, first.start, self.rows[-1].end, self.length, tracks
        return dict(zip(ROW_COLUMNS, cells, strict=True))


def told_apart(network: RailNetwork, groups: list[RowGroup]) -> list[RowGroup]:
    """Name a station on the way of each group that has a namesake."""
    corridors, names = network.corridors, network.corridor_names
    namesakes = Counter(tuple(group.names) for group in groups)

    def with_via(group: RowGroup) -> RowGroup:
        onward = np.concatenate([row.onward for row in group.rows])
        ends = np.where(onward, corridors.head[group.corridors], corridors.tail[group.corridors])
        passed = ends[:-1][names.station_at[ends[:-1]] >= 0]
        if len(group.names) > 1 or not len(passed):
            return group
        first = replace(group.rows[0], via=names.sites(passed)[len(passed) // 2])
        return replace(group, rows=[first, *group.rows[1:]])

    return [with_via(one) if namesakes[tuple(one.names)] > 1 else one for one in groups]


def group_frame(
    network: RailNetwork, groups: Sequence[RowGroup], extra: Mapping[str, list[Any]]
) -> gpd.GeoDataFrame:
    table = pd.DataFrame([group.columns() for group in groups], columns=ROW_COLUMNS)
    table = table.astype({"length_m": float, "tracks": "Int64"}).assign(**extra)
    table = table.replace(math.inf, math.nan).assign(ids=[",".join(one.ids) for one in groups])
    drawn = [row for group in groups if group.kind != STATION for row in group.rows]
    lines = iter(row_shapes(network, drawn))

    def shape(group: RowGroup) -> shapely.Geometry:
        if group.kind == STATION:
            return shapely.Point(network.station_set.centre[station_of(network, group.rows[0])])
        own = [next(lines) for _ in group.rows]
        return own[0] if len(own) == 1 else shapely.line_merge(shapely.MultiLineString(own))

    shapes = list(map(shape, groups))
    crs = network.lines.track.ground.crs
    return gpd.GeoDataFrame(table, geometry=np.array(shapes, dtype=object), crs=crs)
