"""Writing layers as a GeoPackage, GeoJSON, a shapefile, CSV or xlsx."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable
from contextlib import ExitStack
from importlib.resources import files
from itertools import chain, count
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.atomic import atomic_output, check_output
from fuzzyflow_geo.io.gis.geopackage import storable, write_geopackage
from fuzzyflow_geo.io.writing.whole import check_geojson, check_shapefile
from fuzzyflow_geo.io.writing.workbook import write_workbook
from fuzzyflow_geo.report.export_layers import Layers

SUFFIXES = (".gpkg", ".geojson", ".shp", ".csv", ".xlsx")
_SIDE_LAYERS = ("expansions", "closure_stations", "upgrade_stations", "corridor_stations")
# Users give such names to tables of their own. An earlier answer has one of these columns.
_TELLING_COLUMNS = {"corridors": rb"\b(loss|in_plan|gain)\b", "demands": rb"\bcarried\b"}
_HEAD_BYTES = 8192
# Several questions write these layers, so the first of the columns that one holds picks its style.
_STYLE_BY_COLUMN = {
    "corridors": {
        "loss": "closures",
        "in_plan": "corridor_upgrades",
        "flow": "corridor_flows",
        "over_poss": "utilisation",
    },
    "corridor_stations": {"loss": "closure_stations", "geometry": "upgrade_stations"},
}
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])")
# A spreadsheet that expects semicolons would start a new cell here, quotes or not.
_FORMULA_INSIDE = re.compile(r"(?<=[;\t\r\n])(?=[\s\"]*[=+\-@])")


def check_export(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: the extension picks the format. Use {', '.join(SUFFIXES)}.")


def holds_context(path: str | os.PathLike[str]) -> bool:
    """Whether the format is to hold the whole network beside the answer."""
    return Path(path).suffix.lower() == ".gpkg"


def write_layers(layers: Layers, path: str | os.PathLike[str], inputs: Iterable[Path]) -> list[str]:
    """Write the layers, and return what the user should know about the files.

    A workbook has a sheet for each.
    A format of one layer gets the first at the path, and each other beside it as NAME_LAYER.
    """
    check_export(path)
    path, suffix = Path(path), Path(path).suffix.lower()
    if holds_context(path):
        check_output(path, inputs=inputs)
        frames = _one_shape_each(layers.main | layers.context)
        with atomic_output(path) as temporary:
            write_geopackage(temporary, frames | _styles(frames))
        return []
    if suffix == ".xlsx":
        check_output(path, inputs=inputs)
        with atomic_output(path) as temporary:
            sheets = layers.main | layers.context
            return write_workbook(temporary, {name: _table(one) for name, one in sheets.items()})
    frames = _one_shape_each(layers.main) if suffix == ".shp" else layers.main
    first, *others = frames
    targets = {first: path} | {name: _beside(path, name) for name in others}
    inputs = list(inputs)
    for target in targets.values():
        check_output(target, inputs=inputs)
    remarks = [f"The {name} layer is in {targets[name]}." for name in others]
    remarks += [
        f"{_beside(path, name)} was there before, and is no part of this answer."
        for name in (*_SIDE_LAYERS, *_TELLING_COLUMNS)
        if name not in others and _beside(path, name).exists()
    ]
    with ExitStack() as outputs:
        for name, target in targets.items():
            temporary = outputs.enter_context(atomic_output(target))
            if suffix == ".csv":
                _write_csv(frames[name], temporary)
            elif _write_layer(frames[name], temporary):
                remarks.append(
                    f"{target.name}: the format made column names or texts shorter, or changed a "
                    "column's type. A .gpkg keeps them as they are."
                )
    return remarks


def _beside(path: Path, layer: str) -> Path:
    """NAME_LAYER, with a number after it if the user has a file of that name."""
    endings = chain([""], (f"_{number}" for number in count(2)))
    names = (path.with_stem(f"{path.stem}_{layer}{ending}") for ending in endings)
    return next(name for name in names if not name.exists() or _is_an_answer(name, layer))


def _is_an_answer(path: Path, layer: str) -> bool:
    if layer not in _TELLING_COLUMNS:
        return True
    table = path.with_suffix(".dbf") if path.suffix.lower() == ".shp" else path
    if not table.is_file() or not os.access(table, os.R_OK):
        return False
    with table.open("rb") as stream:
        return bool(re.search(_TELLING_COLUMNS[layer], stream.read(_HEAD_BYTES)))


def _one_shape_each(frames: dict[str, gpd.GeoDataFrame]) -> dict[str, gpd.GeoDataFrame]:
    """Move the stations of a layer of stretches into a layer of their own."""
    parted = {}
    for name, frame in frames.items():
        points = (frame.geom_type == "Point") & (name != "stations")
        parted[name] = frame[~points]
        if points.any():
            parted[f"{name.removesuffix('s')}_stations"] = frame[points]
    return parted


def _styles(frames: dict[str, gpd.GeoDataFrame]) -> dict[str, pd.DataFrame]:
    """The table in which QGIS looks for each layer's default style."""
    styles = {
        name: files(__package__).joinpath("styles", f"{_style_name(name, frame)}.qml")
        for name, frame in frames.items()
    }
    rows = [
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": name,
            "f_geometry_column": "geom",
            "styleName": name,
            "styleQML": style.read_text(encoding="utf-8"),
            "styleSLD": "",
            "useAsDefault": True,
            "description": "",
            "owner": "",
            "ui": "",
            "update_time": "",
        }
        for name, style in styles.items()
        if style.is_file()
    ]
    return {"layer_styles": pd.DataFrame(rows)} if rows else {}


def _style_name(layer: str, frame: gpd.GeoDataFrame) -> str:
    styles = _STYLE_BY_COLUMN.get(layer, {})
    return next((style for column, style in styles.items() if column in frame), layer)


def _write_layer(frame: gpd.GeoDataFrame, path: Path) -> bool:
    """Write GeoJSON or a shapefile, and tell whether GDAL had to change something."""
    is_json = path.suffix.lower() == ".geojson"
    frame = storable(frame.to_crs("EPSG:4326") if is_json else frame)
    # GDAL gives a shapefile's parts lower-case extensions.
    written = path.with_suffix(path.suffix.lower())
    try:
        with warnings.catch_warnings(record=True) as changes:
            warnings.simplefilter("always")
            shape = "LineString" if frame.empty else None
            pyogrio.write_dataframe(frame, written, encoding="UTF-8", geometry_type=shape)
    except (DataLayerError, DataSourceError) as error:
        raise OSError(str(error)) from error
    if is_json:
        check_geojson(written)
    else:
        check_shapefile(written, len(frame))
    written.replace(path)
    return any(change.category is RuntimeWarning for change in changes)


def _table(frame: gpd.GeoDataFrame) -> pd.DataFrame:
    return pd.DataFrame(storable(frame).drop(columns="geometry"))


def _write_csv(frame: gpd.GeoDataFrame, path: Path) -> None:
    table = _table(frame)
    for column in table.columns:
        if not pd.api.types.is_numeric_dtype(table[column]):
            table[column] = table[column].map(_inert, na_action="ignore")
    # The byte-order mark makes spreadsheets read it as UTF-8.
    table.rename(columns=_inert).to_csv(
        path, index=False, encoding="utf-8-sig", float_format="%.12g"
    )


def _inert(cell: object) -> str:
    """Put an apostrophe wherever a spreadsheet might start a formula."""
    return _FORMULA_INSIDE.sub("'", _FORMULA_START.sub("'", str(cell)))
