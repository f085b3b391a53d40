"""Features from a table with columns of coordinates, WKT or GeoJSON."""

import os
import re

import geopandas
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.crs import parse_crs
from fuzzyflow_geo.io.gis.geometries import drop
from fuzzyflow_geo.io.tables.shape_cells import parse_shapes, too_deep
from fuzzyflow_geo.io.tables.table import Table, read_table
from fuzzyflow_geo.network.columns import find_column, without_unit
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.track.ground import LONLAT
from fuzzyflow_geo.phrases import listed

LONGITUDES = (
    "lon", "longitude", "lng", "long", "stop_lon", "lon_wgs84", "x_wgs84", "längengrad", "länge",
    "laenge", "longitud", "longitudine", "lengtegraad", "długość", "długość geograficzna",
    "долгота", "довгота", "経度", "经度", "經度", "경도",
)  # fmt: skip
LATITUDES = (
    "lat", "latitude", "stop_lat", "lat_wgs84", "y_wgs84", "breitengrad", "breite", "latitud",
    "latitudine", "breedtegraad", "szerokość", "szerokość geograficzna", "широта", "緯度", "纬度",
    "위도",
)  # fmt: skip
EASTINGS = (
    "x",
    "easting",
    "east",
    "point_x",
    "x_coord",
    "xcoord",
    "coord_x",
    "rechtswert",
    "ost",
    "e",
)
NORTHINGS = (
    "y", "northing", "north", "point_y", "y_coord", "ycoord", "coord_y", "hochwert", "nord", "n",
)  # fmt: skip
WKT = (
    "wkt", "geometry", "geom", "the_geom", "wkt_geom", "shape", "geo_shape", "geoshape", "geojson",
    "st_asgeojson", "st_astext",
)  # fmt: skip
_BLANKS = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "\\n")
_PLAIN_SIGNS = str.maketrans("−－．０１２３４５６７８９", "--.0123456789")
_SEXAGESIMAL = re.compile(
    r"(?P<before>[NSEW-]?)\s*(?P<degrees>\d+(?:\.\d+)?)\s*[°º]?\s*"
    r"(?:(?<=[°º\s])(?P<minutes>[0-5]?\d(?:\.\d+)?)\s*['′’]\s*)?"
    r"(?:(?<=['′’\s])(?P<seconds>[0-5]?\d(?:\.\d+)?)\s*(?:[\"″”]|'')\s*)?(?P<after>[NSEW]?)"
)


def read_features(
    path: str | os.PathLike[str],
    *,
    points: bool,
    crs: str | None,
    encoding: str | None,
    sheet: str | None = None,
) -> Layer:
    """Read a table's WKT column or, with `points`, its coordinates. The CRS may stay unset."""
    # The commonest names lead, as a message shows only the first few.
    common = ("lon", "lat", "x", "y", "easting", "northing", "wkt")
    names = (*common, *LONGITUDES, *LATITUDES, *EASTINGS, *NORTHINGS, *WKT) if points else WKT
    table = read_table(path, expected=list(dict.fromkeys(names)), encoding=encoding, sheet=sheet)
    plain = {without_unit(name): name for name in reversed(table.frame.columns)}
    for across, up in ((LONGITUDES, LATITUDES), (EASTINGS, NORTHINGS)) if points else ():
        x, y = find_column(plain, *across), find_column(plain, *up)
        if x and y:
            return _from_pair(table, plain[x], plain[y], across is LONGITUDES, crs)
    if column := find_column(plain, *WKT):
        return _from_wkt(table, plain[column])
    raise InputError(
        f"{table.source} has no pair of coordinate columns among "
        f"{listed(table.frame.columns, 20)}. Call them lon and lat, or x and y."
    )


def _from_wkt(table: Table, column: str) -> Layer:
    cells = table.frame[column]
    blank = cells.str.lower().isin(_BLANKS).to_numpy()
    codes = cells.str.extract(r"(?i)^SRID=(\d+);")[0].dropna().unique()
    if len(codes) > 1:
        raise InputError(f"{table.source} mixes coordinate systems. Export it in a single one.")
    text = cells.str.replace(r"(?i)^SRID=\d+;", "", regex=True)
    _refuse(table, column, too_deep(text), "nests collections too deeply", "Write it as lines")
    try:
        geometry = parse_shapes(text)
    except NotImplementedError:
        raise InputError(
            f"{table.source}: curves in WKT are not read. Export the layer as a GeoPackage."
        ) from None
    _refuse(table, column, shapely.is_missing(geometry) & ~blank, "is not whole WKT or GeoJSON")
    crs = f"EPSG:{codes[0]}" if len(codes) else None
    if (
        text[~blank].str.startswith("{").all()
        and (np.abs(shapely.total_bounds(geometry)) <= 180).all()
    ):
        crs = crs or "EPSG:4326"
    return _layer(table, table.frame.drop(columns=column), geometry, blank, parse_crs(crs))


