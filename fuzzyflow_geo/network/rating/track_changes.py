"""Giving corridors another number of tracks, and rating them again."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import MODE
from fuzzyflow_geo.network.corridors.counting import count_tracks
from fuzzyflow_geo.network.corridors.track_columns import MOST_TRACKS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.corridor_rating import CorridorRating
from fuzzyflow_geo.network.rating.section_rating import rate_sections
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.network.values.section_values import Values

SCALED_BASIS = "scaled to its new number of tracks"
# A double line is taken to carry at most this many times the single line's own figure.
_MOST_FROM_DOUBLING = 4


def with_tracks(network: RailNetwork, corridors: Ints, tracks: Floats | int) -> RailNetwork:
    """Set some corridors' running tracks: one count for all, or one each. 0 closes a corridor.

    Capacities that the profile's corridor figures gave are rated again, also along the single
    track whose runs change. Any other capacity of a changed corridor is scaled, and so becomes
    assumed; but one that was given stays where the count was unknown, as there is no ratio.
    """
    counts = np.broadcast_to(np.asarray(tracks, dtype=float), np.shape(corridors))
    if (wrong := counts[~np.isin(counts, np.arange(MOST_TRACKS + 1))]).size:
        raise InputError(
            f"{wrong[0]:g} is not a number of tracks. Give a whole number up to {MOST_TRACKS}."
        )
    wanted = np.full(len(network.corridors), np.nan)
    wanted[corridors] = counts
    closed = _of_sections(network, wanted, np.nan) == 0
    wanted[(wanted == network.track_count.tracks) | (wanted == 0)] = np.nan
    values = network.lines.values if np.isnan(wanted).all() else _rated_again(network, wanted)
    return network.with_values(values.closing(closed))


def widened_sections(network: RailNetwork, corridors: Ints) -> Ints:
    """Some corridors' sections, and the track within their sites, which grows with them."""
    chosen = mask_of(len(network.corridors), corridors)
    within = _greatest_at_site(network, chosen.astype(float)) > 0
    return np.flatnonzero(within | _of_sections(network, chosen, False))


def _rated_again(network: RailNetwork, wanted: Floats) -> Values:
    """``wanted`` is each corridor's new count, or NaN to leave it."""
    values, present = network.lines.values, network.track_count.tracks
    outside = network.corridors.of_section < 0
    changed = network.with_values(_recounted(network, wanted))
    own = network.profile or Profile.named()
    profile = own if own.corridors else Profile.named()
    before = rate_sections(network, profile)
    assert before.corridors
    after = rate_sections(changed, profile, before.corridors.loops_drawn)
    assert after.corridors

    follows = ~values.capacity_given & np.isclose(values.capacity, before.capacity).all(axis=0)
    newly_known = _of_sections(network, np.isnan(present) & ~np.isnan(wanted), False)
    if own.corridors and network.unit == own.unit:
        # A saved network's figure for unknown tracks says nothing of known ones.
        follows |= newly_known & ~values.capacity_given
    else:
        follows[:] = False
    # A rule's figure is for the line as it is drawn, whatever it now stands for.
    follows &= after.by_corridor | changed.lines.values.service | outside

    growth = _growth(np.fmax(present, 1), wanted, before.corridors, after.corridors)
    # Track within a site grows with the corridors that lead there, but never shrinks.
    factor = np.array(
        [
            _of_sections(network, row, 0) + _greatest_at_site(network, row).clip(1) * outside
            for row in growth
        ]
    )
    scaled = ~follows & (factor != 1).any(axis=0) & ~changed.lines.values.service
    scaled &= ~(values.capacity_given & np.isnan(values.tracks))
    return replace(
        changed.lines.values,
        capacity=np.where(follows, after.capacity, values.capacity * np.where(scaled, factor, 1)),
        capacity_given=values.capacity_given & ~scaled,
        capacity_basis=np.where(
            follows, after.basis, np.where(scaled, SCALED_BASIS, values.capacity_basis)
        ),
    )


def _recounted(network: RailNetwork, wanted: Floats) -> Values:
    """The values, with the sections abreast standing together for the tracks wanted."""
    values, count = network.lines.values, network.track_count
    target = _of_sections(network, wanted, np.nan)
    # Side track that is the only way through becomes a running line.
    service = values.service & ~((target > 0) & (count.running_abreast == 0))
    count = count_tracks(network.corridors, replace(values, service=service))
    abreast, present = count.running_abreast, _of_sections(network, count.tracks, np.nan)
    # A new track runs the whole way: one that is there already may be reached only by crossovers.
    more = target > present
    share = np.where(more, np.minimum(abreast, present), abreast).clip(1)
    tracks = np.where(
        (more | (abreast > target)) & ~service, values.tracks * target / share, values.tracks
    )
    unknown = _of_sections(network, np.isnan(count.tracks), False) | np.isnan(tracks + abreast)
    stated = unknown & (target > 0) & ~service & ~(tracks >= target)
    # A lifted line is laid again.
    laid = (target > 0) & (values.tracks == 0) & (abreast == 0)
    return replace(
        values,
        tracks=np.where(stated | laid, target, tracks),
        service=service,
        forward=values.forward | laid,
        backward=values.backward | laid,
    )


def _growth(
    present: Floats, wanted: Floats, before: CorridorRating, after: CorridorRating
) -> Floats:
    """By how much each corridor's own figure grows: as its tracks do, or as its rating does."""
    by_count = np.nan_to_num(wanted / present, nan=1)
    by_rating = after.capacity[MODE] / before.capacity[MODE]
    leeway = _MOST_FROM_DOUBLING / 2
    by_rating = by_rating.clip(by_count / leeway, by_count * leeway)
    # More tracks never carry less, nor fewer more.
    by_rating = np.where(by_count > 1, by_rating.clip(1), by_rating.clip(max=1))
    by_rating[by_count == 1] = 1
    return np.sort([by_count, by_rating, by_rating], axis=0)


def _of_sections(network: RailNetwork, of_corridors: Floats | Bools, outside: float) -> np.ndarray:
    return np.asarray(np.append(of_corridors, outside)[network.corridors.of_section])


def _greatest_at_site(network: RailNetwork, of_corridors: Floats) -> Floats:
    """For track within a site, the greatest figure of the corridors there. Otherwise 0."""
    corridors, track = network.corridors, network.lines.track
    greatest = np.zeros(len(corridors.site_xy) + 1)
    np.maximum.at(greatest, np.append(corridors.tail, corridors.head), np.tile(of_corridors, 2))
    tail, head = corridors.site_of_node[track.tail], corridors.site_of_node[track.head]
    return np.where((corridors.of_section < 0) & (tail == head), greatest[tail], 0)
