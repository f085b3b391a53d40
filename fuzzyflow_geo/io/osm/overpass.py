"""Reading the JSON that Overpass answers with."""

from __future__ import annotations

from typing import Any

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.extract import Extract, Position


def check_remark(remark: object, source: str) -> None:
    """Refuse a reply that the server cut short: it looks whole, but tracks are missing."""
    text = " ".join(str(remark or "").split())
    if any(sign in text.lower() for sign in ("error", "timed out", "timeout", "out of memory")):
        raise InputError(
            f"{source}: the data is incomplete, as the Overpass server reported {text[:200]!r}. "
            "Download it again, for a smaller area, or use a .osm.pbf extract."
        )


def add_reply(extract: Extract, reply: object) -> None:
    """Take in the elements of one reply."""
    if isinstance(reply, dict):
        check_remark(reply.get("remark"), extract.source)
    if not isinstance(reply, dict) or not isinstance(reply.get("elements"), list):
        raise InputError(
            f"{extract.source} is not Overpass JSON: it has no list of elements. "
            "Export the raw data of a query that starts with [out:json]."
        )
    if isinstance(about := reply.get("osm3s"), dict):
        # Of several replies, the oldest dates the whole.
        extract.date = min(
            filter(None, (extract.date, str(about.get("timestamp_osm_base", "")))), default=""
        )
    for number, element in enumerate(reply["elements"], start=1):
        try:
            _add_element(extract, element)
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
            raise InputError(
                f"{extract.source}: element {number:,} is not a valid node, way or relation "
                f"({error!r}). Download the data again."
            ) from error


def _add_element(extract: Extract, element: dict[str, Any]) -> None:
    kind = element["type"]
    tags = {key: str(value) for key, value in element.get("tags", {}).items()}
    if kind == "node":
        position = _position(element)
        if position:
            extract.place(int(element["id"]), *position)
        extract.add_node(int(element["id"]), tags, position)
    elif kind == "way":
        nodes = _way_nodes(extract, element)
        extract.add_way(int(element["id"]), tags, nodes, _position(element.get("center")))
    elif kind == "relation":
        ways = [member for member in element.get("members", ()) if member["type"] == "way"]
        for member in ways:
            if "geometry" in member and tags.get("type") == "multipolygon":
                extract.add_way(int(member["ref"]), {}, _way_nodes(extract, member))
        members = [int(member["ref"]) for member in ways]
        extract.add_relation(int(element["id"]), tags, members, _position(element.get("center")))


def _way_nodes(extract: Extract, way: dict[str, Any]) -> list[int]:
    points = way.get("geometry", ())
    nodes = [int(node) for node in way.get("nodes", ())] or [extract.stand_in_id() for _ in points]
    if points:
        for node, point in zip(nodes, points, strict=True):
            if position := _position(point):
                extract.place(node, *position)
    return nodes


def _position(point: dict[str, Any] | None) -> Position | None:
    # `out geom(box)` writes null for the nodes outside the box.
    return (float(point["lon"]), float(point["lat"])) if point and "lon" in point else None