def _from_pair(table: Table, across: str, up: str, degrees: bool, crs: str | None) -> Layer:
    x, y = _numbers(table, across, degrees, "EW"), _numbers(table, up, degrees, "NS")
    # Databases write 0, 0 for a place that nobody has located.
    blank = np.isnan(x) | np.isnan(y) | ((x == 0) & (y == 0))
    given = parse_crs(crs)
    if degrees and given and given.is_projected and (np.hypot(x, y)[~blank] > 1000).all():
        degrees = False
    if degrees:
        advice = "Check for swapped columns and lost decimal marks; for metres, give --crs"
        _refuse(table, up, np.abs(y) > 90, "is not a latitude", advice)
        _refuse(table, across, (x < -180) | (x > 360), "is not a longitude", advice)
    layer = _layer(table, table.frame, shapely.points(x, y), blank, LONLAT if degrees else None)
    return layer.noting(f"positions come from the columns {across} and {up}.")


def _layer(
    table: Table,
    cells: pd.DataFrame,
    geometry: NDArray[np.object_],
    blank: NDArray[np.bool_],
    crs: object,
) -> Layer:
    if blank.all():
        raise InputError(f"{table.source}: no row has coordinates. Fill them in.")
    cells = cells.rename(columns={"geometry": "geometry_field"})
    frame = geopandas.GeoDataFrame(cells, geometry=geometry, crs=crs)
    return drop(Layer(frame, table.source, table.notes, item="row"), blank, "with no coordinates")


def _numbers(table: Table, column: str, degrees: bool, sides: str) -> NDArray[np.float64]:
    cells = table.frame[column].str.translate(_PLAIN_SIGNS).str.lstrip("'")
    blank = cells.str.lower().isin(_BLANKS).to_numpy()
    if not degrees:
        cells = _ungrouped(table, column, cells)
    cells = cells.str.replace(",", ".")
    values = np.array(pd.to_numeric(cells, errors="coerce"), dtype=np.float64)
    for position in np.flatnonzero(np.isnan(values) & ~blank):
        values[position] = _sexagesimal(cells.iloc[position], sides)
    _refuse(table, column, ~np.isfinite(values) & ~blank, "is not a coordinate")
    return values


def _ungrouped(table: Table, column: str, cells: pd.Series) -> pd.Series:
    """Remove thousands separators, which only coordinates in metres or feet can have."""
    cells = cells.str.replace("(?<=\\d)[ \xa0\u202f'’](?=\\d{3}(?:\\D|$))", "", regex=True)
    for mark, other in (",.", ".,"):
        start = rf"-?[1-9]\d{{0,2}}[{mark}]\d{{3}}"
        grouped = cells.str.fullmatch(rf"{start}(?:[{mark}]\d{{3}})*(?:[{other}]\d+)?")
        unclear = cells.str.fullmatch(start)
        if (grouped & ~unclear).any() or table.decimal_comma is (mark == "."):
            cells = cells.mask(grouped, cells.str.replace(mark, "", regex=False))
        elif table.decimal_comma is None:
            # With a point, anything that could be degrees is taken to be.
            if mark == ".":
                unclear &= pd.to_numeric(cells, errors="coerce").abs() > 180
            name = "comma" if mark == "," else "point"
            problem = f"may have a decimal {name} or a thousands separator"
            _refuse(table, column, unclear.to_numpy(), problem, "Write it with neither")
    return cells


def _sexagesimal(text: str, sides: str) -> float:
    match = _SEXAGESIMAL.fullmatch(text.upper())
    side = match["before"] + match["after"] if match else ""
    if match is None or side not in ("", "-", *sides):
        return np.nan
    value = sum(
        float(match[unit] or 0) / 60**power
        for power, unit in enumerate(("degrees", "minutes", "seconds"))
    )
    return float(-value if side in ("-", "S", "W") else value)


def _refuse(
    table: Table,
    column: str,
    bad: NDArray[np.bool_],
    problem: str,
    remedy: str = "Correct the cell or leave it blank",
) -> None:
    if bad.any():
        cells = table.frame[column][bad]
        others = f" (also row {listed(cells.index[1:])})" if len(cells) > 1 else ""
        raise InputError(
            f"{table.source}, row {cells.index[0]}, column {column}: "
            f"{cells.iloc[0][:60]!r} {problem}{others}. {remedy}."
        )
