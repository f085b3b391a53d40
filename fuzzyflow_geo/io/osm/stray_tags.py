"""Keeping tags such as ``capacity``, which counts seats or cars, from being read as trains."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from fuzzyflow_geo.io.osm import exports
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import counted, listed

_SHORT_NAMES = {"capacity": "cap", "cost": "cost", "throughput": "thr"}


def without_stray_tags(layer: Layer, choices: Mapping[str, object]) -> Layer:
    """Drop the tags that only look like our columns. A layer of any other origin passes unchanged.

    `choices` holds what the user gave for "capacity", "cost" and "throughput", or None.
    """
    if not layer.from_osm or not exports.may_hold_any_tag(layer.frame):
        return layer
    columns = [name for name in layer.frame.columns if isinstance(name, str)]
    named = {find_column(columns, one) for one in choices.values() if isinstance(one, str)}
    for quantity, short in _SHORT_NAMES.items():
        main = find_column(columns, quantity)
        # No mapper writes cap_min or cost_left, so with these the figures are the user's own.
        ranged = re.compile(rf"({quantity}|{short})_(left|right|min|max)", re.IGNORECASE)
        if any(map(ranged.fullmatch, columns)):
            continue
        stray = [
            name
            for name in columns
            if name not in named and (name == main or name.lower().startswith(f"{quantity}:"))
        ]
        if main in stray and choices.get(quantity) is None:
            layer = _noting_unused(layer, main, quantity)
        layer = replace(layer, frame=layer.frame.drop(columns=stray))
    return layer


def _noting_unused(layer: Layer, column: str, quantity: str) -> Layer:
    cells = as_text(layer.frame[column])
    if (filled := cells[cells != ""]).empty:
        return layer
    # Only a line has a capacity and a cost, and only a station a throughput.
    has_track = exports.holds_track(layer.frame)
    would_count = has_track != (quantity == "throughput")
    option = quantity if has_track else "throughput"
    typed = column if column_key(column) == column.lower() else f'"{column}"'
    return layer.noting(
        f"the {column} tag of {counted(len(filled), layer.item)} ({listed(filled.index, 3)}) was "
        f"not used: in OpenStreetMap it is about seats, cars or the like, not trains. If the "
        f"figures are your own, give --{option} {typed}.",
        warning=would_count,
    )
