"""GeoParquet, through the optional pyarrow."""

import json
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import geopandas
import pandas as pd
import pyproj

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats.gdal import damaged
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredFile, StoredLayer
from fuzzyflow_geo.io.gis.wkb import from_wkb
from fuzzyflow_geo.network.layer import Layer

_TYPE_NAMES = {POINTS: "Point", LINES: "LineString", AREAS: "Polygon"}


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return the file's one layer."""
    path, source = file.path, file.source
    try:
        import pyarrow
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            f"{source}: GeoParquet needs the parquet extra. In the folder that you installed "
            'fuzzyflow-geo from, run: pip install ".[parquet]"'
        ) from None
    try:
        with path.open("rb") as stream:
            metadata = parquet.read_metadata(stream)
        geo = json.loads(metadata.metadata[b"geo"])
        name = geo["primary_column"]
        column = geo["columns"][name]
    except (KeyError, TypeError):
        raise InputError(
            f"{source} is Parquet with no geometry. Export the layer as GeoParquet."
        ) from None
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise damaged(source, error) from None
    limits.check_count(source, metadata.num_rows, limits.MAX_FEATURES, "features")
    types = str(column.get("geometry_types"))
    declared = frozenset(kind for kind, word in _TYPE_NAMES.items() if word in types) or None
    return [StoredLayer(path.stem, partial(_read, path, source, name, column), declared)]


def _read(path: Path, source: str, name: str, column: dict[str, Any]) -> Layer:
    import pyarrow
    from pyarrow import parquet

    try:
        with path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # By default a blank turns whole numbers into floats, which rounds long ids.
            types = {pyarrow.int64(): pd.Int64Dtype(), pyarrow.bool_(): pd.BooleanDtype()}
            table = parquet.ParquetFile(stream).read().to_pandas(types_mapper=types.get)
            stored = table.pop(name).to_numpy(dtype=object, na_value=None)
            if column.get("encoding") == "WKB":
                # geopandas would refuse the whole file for one bad geometry.
                geometry = from_wkb(stored)
            else:
                geometry = geopandas.read_parquet(stream, columns=[name]).geometry.to_numpy()
        crs = column.get("crs", "EPSG:4326")
        return Layer(geopandas.GeoDataFrame(table, geometry=geometry, crs=crs), source)
    except (pyarrow.ArrowException, pyproj.exceptions.CRSError, OSError, ValueError) as error:
        raise damaged(source, error) from None
