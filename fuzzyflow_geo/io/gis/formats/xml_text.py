"""The text of an XML file, with nothing in it that could name another file or swell."""

import re
from dataclasses import replace
from xml.etree import ElementTree

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats.gdal import damaged
from fuzzyflow_geo.io.gis.formats.stored import StoredFile
from fuzzyflow_geo.network.layer import Note


def read_xml(file: StoredFile, title: str) -> tuple[str, tuple[Note, ...]]:
    """Return the text after the XML declaration, and notes on its encoding."""
    stated = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""", file.head())
    if stated and not file.encoding:
        file = replace(file, encoding=stated[1].decode())
    text, notes = file.text(limits.MAX_TEXT_BYTES)
    if "<!ENTITY" in text:
        raise InputError(
            f"{file.source} defines XML entities, which {title} does not use. Export it again."
        )
    return re.sub(r"\A\s*(?:<\?xml\s[^>]*>)?", "", text).rstrip("\x1a"), notes


def parse_xml(file: StoredFile, title: str) -> tuple[ElementTree.Element, tuple[Note, ...]]:
    """Return the root element, with no namespace in any tag, and notes on the encoding."""
    text, notes = read_xml(file, title)
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise damaged(file.source, f"not well-formed {title}: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root, notes
