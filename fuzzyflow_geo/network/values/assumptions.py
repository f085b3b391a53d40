"""Assuming the capacities and costs that nothing states, once the corridors are known."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.profile import Profile
from fuzzyflow_geo.phrases import counted, figure, listed

LENGTH_COST_UNIT = "train-km"
GIVEN_COST_UNIT = "cost units"


def with_assumed_capacities(network: RailNetwork, assumed_unit: str) -> RailNetwork:
    """Fill the capacities that are NaN from the network's profile."""
    lines, findings = network.lines, network.findings
    values, line = lines.values, lines.track.line
    capacity, basis = values.capacity.copy(), values.capacity_basis.copy()
    profile = network.profile or Profile.default()
    first = 0
    for source in lines.sources:
        blank = np.isnan(capacity[1]) & (line >= first) & (line < first + len(source.columns))
        own, position = np.unique(line[blank] - first, return_inverse=True)
        first += len(source.columns)
        if not len(own):
            continue
        assumed, counts = profile.assume(source.columns.iloc[own])
        capacity[:, blank], basis[blank] = assumed[:, position], profile.source
        used = "; ".join(f"{name}: {count:,}" for name, count in counts if count)
        findings.note(
            f"{source.name}: states no capacity for {counted(len(own), 'line')}; "
            f"{profile.source} gives one ({used})."
        )
        if network.profile and (idle := [repr(name) for name, count in counts if not count]):
            findings.note(
                f"{source.name}: no line meets {listed(idle)} of {profile.source}.", warning=True
            )
    network = network.with_values(replace(values, capacity=capacity, capacity_basis=basis))
    _check_capacities(network, assumed_unit)
    return network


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
    without = f"line {listed(dict.fromkeys(lines.line_ids[np.flatnonzero(assumed)[:1000]]), 3)}"
    if network.unit != assumed_unit:
        raise InputError(
            f"Capacities are in {network.unit}, but {without} has none and the profile assumes "
            f'{assumed_unit}. Fill them in, or give a --profile with unit = "{network.unit}".'
        )
    if not assumed.all():
        network.findings.note(
            f"{counted(int(assumed.sum()), 'section')} of {len(assumed):,} had no capacity given, "
            f"so one is assumed from the profile, in {assumed_unit}.",
            warning=True,
        )


def with_assumed_costs(network: RailNetwork) -> RailNetwork:
    """With no cost given, cost is length. With some given, the rest cost their median per km."""
    values, length = network.lines.values, network.lines.track.length
    known, blank = values.cost_given, np.isnan(values.cost[1])
    rate = values.cost_per_km(length)
    if known.any() and blank.any():
        network.findings.note(
            f"{counted(int(blank.sum()), 'section')} had no cost given (line "
            f"{listed(dict.fromkeys(network.lines.line_ids[blank]), 3)}), so the median of the "
            f"others is assumed: {figure(rate[1])} per km.",
            warning=True,
        )
    values = replace(values, cost=np.where(blank, rate[:, None] * length / 1000, values.cost))
    length_unit = LENGTH_COST_UNIT if network.unit.startswith("train") else f"{network.unit} × km"
    cost_unit = GIVEN_COST_UNIT if known.any() else length_unit
    return replace(network.with_values(values), cost_unit=cost_unit)
