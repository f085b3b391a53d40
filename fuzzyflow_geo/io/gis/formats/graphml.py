"""A graph that osmnx saved as GraphML: plain, gzipped, or alone in a zip archive."""

import gzip
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from shapely.errors import GEOSException

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats import archives, registry
from fuzzyflow_geo.io.gis.formats.gdal import damaged
from fuzzyflow_geo.io.gis.formats.stored import StoredFile
from fuzzyflow_geo.io.gis.formats.xml_text import parse_xml
from fuzzyflow_geo.io.gis.wkb import MAX_NESTING
from fuzzyflow_geo.network.layer import Note

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_FAULTS = (AttributeError, LookupError, NotImplementedError, RecursionError, TypeError, ValueError)


def is_graphml(path: Path) -> bool:
    """Tell by the name, or by the names in an archive that holds no GIS layer."""
    if path.suffix.lower() != ".zip" or not path.is_file():
        return path.name.lower().endswith((".graphml", ".graphml.gz"))
    suffixes = {name.suffix.lower() for name in archives.members_of(path)} - {".json", ".xml"}
    return ".graphml" in suffixes and not any(registry.packed_format(s, [s]) for s in suffixes)


def load_graph(file: StoredFile) -> tuple[Any, tuple[Note, ...]]:
    """Return the graph as osmnx built it, and notes on the file's encoding."""
    import networkx as nx
    import osmnx

    root, notes = parse_xml(_unpacked(file), "GraphML")
    # Geometry is stored as WKT, and deep nesting would overflow the stack of its parser.
    if any((element.text or "").count("(") > MAX_NESTING for element in root.iter()):
        raise damaged(file.source, "a value nests too deeply")
    if not any(key.get("attr.name") == "crs" for key in root.findall("key")):
        raise InputError(
            f"{file.source} states no crs, so osmnx did not save it. Save the graph with "
            "osmnx.save_graphml, or export its lines as a GeoPackage."
        )
    root.set("xmlns", _NAMESPACE)
    try:
        return osmnx.load_graphml(graphml_str=ElementTree.tostring(root, "unicode")), notes
    except (nx.NetworkXError, GEOSException, *_FAULTS) as error:
        raise damaged(file.source, f"osmnx cannot load it: {str(error)[:200]}") from None


def _unpacked(file: StoredFile) -> StoredFile:
    if file.path.suffix.lower() == ".zip":
        members = archives.members_of(file.path)
        graphs = [member for name, member in members.items() if name.suffix.lower() == ".graphml"]
        if len(graphs) > 1:
            raise InputError(f"{file.source} holds several graphs. Unpack it and give one.")
        return replace(file, path=archives.unpack(file, {"graph": graphs[0]}) / "graph")
    if not file.head().startswith(b"\x1f\x8b"):
        return file
    copy = file.place_for_copy(".graphml")
    try:
        with gzip.open(file.path) as packed, copy.open("wb") as plain:
            while chunk := packed.read(limits.MEGABYTE):
                plain.write(chunk)
                limits.check_count(file.source, plain.tell(), limits.MAX_TEXT_BYTES, "bytes")
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise damaged(file.source, error) from None
    return replace(file, path=copy)
