"""KML placemarks. Each folder is a layer.

Whether GDAL reads ExtendedData depends on how it was built, and it may follow links, so the
few elements that matter are read here.
"""

import re
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

import geopandas
import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer
from fuzzyflow_geo.io.gis.formats.xml_text import parse_xml
from fuzzyflow_geo.network.layer import Layer, Note
from fuzzyflow_geo.phrases import counted

ALL_FOLDERS = "*"


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return a layer for each folder with placemarks, and one for all of them."""
    source = file.source
    root, notes = parse_xml(file, "KML")
    if root.tag not in ("kml", "Document", "Folder"):
        raise InputError(f"{source} is XML but not KML. Export the layer as KML or GeoPackage.")
    if links := len(root.findall(".//NetworkLink")):
        text = f"{source}: {counted(links, 'network link')} to other files were not followed."
        if root.find(".//Placemark") is None:
            raise InputError(f"{text} It holds nothing else; export the data itself as KML.")
        notes += (Note(text, warning=True),)
    numbers = {mark: number for number, mark in enumerate(root.iter("Placemark"), 1)}
    folders: dict[str, dict[Element, int]] = {}
    for parent in root.iter():
        for mark in parent.findall("Placemark"):
            name = (parent.findtext("name") or "").strip() or file.path.stem
            folders.setdefault(name, {})[mark] = numbers[mark]
    if len(folders) == 1:
        return [StoredLayer(next(iter(folders)), partial(_read, numbers, source, notes))]
    layers = [
        StoredLayer(name, partial(_read, marks, f"{source}, layer {name}", notes))
        for name, marks in folders.items()
    ]
    whole = StoredLayer(ALL_FOLDERS, partial(_read, numbers, source, notes), on_request=True)
    return [*layers, whole] if layers else []


def _read(marks: dict[Element, int], source: str, notes: tuple[Note, ...]) -> Layer:
    table = pd.DataFrame([_attributes(mark) for mark in marks], index=list(marks.values()))
    with np.errstate(invalid="ignore"):
        geometry = [_geometry(mark) for mark in marks]
    frame = geopandas.GeoDataFrame(table, geometry=geometry, crs="EPSG:4326")
    return Layer(frame, source, notes, item="placemark")


def _attributes(mark: Element) -> dict[str, str]:
    pairs = [(tag, mark.findtext(tag)) for tag in ("name", "description")]
    pairs += [(data.get("name", ""), data.findtext("value")) for data in mark.iter("Data")]
    pairs += [(data.get("name", ""), data.text) for data in mark.iter("SimpleData")]
    return {
        "geometry_field" if name == "geometry" else name: value.strip()
        for name, value in pairs
        if name and value and value.strip()
    }


def _geometry(mark: Element) -> Any:
    try:
        points = [shapely.Point(_coordinates(part)[0]) for part in mark.iter("Point")]
        lines = [shapely.LineString(_coordinates(part)) for part in mark.iter("LineString")]
        lines += [
            shapely.LineString([_position((c.text or "").split()) for c in track.iter("coord")])
            for track in mark.iter("Track")
        ]
        lines += [shapely.LineString(_coordinates(ring)) for ring in mark.findall("LinearRing")]
        areas = [
            shapely.Polygon(
                _coordinates(part.findall("outerBoundaryIs/LinearRing")[0]),
                [_coordinates(ring) for ring in part.findall("innerBoundaryIs/LinearRing")],
            )
            for part in mark.iter("Polygon")
        ]
    except (ValueError, IndexError, shapely.errors.GEOSException):
        return None
    parts = points + lines + areas
    if len(parts) <= 1:
        return next(iter(parts), None)
    if len(parts) == len(lines):
        return shapely.multilinestrings(lines)
    return shapely.GeometryCollection(parts)


def _coordinates(element: Element) -> list[tuple[float, float]]:
    text = re.sub(r"\s*,\s*", ",", element.findtext("coordinates") or "")
    return [_position(entry.split(",")) for entry in text.split()]


def _position(numbers: list[str]) -> tuple[float, float]:
    if len(numbers) > 3:
        raise ValueError("decimal commas or missing spaces")
    return float(numbers[0]), float(numbers[1])
