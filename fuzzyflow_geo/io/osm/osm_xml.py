"""Reading OpenStreetMap XML.

pyosmium is not used here: it keeps what JOSM marked as deleted, and passes over the remark with
which Overpass says that a reply is incomplete.
"""

from __future__ import annotations

from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterable
from itertools import chain
from xml.parsers import expat

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.extract import Extract, Position, Tags
from fuzzyflow_geo.io.osm.overpass import check_remark

_ELEMENTS = frozenset({"node", "way", "relation"})
_LONGEST_REMARK = 10_000


def read_xml(chunks: Iterable[bytes], source: str) -> Extract:
    """Read a document that arrives in pieces."""
    pieces = iter(chunks)
    first = next(pieces, b"")
    # Saved as UTF-16 by an editor, a file goes on declaring UTF-8.
    reader = _Reader(source, "UTF-16" if first.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else None)
    try:
        for chunk in chain([first], pieces):
            reader.parser.Parse(chunk, False)
        reader.parser.Parse(b"", True)
    except InputError:
        raise
    except expat.ExpatError as error:
        raise InputError(
            f"{source} is cut short or is not OpenStreetMap XML ({error}). "
            "Download or export it again."
        ) from error
    except (LookupError, OverflowError, ValueError) as error:
        raise InputError(
            f"{source}, line {reader.parser.CurrentLineNumber}: an attribute is missing or "
            f"invalid ({error}). Correct it, or export the file again."
        ) from error
    return reader.extract


class _Reader:
    def __init__(self, source: str, encoding: str | None) -> None:
        self.extract = Extract(source)
        self.parser = expat.ParserCreate(encoding)
        self.parser.StartElementHandler = self._start_root
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._refuse_entities
        self._attributes: dict[str, str] = {}
        self._tags: Tags = {}
        self._points: list[dict[str, str]] = []
        self._members: list[tuple[int, list[dict[str, str]]]] = []
        self._center: Position | None = None
        self._remark = ""

    def _refuse_entities(self, *_: object) -> None:
        raise InputError(
            f"{self.extract.source} declares XML entities, which OpenStreetMap files never do. "
            "Export it again from an OpenStreetMap tool."
        )

    def _start_root(self, name: str, _: dict[str, str]) -> None:
        if name != "osm":
            raise InputError(
                f"{self.extract.source} is not OpenStreetMap data: it starts with <{name[:40]}>, "
                "not <osm>. Download or export it again."
            )
        self.parser.StartElementHandler = self._start

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "nd":
            self._points.append(attributes)
        elif name == "tag":
            self._tags[attributes["k"]] = attributes["v"]
        elif name in _ELEMENTS:
            self._attributes, self._tags, self._center = attributes, {}, None
            self._points, self._members = [], []
        elif name == "member":
            self._points = []
            if attributes["type"] == "way":
                self._members.append((int(attributes["ref"]), self._points))
        elif name == "center":
            self._center = _position(attributes)
        elif name == "meta":
            self.extract.date = attributes.get("osm_base", "")
        elif name in ("remark", "error"):
            self._remark = "error: " if name == "error" else ""
            self.parser.CharacterDataHandler = self._add_to_remark

    def _add_to_remark(self, text: str) -> None:
        self._remark = (self._remark + text)[:_LONGEST_REMARK]

    def _end(self, name: str) -> None:
        if name in _ELEMENTS:
            attributes = self._attributes
            if attributes.get("action") != "delete" and attributes.get("visible") != "false":
                self._add(name, int(attributes["id"]))
        elif name in ("remark", "error"):
            self.parser.CharacterDataHandler = None
            check_remark(self._remark, self.extract.source)

    def _add(self, name: str, osm_id: int) -> None:
        extract, tags = self.extract, self._tags
        if name == "node":
            position = _position(self._attributes)
            if position:
                extract.place(osm_id, *position)
            if tags:
                extract.add_node(osm_id, tags, position)
        elif name == "way":
            extract.add_way(osm_id, tags, self._nodes(self._points), self._center)
        else:
            for way_id, points in self._members:
                if points and tags.get("type") == "multipolygon":
                    extract.add_way(way_id, {}, self._nodes(points))
            extract.add_relation(osm_id, tags, [way for way, _ in self._members], self._center)

    def _nodes(self, points: list[dict[str, str]]) -> list[int]:
        nodes = []
        for point in points:
            nodes.append(int(point["ref"]) if "ref" in point else self.extract.stand_in_id())
            if position := _position(point):
                self.extract.place(nodes[-1], *position)
        return nodes


def _position(attributes: dict[str, str]) -> Position | None:
    return (float(attributes["lon"]), float(attributes["lat"])) if "lon" in attributes else None
