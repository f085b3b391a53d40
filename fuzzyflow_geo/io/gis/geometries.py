"""Leaving only geometry that can be used, and saying what went."""

import re
from dataclasses import replace
from typing import Any

import geopandas
import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import GeometryType

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.crs import in_degree_range
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import counted, listed

KIND_NAMES = ("points", "lines", "polygons")
# Shapefiles write "no data" as a huge finite number.
_FARTHEST = 1e15
# A marshalling yard fits; a district or a flood zone does not.
_LONGEST_STATION = 5000.0
_METRES_A_DEGREE = 111_200.0
_NAME_COLUMN = re.compile("(?i)name|nom|naam|nazwa|station|bahnhof|gare|назв|станц|名")


def with_geometry(layer: Layer, geometry: NDArray[Any]) -> Layer:
    """Return a layer with other geometry, leaving the given one untouched."""
    frame = layer.frame.copy(deep=False)
    frame[frame.geometry.name] = geopandas.array.from_shapely(geometry, crs=frame.crs)
    return replace(layer, frame=frame)


def describe(layer: Layer, mask: NDArray[np.bool_]) -> tuple[str, str]:
    """Count and name some features: ("2 rows", "row 4, 9")."""
    ids = layer.frame.index[mask]
    return counted(len(ids), layer.item), f"{layer.item} {listed(ids)}"


def drop(layer: Layer, mask: NDArray[np.bool_], reason: str, *, warning: bool = True) -> Layer:
    """Leave out some features, with a note."""
    if not mask.any():
        return layer
    count, ids = describe(layer, mask)
    return layer.keep(~mask).noting(f"left out {count} {reason} ({ids}).", warning=warning)


def usable(layer: Layer) -> Layer:
    """Flatten to two dimensions and drop missing, empty and non-finite geometry."""
    if not len(layer.frame):
        raise InputError(f"{layer.source} has no features. Check the layer, or export it again.")
    geometry = layer.frame.geometry.to_numpy()
    if shapely.has_z(geometry).any() or shapely.has_m(geometry).any():
        with np.errstate(invalid="ignore"):
            geometry = shapely.force_2d(geometry)
        layer = with_geometry(layer, geometry)
    points, owners = shapely.get_coordinates(geometry, return_index=True)
    bad = np.bincount(owners, minlength=len(geometry)) == 0
    bad[owners[np.flatnonzero(~(np.abs(points.ravel()) < _FARTHEST)) // 2]] = True
    if bad.all():
        raise InputError(f"{layer.source}: no feature has usable geometry. Export it again.")
    return drop(layer, bad, "with missing, empty or unreadable geometry")


def dimensions(layer: Layer) -> NDArray[np.int32]:
    """Return 0 for each point, 1 for each line and 2 for each polygon."""
    return np.asarray(shapely.get_dimensions(layer.frame.geometry.to_numpy()), dtype=np.int32)


def are_points(layer: Layer) -> NDArray[np.bool_]:
    """Mark the points that have a position."""
    located = ~shapely.is_empty(layer.frame.geometry.to_numpy())
    return np.asarray((dimensions(layer) == 0) & located, dtype=np.bool_)


def are_stations(layer: Layer) -> NDArray[np.bool_]:
    """Among lines, mark the points, and the named polygons that are no larger than a station."""
    frame, points, areas = layer.frame, are_points(layer), dimensions(layer) == 2
    if areas.any():
        bounds = shapely.bounds(frame.geometry.to_numpy()[areas])
        sides = bounds[:, 2:] - bounds[:, :2]
        if frame.crs is not None and frame.crs.is_projected:
            sides *= frame.crs.axis_info[0].unit_conversion_factor
        elif in_degree_range(frame):
            sides *= _METRES_A_DEGREE
            sides[:, 0] *= np.cos(np.radians(bounds[:, 1]))
        areas[areas] = sides.max(axis=1) <= _LONGEST_STATION
    if areas.any() and not points.any():
        names = frame[[column for column in frame if _NAME_COLUMN.search(str(column))]]
        areas &= names.notna().any(axis=1).to_numpy()
    return np.asarray(points | areas, dtype=np.bool_)


def only(layer: Layer, dimension: int) -> Layer:
    """Keep the points, lines or polygons, taking them out of collections."""
    geometry = layer.frame.geometry.to_numpy()
    types = shapely.get_type_id(geometry)
    packed = (types == GeometryType.GEOMETRYCOLLECTION) | (types == GeometryType.LINEARRING)
    if packed.any():
        geometry = geometry.copy()
        geometry[packed] = _parts_of(geometry[packed], dimension)
        layer = with_geometry(layer, geometry)
        unpacked = packed & ~shapely.is_missing(geometry)
        if unpacked.any():
            count, ids = describe(layer, unpacked)
            text = f"took the {KIND_NAMES[dimension]} out of collections in {count} ({ids})."
            layer = layer.noting(text)
    found = shapely.get_dimensions(geometry)
    other = found != dimension
    if other.all():
        held = " and ".join(KIND_NAMES[kind] for kind in np.unique(found[found >= 0]))
        raise InputError(
            f"{layer.source} holds {held or 'other geometry'} but no {KIND_NAMES[dimension]}. "
            "Check that it is the file and layer you meant."
        )
    if not other.any():
        return layer
    harmless = dimension == 1 and bool((are_stations(layer) | (found == 0))[other].all())
    return drop(layer, other, f"other than {KIND_NAMES[dimension]}", warning=not harmless)


def repaired(layer: Layer) -> Layer:
    """Make invalid polygons valid."""
    geometry = layer.frame.geometry.to_numpy().copy()
    invalid = shapely.get_dimensions(geometry) == 2
    invalid[invalid] = ~shapely.is_valid(geometry[invalid])
    if not invalid.any():
        return layer
    # The default method would turn the overlap of two parts into a hole.
    geometry[invalid] = shapely.make_valid(geometry[invalid], method="structure")
    count, ids = describe(layer, invalid)
    return with_geometry(layer, geometry).noting(f"repaired invalid polygons in {count} ({ids}).")


def _parts_of(collections: NDArray[Any], dimension: int) -> NDArray[Any]:
    parts, owners = collections, np.arange(len(collections))
    while (shapely.get_type_id(parts) >= GeometryType.MULTIPOINT).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owners = owners[index]
    wanted = (shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)
    gathered = np.full(len(collections), None)
    if wanted.any():
        gather = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)[dimension]
        gather(parts[wanted], indices=owners[wanted], out=gathered)
    return gathered
