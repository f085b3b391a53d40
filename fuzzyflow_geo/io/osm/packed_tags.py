"""The column in which GDAL packs the tags that have no column of their own."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from fuzzyflow_geo.io.osm.extract import Tags
from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import counted, listed

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_QUOTED = r'"((?:[^"\\]|\\.)*+)"'
_PAIR = re.compile(rf"\s*{_QUOTED}\s*=>\s*(?:{_QUOTED}|NULL)\s*(?:,|$)", re.DOTALL)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def packed_column(frame: GeoDataFrame) -> str | None:
    """Return the name of the column of packed tags, if there is one."""
    return find_column(frame.columns, "other_tags", "all_tags")


def packed_tags(frame: GeoDataFrame, column: str) -> list[Tags]:
    """Return each feature's packed tags."""
    return [_parse(cell)[0] for cell in frame[column].tolist()]


def unpacked(layer: Layer, useful: Callable[[set[str]], Iterable[str]]) -> Layer:
    """Give a column to those packed tags that `useful` picks. A filled cell outranks its tag."""
    frame = layer.frame
    if (column := packed_column(frame)) is None:
        return layer
    parsed = [_parse(cell) for cell in frame[column].tolist()]
    rows = [row for row, _ in parsed]
    present = set().union(*rows)
    frame = frame.copy(deep=False)
    for key in useful(present):
        name = find_column(layer.frame.columns, key)
        # Taken out and put back, so that the tags are in the same order from every source.
        own = None if name is None or name not in frame else frame.pop(name)
        if key in present:
            values = pd.Series([row.get(key) for row in rows], frame.index, dtype=object)
            own = (
                values if own is None else own.astype(object).mask(own.isna() | (own == ""), values)
            )
        if own is not None:
            frame[name if name and name not in frame else key] = own
    layer = replace(layer, frame=frame)
    if not (cut := [at for at, (_, whole) in enumerate(parsed) if not whole]):
        return layer
    return layer.noting(
        f"{column} is cut short in {counted(len(cut), layer.item)} "
        f"({listed(frame.index[cut], 3)}), "
        "as a shapefile cuts every text at 254 bytes. Tags such as passenger_lines, service or a "
        "station's code may be lost. Use the OpenStreetMap file itself, or a GeoPackage of it.",
        warning=True,
    )


def _parse(cell: object) -> tuple[Tags, bool]:
    """Read ``"key"=>"value",…`` or JSON, and tell whether it was whole."""
    if isinstance(cell, str) and cell.lstrip().startswith("{"):
        with suppress(ValueError, RecursionError):
            cell = json.loads(cell)
    if isinstance(cell, dict):
        return {str(key): str(value) for key, value in cell.items() if value is not None}, True
    if not isinstance(cell, str):
        return {}, True
    tags, at = {}, 0
    while pair := _PAIR.match(cell, at):
        at = pair.end()
        if pair[2] is not None:
            tags[pair[1]] = _ESCAPE.sub(r"\1", pair[2]) if "\\" in pair[2] else pair[2]
    return tags, not cell[at:].strip() and not cell.endswith(",")
