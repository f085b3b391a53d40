"""Every section's capacity under a profile: by its line's rule, or as a share of its corridor's."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, mask_of
from fuzzyflow_geo.fuzzy.levels import MODE
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.corridor_rating import (
    UNKNOWN_BASIS,
    CorridorRating,
    rate_corridors,
)
from fuzzyflow_geo.network.rating.figures import CorridorFigures
from fuzzyflow_geo.network.values.profile import LineRating, Profile
from fuzzyflow_geo.network.values.section_values import Texts

_LEAD, _WITHIN = "short single lead", "track within a station or junction"


@dataclass(frozen=True)
class SectionRating:
    """``capacity`` is NaN where nothing applies. ``corridors`` is None if only rules do."""

    capacity: Floats
    basis: Texts
    by_corridor: Bools
    corridors: CorridorRating | None


def rate_sections(
    network: RailNetwork, profile: Profile, loops_drawn: bool | None = None
) -> SectionRating:
    """Rate all the track as if nothing were given. ``loops_drawn`` overrules the drawing."""
    by_line = LineRating.of_layers(
        [profile.rate(source.columns) for source in network.lines.sources], len(network.lines.ids)
    )
    line = network.lines.track.line
    ruled, rule = by_line.capacity.take(line, axis=1), by_line.rule[line]
    basis = np.array([*(rule.name for rule in profile.rules), ""], dtype=object)[rule]
    if profile.corridors is None:
        capacity = ruled * by_line.factor.take(line, axis=1)
        return SectionRating(capacity, basis, np.zeros(len(line), dtype=bool), None)
    rating = rate_corridors(network, profile.corridors, loops_drawn)
    capacity, own_basis = _shares(network, rating, profile.corridors, ruled)
    if profile.factors:
        capacity *= by_line.factor.take(line, axis=1)
    return SectionRating(capacity, np.where(rule < 0, own_basis, basis), rule < 0, rating)


def _shares(
    network: RailNetwork, rating: CorridorRating, figures: CorridorFigures, ruled: Floats
) -> tuple[Floats, Texts]:
    """Share each corridor's capacity among its sections. ``ruled`` is NaN for running track."""
    values, count = network.lines.values, network.track_count
    corridor, own_tracks = network.corridors.of_section, np.nan_to_num(values.tracks, nan=1)
    by_rule, outside = ~np.isnan(ruled[MODE]), corridor < 0
    whole = np.hstack([rating.capacity, figures.short_single]).take(corridor, axis=1)
    tracks = np.append(count.tracks, 1)[corridor]
    abreast = np.where(outside, 1, np.fmin(count.running_abreast.clip(1), tracks))
    # A line that does not state its tracks is as good as the rest of its corridor.
    share = np.where(np.isnan(values.tracks + tracks), 1, own_tracks / abreast.clip(1))
    capacity = whole * share

    # Side track follows the line that it serves, and is never better.
    has_line = mask_of(len(count.tracks) + 1, corridor[~values.service])[:-1] & ~count.service
    side = by_rule & values.service & np.append(has_line, False)[corridor]
    per_track = whole[MODE, side] / np.nan_to_num(tracks[side], nan=1).clip(1)
    fixed = by_rule & ~side
    capacity[:, side] = (
        whole[:, side] * np.minimum(ruled[MODE, side], per_track) / whole[MODE, side]
    )
    capacity[:, fixed] = ruled[:, fixed]
    capacity *= np.append(_fitting(network, rating, capacity[MODE], fixed), 1)[corridor]

    basis = np.append(rating.basis, _WITHIN)[corridor]
    lead = ~by_rule & (abreast < tracks)
    most = np.maximum(figures.short_single, figures.double_track / 2)
    capacity[:, lead] = np.minimum(capacity[:, lead], most * own_tracks[lead])
    basis[lead & (abreast == 1)] = _LEAD
    _rate_outside(network, figures, capacity, basis, outside & ~by_rule)
    return capacity, basis


def _fitting(network: RailNetwork, rating: CorridorRating, mode: Floats, fixed: Bools) -> Floats:
    """The factor that keeps each corridor to its rating, which loops and yards might add to."""
    corridors, values, count = network.corridors, network.lines.values, network.track_count
    factor = np.ones(len(corridors))
    side_track = values.service & (corridors.of_section >= 0)
    chosen = np.flatnonzero(mask_of(len(corridors), corridors.of_section[side_track]))
    if not len(chosen):
        return factor
    # Closing a track must not pass its share to the others.
    everywhere = np.ones(len(mode), dtype=bool)
    all_open = network.with_values(replace(values, forward=everywhere, backward=everywhere))
    carried = Carrying(all_open, chosen)(mode)
    # Where rules rate the tracks, the best of them stands for each of the corridor's own.
    by_rules = corridors.reduce(np.maximum, mode * fixed) * np.nan_to_num(count.tracks, nan=1)
    main_line = corridors.reduce(np.maximum, ~fixed & ~values.service) & ~count.service
    wanted = np.where(main_line | (by_rules == 0), rating.capacity[MODE], 0)
    wanted = np.maximum(wanted, by_rules)[chosen]
    too_much = carried > wanted * (1 + 1e-9)
    factor[chosen[too_much]] = wanted[too_much] / carried[too_much]
    return factor


def _rate_outside(
    network: RailNetwork, figures: CorridorFigures, capacity: Floats, basis: Texts, rated: Bools
) -> None:
    """Track within a site is short, and no worse than any one track that leads there."""
    corridors, track, values = network.corridors, network.lines.track, network.lines.values
    sections = np.flatnonzero(rated)
    if not len(sections):
        return
    held = corridors.members
    site = corridors.site_of_node[np.array([track.tail, track.head])]
    # The last place takes the nodes that lie in no site.
    best = np.zeros((3, len(corridors.site_xy) + 1))
    for row, own in zip(best, capacity, strict=True):
        np.maximum.at(row, site[:, held].ravel(), np.tile(own[held], 2))
    best[:, -1] = 0
    within = site[:, sections].min(axis=0) >= 0
    least = np.minimum(best[:, site[0, sections]], best[:, site[1, sections]])
    capacity[:, sections] = np.maximum(capacity[:, sections], least)
    basis[sections[~within]] = "dead end"
    unknown = sections[np.isnan(values.tracks[sections]) & ~within]
    capacity[:, unknown] = figures.either_kind(capacity[:, unknown])
    basis[unknown] = UNKNOWN_BASIS
