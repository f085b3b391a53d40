"""Which stations a map of corridors names first, so that a reader finds the towns."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.listing.result import CorridorsResult
from fuzzyflow_geo.arrays import Floats, Ints

_MAIN = r"(?i)\b(?:hbf|hauptbahnhof|hb|centra+le?|główn[ya]|hl\.n|termini|главный)\b"
# A first word this short is an article or a "St", and no town.
_SHORTEST_TOWN = 4
# As a share of the map's longer side.
_APART, _MOST_SPREAD = 0.18, 12


def main_stations(result: CorridorsResult) -> Ints:
    """The stations on the listed corridors: a way's ends, and then the most important first."""
    network, chosen = result.network, result.chosen
    corridors, count, size = network.corridors, network.track_count, len(network.station_set)
    weight = np.nan_to_num(count.tracks, nan=1) * ~count.service + 1e-3
    if result.use:
        weight = np.nan_to_num(result.use.traffic[1]) + weight / 10
    sites = np.append(corridors.tail[chosen], corridors.head[chosen])
    station = network.corridor_names.station_at[sites] + 1
    meeting = np.bincount(station, np.tile(weight[chosen], 2), size + 1)[1:]
    # A junction or a terminus says more than a halt on the way.
    landmark = np.bincount(station, corridors.graph.degrees()[sites] != 2, size + 1)[1:] > 0
    claims = np.sqrt(meeting * np.bincount(network.stops.station, minlength=size))
    claims *= (1 + landmark) * _standing(network.station_set.names)
    if journey := result.journey:
        claims[[*journey.origins, *journey.destinations]] = np.inf
    return np.argsort(-claims, kind="stable")[: np.count_nonzero(claims)]


def spread_stations(result: CorridorsResult) -> list[int]:
    """A few main stations that lie well apart, for a map that cannot be zoomed."""
    stations, ground = main_stations(result), result.network.lines.track.ground
    if not len(stations):
        return []
    xy = ground.conformal_points(result.network.station_set.centre[stations])[0]
    apart, free = _APART * np.ptp(xy, axis=0).max(), np.ones(len(xy), dtype=bool)
    picked: list[int] = []
    while free.any() and len(picked) < _MOST_SPREAD:
        picked.append(int(np.argmax(free)))
        free &= np.hypot(*(xy - xy[picked[-1]]).T) > apart
    return list(stations[picked].tolist())


def _standing(names: np.ndarray) -> Floats:
    """More for the main station of a town after which many stations are named."""
    texts = pd.Series(names, dtype=object)
    town = texts.str.extract(r"^([^\s-]*)", expand=False)
    namesakes = town.map(town.value_counts()).where(town.str.len() >= _SHORTEST_TOWN, 1)
    is_main = texts.str.contains(_MAIN) | ((texts == town) & (namesakes > 1))
    return np.asarray(np.where(is_main, 2 * np.sqrt(namesakes.to_numpy(dtype=float)), 1.0))
