"""Finding, reading and combining columns, however their names were typed or cut."""

import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import pandas as pd

SHAPEFILE_NAME_LENGTH = 10
# Several values in one cell are parted as OpenStreetMap parts them.
SEPARATOR = ";"


def column_key(name: object) -> str:
    """Reduce a column name to what matters: no letter case, and one kind of separator."""
    return re.sub(r"[\s_:.\-]+", "_", str(name).strip().casefold())


def without_unit(name: str) -> str:
    """Cut a trailing remark from a column name, as in "Latitude (WGS 84)"."""
    return re.sub(r"\s*[(\[（][^()\[\]（）]*[)\]）]$", "", name)


def find_column(columns: Iterable[object], *wanted: str) -> str | None:
    """Return the column that matches the earliest wanted name, whole or cut as shapefiles do."""
    names = tuple(map(str, columns))
    by_key = _by_key(names)
    for name in wanted:
        if name in names:
            return name
        key = column_key(name)
        for spelling in (key, key[:SHAPEFILE_NAME_LENGTH]):
            if spelling in by_key:
                return by_key[spelling]
    return None


@lru_cache(maxsize=32)
def _by_key(names: tuple[str, ...]) -> dict[str, str]:
    # A name with a remark counts only if no other name is the same without theirs.
    bare = [column_key(without_unit(name)) for name in names]
    by_key = {key: name for key, name in zip(bare, names, strict=True) if bare.count(key) == 1}
    return by_key | {column_key(name): name for name in reversed(names)}


def as_text(cells: pd.Series) -> pd.Series:
    """Cells as trimmed text, with "" for a blank and no ".0" after a whole number."""
    if isinstance(cells.dtype, np.dtype) and cells.dtype.kind in "iu":
        return pd.Series(list(map(str, cells.tolist())), cells.index, object, cells.name)
    if (
        pd.api.types.is_float_dtype(cells)
        and ((cells % 1 == 0) & (cells.abs() < 1e18) | cells.isna()).all()
    ):
        cells = cells.astype("Int64")
    if cells.dtype == object and pd.api.types.infer_dtype(cells) != "string":
        cells = cells.map(_cell_text, na_action="ignore")
    return cells.astype("string").fillna("").str.strip().astype(object)


def _cell_text(cell: object) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return (
        SEPARATOR.join(map(str, cell)) if isinstance(cell, list | tuple | np.ndarray) else str(cell)
    )


def beside(ours: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    """Our columns and then the user's, which get the prefix ``src_`` where names clash."""
    taken = {*(str(name).casefold() for name in ours.columns), "fid", "geom", "geometry"}
    names = []
    for column in own.columns:
        name = str(column)
        while name.casefold() in taken:
            name = f"src_{name}"
        taken.add(name.casefold())
        names.append(name)
    return pd.concat([ours, own.set_axis(names, axis=1).set_axis(ours.index)], axis=1)
