"""Each input line's id, capacity, cost and direction, from its columns, or a table."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, find_column
from fuzzyflow_geo.network.corridors.track_columns import TrackColumns, read_track_columns
from fuzzyflow_geo.network.layer import CLIP_SHARE, Layer
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.values.direction import read_direction
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.heading_warnings import read_own_column
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.network.values.table_join import (
    ID_COLUMNS,
    join_key,
    names_column,
    rows_for_lines,
    table_values,
)
from fuzzyflow_geo.phrases import counted

_OUR_COLUMNS = {
    *("id", "line_id", "direction", "capacity", "cost"),
    *(f"{stem}_{end}" for stem in ("cap", "cost") for end in ("left", "right", "min", "max")),
}


@dataclass(frozen=True)
class LineSource:
    """One layer's lines as they were read, which is how a profile sees them."""

    name: str
    columns: pd.DataFrame
    tracks: TrackColumns


@dataclass(frozen=True)
class LineTable:
    """One layer's lines. What is not stated is NaN in ``values``.

    ``table_rows`` are the rows of the value table that were used, or None if it goes by stations.
    """

    layer: Layer
    source: LineSource
    attributes: pd.DataFrame
    ids: pd.Series
    values: Values
    table_rows: Ints | None
    clip_share: Floats


def read_line_table(layer: Layer, options: BuildOptions, *, saved: bool = False) -> LineTable:
    """Read what a layer and the value table state."""
    own = pd.DataFrame(layer.frame.drop(columns=layer.frame.geometry.name))
    clip_share = own.pop(CLIP_SHARE).to_numpy(float) if CLIP_SHARE in own else np.ones(len(own))
    columns = ValueTable(own, layer.source, layer.locate, options.notation)
    own_capacity, own_cost = (
        None if names_column(options.table, choice) else choice
        for choice in (options.capacity, options.cost)
    )
    layer, capacity = read_own_column(layer, columns, "capacity", own_capacity, saved=saved)
    layer, cost = read_own_column(layer, columns, "cost", own_cost, saved=saved)
    layer, forward, backward, direction_column = read_direction(layer, options.direction)
    id_column = _id_column(columns, options.id_field)

    basis = f"column {capacity.columns[0]}" if capacity.columns else "--capacity"
    values = Values.stated(capacity.bounds, basis, cost.bounds, forward, backward)
    stated, table_rows = np.vstack([capacity.bounds, cost.bounds]), None
    if options.table and (key := join_key(options.table, own, id_column)):
        joined = np.vstack(table_values(options.table, options.capacity, options.cost))
        row = rows_for_lines(options.table, key[0], own[key[1]], joined)
        stated = np.where((row >= 0) & ~np.isnan(joined[:, row]), joined[:, row], stated)
        values.capacity_basis[(row >= 0) & ~np.isnan(joined[1, row])] = options.table.source
        table_rows = np.unique(row[row >= 0])
        matched = counted(int((row >= 0).sum()), "line")
        layer = layer.noting(f"{matched} joined to {options.table.source} by {key[1]}.")

    given = ~np.isnan(stated)
    values = replace(
        values, capacity=stated[:3], capacity_given=given[1], cost=stated[3:], cost_given=given[4]
    )
    if restricted := int((~(forward & backward)).sum()):
        lines = counted(restricted, "line")
        layer = layer.noting(f"{direction_column} makes {lines} one-way or closed.")
    layer, values, tracks = read_track_columns(layer, values, options.tracks, saved=saved)
    ids = own[id_column] if id_column else own.index.to_series()
    ids = as_text(ids) if ids.dtype == object else ids
    # A column under one of our own names lives on as ours. Others stay for the user to see.
    used = (*capacity.columns, *cost.columns, direction_column, id_column)
    ours = [name for name in used if name and name.casefold() in _OUR_COLUMNS]
    source = LineSource(layer.source, own, tracks)
    return LineTable(layer, source, own.drop(columns=ours), ids, values, table_rows, clip_share)


def _id_column(columns: ValueTable, id_field: str | None) -> str | None:
    found = find_column(columns.frame.columns, *((id_field,) if id_field else ID_COLUMNS))
    if id_field and found is None:
        raise InputError(
            f"{columns.source} has no column {id_field!r} for --id-field. "
            f"Choose one of: {columns.column_names()}."
        )
    return None if found is None or columns.frame[found].isna().all() else found
