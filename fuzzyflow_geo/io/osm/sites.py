"""Yards, service stations and junctions: places for a flow to start that are not stations."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from fuzzyflow_geo.arrays import Bools
from fuzzyflow_geo.io.osm import exports, tags
from fuzzyflow_geo.network.columns import SEPARATOR, as_text, column_key, find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.stations.spelling import romanised, umlauts_spelled_out, unaccented
from fuzzyflow_geo.phrases import counted, listed


def apart_from_stations(layer: Layer, is_site: Bools) -> Layer:
    """Leave every station's names and codes to it alone.

    A yard of the same name would make that name ambiguous, or would merge with the station and
    widen it. So it becomes "NAME (yard)", and loses any other name or code that it shares.
    """
    if not is_site.any():
        return layer
    frame = layer.frame.copy()
    columns = {find_column(frame.columns, key) for key in (*tags.NAME_TAGS, *tags.CODE_TAGS)}
    cells = {
        column: as_text(frame[column])
        for column in frame.columns
        if column in columns or column_key(column).startswith("name_")
    }
    texts = {text for column in cells.values() for text in column[~is_site]}
    taken = set().union(*map(_spellings, texts))
    name = find_column(frame.columns, "name")
    kinds = pd.Series(exports.railway_values(frame), frame.index).str.replace("_", " ")
    renamed: list[str] = []
    for column, text in cells.items():
        shared = is_site.copy()
        shared[is_site] = [not taken.isdisjoint(_spellings(one)) for one in text[is_site]]
        if column == name:
            text = text + " (" + kinds + ")"
            frame[column] = frame[column].mask(shared, text)
            renamed = list(dict.fromkeys(text[shared]))
        elif shared.any():
            frame[column] = frame[column].mask(shared)
    note = f"took {counted(int(is_site.sum()), 'yard or junction', 'yards and junctions')} as well."
    if renamed:
        note += f" Where a station has the same name, the kind is added: {listed(renamed, 3)}."
    return replace(layer, frame=frame).noting(note)


def _spellings(cell: str) -> set[str]:
    return {
        spelling(part)
        for part in map(str.strip, {cell, *cell.split(SEPARATOR)})
        if part
        for spelling in (unaccented, umlauts_spelled_out, romanised)
    }
