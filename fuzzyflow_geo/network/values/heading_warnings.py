"""The values in a layer's own columns, with a warning for any other that may change an answer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.network.columns import find_column, without_unit
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyColumn, FuzzyInput, ValueTable
from fuzzyflow_geo.network.values.headings import Heading, has_word
from fuzzyflow_geo.phrases import listed

# People call a station's throughput its capacity.
_KIN = {"throughput": "capacity"}
_NO_VALUE = r"source|src|id|code|type|name|date|year|note|comment|units?|cent(er|re)"


def read_own_column(
    layer: Layer,
    columns: ValueTable,
    quantity: str,
    choice: FuzzyInput | None,
    *,
    saved: bool = False,
) -> tuple[Layer, FuzzyColumn]:
    """Read a quantity from a layer's columns, and return the layer with any warnings.

    A ``saved`` network's values are final, and it has the warnings from when they were read.
    """
    found = columns.read(quantity, choice)
    if saved and choice is None:
        return layer, found
    for text in found.warnings:
        layer = layer.noting(text, warning=True)
    if layer.from_osm:
        return layer, found
    if unread := unread_columns(columns.frame, found, quantity, chosen=choice is not None):
        if found.columns:
            text = (
                f"{quantity} comes from {listed(found.columns)}, not {listed(unread)}. "
                f"A range goes in {found.columns[0]}_min and {found.columns[0]}_max."
            )
        else:
            text = (
                f"{listed(unread)} may hold a {quantity}, but was not read. "
                f'To use it, give --{quantity} "{unread[0]}".'
            )
        layer = layer.noting(text, warning=True)
    if quantity == "capacity" and found.columns:
        return _with_lanes(layer, columns, found, chosen=choice is not None)
    return layer, found


def unread_columns(
    frame: pd.DataFrame, found: FuzzyColumn, quantity: str, *, chosen: bool
) -> list[str]:
    """Columns of figures that may be the range of the one read or, if none was chosen, a rival."""
    own = Heading.of(without_unit(found.columns[0])).subject if found.columns else None
    unread = []
    for name in frame.columns:
        heading = Heading.of(name)
        rival = not chosen and bool(heading.subject & {quantity, _KIN.get(quantity)})
        its_range = own and (heading.is_bare_range or (heading.is_range and own <= heading.subject))
        if (
            (rival or its_range)
            and name not in found.columns
            and not has_word(heading.words, _NO_VALUE)
            and frame[name].dropna().head(1000).astype(str).str.contains(r"\d").any()
        ):
            unread.append(str(name))
    return unread


def _with_lanes(
    layer: Layer, columns: ValueTable, found: FuzzyColumn, *, chosen: bool
) -> tuple[Layer, FuzzyColumn]:
    """GMNS, the General Modeling Network Specification, states a capacity for each lane."""
    names, capacity, unit = columns.frame.columns, found.columns[0], columns.notation.unit
    lanes = find_column(names, "lanes")
    if lanes is None or lanes == capacity:
        return layer, found
    gmns = all(find_column(names, name) for name in ("link_id", "from_node_id", "to_node_id"))
    if chosen or not gmns:
        text = f"{capacity} is taken to be for the whole line, and is not multiplied by {lanes}."
        return layer.noting(text, warning=True), found
    count = np.nan_to_num(columns.read("lanes").bounds[1], nan=1)
    text = (
        f"GMNS states {capacity} per lane and hour, so it is multiplied by {lanes}, and taken to "
        f"be in {unit}. --capacity {capacity} takes it as it stands; --unit names another unit."
    )
    return layer.noting(text, warning=True), replace(found, bounds=found.bounds * count)
