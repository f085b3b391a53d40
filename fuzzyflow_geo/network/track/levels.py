"""Whether a line is on the ground, above it or below it, as its attributes say."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.columns import as_text, find_column

# OpenStreetMap's layers run from -5 to 5. A larger number is a drawing's layer, or a height.
_HIGHEST_LAYER = 5
_LAYERS = ("layer", "osm_layer", "z_level", "zlevel", "zlev", "z_lev", "grade_level", "level")
_BRIDGES = ("bridge", "is_bridge", "isbridge", "viaduct", "bruecke", "brücke", "pont", "puente")
_TUNNELS = ("tunnel", "is_tunnel", "istunnel", "tunel", "túnel")
_STRUCTURES = ("brunnel", "structure", "verticalposition", "vertical_position", "location")
_NO = ("", "no", "n", "f", "false", "0", "-1", "none", "null", "nan", "nein", "non", "unknown")
_ABOVE = ("bridge", "viaduct", "elevated", "overground", "suspendedorelevated")
_BELOW = ("tunnel", "underground")


def levels_of(attributes: pd.DataFrame, lines: Ints) -> Floats:
    """Each line's layer; failing that, 1 on a bridge, -1 in a tunnel and otherwise 0."""
    distinct, position = np.unique(lines, return_inverse=True)
    level = np.zeros(len(distinct))
    for cells in _stated(attributes, distinct, _STRUCTURES):
        level[cells.isin(_ABOVE).to_numpy()] = 1
        level[cells.isin(_BELOW).to_numpy()] = -1
    for names, height in ((_TUNNELS, -1), (_BRIDGES, 1)):
        for cells in _stated(attributes, distinct, names):
            level[~cells.isin(_NO).to_numpy()] = height
    for cells in _stated(attributes, distinct, _LAYERS):
        layer = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float)
        level = np.where((layer != 0) & (np.abs(layer) <= _HIGHEST_LAYER), layer, level)
    return level[position]


def tag_values(attributes: pd.DataFrame, lines: Ints, name: str) -> pd.Series | None:
    """Some lines' cells in a column, or their tag in GDAL's ``other_tags``, in lower case."""
    if column := find_column(attributes.columns, name):
        return as_text(attributes[column].iloc[lines]).str.casefold()
    if name.isascii() and "other_tags" in attributes.columns:
        tags = as_text(attributes["other_tags"].iloc[lines])
        return tags.str.extract(f'"{name}"=>"([^"]*)"')[0].fillna("").str.casefold()
    return None


def _stated(attributes: pd.DataFrame, lines: Ints, names: tuple[str, ...]) -> list[pd.Series]:
    """The cells of each of the columns that there is, the most telling last."""
    found = (tag_values(attributes, lines, name) for name in reversed(names) if len(lines))
    return [cells for cells in found if cells is not None]
