"""The tags of an osmnx edge, which are lists where it merged ways that disagree."""

from __future__ import annotations

import math
from typing import Any

from fuzzyflow_geo.io.osm.extract import Tags
from fuzzyflow_geo.io.osm.selection import TrackFilter
from fuzzyflow_geo.io.osm.tags import LINE_TAGS, tag_text

_LEAST_COUNTS = (
    *("tracks", "passenger_lines", "maxspeed", "maxspeed:forward", "maxspeed:backward"),
    *("capacity", "cap_min", "cap_max"),
)
_DESCRIPTIVE = ("name", "ref", "operator", "bridge", "tunnel", "voltage", "frequency")


def values_of(value: Any) -> list[str]:
    """Return the distinct values of an attribute as OpenStreetMap would write them."""
    values = value if isinstance(value, list | tuple | set) else [value]
    return sorted({tag_text(one) for one in values if not _is_blank(one)})


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def edge_tags(data: dict[str, Any], tracks: TrackFilter) -> Tags:
    """Return one value for each tag. A train must pass every merged way, so the worst counts."""
    found = {}
    for key in data.keys() & set(LINE_TAGS):
        values = values_of(data[key])
        value = _most_restrictive(key, values, tracks) if len(values) > 1 else "".join(values)
        if value:
            found[key] = value
    return found


def _most_restrictive(key: str, values: list[str], tracks: TrackFilter) -> str:
    if key in _DESCRIPTIVE:
        return ";".join(values)
    if key in ("railway", "service"):
        wanted = tracks.kinds if key == "railway" else tracks.service or ()
        return min(values, key=lambda value: value in wanted)
    if key == "gauge":
        shared = set.intersection(*(set(value.split(";")) for value in values))
        return ";".join(sorted(shared)) or "break of gauge"
    if key in ("electrified", "highspeed"):
        return "no" if "no" in values else values[0]
    if key in ("disused", "abandoned"):
        return "yes" if "yes" in values else ""
    if key == "usage":
        return min(values, key=lambda value: (value == "main", value == "branch"))
    if key in _LEAST_COUNTS:
        try:
            return min(values, key=float)
        except ValueError:
            return ""
    return ""
