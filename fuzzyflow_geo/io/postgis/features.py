"""Fetching the rows of one table or view. Nothing that a user typed is sent to the server."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import pyproj
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.region import bounds_in, nothing_in_region
from fuzzyflow_geo.io.gis.wkb import from_wkb
from fuzzyflow_geo.io.postgis.connection import Database, sql
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import listed

_ATTRIBUTES = sql.SQL("""
    SELECT a.attname, base.typname, EXISTS (
        SELECT FROM pg_index i WHERE i.indrelid = a.attrelid AND i.indisprimary
            AND i.indnkeyatts = 1 AND i.indkey[0] = a.attnum)
    FROM pg_attribute a
        JOIN pg_type t ON t.oid = a.atttypid
        JOIN pg_type base ON base.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
    WHERE a.attrelid = {} AND a.attnum > 0 AND NOT a.attisdropped
        AND base.typname NOT IN ('geometry', 'geography', 'raster', 'bytea')
        AND has_column_privilege(a.attrelid, a.attnum, 'SELECT')
    ORDER BY a.attnum
""")
_SYSTEM = sql.SQL(
    "SELECT auth_name || ':' || auth_srid, srtext, proj4text FROM spatial_ref_sys WHERE srid = {}"
)
_DTYPES = {
    "int2": "Int64", "int4": "Int64", "int8": "Int64", "bool": "boolean",
    "float4": "float64", "float8": "float64", "numeric": "float64", "money": "float64",
}  # fmt: skip
_VIEW_KEYS = ("id", "gid", "fid", "ogc_fid", "objectid")
_FIRST_INEXACT = 2**53


@dataclass(frozen=True)
class GeometryColumn:
    """One column of geometry. Its type and SRID are what it is declared with, if anything."""

    table_id: int
    schema: str
    table: str
    name: str
    geometry_type: str | None
    srid: int

    @property
    def relation(self) -> sql.Identifier:
        """The table, quoted."""
        return sql.Identifier(self.schema, self.table)

    @property
    def shape(self) -> sql.Composed:
        """The column, quoted, and as geometry even if it holds geography."""
        return sql.SQL("{}::geometry").format(sql.Identifier(self.name))


def read_features(
    database: Database, column: GeometryColumn, source: str, near: shapely.Geometry | None
) -> Layer:
    """Read a table in two dimensions. The server may leave out what is not `near` a region."""
    window = None if near is None else _window(database, column, near)
    rows = sql.SQL("{} WHERE {}").format(column.relation, window or sql.SQL("true"))
    counting = sql.SQL("SELECT count(*) FROM (SELECT FROM {} LIMIT {}) AS counted")
    ((count,),) = database.rows(counting.format(rows, limits.MAX_FEATURES + 1), source)
    limits.check_count(source, count, limits.MAX_FEATURES, "features")
    if window and not count:
        raise nothing_in_region(source)

    attributes = database.rows(_ATTRIBUTES.format(column.table_id), source)
    keys = [name for name, _, is_key in attributes if is_key]
    keys += [name for name, _, _ in attributes if name.lower() in _VIEW_KEYS]
    fields = [
        sql.SQL("ST_AsBinary(ST_CurveToLine(ST_Force2D({})), 'NDR')").format(column.shape),
        sql.SQL("ST_SRID({})").format(column.shape),
        *(_selected(name, kind) for name, kind, _ in attributes),
    ]
    # Rows come in no order of their own, and the same data must give the same section numbers.
    order = [*(sql.Identifier(key) for key in keys[:1]), sql.SQL("1")]
    query = sql.SQL("SELECT {} FROM {} ORDER BY {}").format(
        sql.SQL(", ").join(fields), rows, sql.SQL(", ").join(order)
    )
    wkb, srids, *cells = list(zip(*database.rows(query, source), strict=True)) or [()] * len(fields)
    columns = {
        "geometry_field" if name == "geometry" else name: _typed(values, kind)
        for (name, kind, _), values in zip(attributes, cells, strict=True)
    }
    frame = geopandas.GeoDataFrame(
        pd.DataFrame(columns, index=pd.RangeIndex(1, len(wkb) + 1)),
        geometry=from_wkb(np.array(wkb, dtype=object)),
        crs=_crs(database, _only_srid(srids, source)),
    )
    if keys and frame[keys[0]].is_unique and frame[keys[0]].notna().all():
        frame.index = pd.Index(frame[keys[0]].tolist())
    return _noting_unseen(Layer(frame, source), database, column, windowed=window is not None)


def _window(database: Database, column: GeometryColumn, near: Any) -> sql.Composed | None:
    crs = _crs(database, column.srid)
    bounds = None if crs is None else bounds_in(near, crs)
    if bounds is None:
        return None
    corners = sql.SQL(", ").join([*bounds, column.srid])
    return sql.SQL("{} && ST_MakeEnvelope({})").format(column.shape, corners)


def _selected(name: str, kind: str) -> sql.Composable:
    cast = "" if kind in _DTYPES else "::text[]" if kind.startswith("_") else "::text"
    # As text, money would have the server's currency sign.
    return sql.Identifier(name) + sql.SQL("::numeric::float8" if kind == "money" else cast)


def _typed(values: Sequence[Any], kind: str) -> Any:
    if kind not in _DTYPES:
        return np.fromiter(values, dtype=object, count=len(values))
    if kind != "numeric":
        return pd.array(values, dtype=_DTYPES[kind])
    numbers = np.array(values, dtype=np.float64)
    if not (np.abs(numbers) >= _FIRST_INEXACT).any():
        return numbers
    # Floats would round long ids.
    return np.array([None if value is None else str(value) for value in values], dtype=object)


def _only_srid(srids: Sequence[int | None], source: str) -> int:
    found = sorted(srid for srid in set(srids) if srid is not None)
    if len(found) > 1:
        raise InputError(
            f"{source} mixes coordinate systems (SRID {listed(found)}). Read it through a view "
            "that brings them into one with ST_Transform."
        )
    return found[0] if found else 0


def _crs(database: Database, srid: int) -> pyproj.CRS | None:
    for row in database.rows(_SYSTEM.format(srid)):
        for definition in filter(None, row):
            with suppress(pyproj.exceptions.CRSError):
                return pyproj.CRS(definition)
    return None


def _noting_unseen(
    layer: Layer, database: Database, column: GeometryColumn, *, windowed: bool
) -> Layer:
    if windowed:
        layer = layer.noting("only the features near the region were fetched.")
    query = sql.SQL("SELECT row_security_active({}::oid)").format(column.table_id)
    if database.rows(query, layer.source)[0][0]:
        text = "row-level security may hide some of its rows from this user."
        return layer.noting(text, warning=True)
    return layer
