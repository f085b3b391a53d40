"""Settling which coordinate system a layer is in."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyproj
import shapely
from geopandas import GeoDataFrame

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.track.ground import LONLAT


def parse_crs(value: Any) -> pyproj.CRS | None:
    """Check the value of --crs."""
    if value is None:
        return None
    try:
        crs = pyproj.CRS(value.strip() if isinstance(value, str) else value)
    except pyproj.exceptions.CRSError:
        crs = None
    if crs is None or not _is_usable(crs):
        raise InputError(
            f"--crs {value!r} is not a known map coordinate system. "
            "Give its EPSG code, such as EPSG:27700."
        )
    return crs


def in_degree_range(frame: GeoDataFrame) -> bool:
    """Say whether most features could be in longitude and latitude."""
    bounds = np.abs(shapely.bounds(frame.geometry.to_numpy()))
    bounds = bounds[np.isfinite(bounds).all(axis=1)]
    return not len(bounds) or bool((bounds <= [360, 180, 360, 180]).all(axis=1).mean() > 0.5)


def settle_crs(layer: Layer, crs: Any, *, overrides: bool = False, fallback: Any = None) -> Layer:
    """Give a layer its CRS: the declared one, else `crs`, else degrees or `fallback`.

    With `overrides`, `crs` is meant for this very layer and outranks what it declares.
    """
    given = parse_crs(crs)
    declared = layer.frame.crs if _is_usable(layer.frame.crs) else None
    bounds = np.abs(shapely.bounds(layer.frame.geometry.to_numpy()))
    like_degrees = bool((bounds <= [180, 90, 180, 90]).all())
    missing = "no coordinate system is stated"
    if declared is not None:
        chosen = declared
        if overrides and given is not None and not _same(given, declared):
            chosen = given
            layer = layer.noting(
                f"--crs {_name(given)} was used in place of the stated {_name(declared)}. "
                "It relabels the coordinates and does not convert them.",
                warning=True,
            )
    elif given is not None and (overrides or given.is_geographic or not like_degrees):
        chosen = given
        layer = layer.noting(f"{missing}; --crs {_name(given)} was used.")
    elif like_degrees:
        chosen = pyproj.CRS(LONLAT)
        layer = layer.noting(
            f"{missing}; the coordinates look like degrees and were read as WGS 84."
            + ("" if given else " If they are not, give --crs."),
            warning=True,
        )
    elif (chosen := parse_crs(fallback)) is not None and chosen.is_projected:
        layer = layer.noting(
            f"{missing}; that of the lines, {_name(chosen)}, was assumed. "
            "If it is another, give --crs.",
            warning=True,
        )
    else:
        raise InputError(
            f"{layer.source}: {missing} (a shapefile keeps it in a .prj file), and coordinates "
            f"such as {_position(layer, int(bounds.max(axis=1).argmax()))} are not degrees. "
            "Give it with --crs, such as --crs EPSG:27700."
        )
    if chosen.is_geographic:
        # Layers that span the Pacific run from 0 to 360.
        beyond = np.flatnonzero((bounds > [360, 90, 360, 90]).any(axis=1))
        if len(beyond):
            raise InputError(
                f"{layer.locate(int(beyond[0]))}: {_position(layer, int(beyond[0]))} is out of "
                f"range for longitude and latitude in {_name(chosen)}. Check that they are not "
                "swapped; if the layer is in another coordinate system, "
                + ("give that with --crs." if overrides else "correct it in the file.")
            )
    elif like_degrees:
        layer = layer.noting(
            f"the coordinates look like degrees but were read in {_name(chosen)}. "
            "If they are degrees, the coordinate system should be EPSG:4326.",
            warning=True,
        )
    if chosen is layer.frame.crs:
        return layer
    return replace(layer, frame=layer.frame.set_crs(chosen, allow_override=True))


def _is_usable(crs: pyproj.CRS | None) -> bool:
    """A GeoPackage with no CRS holds a placeholder called "Undefined … SRS"."""
    if crs is None or crs.name.lower().startswith("undefined"):
        return False
    return crs.is_geographic or crs.is_projected


def _same(one: pyproj.CRS, other: pyproj.CRS) -> bool:
    if one.to_2d().equals(other.to_2d(), ignore_axis_order=True):
        return True
    return one.to_epsg() is not None and one.to_epsg() == other.to_epsg()


def _name(crs: pyproj.CRS) -> str:
    authority = crs.to_authority()
    return ":".join(authority) if authority else crs.name


def _position(layer: Layer, position: int) -> str:
    points = shapely.get_coordinates(layer.frame.geometry.iloc[position])
    x, y = points[(np.abs(points) / [360, 90]).max(axis=1).argmax()]
    return f"({x:.10g}, {y:.10g})"
