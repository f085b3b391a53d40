"""A database's tables and views as layers, one for each geometry column."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.formats.stored import LINES, StoredLayer, dimensions_of_type
from fuzzyflow_geo.io.postgis.connection import Database, connected, sql
from fuzzyflow_geo.io.postgis.features import GeometryColumn, read_features
from fuzzyflow_geo.secrets import DatabaseAddress

_SAMPLED_ROWS = 10_000
# PostGIS's own geometry_columns leaves out geography, and tables granted column by column.
_GEOMETRY_COLUMNS = sql.SQL("""
    SELECT c.oid, n.nspname, c.relname, a.attname,
        postgis_typmod_type(a.atttypmod), postgis_typmod_srid(a.atttypmod)
    FROM pg_attribute a
        JOIN pg_class c ON c.oid = a.attrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_type t ON t.oid = a.atttypid
        JOIN pg_type base ON base.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
    WHERE base.typname IN ('geometry', 'geography') AND c.relkind IN ('r', 'v', 'm', 'p', 'f')
        AND NOT a.attisdropped AND c.relpersistence <> 't' AND c.relname <> 'raster_columns'
        AND has_schema_privilege(n.oid, 'USAGE') AND has_column_privilege(c.oid, a.attnum, 'SELECT')
    ORDER BY 2, 3, 4
""")


@contextmanager
def open_tables(
    address: DatabaseAddress, near: shapely.Geometry | None
) -> Iterator[list[StoredLayer]]:
    """Yield the layers that the user may read. They can be read until the block ends."""
    with connected(address) as database:
        columns = [GeometryColumn(*row) for row in database.rows(_GEOMETRY_COLUMNS)]
        if not columns:
            raise InputError(
                f"{address} has no table or view with geometry that this user may read. Check the "
                "database's name, or ask for USAGE on the schema and SELECT on the table."
            )
        per_table = Counter(column.table_id for column in columns)
        yield [_layer(database, one, per_table[one.table_id] == 1, near) for one in columns]


def _layer(
    database: Database, column: GeometryColumn, is_alone: bool, near: shapely.Geometry | None
) -> StoredLayer:
    name = f"{column.schema}.{column.table}" + ("" if is_alone else f".{column.name}")
    source = f"{database.label}, layer {name}"
    declared = dimensions_of_type(column.geometry_type or "")
    is_lines = declared is not None and LINES in declared
    read = partial(read_features, database, column, source, near if is_lines else None)
    sample = partial(_sampled_dimensions, database, column, source)
    return StoredLayer(name, read, declared, aliases=_aliases(column), sample=sample)


def _aliases(column: GeometryColumn) -> tuple[str, ...]:
    """With or without the schema and the column, quoted as in SQL or not, and as GDAL has it."""
    schemas, tables, names = (
        (name, '"{}"'.format(name.replace('"', '""')))
        for name in (column.schema, column.table, column.name)
    )
    starts = ["", *(f"{schema}." for schema in schemas)]
    ends = ["", f"({column.name})", *(f".{name}" for name in names)]
    return tuple(start + table + end for start in starts for table in tables for end in ends)


def _sampled_dimensions(database: Database, column: GeometryColumn, source: str) -> frozenset[int]:
    query = sql.SQL(
        "SELECT DISTINCT ST_Dimension(shape) "
        "FROM (SELECT {0} AS shape FROM {1} WHERE {0} IS NOT NULL LIMIT {2}) AS sample"
    ).format(column.shape, column.relation, _SAMPLED_ROWS)
    return frozenset(dimension for (dimension,) in database.rows(query, source))
