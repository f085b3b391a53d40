"""Recognising GIS layers that were exported from OpenStreetMap, and reading their tags."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from fuzzyflow_geo.io.osm.tags import STOP_VALUES, TRACK_KINDS, tag_text
from fuzzyflow_geo.network.columns import find_column

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_ID_COLUMNS = ("osm_id", "@id", "full_id", "osm_way_id", "osmid")
_GEOFABRIK_VALUES = {
    "railway_station": "station",
    "railway_halt": "halt",
    "miniature_railway": "miniature",
}
# Spellings that nobody would choose for a table of their own.
_TELLING_VALUES = {"tram_stop", "subway_entrance", "level_crossing", "buffer_stop"}
_RAILWAY_VALUES = {*TRACK_KINDS, *STOP_VALUES, *_TELLING_VALUES, "platform", "switch", "signal"}


def tag_values(frame: GeoDataFrame, key: str) -> NDArray[np.object_] | None:
    """Return a tag for each feature, "" where it is unset, or None if the layer lacks it."""
    column = find_column(frame.columns, key)
    if column is not None:
        return _as_text(frame, column)
    # GDAL packs the tags that have no column of their own into this one.
    packed = find_column(frame.columns, "other_tags")
    if packed is None:
        return None
    pattern = re.compile(f'(?:^|,)"{re.escape(key)}"=>"([^"]*)"')
    matches = map(pattern.search, _as_text(frame, packed))
    return np.array([match[1] if match else "" for match in matches], dtype=object)


def is_geofabrik(frame: GeoDataFrame) -> bool:
    """Tell whether the layer has the columns of Geofabrik's shapefiles."""
    column = find_column(frame.columns, "fclass")
    if column is None:
        return False
    classes = set(_as_text(frame, column))
    return _has_osm_ids(frame) or bool(classes & {*TRACK_KINDS, *_GEOFABRIK_VALUES})


def railway_values(frame: GeoDataFrame) -> NDArray[np.object_]:
    """Return the ``railway`` tag of each feature, or what Geofabrik's ``fclass`` stands for."""
    values = tag_values(frame, "fclass" if is_geofabrik(frame) else "railway")
    if values is None:
        return np.full(len(frame), "", dtype=object)
    return np.array([_GEOFABRIK_VALUES.get(v.lower(), v.lower()) for v in values], dtype=object)


def is_line_export(frame: GeoDataFrame) -> bool:
    """Tell whether a layer of lines holds OpenStreetMap tags."""
    if is_geofabrik(frame):
        return True
    values = tag_values(frame, "railway")
    if values is None:
        return False
    stated = [value for value in values if value]
    if _has_osm_ids(frame):
        return not stated or any(value.lower() in _RAILWAY_VALUES for value in stated)
    return 2 * sum(value in _RAILWAY_VALUES for value in stated) > len(stated)


def is_station_export(frame: GeoDataFrame) -> bool:
    """Tell whether a layer of stations holds OpenStreetMap tags."""
    if is_geofabrik(frame):
        return True
    values = set(railway_values(frame))
    if not _has_osm_ids(frame):
        return bool(values & _TELLING_VALUES)
    return bool(values & _RAILWAY_VALUES) or bool(find_column(frame.columns, "public_transport"))


def _has_osm_ids(frame: GeoDataFrame) -> bool:
    if find_column(frame.columns, *_ID_COLUMNS):
        return True
    ids = tag_values(frame.iloc[:1], "id")
    return ids is not None and any(re.fullmatch(r"(node|way|relation)/\d+", text) for text in ids)


def _as_text(frame: GeoDataFrame, column: str) -> NDArray[np.object_]:
    values = frame[column]
    texts = [
        "" if missing else tag_text(value).strip()
        for value, missing in zip(values.tolist(), values.isna().tolist(), strict=True)
    ]
    return np.array(texts, dtype=object)
