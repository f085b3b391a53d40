"""Calls into GDAL, with its errors and warnings turned into ours.

GDAL picks a driver by content, and some drivers fetch URLs. So callers check a file's signature
first, and pass only absolute paths.
"""

import re
import shutil
import struct
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import pyogrio
import pyproj
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer, dimensions_of_type
from fuzzyflow_geo.network.layer import Layer

_HARMLESS = re.compile("winding order|Measured|WAL|non conformant file extension|organizePolygons")
_WKB_MULTILINESTRING = 5
_FIRST_INEXACT = 2**53


def damaged(source: str, cause: object) -> InputError:
    """The error for a file that cannot be read to its end."""
    return InputError(f"{source} is cut short or damaged ({cause}). Copy or export it again.")


@contextmanager
def _guarded(source: str) -> Iterator[list[warnings.WarningMessage]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield caught
        except (InputError, MemoryError):
            raise
        except Exception as error:  # on damaged files pyogrio raises more than its own errors
            # What follows is advice for those who program with GDAL.
            cause = re.split(r";|\. You may set", str(error))[0]
            raise damaged(source, cause.rstrip(". ")[:200]) from None


def is_plain_path(path: Path) -> bool:
    """Say whether pyogrio, which parses paths as URLs, would leave this one as it is."""
    return not re.search("[!;?\t\r\n\ud800-\udfff]", str(path.absolute()))


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """List the layers with geometry in a file that is known to be safe for GDAL to open."""
    path, source = file.path, file.source
    if not is_plain_path(path):
        path = file.place_for_copy(path.suffix)
        (shutil.copytree if file.path.is_dir() else shutil.copyfile)(file.path, path)
    location = str(path.absolute())
    with _guarded(source):
        found = [(name, kind) for name, kind in pyogrio.list_layers(location) if kind]
    layers = []
    for name, kind in found:
        label = source if len(found) == 1 else f"{source}, layer {name}"
        read = partial(read_counted, location, label, layer=name)
        layers.append(StoredLayer(name, read, dimensions_of_type(kind)))
    return layers


def list_geopackage(file: StoredFile) -> list[StoredLayer]:
    """List the layers of a GeoPackage that has all its pages."""
    head = file.head()
    # GDAL follows the virtual tables of other SQLite databases to other sources.
    if file.path.suffix.lower() != ".gpkg" and head[68:70] != b"GP":
        raise InputError(f"{file.source} is a database but not a GeoPackage. Export it as one.")
    page_bytes = int.from_bytes(head[16:18])
    stated = (65536 if page_bytes == 1 else page_bytes) * int.from_bytes(head[28:32])
    size = file.path.stat().st_size
    # While another program has it open, the newest pages may lie in a file beside it.
    if size < stated and not Path(f"{file.path}-wal").exists():
        raise damaged(file.source, f"it has {size:,} of {stated:,} bytes")
    return list_layers(file)


def read_counted(location: str, source: str, **options: Any) -> Layer:
    """Read a layer, and check that it has as many features as it states."""
    with _guarded(source):
        info = pyogrio.read_info(location, **options)
    limits.check_count(source, info["features"], limits.MAX_FEATURES, "features")
    if info["driver"] == "GPKG":
        # With no filter, reading stops at the stored count, which other programs may leave stale.
        options["where"] = "1 = 1"
    layer = read_layer(location, source, **options)
    frame = layer.frame
    if len(frame) < info["features"]:
        raise damaged(source, f"{len(frame):,} of {info['features']:,} features can be read")
    # GDAL hides a key such as OBJECTID among the feature ids; users see it as a column.
    if info["fid_column"] not in ("", "fid", *frame.columns):
        frame.insert(0, info["fid_column"], frame.index)
    return layer


def read_layer(location: str, source: str, **options: Any) -> Layer:
    """Read a layer in two dimensions. Geometry that cannot be parsed becomes None."""
    with _guarded(source) as caught:
        meta, ids, wkb, fields = pyogrio.raw.read(
            location, force_2d=True, return_fids=True, datetime_as_string=True, **options
        )
        if wkb is None:
            wkb = np.full(len(ids), None)
        fields = [
            _as_declared(cells, declared, partial(_filled_cells, location, name, ids, options))
            for name, declared, cells in zip(meta["fields"], meta["dtypes"], fields, strict=True)
        ]
        geometry = shapely.from_wkb(wkb, on_invalid="fix")
    limits.check_count(source, len(ids), limits.MAX_FEATURES, "features")
    rescued = []
    for position in np.flatnonzero(shapely.is_missing(geometry)):
        geometry[position] = _usable_parts(wkb[position])
        if geometry[position] is not None:
            rescued.append(ids[position])
    names = ["geometry_field" if name == "geometry" else name for name in meta["fields"]]
    table = pd.DataFrame(dict(zip(names, fields, strict=True)), index=ids)
    crs = None
    with suppress(pyproj.exceptions.CRSError):
        crs = pyproj.CRS(meta["crs"]) if meta["crs"] else None
    layer = Layer(geopandas.GeoDataFrame(table, geometry=geometry, crs=crs), source)
    if rescued:
        layer = layer.noting(
            f"parts with a single point were left out of {len(rescued):,} lines "
            f"(the first is feature {rescued[0]})."
        )
    remarks = [str(w.message) for w in caught if w.category is RuntimeWarning]
    remarks = [text for text in remarks if not _HARMLESS.search(text)]
    if "id" in names:
        # GDAL renumbers only its own copy of ids that repeat. The column stays as it is.
        remarks = [text for text in remarks if not text.startswith("Several features with id")]
    if remarks:
        more = f" (and {len(remarks) - 1:,} more)" if len(remarks) > 1 else ""
        layer = layer.noting(f"GDAL remarks: {remarks[0][:200]}{more}", warning=True)
    return layer


def _as_declared(cells: np.ndarray, declared: str, read_exactly: Callable[[], Any]) -> Any:
    """pyogrio gives floats for a column with blanks, which makes yes a 1 and rounds long ids."""
    if cells.dtype.kind != "f":
        return cells
    if declared == "bool":
        return pd.array(cells, dtype="boolean")
    if declared == "int64" and (np.abs(cells) >= _FIRST_INEXACT).any():
        return read_exactly()
    return cells


def _filled_cells(location: str, name: str, ids: np.ndarray, options: dict[str, Any]) -> Any:
    """Read a column of whole numbers without its blanks, and then put those back."""
    quoted = name.replace('"', '""')
    options = options | {"columns": [name], "where": f'"{quoted}" IS NOT NULL'}
    _, filled, _, (cells,) = pyogrio.raw.read(location, return_fids=True, **options)
    return pd.Series(cells, index=filled, dtype="Int64").reindex(ids).array


def _usable_parts(wkb: bytes | None) -> Any:
    """GEOS refuses a whole multi-line for one single-point part; keep the other parts."""
    if not wkb or wkb[:5] != struct.pack("<BI", 1, _WKB_MULTILINESTRING):
        return None
    parts, offset = [], 9
    while offset < len(wkb):
        (count,) = struct.unpack_from("<I", wkb, offset + 5)
        if count > 1:
            parts.append(np.frombuffer(wkb, "<f8", 2 * count, offset + 9).reshape(-1, 2))
        offset += 9 + 16 * count
    return shapely.MultiLineString(parts) if parts else None
