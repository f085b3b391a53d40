"""Telling whether a table with ids and stations both means the lines by its ids."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.pairs.lines import PairLines
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import find_station, with_points
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.pair_headings import pair_columns, usual_pair_columns
from fuzzyflow_geo.network.values.table_join import comparable_keys, key_column
from fuzzyflow_geo.phrases import listed

# This many rows, spread over the table, show what its ids are.
_ROWS_CHECKED = 500
# A line and the way between two stations are the same if they have this much in common.
_SAME = 0.8


def keyed_by_stations(network: RailNetwork, options: BuildOptions) -> ValueTable | None:
    """Check a table that was joined by id against its from and to columns, if it has them.

    Returns the table to build again with if the ids are not the lines'. Otherwise adds a warning
    for any rows in which the two disagree.
    """
    table = options.table
    key = key_column(table, str(network.lines.ids.name)) if table else None
    if not table or not key:
        return None
    headed = pair_columns(table.frame)
    if not (pair := headed or _station_columns(network, table.frame.drop(columns=key))):
        return None
    numbers = pd.to_numeric(table.frame[key], errors="coerce")
    # Rows may have been sorted or deleted since they were numbered.
    like_row_numbers = bool((numbers <= 2 * len(numbers)).all()) and not options.id_field
    checked = _overlaps(network, table, key, pair)
    elsewhere = [row for row, (part, _) in checked.items() if part < 0.5]
    doubtful = [row for row, (_, whole) in checked.items() if like_row_numbers and whole < _SAME]
    both = " and ".join(pair)
    misleads = len(elsewhere) > (0 if like_row_numbers else len(checked) / 2)
    if headed and misleads and not options.id_field:
        text = (
            f"{table.source}: joined by {both}, since {key} names other lines in row "
            f"{listed(elsewhere)}. To join by {key}, give --id-field."
        )
        return replace(table, by_stations=True, notes=(*table.notes, Note(text, warning=True)))
    if differing := elsewhere or doubtful:
        fault = f"{both} name other track in row {listed(differing)}"
    elif like_row_numbers and not checked and usual_pair_columns(table.frame):
        fault = f"it may only number the rows, and {both} name no two stations to check it by"
    else:
        return None
    remedy = f"delete {key}" if headed else f"call them from and to, and delete {key}"
    network.findings.note(
        f"{table.source}: joined by {key}, though {fault}. To go by stations, {remedy}.",
        warning=True,
    )
    return None


def _station_columns(network: RailNetwork, frame: pd.DataFrame) -> tuple[str, str] | None:
    """Two columns that hold stations' names, whatever their headings."""
    found = []
    for name, cells in frame.head(20).items():
        words = cells[cells.str.contains(r"[^\W\d]")]
        if 2 * sum(bool(network.station_index.find(text)) for text in words) > len(cells):
            found.append(str(name))
    return (found[0], found[-1]) if len(found) > 1 else None


def _overlaps(
    network: RailNetwork, table: ValueTable, key: str, pair: tuple[str, str]
) -> dict[int, tuple[float, float]]:
    """What each row's two lines have in common, as a share of the shorter and of the longer."""
    rows = table.frame.iloc[:: -(-len(table.frame) // _ROWS_CHECKED)]
    try:
        network = with_points(network, rows[list(pair)].to_numpy().ravel())
    except InputError:
        return {}
    row_keys, line_keys = comparable_keys(rows[key], network.lines.ids)
    track, finder = network.lines.track, PairLines(network, [])
    lines_of: dict[str, Ints] = line_keys.groupby(line_keys).indices
    overlaps = {}
    for row, row_key, texts in zip(rows.index, row_keys, rows[list(pair)].to_numpy(), strict=True):
        if not all(network.station_index.find(text) for text in texts):
            continue
        try:
            way = finder.between(*(find_station(network, text, []) for text in texts)).sections
        except InputError:
            continue
        own = np.flatnonzero(np.isin(track.line, lines_of.get(row_key, [])))
        lengths = track.length[own].sum(), track.length[way].sum()
        common = track.length[np.intersect1d(own, way)].sum()
        # Of two lines that both join the stations, the way between them takes only the shorter.
        ends = np.append(track.tail[own], track.head[own])
        if not common and all(
            np.isin(network.stops.nodes_of(network.station_index.find(text)), ends).any()
            for text in texts
        ):
            common = min(lengths)
        overlaps[row] = (common / min(lengths), common / max(lengths)) if common else (0.0, 0.0)
    return overlaps
