"""Opening a saved network, with whatever was edited in it since."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyogrio
import shapely

from fuzzyflow_geo.arrays import Bools, offsets
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis import layers as gis
from fuzzyflow_geo.io.saved.corridors import CORRIDORS, stored_corridors
from fuzzyflow_geo.io.saved.layout import (
    BOOKKEEPING,
    FINDINGS,
    SECTIONS,
    SINCE_FORMAT_2,
    STATIONS,
    TRAFFIC_COLUMNS,
    Header,
    ends_checksum,
)
from fuzzyflow_geo.network.build import Draft, run_stages
from fuzzyflow_geo.network.columns import as_text
from fuzzyflow_geo.network.corridors.finding.stage import DRAWN_NOTE
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.layer import Layer, Note
from fuzzyflow_geo.network.lines import Lines, check_table_rows
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.quality import FAR_STATION, GAP, NEAR_STATION
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.network.values.line_values import read_line_table
from fuzzyflow_geo.network.values.table_join import gives_costs
from fuzzyflow_geo.phrases import counted, listed

_AFRESH = f"To join the lines afresh by their geometry, add --layer {SECTIONS}."
_VALUE_COLUMNS = ["capacity", "cap_left", "cap_right", "cost", "cost_left", "cost_right"]


def open_saved(
    path: Path,
    header: Header,
    tables: set[str],
    *,
    stations: Callable[[Layer], Sequence[Layer]],
    narrow: Callable[[Layer], Layer],
    options: BuildOptions,
) -> RailNetwork:
    """Restore a network. Options that are given replace what it was saved with."""
    if options.snap is not None and options.snap < header.snap:
        raise InputError(
            f"{path.name} was joined with --snap {header.snap:g}, which cannot be undone. "
            f"Import its source again with --snap {options.snap:g}."
        )
    layer = gis.read_lines(path, layer=SECTIONS)
    ours = BOOKKEEPING + SINCE_FORMAT_2 * (header.format_version >= 2)
    _check_unmoved(layer, ours)
    layer = narrow(layer)
    given = stations(layer)
    own = [gis.read_whole_layer(path, STATIONS)] if STATIONS in tables and not given else []

    def draft(options: BuildOptions) -> Draft:
        findings = _findings(path, header, tables)
        if options.drawn:
            findings.notes[:] = (note for note in findings.notes if DRAWN_NOTE not in note.text)
        lines, table_joined = _lines(layer, ours, options, findings)
        assumes_anew = options.profile or _recounts(options) or layer.frame["capacity"].isna().any()
        assumed_unit = options.profile_unit if assumes_anew else header.unit
        radius, any_given = options.station_radius, lines.values.capacity_given.any()
        settled = replace(
            options,
            snap=header.snap if options.snap is None else options.snap,
            station_radius=header.station_radius if radius is None else radius,
            name_field=options.name_field if given else None,
            unit=options.unit or (header.unit if any_given else assumed_unit),
            drawn=options.drawn or header.drawn or None,
        )
        draft = Draft(
            lines, given or own, settled, findings, table_joined, assumed_unit, header.snap
        )
        if (
            not header.drawn
            or CORRIDORS not in tables
            or given
            or radius is not None
            or _recounts(options)
        ):
            return draft
        stored = stored_corridors(path, layer.frame, lines.track, header.drawn)
        return replace(draft, corridors=stored)

    network = run_stages(draft, options)
    network.findings.notes[:] = dict.fromkeys(network.findings.notes)
    cost_unit = header.cost_unit if _keeps_costs(options) else network.cost_unit
    return replace(network, cost_unit=cost_unit, traffic_label=header.traffic)


def _recounts(options: BuildOptions) -> bool:
    return options.tracks is not None or options.drawn is not None


def _keeps_costs(options: BuildOptions) -> bool:
    return options.cost is None and not gives_costs(options.table, options.cost)


def _findings(path: Path, header: Header, tables: set[str]) -> Findings:
    notes = [*map(Note, header.notes), *(Note(text, warning=True) for text in header.warnings)]
    findings = Findings(notes, credits=list(header.credits))
    if FINDINGS in tables:
        places = pyogrio.read_dataframe(path, layer=FINDINGS)
        # These are worked out again, from the network as it is now.
        places = places[~places["kind"].isin([GAP, NEAR_STATION, FAR_STATION])]
        findings.spots += zip(
            places["kind"], places["detail"], places.geometry.x, places.geometry.y, strict=True
        )
    return findings


def _check_unmoved(layer: Layer, ours: list[str]) -> None:
    frame = layer.frame
    missing = [name for name in (*ours, *_VALUE_COLUMNS) if name not in frame.columns]
    if missing:
        raise InputError(f"{layer.source} has lost the column {listed(missing)}. {_AFRESH}")
    shapes = frame.geometry.to_numpy()
    starts = offsets(shapely.get_num_coordinates(shapes))
    ends = ends_checksum(shapely.get_coordinates(shapes), starts)
    changed = (
        ~np.isclose(ends, frame["ends_saved"].to_numpy(dtype=float), rtol=1e-13, atol=1e-9)
        | frame[["section", "from_node", "to_node", "line_share"]].isna().any(axis=1).to_numpy()
        | frame["section"].duplicated().to_numpy()
    )
    if changed.any():
        raise InputError(
            f"{layer.locate(int(np.argmax(changed)))} was added, split or moved after the network "
            f"was saved, so where it joins is unknown. {_AFRESH}"
        )


def _track(layer: Layer) -> Track:
    frame, shapes = layer.frame, layer.frame.geometry.to_numpy()
    ground = Ground.under(frame.crs, shapes)
    xy, starts = shapely.get_coordinates(shapes), offsets(shapely.get_num_coordinates(shapes))
    step = np.append(ground.distances(xy[:-1], xy[1:]), 0)
    step[starts[1:] - 1] = 0
    nodes, ends = np.unique(frame[["from_node", "to_node"]].to_numpy(np.int64), return_inverse=True)
    tail, head = ends.reshape(-1, 2).T.copy()
    return Track(ground, xy, step, starts, tail, head, len(nodes), np.arange(len(frame)))


def _lines(
    layer: Layer, ours: list[str], options: BuildOptions, findings: Findings
) -> tuple[Lines, bool]:
    """Read each section as a line of its own, of which it is the stored share."""
    saved, track = layer.frame, _track(layer)
    assumed_capacity, assumed_cost = (
        (
            (saved[f"{stem}_source"] == "assumed") & (saved[column] == saved[f"{stem}_saved"])
        ).to_numpy()
        for stem, column in (("cap", "capacity"), ("cost", "cost"))
    )
    frame = saved.drop(columns=ours)
    for stem, column in (("cap", "capacity"), ("cost", "cost")):
        layer = _follow_edits(layer, frame, stem, column)
    share = saved["line_share"].to_numpy(dtype=float)
    costs = _VALUE_COLUMNS[3:]
    frame[costs] = frame[costs].div(share, axis=0)
    # What was assumed is blanked, so that a table or a profile can replace it.
    old_capacity, old_cost = (_bounds(frame, columns) for columns in (_VALUE_COLUMNS[:3], costs))
    frame.loc[assumed_capacity, _VALUE_COLUMNS[:3]] = np.nan
    frame.loc[assumed_cost, costs] = np.nan

    id_field = options.id_field if options.id_field in frame.columns else None
    table = read_line_table(
        replace(layer, frame=frame), replace(options, id_field=id_field), saved=True
    )
    values, continues = table.values, np.zeros(len(frame), dtype=bool)
    if options.profile is None and not _recounts(options):
        _restore(values.capacity, old_capacity, assumed_capacity)
    if _keeps_costs(options):
        _restore(values.cost, old_cost, assumed_cost)
    findings.take_from(table.layer)
    basis = np.full(len(frame), "the saved network", dtype=object)
    if "continues" in ours:
        basis = as_text(saved["cap_basis"]).to_numpy()
        # --where may have left out the section that one continues.
        follows = np.diff(saved["section"].to_numpy(), prepend=-2) == 1
        continues = (saved["continues"] == 1).to_numpy() & follows
        values = replace(values, traffic=saved[TRAFFIC_COLUMNS].to_numpy(dtype=float).T)
        if not _recounts(options):
            values = replace(values, tracks=saved["track_share"].to_numpy(dtype=float))
    unchanged = values.capacity[1] == saved["cap_saved"].to_numpy(dtype=float)
    values = replace(values, capacity_basis=np.where(unchanged, basis, values.capacity_basis))

    length = track.length / share
    attributes = table.attributes.drop(columns=_VALUE_COLUMNS, errors="ignore")
    values = values.split(track.line, track.length, length)
    lines = Lines(track, values, attributes, table.ids, length, (table.source,), continues)
    return lines, check_table_rows([table], options, findings)


def _follow_edits(layer: Layer, frame: pd.DataFrame, stem: str, column: str) -> Layer:
    """Keep the spreads possible where only the middle value was changed or cleared."""
    left, right = f"{stem}_left", f"{stem}_right"
    value = frame[column]
    edited = (value != layer.frame[f"{stem}_saved"]).to_numpy()
    narrowed = edited & (frame[left] > value).to_numpy() & (value >= 0).to_numpy()
    frame.loc[narrowed, left] = value[narrowed]
    frame.loc[narrowed & (value == 0).to_numpy(), right] = 0.0
    frame.loc[value.isna(), [left, right]] = np.nan
    if edited.any():
        layer = layer.noting(f"{column} was edited on {counted(int(edited.sum()), 'section')}.")
    if narrowed.any():
        layer = layer.noting(
            f"{column} is now below {left} (feature {listed(frame.index[narrowed])}), so its low "
            "end is taken as 0, and a value of 0 as exactly 0.",
            warning=True,
        )
    return layer


def _bounds(frame: pd.DataFrame, columns: list[str]) -> np.ndarray:
    mode, left, right = frame[columns].fillna(0).to_numpy(dtype=float).T
    return np.array([np.maximum(mode - left, 0), mode, mode + right])


def _restore(bounds: np.ndarray, old: np.ndarray, assumed: Bools) -> None:
    still_blank = assumed & np.isnan(bounds[1])
    bounds[:, still_blank] = old[:, still_blank]
