"""Putting lines and stations together into a network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.pair_table import apply_pair_table
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.lines import Lines, join_layers, snap_lines
from fuzzyflow_geo.network.options import DEFAULT_SNAP, DEFAULT_STATION_RADIUS, BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.columns import standard_stations
from fuzzyflow_geo.network.stations.station_set import Stations, bare_features
from fuzzyflow_geo.network.stations.stops import place_stops
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.phrases import counted, figure, listed

LENGTH_COST_UNIT = "train-km"
GIVEN_COST_UNIT = "cost units"


def build_network(
    line_layers: Sequence[Layer], station_layers: Sequence[Layer], options: BuildOptions
) -> RailNetwork:
    """Apply the modelling rules to layers of lines and stations."""
    findings = Findings()
    for layer in line_layers:
        findings.note(f"Read {counted(len(layer.frame), 'line')} from {layer.source}.")
    lines, table_used = join_layers(line_layers, options, findings)
    snap = DEFAULT_SNAP if options.snap is None else options.snap
    lines = snap_lines(lines, snap, findings)
    for layer in station_layers:
        findings.note(f"Read {counted(len(layer.frame), 'station feature')} from {layer.source}.")
    options = replace(options, snap=snap, table=None if table_used else options.table)
    return add_stations(lines, station_layers, options, findings, options.profile_unit)


def add_stations(
    lines: Lines,
    layers: Sequence[Layer],
    options: BuildOptions,
    findings: Findings,
    assumed_unit: str,
) -> RailNetwork:
    """Place stations on joined lines, apply a table of pairs, and settle what is unstated.

    ``assumed_unit`` is that of the capacities that were not given.
    """
    radius = DEFAULT_STATION_RADIUS if options.station_radius is None else options.station_radius
    stations = _stations(layers, lines.track.ground, options, findings)
    track, stops, parent = place_stops(lines.track, stations, radius)
    network = RailNetwork(
        lines.cut_as(track, parent),
        stations,
        stops,
        findings,
        snap=options.snap or 0.0,
        station_radius=radius,
        unit=options.unit or assumed_unit,
        cost_unit=GIVEN_COST_UNIT,
        notation=options.notation,
    )
    if options.table:
        network = apply_pair_table(network, options.table, options)
    _check_assumed_capacities(network, assumed_unit)
    return _with_assumed_costs(network)


def _stations(
    layers: Sequence[Layer], ground: Ground, options: BuildOptions, findings: Findings
) -> Stations:
    frames = []
    for layer in layers:
        standard = standard_stations(
            layer,
            name_field=options.name_field,
            throughput=options.throughput,
            notation=options.notation,
        )
        findings.take_from(standard)
        frames.append(standard.frame.to_crs(ground.crs))
    features = pd.concat(frames) if frames else bare_features([], np.zeros(0), ground)
    return Stations.grouped(features, ground)


def _check_assumed_capacities(network: RailNetwork, assumed_unit: str) -> None:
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


def _with_assumed_costs(network: RailNetwork) -> RailNetwork:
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
    return replace(network, lines=replace(network.lines, values=values), cost_unit=cost_unit)
