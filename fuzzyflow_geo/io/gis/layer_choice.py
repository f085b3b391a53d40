"""Choosing among the layers of a file, only where the choice is plain."""

import re
from dataclasses import dataclass

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.formats.stored import AREAS, LINES, POINTS, StoredLayer
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import listed

_RAIL = re.compile(
    r"(?<!t)(?<!guard)rail|eisenbahn|gleis|schiene|ferrov|ferr[ée]e|ferrocarril|kolej|spoor|"
    r"železni|желез|залізн|(?<![а-я])жд(?![а-я])|鉄道|铁路|鐵路|철도"
)
_STATION = re.compile(
    r"station|(?<![a-z])(?:stops?|halts?|gares?)(?![a-z])|bahnh[oö]e?f|haltestelle|estaci|stazion|"
    r"stacj|stanic|станц|вокзал|駅|车站|車站|osm_transport"
)
_OTHER_THING = re.compile(
    r"(?<![a-z])(?:bus|fire|power|gas|fuel|sub(?=station))(?![a-rt-z])|police|weather|charging|"
    r"abandon|disused|former|historic|planned|proposed|light.?rail"
)
_GDAL_OSM_LAYERS = {"points", "lines", "multilinestrings", "multipolygons", "other_relations"}


@dataclass(frozen=True)
class Purpose:
    """What a layer is wanted for, and how a user picks one."""

    noun: str
    remedy: str


FOR_LINES = Purpose("lines", "Choose one with --layer.")
FOR_STATIONS = Purpose("stations", "Choose one with --station-layer.")
FOR_AREAS = Purpose("polygons", "Save the one you want as a file of its own.")


def line_candidates(layers: list[StoredLayer]) -> list[StoredLayer]:
    """Return the line layers, or those of them that are named for railways."""
    if converted := _converted_from_osm(layers):
        return [converted["lines"]]
    lines = [layer for layer in layers if not layer.on_request and LINES in layer.dimensions]
    tracks = [layer for layer in lines if not _STATION.search(layer.name.lower())] or lines
    return [layer for layer in tracks if _says(_RAIL, layer)] or tracks


def station_candidates(layers: list[StoredLayer]) -> list[StoredLayer]:
    """Return the layers named for stations, preferring points; else all layers with points."""
    if len(layers) == 1:
        return layers if POINTS in layers[0].dimensions else _with_areas_among_lines(layers)
    if converted := _converted_from_osm(layers):
        return [converted["points"]]
    layers = [one for one in layers if not (one.on_request or _OTHER_THING.search(_name(one)))]
    named = [layer for layer in layers if names_stations(layer)]
    points = [layer for layer in named or layers if POINTS in layer.dimensions]
    return points or named or _with_areas_among_lines(layers)


def _converted_from_osm(layers: list[StoredLayer]) -> dict[str, StoredLayer] | None:
    """GDAL's layers for an OpenStreetMap file, where multilinestrings are routes, not track."""
    by_name = {_name(layer): layer for layer in layers}
    is_whole = {"points", "lines", "multilinestrings"} <= by_name.keys() <= _GDAL_OSM_LAYERS
    return by_name if is_whole and len(by_name) == len(layers) else None


def _with_areas_among_lines(layers: list[StoredLayer]) -> list[StoredLayer]:
    mixed = [layer for layer in layers if {LINES, AREAS} <= layer.dimensions]
    return mixed if len(mixed) == 1 else []


def area_candidates(layers: list[StoredLayer]) -> list[StoredLayer]:
    """Return the polygon layers."""
    return [layer for layer in layers if not layer.on_request and AREAS in layer.dimensions]


def names_stations(layer: StoredLayer) -> bool:
    """Say whether a layer's name calls it railway stations."""
    return _says(_STATION, layer)


def _says(words: re.Pattern[str], layer: StoredLayer) -> bool:
    return bool(words.search(_name(layer))) and not _OTHER_THING.search(_name(layer))


def _name(layer: StoredLayer) -> str:
    return layer.name.rpartition("/")[2].lower()


def named_layer(layers: list[StoredLayer], name: str, source: str, purpose: Purpose) -> StoredLayer:
    """Return the layer that a user named, in any letter case."""
    for matches in (
        [layer for layer in layers if layer.name == name],
        [layer for layer in layers if name in layer.aliases],
        [layer for layer in layers if name.casefold() in _spellings(layer)],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(
                f"{source} has several layers called {name!r}: {_list(matches)}. {purpose.remedy}"
            )
    raise InputError(
        f"{source} has no layer {name!r}. Its layers are {_list(layers)}. {purpose.remedy}"
    )


def _spellings(layer: StoredLayer) -> set[str]:
    return {name.casefold() for name in (layer.name, f"{layer.name}.shp", *layer.aliases)}


def sole_layer(
    layers: list[StoredLayer], candidates: list[StoredLayer], source: str, purpose: Purpose
) -> Layer:
    """Read the one candidate, noting the choice, or list the layers in an error."""
    if not layers:
        raise InputError(f"{source} has no layer with geometry. Export the data again.")
    if len(layers) == 1:
        return layers[0].layer
    if len(candidates) != 1:
        offered = candidates + [layer for layer in layers if layer.on_request]
        raise InputError(
            f"{source} has several layers that may be the {purpose.noun}: {_list(offered)}. "
            f"{purpose.remedy}"
            if candidates
            else f"{source} has no layer of {purpose.noun}. Its layers are {_list(layers)}. "
            f"{purpose.remedy}"
        )
    chosen = candidates[0]
    others = [layer for layer in layers if layer is not chosen and not layer.on_request]
    rivals = [
        layer
        for layer in others
        if purpose is FOR_LINES and LINES in layer.dimensions and not names_stations(layer)
    ]
    unsure = bool(rivals) or (purpose is FOR_STATIONS and not names_stations(chosen))
    unsure = unsure and not _converted_from_osm(layers)
    return chosen.layer.noting(
        f"taken as the {purpose.noun}; the other layers are {_list(others)}."
        + (f" {purpose.remedy.replace(' one ', ' another ')}" if unsure else ""),
        warning=unsure,
    )


def _list(layers: list[StoredLayer]) -> str:
    names = [
        f"'{layer.name}' (all together)" if layer.on_request else layer.name for layer in layers
    ]
    return listed(names, 40) or "none"
