"""From what a user calls a place (a name, a code or LON,LAT) to a station on the track."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from numbers import Real

import numpy as np

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import SEPARATOR
from fuzzyflow_geo.network.corridors.finding.find import find_corridors
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.station_set import Stations, bare_features
from fuzzyflow_geo.network.stations.stops import place_stops
from fuzzyflow_geo.network.track.proximity import LONGEST_REACH, distance_to_track
from fuzzyflow_geo.phrases import distance

Place = str | tuple[float, float]
Places = Place | Iterable[Place]
_LONLAT = re.compile(r"\s*([+-]?\d+(?:\.\d+)?)\s*,\s*([+-]?\d+(?:\.\d+)?)\s*")
_NUMBERED = re.compile(r"(.+?)\s*#\s*(\d{1,6})", re.DOTALL)


def place_texts(places: Places) -> list[str]:
    """One or several places, each as the text that the command takes."""
    if isinstance(places, str | Real):
        return [str(places).strip()]
    if not isinstance(places, Iterable):
        raise InputError(f"{places!r} is no place. Give a name, a code, or longitude and latitude.")
    items = list(places)
    if len(items) == 2 and all(isinstance(item, Real) for item in items):
        return [",".join(np.format_float_positional(float(item), trim="-") for item in items)]  # type: ignore[arg-type]
    return [text for item in items for text in place_texts(item)]  # type: ignore[arg-type]


def with_points(network: RailNetwork, texts: Iterable[str]) -> RailNetwork:
    """Make a station of each text that is a position, named by that text."""
    if not isinstance(network, RailNetwork):
        raise InputError(f"The network is a {type(network).__name__}. Make one with read_network.")
    points = {
        text: _position(text, match)
        for text in texts
        if (match := _LONLAT.fullmatch(text)) and not network.station_index.has_name(text)
    }
    if not points:
        return network
    track = network.lines.track
    xy = track.ground.from_lonlat(np.array(list(points.values())))
    extra = Stations(bare_features(list(points), xy, track.ground), np.arange(len(xy)), xy)
    track, stops, parent = place_stops(track, extra, network.station_radius)
    stops = network.stops.plus(len(network.station_set) + stops.station, stops.node, stops.metres)
    # A corridor ends at each station, and so at these.
    lines, corridors = find_corridors(
        network.lines.cut_as(track, parent), stops, network.corridors.drawn
    )
    stations = network.station_set.plus(extra)
    return replace(network, lines=lines, station_set=stations, stops=stops, corridors=corridors)


def find_station(
    network: RailNetwork, text: str, warnings: list[str], *, off_track_too: bool = False
) -> int:
    """The one station that a text means. Positions need ``with_points`` first.

    A named station off the track is refused, or with ``off_track_too`` returned with a warning.
    """
    matches = network.station_index.find(text)
    numbered = _NUMBERED.fullmatch(text)
    if not matches and numbered and (matches := network.station_index.find(numbered[1])):
        if not 1 <= int(numbered[2]) <= len(matches):
            raise InputError(f"There is no {text!r}. {_choices(network, numbered[1], matches)}")
        matches = [matches[int(numbered[2]) - 1]]
    if not matches:
        raise InputError(unknown_station(network, text))
    on_track = np.intersect1d(matches, network.stops.station).tolist()
    if len(matches) > 1 and len(on_track) != 1:
        raise InputError(
            f"{text!r} names {len(matches)} stations. {_choices(network, text, matches)}"
        )
    if not on_track:
        if not off_track_too or _LONLAT.fullmatch(text):
            raise InputError(_off_track(network, matches[0]))
        warnings.append(
            f"No train can reach a station off the track: {_off_track(network, matches[0])}"
        )
        return matches[0]
    if len(matches) > 1:
        position = network.lines.track.ground.position(network.station_set.centre[on_track[0]])
        warnings.append(
            f"{text!r} names {len(matches)} stations; took the one on the track, at {position}."
        )
    return int(on_track[0])


def distinct_name(network: RailNetwork, station: int) -> str:
    """A station's name, with its number if it has a namesake on the track."""
    name = str(network.station_set.names[station])
    namesakes = network.station_index.find(name)
    if len(namesakes) > 1 and np.isin(namesakes, network.stops.station).sum() > 1:
        return f"{name}#{namesakes.index(station) + 1}"
    return name


def _position(text: str, match: re.Match[str]) -> tuple[float, float]:
    longitude, latitude = float(match[1]), float(match[2])
    if abs(longitude) > 180 or abs(latitude) > 90:
        raise InputError(f"{text!r} is not on the globe. Give LON,LAT in degrees, longitude first.")
    return longitude, latitude


def unknown_station(network: RailNetwork, text: str) -> str:
    """Say that a text names no station, and what it may have meant."""
    if all(map(_LONLAT.fullmatch, network.station_set.names)):
        return (
            f"Cannot find {text!r}: the network has no stations. "
            "Add them with --stations FILE, or give the place as LON,LAT."
        )
    near = network.station_index.suggest(text) if text else []
    guess = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
    return f"No station is called {text!r}.{guess} `fuzzyflow-geo stations` lists them."


def _choices(network: RailNetwork, text: str, matches: list[int]) -> str:
    stations, ground = network.station_set, network.lines.track.ground
    codes = stations.joined("codes")
    options = [
        f"\n  {text}#{number}: {stations.names[station]} "
        f"at {ground.position(stations.centre[station])}"
        + (f", code {codes[station].split(SEPARATOR)[0]}" if codes[station] else "")
        + ("" if station in network.stops.station else " (off the track)")
        for number, station in enumerate(matches[:30], 1)
    ]
    return f"Choose one by its number, its code or its LON,LAT:{''.join(options)}"


def _off_track(network: RailNetwork, station: int) -> str:
    name = network.station_set.names[station]
    metres = distance_to_track(network.lines.track, network.station_set.centre[station])
    away = distance(metres) if math.isfinite(metres) else "far"
    if metres < LONGEST_REACH:
        remedy = f"--station-radius {math.ceil(metres / 10) * 10} would reach it."
    elif _LONLAT.fullmatch(name):
        remedy = "Check that longitude comes first."
    else:
        remedy = (
            "Check that its longitude and latitude are not swapped, that the lines cover "
            "it, and that no filter has left its line out."
        )
    radius = distance(network.station_radius)
    return (
        f"{name} is {away} from the nearest line, beyond the station radius of {radius}. {remedy}"
    )
