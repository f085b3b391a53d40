"""Counting each corridor's tracks, from how many sections lie abreast at each point along it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, run_heads
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.network.corridors.track_columns import TrackColumns
from fuzzyflow_geo.network.values.section_values import Values

# In metres: fewer tracks for no longer than this are a lead or a throat, and do not set the count.
LONGEST_LEAD = 500.0
# In metres. Where sections meet, rounding leaves slivers in which a track counts twice or never.
_PAST_SLIVERS = 0.05


@dataclass(frozen=True)
class TrackCount:
    """NaN is unknown.

    Attributes
    ----------
    tracks
        Each corridor's running tracks. One with none, such as a spur, counts as one track.
    service
        The corridors that are mostly yard, spur or siding.
    running_abreast, all_abreast
        For each section of a corridor, the running tracks across the corridor at its middle, and
        those together with loops and sidings that lead through. Otherwise 0.
    """

    tracks: Floats
    service: Bools
    running_abreast: Floats
    all_abreast: Floats


class _Sweep:
    """The corridors end to end, parted into intervals at every section's ends."""

    def __init__(self, corridors: Corridors) -> None:
        self._held = held = corridors.members
        own = corridors.of_section[held]
        span = corridors.span.take(held, axis=1)
        keys = 2 * own + np.array([np.minimum(*span), np.maximum(*span)])
        marks, position = np.unique(keys, return_inverse=True)
        self._first, self._last = position.reshape(2, -1)
        aside = _PAST_SLIVERS / corridors.length[own].clip(4 * _PAST_SLIVERS)
        beside = np.clip(span.mean(axis=0) + np.array([-aside, aside]), aside, 1 - aside)
        self._beside_middle = np.searchsorted(marks, 2 * own + beside, "right") - 1
        self._size = len(corridors.of_section)
        self.corridor: Ints = (marks // 2).astype(np.int64)
        step = np.diff(marks, append=marks[-1:])
        self.metres = np.where(np.roll(run_heads(self.corridor), -1), 0, step)
        self.metres *= corridors.length[self.corridor]

    def total(self, weight: np.ndarray) -> Floats:
        """The sum, in each interval, of a weight of each section."""
        weight, size = weight[self._held].astype(float), len(self.corridor)
        change = np.bincount(self._first, weight, size) - np.bincount(self._last, weight, size)
        return np.asarray(np.cumsum(change).round(6))

    def at_sections(self, total: Floats) -> Floats:
        """The total at each section's middle. Where it changes just there, the lesser."""
        found = np.zeros(self._size)
        found[self._held] = np.minimum(*total[self._beside_middle])
        return found


def tracks_of_sections(
    corridors: Corridors, values: Values, stated: TrackColumns, line: Ints
) -> Floats:
    """How many tracks each section stands for, where ``values`` does not say already."""
    own, total = stated.stated[line], stated.route_total[line]
    if corridors.drawn != TRACKS:
        usual = np.where(np.isnan(own), total, own)
    elif (own > 1).any():
        # A route's count may be repeated on each of its tracks, which then share it.
        sweep = _Sweep(corridors)
        drawn = sweep.at_sections(sweep.total(~values.service))
        shared = np.fmin(own, total) / drawn.clip(1)
        usual = np.where((own > 1) & (drawn > 0) & ~values.service, shared.clip(1), 1)
    else:
        usual = np.ones(len(own))
    return np.where(np.isnan(values.tracks), np.where(own == 0, 0, usual), values.tracks)


def count_tracks(corridors: Corridors, values: Values) -> TrackCount:
    """Counted once for all the networks that differ only in other values."""
    for tracks, service, count in corridors.last_count:
        if tracks is values.tracks and service is values.service:
            return count
    count = _counted(corridors, values)
    corridors.last_count[:] = [(values.tracks, values.service, count)]
    return count


def _counted(corridors: Corridors, values: Values) -> TrackCount:
    count, unknown = len(corridors), np.isnan(values.tracks)
    if not count or (unknown.all() and not values.service.any()):
        abreast = np.where(corridors.of_section < 0, 0, np.nan)
        return TrackCount(np.full(count, np.nan), np.zeros(count, dtype=bool), abreast, abreast)
    sweep, weight = _Sweep(corridors), np.nan_to_num(values.tracks)
    doubt = np.where(sweep.total(unknown) > 0, np.nan, 0)
    running = sweep.total(weight * ~values.service) + doubt
    everything = sweep.total(weight) + doubt
    covered = sweep.metres * (everything != 0)
    whole = np.bincount(sweep.corridor, covered, count)
    no_running = np.bincount(sweep.corridor, covered * (sweep.total(~values.service) == 0), count)

    # Unknown lies between one track and two: a part known to be single settles the count.
    rank = np.nan_to_num(np.maximum(running, 1), nan=1.5)
    order = np.lexsort((rank, sweep.corridor))
    corridor = sweep.corridor[order]
    reached = np.cumsum(covered[order]) - (np.cumsum(whole) - whole)[corridor]
    enough = np.flatnonzero(reached > np.minimum(LONGEST_LEAD, whole / 2)[corridor] + 1e-3)
    deciding = enough[run_heads(corridor[enough])]
    # A corridor too short to measure has the tracks of its best section.
    tracks = corridors.reduce(np.maximum, values.tracks)
    tracks[corridor[deciding]] = np.floor(np.maximum(running, 1)[order[deciding]] + 0.5)
    return TrackCount(
        tracks, no_running > whole / 2, sweep.at_sections(running), sweep.at_sections(everything)
    )
