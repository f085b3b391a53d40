"""Each input line's id, capacity, cost and direction, from its columns, a table or a profile."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, find_column
from fuzzyflow_geo.network.layer import CLIP_SHARE, Layer
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.values.direction import read_direction
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.network.values.table_join import (
    ID_COLUMNS,
    join_key,
    names_column,
    rows_for_lines,
    table_values,
)
from fuzzyflow_geo.phrases import counted, listed

_OUR_COLUMNS = {
    *("id", "line_id", "direction", "capacity", "cost"),
    *(f"{stem}_{end}" for stem in ("cap", "cost") for end in ("left", "right", "min", "max")),
}


@dataclass(frozen=True)
class LineTable:
    """One layer's lines. What is not stated is NaN in ``values``.

    ``table_rows`` are the rows of the value table that were used, or None if it goes by stations.
    """

    layer: Layer
    attributes: pd.DataFrame
    ids: pd.Series
    values: Values
    table_rows: Ints | None
    clip_share: Floats
    direction_column: str | None


def read_line_table(layer: Layer, options: BuildOptions) -> LineTable:
    """Read what a layer and the value table state."""
    own = pd.DataFrame(layer.frame.drop(columns=layer.frame.geometry.name))
    clip_share = own.pop(CLIP_SHARE).to_numpy(float) if CLIP_SHARE in own else np.ones(len(own))
    columns = ValueTable(own, layer.source, layer.locate, options.notation)
    capacity, cost = (
        columns.read(quantity, None if names_column(options.table, choice) else choice)
        for quantity, choice in (("capacity", options.capacity), ("cost", options.cost))
    )
    layer, forward, backward, direction_column = read_direction(layer, options.direction)
    id_column = _id_column(columns, options.id_field)

    stated, table_rows = np.vstack([capacity.bounds, cost.bounds]), None
    if options.table and (key := join_key(options.table, own, id_column)):
        joined = np.vstack(table_values(options.table, options.capacity, options.cost))
        row = rows_for_lines(options.table, key[0], own[key[1]], joined)
        stated = np.where((row >= 0) & ~np.isnan(joined[:, row]), joined[:, row], stated)
        table_rows = np.unique(row[row >= 0])
        matched = counted(int((row >= 0).sum()), "line")
        layer = layer.noting(f"{matched} joined to {options.table.source} by {key[1]}.")

    given = ~np.isnan(stated)
    values = Values(stated[:3], given[1], stated[3:], given[4], forward, backward)
    ids = own[id_column] if id_column else own.index.to_series()
    ids = as_text(ids) if ids.dtype == object else ids
    # A column under one of our own names lives on as ours. Others stay for the user to see.
    used = (*capacity.columns, *cost.columns, direction_column, id_column)
    ours = [name for name in used if name and name.casefold() in _OUR_COLUMNS]
    return LineTable(
        layer, own.drop(columns=ours), ids, values, table_rows, clip_share, direction_column
    )


def with_assumptions(table: LineTable, options: BuildOptions) -> LineTable:
    """Fill blank capacities from the profile. They stay NaN where it has no rule."""
    capacity = table.values.capacity.copy()
    blank = np.isnan(capacity[1])
    if not blank.any():
        return table
    profile = options.profile or Profile.default()
    columns = table.layer.frame.drop(columns=table.layer.frame.geometry.name)
    capacity[:, blank], counts = profile.assume(columns[blank])
    used = "; ".join(f"{name}: {count:,}" for name, count in counts if count)
    lines = counted(int(blank.sum()), "line")
    layer = table.layer.noting(
        f"states no capacity for {lines}; {profile.source} gives one ({used})."
    )
    if options.profile and (idle := [repr(name) for name, count in counts if not count]):
        layer = layer.noting(f"no line meets {listed(idle)} of {profile.source}.", warning=True)
    return replace(table, layer=layer, values=replace(table.values, capacity=capacity))


def _id_column(columns: ValueTable, id_field: str | None) -> str | None:
    found = find_column(columns.frame.columns, *((id_field,) if id_field else ID_COLUMNS))
    if id_field and found is None:
        raise InputError(
            f"{columns.source} has no column {id_field!r} for --id-field. "
            f"Choose one of: {columns.column_names()}."
        )
    return None if found is None or columns.frame[found].isna().all() else found
