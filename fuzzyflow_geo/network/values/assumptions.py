"""Assuming the capacities and costs that nothing states, once the corridors are known."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import Bools, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.corridor_rating import CorridorRating
from fuzzyflow_geo.network.rating.section_rating import rate_sections
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.phrases import counted, figure, listed

LENGTH_COST_UNIT = "train-km"
GIVEN_COST_UNIT = "cost units"


def with_assumed_capacities(network: RailNetwork, assumed_unit: str) -> RailNetwork:
    """Fill the capacities that are NaN from the network's profile."""
    values = network.lines.values
    blank = np.isnan(values.capacity[1])
    if blank.any():
        profile = network.profile or Profile.named()
        rating = rate_sections(network, profile)
        _note_rules(network, profile, blank)
        if rating.corridors:
            _note_doubts(network, rating.corridors, blank)
        network = network.with_values(
            replace(
                values,
                capacity=np.where(blank, rating.capacity, values.capacity),
                capacity_basis=np.where(blank, rating.basis, values.capacity_basis),
            )
        )
    _check_capacities(network, assumed_unit)
    return network


def _note_rules(network: RailNetwork, profile: Profile, blank: Bools) -> None:
    """Say which rules each layer's lines met, and which of the user's own rules none did."""
    line, findings, first = network.lines.track.line, network.findings, 0
    blank_lines = mask_of(len(network.lines.ids), line[blank])
    ours = {rule.name for rule in Profile.named().rules} if profile.corridors else set()
    for source in network.lines.sources:
        own = blank_lines[first : first + len(source.columns)]
        first += len(own)
        if not own.any():
            continue
        capacity, counts = profile.assume(source.columns if own.all() else source.columns[own])
        idle = [repr(name) for name, count in counts if not count and name not in ours]
        if profile.corridors:
            counts.insert(0, ("by their corridor's tracks", int(np.isnan(capacity[1]).sum())))
        used = "; ".join(f"{name}: {count:,}" for name, count in counts if count)
        findings.note(
            f"{source.name}: states no capacity for {counted(int(own.sum()), 'line')}; "
            f"{profile.source} gives one ({used})."
        )
        if idle:
            findings.note(
                f"{source.name}: no line meets {listed(idle)} of {profile.source}.", warning=True
            )


def _note_doubts(network: RailNetwork, rating: CorridorRating, blank: Bools) -> None:
    """Say what the drawing left open, and what would settle it."""
    assumed = mask_of(len(network.corridors) + 1, network.corridors.of_section[blank])[:-1]
    if unknown := int((assumed & np.isnan(network.track_count.tracks)).sum()):
        network.findings.note(
            f"The number of tracks is unknown on {counted(unknown, 'corridor')}, so the assumed "
            "range covers single and double track. To narrow it, give --tracks a column or a "
            "number, and --profile the kind of railway: mixed, suburban or heavy-freight."
        )
    if not rating.loops_drawn and (single := int((assumed & rating.single).sum())):
        network.findings.note(
            f"Few or no passing loops are drawn, so on {counted(single, 'single-track corridor')} "
            "trains are taken to pass at every station. Halts without a loop would lower that."
        )


def _check_capacities(network: RailNetwork, assumed_unit: str) -> None:
    lines = network.lines
    unrated = np.flatnonzero(np.isnan(lines.values.capacity[1]))
    if len(unrated):
        raise InputError(
            f"Line {listed(dict.fromkeys(lines.line_ids[unrated]))} has no capacity and matches no "
            "rule of the profile. End the profile with a [[rule]] that has no `when`."
        )
    assumed = ~lines.values.capacity_given
    if not assumed.any():
        return
    if network.unit != assumed_unit:
        without = f"line {listed(dict.fromkeys(lines.line_ids[np.flatnonzero(assumed)[:1000]]), 3)}"
        raise InputError(
            f"Capacities are in {network.unit}, but {without} has none and the profile assumes "
            f'{assumed_unit}. Fill them in, or give a --profile with unit = "{network.unit}".'
        )
    if not assumed.all():
        network.findings.note(
            f"{counted(lines.whole_count(assumed), 'section')} of {lines.whole_count():,} had no "
            f"capacity given, so one is assumed from the profile, in {assumed_unit}.",
            warning=True,
        )


def with_assumed_costs(network: RailNetwork) -> RailNetwork:
    """With no cost given, cost is length. With some given, the rest cost their median per km."""
    values, length = network.lines.values, network.lines.track.length
    known, blank = values.cost_given, np.isnan(values.cost[1])
    rate = values.cost_per_km(length)
    if known.any() and blank.any():
        network.findings.note(
            f"{counted(network.lines.whole_count(blank), 'section')} had no cost given (line "
            f"{listed(dict.fromkeys(network.lines.line_ids[blank]), 3)}), so the median of the "
            f"others is assumed: {figure(rate[1])} per km.",
            warning=True,
        )
    values = replace(values, cost=np.where(blank, rate[:, None] * length / 1000, values.cost))
    length_unit = LENGTH_COST_UNIT if network.unit.startswith("train") else f"{network.unit} × km"
    cost_unit = GIVEN_COST_UNIT if known.any() else length_unit
    return replace(network.with_values(values), cost_unit=cost_unit)
