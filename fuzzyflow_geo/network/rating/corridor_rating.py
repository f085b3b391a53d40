"""What each corridor carries from end to end, by its tracks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.fuzzy.levels import MODE
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.figures import CorridorFigures
from fuzzyflow_geo.network.rating.single_runs import SingleRuns, find_runs, one_of_a_pair
from fuzzyflow_geo.network.rating.speeds import speed_limits
from fuzzyflow_geo.network.values.section_values import Texts
from fuzzyflow_geo.phrases import counted

UNKNOWN_BASIS = "tracks unknown"
# Where stations stand in for loops, two in three may be mere halts, which lowers the low end.
_GAPS_TO_A_LOOP = np.array([[3], [1], [1]])


@dataclass(frozen=True)
class CorridorRating:
    """Each corridor's ``capacity`` in rows of low, mode and high, and its ``basis`` in words.

    ``single`` marks those that are rated by a run between passing places.
    """

    capacity: Floats
    basis: Texts
    single: Bools
    loops_drawn: bool


def rate_corridors(
    network: RailNetwork, figures: CorridorFigures, loops_drawn: bool | None = None
) -> CorridorRating:
    tracks, paired = network.track_count.tracks, one_of_a_pair(network)
    runs = find_runs(network, paired, loops_drawn)
    minutes, km = _longest_runs(network, runs, figures)
    as_single, unknown = figures.single_track(minutes), np.isnan(tracks)

    capacity = figures.double_track * tracks.clip(1) / 2
    corridors, values = network.corridors, network.lines.values
    lone = paired & ~values.service & (network.track_count.running_abreast < 1.5)
    has_pair = mask_of(len(tracks) + 1, corridors.of_section[lone])[:-1]
    single = (tracks == 1) & ~(has_pair & (as_single[MODE] >= capacity[MODE]))
    capacity[:, single] = as_single[:, single]
    capacity[:, unknown] = figures.either_kind(as_single[:, unknown])

    basis = np.full(len(tracks), UNKNOWN_BASIS, dtype=object)
    counts, which = np.unique(tracks[~unknown], return_inverse=True)
    basis[~unknown] = np.array([_tracks_basis(int(count)) for count in counts], dtype=object)[which]
    basis[single] = _single_basis(km[single], runs.loops_drawn)
    return CorridorRating(capacity, basis, single, runs.loops_drawn)


def _longest_runs(
    network: RailNetwork, runs: SingleRuns, figures: CorridorFigures
) -> tuple[Floats, Floats]:
    """The minutes, slowest first, and km of the longest run that each corridor has a part in."""
    lines, sections = network.lines, runs.sections
    km = runs.metres / 1000
    pace = figures.minutes_per_km(speed_limits(lines.attributes))[:, lines.track.line[sections]]
    minutes, km = np.array([runs.total(km * row) for row in pace]), runs.total(km)
    if not runs.loops_drawn:
        minutes *= np.minimum(figures.unseen_loops_km[::-1] / np.maximum(km, 1e-9), _GAPS_TO_A_LOOP)
    corridor, count = network.corridors.of_section[sections], len(network.corridors)
    longest = np.array([_greatest(corridor, row, count) for row in (*minutes, km)])
    return longest[:3], longest[3]


def _greatest(group: Ints, amount: Floats, size: int) -> Floats:
    greatest = np.zeros(size)
    np.maximum.at(greatest, group, amount)
    return greatest


def _tracks_basis(count: int) -> str:
    return {1: "one track of a pair", 2: "double track"}.get(count, counted(count, "track"))


def _single_basis(km: Floats, loops_drawn: bool) -> Texts:
    which, lengths = pd.factorize(np.where(km < 9.95, km.round(1), km.round()))
    places = "loops" if loops_drawn else "stations"
    texts = [
        f"single track, {length:g} km between {places}" if length else "short single track"
        for length in lengths.tolist()
    ]
    return np.asarray(np.array(texts, dtype=object)[which])
