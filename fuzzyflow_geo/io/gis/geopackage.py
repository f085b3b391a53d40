"""Writing several layers into one GeoPackage."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from fuzzyflow_geo.io.writing.whole import check_geopackage


def write_geopackage(path: Path, layers: Mapping[str, pd.DataFrame]) -> None:
    """Write tables and GeoDataFrames to a new file. A failure is an OSError."""
    for name, frame in layers.items():
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", RuntimeWarning)
                # QGIS 3.22 warns about any later version of the format.
                options = {"VERSION": "1.2"}
                pyogrio.write_dataframe(
                    storable(frame), path, layer=name, driver="GPKG", dataset_options=options
                )
        except (DataLayerError, DataSourceError) as error:
            raise OSError(str(error)) from error
    check_geopackage(path, {name: len(frame) for name, frame in layers.items()})


def storable(frame: pd.DataFrame) -> pd.DataFrame:
    """Turn cells that no GIS format holds, such as lists and mixed types, into text."""
    frame = frame.reset_index(drop=True)
    for column in frame.columns:
        cells = frame[column]
        if cells.dtype.name == "geometry" and column == getattr(
            frame, "active_geometry_name", None
        ):
            continue
        if cells.dtype == object and pd.api.types.infer_dtype(cells) in ("string", "empty"):
            continue
        if cells.dtype == "float16":
            frame[column] = cells.astype(float)
        too_large = cells.dtype.kind == "u" and cells.dtype.itemsize == 8 and (cells >= 2**63).any()
        if (cells.dtype.kind in "Omc" or too_large) and not isinstance(cells.dtype, pd.StringDtype):
            frame[column] = cells.astype(object).map(str, na_action="ignore")
    return frame
