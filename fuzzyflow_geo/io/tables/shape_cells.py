"""Geometry written in a table's cells, as WKT or GeoJSON."""

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

# GEOS parses by recursion, and crashes on thousands of levels. A real shape has about ten.
_DEEPEST = 100


def too_deep(cells: pd.Series) -> NDArray[np.bool_]:
    """The cells whose brackets nest further than any real shape's do."""
    deep = np.zeros(len(cells), dtype=bool)
    for position in np.flatnonzero(cells.str.len() > _DEEPEST):
        text = cells.iat[position]
        if sum(map(text.count, "([{")) > _DEEPEST:
            deep[position] = _depth(text) > _DEEPEST
    return deep


def _depth(text: str) -> int:
    # Brackets in JSON's strings do not nest, and closing ones there would hide some that do.
    outside = "".join(text.replace("\\\\", "").replace('\\"', "").split('"')[::2])
    codes = np.frombuffer((outside if text[0] == "{" else text).encode(errors="replace"), np.uint8)
    steps = np.isin(codes, list(b"([{")).astype(np.int8) - np.isin(codes, list(b")]}"))
    return int(steps.cumsum().max(initial=0))


def parse_shapes(cells: pd.Series) -> NDArray[np.object_]:
    """Each cell's geometry, or None where it has none. Check `too_deep` first."""
    text = cells.to_numpy(dtype=object)
    is_json = cells.str.startswith("{").to_numpy(dtype=bool)
    shapes = np.empty(len(text), dtype=object)
    with np.errstate(invalid="ignore"):
        shapes[is_json] = shapely.from_geojson(text[is_json], on_invalid="ignore")
        shapes[~is_json] = shapely.from_wkt(text[~is_json], on_invalid="ignore")
    return shapes
