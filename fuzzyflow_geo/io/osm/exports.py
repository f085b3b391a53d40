"""Recognising GIS layers that were exported from OpenStreetMap, and reading their tags."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from fuzzyflow_geo.io.osm.extract import Tags
from fuzzyflow_geo.io.osm.packed_tags import packed_column, packed_tags
from fuzzyflow_geo.io.osm.tags import CROSSING, STOP_VALUES, TRACK_KINDS, tag_text
from fuzzyflow_geo.network.columns import find_column

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_ID_COLUMNS = ("osm_id", "@id", "full_id", "osm_way_id", "osmid")
_ELEMENT_COLUMNS = ("element", "element_type", "osm_type", "type")
_GEOFABRIK_VALUES = {
    "railway_station": "station",
    "railway_halt": "halt",
    "miniature_railway": "miniature",
}
# Spellings that nobody would choose for a table of their own.
_TELLING_VALUES = {"tram_stop", "subway_entrance", "level_crossing", "buffer_stop", CROSSING}
_RAILWAY_VALUES = {*TRACK_KINDS, *STOP_VALUES, *_TELLING_VALUES, "platform", "switch", "signal"}


def tag_values(frame: GeoDataFrame, key: str) -> NDArray[np.object_] | None:
    """Return a tag for each feature, "" where it is unset, or None if the layer lacks it."""
    column = find_column(frame.columns, key)
    if column is not None:
        return _as_text(frame, column)
    if (packed := packed_column(frame)) is None:
        return None
    return np.array([row.get(key, "") for row in packed_tags(frame, packed)], dtype=object)


def features(frame: GeoDataFrame, keys: Iterable[str]) -> list[Tags]:
    """Return each feature's tags: all that are packed, and those of `keys` that have a column."""
    packed = packed_column(frame)
    rows = packed_tags(frame, packed) if packed else [{} for _ in range(len(frame))]
    columns = {key: find_column(frame.columns, key) for key in keys}
    cells = {key: _as_text(frame, column) for key, column in columns.items() if column}
    for key, texts in (cells | {"railway": railway_values(frame)}).items():
        for row, text in zip(rows, texts, strict=True):
            if text:
                row[key] = text
    return rows


def may_hold_any_tag(frame: GeoDataFrame) -> bool:
    """Tell whether a column could be a mapper's tag, and is not surely one that a user added."""
    return not is_geofabrik(frame) and (_has_osm_ids(frame) or packed_column(frame) is not None)


def holds_track(frame: GeoDataFrame) -> bool:
    """Tell the chosen lines from the chosen stations."""
    return not frame.empty and bool(frame.geom_type.str.endswith("LineString").all())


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
    return bool(values & _RAILWAY_VALUES) or bool(
        find_column(frame.columns, "public_transport") or packed_column(frame)
    )


def _has_osm_ids(frame: GeoDataFrame) -> bool:
    if find_column(frame.columns, *_ID_COLUMNS):
        return True
    ids = tag_values(frame.iloc[:1], "id")
    if ids is None:
        return False
    # osmnx and Overpass keep the kind of element in a column of its own.
    kinds = [find_column(frame.columns, name) for name in _ELEMENT_COLUMNS]
    texts = [*ids, *(f"{frame[kind].iloc[0]}/{own}" for kind in kinds if kind for own in ids)]
    return any(re.fullmatch(r"(node|way|relation)/\d+", text) for text in texts)


def _as_text(frame: GeoDataFrame, column: str) -> NDArray[np.object_]:
    values = frame[column]
    texts = [
        "" if missing else tag_text(value).strip()
        for value, missing in zip(values.tolist(), values.isna().tolist(), strict=True)
    ]
    return np.array(texts, dtype=object)
