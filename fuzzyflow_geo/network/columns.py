"""Finding a column however its name was typed or cut."""

import re
from collections.abc import Iterable

SHAPEFILE_NAME_LENGTH = 10


def column_key(name: object) -> str:
    """Reduce a column name to what matters: no letter case, and one kind of separator."""
    return re.sub(r"[\s_:.\-]+", "_", str(name).strip().casefold())


def find_column(columns: Iterable[object], *wanted: str) -> str | None:
    """Return the column that matches the earliest wanted name, whole or cut as shapefiles do."""
    names = [str(column) for column in columns]
    by_key = {column_key(name): name for name in reversed(names)}
    for name in wanted:
        if name in names:
            return name
        key = column_key(name)
        for spelling in (key, key[:SHAPEFILE_NAME_LENGTH]):
            if spelling in by_key:
                return by_key[spelling]
    return None
