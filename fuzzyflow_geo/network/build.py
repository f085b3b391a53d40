"""The stages from layers to a network."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.corridors.finding.stage import with_corridors
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.lines import Lines, join_layers, snap_lines
from fuzzyflow_geo.network.options import DEFAULT_SNAP, DEFAULT_STATION_RADIUS, BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.columns import standard_stations
from fuzzyflow_geo.network.stations.station_set import Stations, bare_features
from fuzzyflow_geo.network.stations.stops import place_stops
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.network.values.assumptions import (
    GIVEN_COST_UNIT,
    with_assumed_capacities,
    with_assumed_costs,
)
from fuzzyflow_geo.network.values.table_join import lists_corridors
from fuzzyflow_geo.phrases import counted


@dataclass(frozen=True)
class Draft:
    """Joined lines and their stations' layers, from a source or from a saved network.

    ``snapped`` is the distance across which loose ends are joined already, and ``assumed_unit``
    the unit of the capacities that were not given. ``corridors`` are those stored with the lines.
    """

    lines: Lines
    station_layers: Sequence[Layer]
    options: BuildOptions
    findings: Findings
    table_joined: bool
    assumed_unit: str
    snapped: float | None = None
    corridors: Corridors | None = None


def build_network(
    line_layers: Sequence[Layer], station_layers: Sequence[Layer], options: BuildOptions
) -> RailNetwork:
    """Apply the modelling rules to layers of lines and stations."""

    def draft(options: BuildOptions) -> Draft:
        findings = Findings()
        for layers, noun in ((line_layers, "line"), (station_layers, "station feature")):
            for layer in layers:
                findings.note(f"Read {counted(len(layer.frame), noun)} from {layer.source}.")
        lines, table_joined = join_layers(line_layers, options, findings)
        return Draft(lines, station_layers, options, findings, table_joined, options.profile_unit)

    return run_stages(draft, options)


def run_stages(drafted: Callable[[BuildOptions], Draft], given: BuildOptions) -> RailNetwork:
    """The stages that every network goes through: track, stations, corridors, then values."""
    if given.table and lists_corridors(given.table):
        from fuzzyflow_geo.network.corridors.filled.apply import apply_filled_list

        return apply_filled_list(run_stages(drafted, replace(given, table=None)), given.table)
    draft = drafted(given)
    lines, options, findings = draft.lines, draft.options, draft.findings
    snap = DEFAULT_SNAP if options.snap is None else options.snap
    if draft.snapped is None or snap > draft.snapped:
        lines = snap_lines(lines, snap, findings)

    radius = DEFAULT_STATION_RADIUS if options.station_radius is None else options.station_radius
    stations = _stations(draft.station_layers, lines.track.ground, options, findings)
    track, stops, parent = place_stops(lines.track, stations, radius)

    corridors = draft.corridors if track is draft.lines.track else None
    lines = lines.cut_as(track, parent)
    if corridors is None or (corridors.site_of_node[stops.node] < 0).any():
        lines, corridors = with_corridors(lines, stops, options.drawn, findings)

    network = RailNetwork(
        lines,
        stations,
        stops,
        corridors,
        findings,
        snap=snap,
        station_radius=radius,
        unit=options.unit or draft.assumed_unit,
        cost_unit=GIVEN_COST_UNIT,
        notation=options.notation,
        profile=options.profile,
    )
    if options.table:
        from fuzzyflow_geo.network.corridors.pairs.key import keyed_by_stations
        from fuzzyflow_geo.network.corridors.pairs.table import apply_pair_table

        if not draft.table_joined:
            network = apply_pair_table(network, options.table, options)
        elif by_stations := keyed_by_stations(network, options):
            # Only now is it known that the table's ids merely number its rows.
            return run_stages(drafted, replace(given, table=by_stations))
    _check_unit(network, options)
    return with_assumed_costs(with_assumed_capacities(network, draft.assumed_unit))


def _check_unit(network: RailNetwork, options: BuildOptions) -> None:
    """A profile's unit must not silently become that of the values which the user gave."""
    profile = options.profile
    if (
        profile
        and profile.unit != DEFAULT_UNIT
        and not options.unit
        and network.capacity_given.any()
    ):
        network.findings.note(
            f"The capacities given are taken to be in {profile.unit}, the unit of "
            f'{profile.source}. If they are, say so with --unit "{profile.unit}"; if not, convert '
            "them.",
            warning=True,
        )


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
        frames.append(ground.holding(standard.frame))
    features = pd.concat(frames) if frames else bare_features([], np.zeros(0), ground)
    return Stations.grouped(features, ground)
