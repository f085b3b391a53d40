"""GML, handed to GDAL as a lone copy that names no schema and no other file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from xml.parsers import expat

import pyogrio

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.formats import gdal
from fuzzyflow_geo.io.gis.formats.paging import paging_notes
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer
from fuzzyflow_geo.io.gis.formats.xml_text import read_xml
from fuzzyflow_geo.network.layer import Layer, Note
from fuzzyflow_geo.phrases import counted, listed

_PROLOGUE = re.compile(r"\A(?:\s+|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^>]*>)*+", re.DOTALL)
_REFERENCE = re.compile(r"""(?:schemaLocation|href)(?=\s*=\s*["'])""")
_GEOMETRY_PART = re.compile(r"(?:curve|lineString|geometry)(?:Member)?$", re.IGNORECASE)
# At 100, GDAL stops reading and reports only the features before.
_DEEPEST = 90
# GDAL would take a file with these in it for a description of data elsewhere.
_OTHER_DRIVERS = re.compile(r"(?i)<(?:OGR\w+DataSource|GDAL_|(?:\w+:)?\w*Capabilities\b)")


def has_features(head: bytes) -> bool:
    """Tell GML from the metadata that portals pack beside it."""
    return b"opengis.net/gml" in head and bool(re.search(rb"[<:](?:featureM|m)embers?[\s>]", head))


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return a layer for each type of feature."""
    text, notes = read_xml(file, "GML")
    if "opengis.net/gml" not in text or _OTHER_DRIVERS.search(text):
        raise InputError(f"{file.source} is not GML. Export the layer as GML or GeoPackage.")
    links = _Survey(text, file.source).links
    notes += paging_notes(text, file.source)
    if links:
        warning = (
            f"{file.source}: {counted(links, 'link')} to geometry elsewhere (xlink) could not be "
            "followed, so track may be missing. Export the data with its geometry in place."
        )
        notes += (Note(warning, warning=True),)
    copy = file.place_for_copy(".gml")
    copy.write_bytes(_REFERENCE.sub("unused", _PROLOGUE.sub("", text)).encode())
    with _fields_as_text():
        layers = gdal.list_layers(replace(file, path=copy))
    return [replace(layer, read=partial(_read, layer, notes)) for layer in layers]


class _Survey:
    """Refuses what GDAL would misread, and counts the links that stand in for geometry."""

    def __init__(self, text: str, source: str) -> None:
        self.source, self.depth, self.links = source, 0, 0
        self.systems: set[str] = set()
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._enter, self._leave
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            raise gdal.damaged(source, f"not well-formed GML: {error}") from None
        codes = sorted({re.split("[:/#]", name)[-1] for name in self.systems})
        if len(codes) > 1:
            raise InputError(
                f"{source} mixes coordinate systems ({listed(codes)}). Export it in a single one."
            )

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise gdal.damaged(self.source, "it nests too deeply")
        for name, value in attributes.items():
            if name == "srsName" and not tag.endswith(("Envelope", "Box")):
                self.systems.add(value)
            elif name.endswith("href") and _GEOMETRY_PART.search(tag):
                self.links += 1

    def _leave(self, _tag: str) -> None:
        self.depth -= 1


def _read(stored: StoredLayer, notes: tuple[Note, ...]) -> Layer:
    with _fields_as_text():
        layer = stored.layer
    return replace(layer, notes=notes + layer.notes)


@contextmanager
def _fields_as_text() -> Iterator[None]:
    """With no schema, GDAL would guess that a code such as 010002 is a number."""
    before = pyogrio.get_gdal_config_option("GML_FIELDTYPES")
    pyogrio.set_gdal_config_options({"GML_FIELDTYPES": "ALWAYS_STRING"})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options({"GML_FIELDTYPES": before})
