"""Traffic from counts: by pair of stations, by line id, by corridor id, or in the lines' column."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, find_column
from fuzzyflow_geo.network.corridors.names import ID_PREFIX
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import find_station
from fuzzyflow_geo.network.traffic.leg_ways import plausible_metres
from fuzzyflow_geo.network.traffic.router import Anchor, Router, Way, busiest_place
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.headings import Heading
from fuzzyflow_geo.network.values.pair_headings import (
    PAIR_COLUMNS,
    pair_columns,
    usual_pair_columns,
)
from fuzzyflow_geo.network.values.table_join import ID_COLUMNS, comparable_keys, via_notes
from fuzzyflow_geo.network.values.units import counts_trains
from fuzzyflow_geo.phrases import counted, listed

COUNT_COLUMNS = ("traffic", "trains", "trains_per_day", "trains/day", "count")
_ID_COLUMNS = ("corridor", "corridor_id", *ID_COLUMNS, "line")
KEY_COLUMNS = (*_ID_COLUMNS, *PAIR_COLUMNS)
MOST_PAIRS = 20_000
_COUNTING = {"traffic", "count", "freight", "passenger", "goods", "cargo", "fret", "verkehr"}
_CROSS_SECTIONS = np.array([0.1, 0.3, 0.5, 0.7, 0.9]) + 1e-7


def column_traffic(network: RailNetwork, column: str, notes: list[Note]) -> Floats:
    """Each corridor's traffic, from the lines' own counts; NaN where they have none."""
    lines = network.lines
    ids, source = as_text(lines.ids).to_numpy(), " and ".join(own.name for own in lines.sources)
    table = ValueTable(
        lines.attributes, source, lambda at: f"{source}, line {ids[at]}", network.notation
    )
    trains = _read(table, column, notes)[0]
    return _of_sections(network, trains[:, lines.track.line], f"column {column}", notes)


def table_traffic(network: RailNetwork, table: ValueTable, notes: list[Note]) -> Floats:
    """Each corridor's traffic; NaN where no row reaches. Rows for the same track add up."""
    frame, source = table.frame, table.source
    notes += [*table.notes, *via_notes(frame, source)]
    key = find_column(
        frame.columns, *_ID_COLUMNS[:2], str(network.lines.ids.name), *_ID_COLUMNS[2:]
    )
    pair = pair_columns(frame)
    # Beside a line's id, von and bis are as often kilometres as stations.
    if key and pair and not usual_pair_columns(frame):
        pair = pair if any(map(network.station_index.find, frame[pair[0]].unique())) else None
    trains, used = _read(table, _count_column(table, [key, *(pair or ())]), notes)
    if len(blank := frame.index[np.isnan(trains[1])]):
        notes.append(Note(f"{source}: {used[0]} is blank in row {listed(blank)}.", warning=True))
    if unread := [name for name in frame.columns if name not in (key, *(pair or ()), *used)]:
        doubt = any(Heading.of(name).is_range or _counts(name) for name in unread)
        text = f"{source}: counts come from {listed(used)}, not {listed(unread, 10)}."
        notes.append(Note(text, warning=doubt))
    rows = np.flatnonzero(~np.isnan(trains[1]))
    of_corridors = key and frame[key].iloc[rows].str.startswith(ID_PREFIX).any()
    # Beside two stations, a plain id may only number the rows.
    if pair and not (of_corridors and not _are_stations(network, frame[list(pair)])):
        return _by_pairs(network, table, pair, trains, rows, notes)
    if not key:
        raise InputError(
            f"{source}: cannot tell where its trains run; its columns are {table.column_names()}. "
            "Give it from and to columns of stations, or an id column of lines or corridors."
        )
    if pair:
        text = f"{source}: each row counts on the one corridor that {key} names, and no further."
        notes.append(Note(text, warning=True))
    if of_corridors:
        ids = pd.Series(network.corridor_names.ids(np.arange(len(network.corridors))))
        return _by_ids(table, key, trains, rows, ids, notes)
    lines = network.lines
    own = find_column(lines.attributes.columns, key)
    ids = lines.attributes[own] if own and key.casefold() not in ("id", "line_id") else lines.ids
    by_line = _by_ids(table, key, trains, rows, ids, notes)
    return _of_sections(network, by_line[:, lines.track.line], source, notes)


def _are_stations(network: RailNetwork, texts: pd.DataFrame) -> bool:
    return all(network.station_index.find(text) for text in pd.unique(texts.to_numpy().ravel()))


def _counts(name: str) -> bool:
    return counts_trains(name) or bool(Heading.of(name).subject & _COUNTING)


def _count_column(table: ValueTable, keys: list[str | None]) -> str:
    if column := find_column(table.frame.columns, *COUNT_COLUMNS):
        return column
    others = [name for name in table.frame.columns if name not in keys]
    likely = [name for name in others if _counts(name) and not Heading.of(name).is_range]
    if len(likely) != 1:
        raise InputError(
            f"{table.source}: cannot tell which column counts the trains, among "
            f"{table.column_names()}. Call it trains; if there are several, add them up first."
        )
    return str(likely[0])


def _read(table: ValueTable, column: str, notes: list[Note]) -> tuple[Floats, tuple[str, ...]]:
    read = table.read("traffic", column)
    if np.isnan(read.bounds).all():
        raise InputError(f"{table.source}: {column} is blank throughout. Fill in the trains.")
    notes += [Note(f"{table.source}: {text}", warning=True) for text in read.warnings]
    return read.bounds, read.columns


def _by_ids(
    table: ValueTable, key: str, trains: Floats, rows: Ints, ids: pd.Series, notes: list[Note]
) -> Floats:
    """The total of the rows for each id, or NaN."""
    row_keys, keys = comparable_keys(table.frame[key].iloc[rows], ids)
    matched = (row_keys.isin(keys) & (row_keys != "")).to_numpy()
    if not matched.any():
        raise InputError(
            f"{table.source}: no {key} matches the network's, such as {listed(as_text(ids[:3]))}. "
            "Name the lines' matching column with --id-field."
        )
    for marked, text in (
        (~matched, f"left out row {{}}, whose {key} is not in the network"),
        (
            row_keys.duplicated(keep=False).to_numpy() & matched,
            f"added up row {{}}, with one {key}",
        ),
    ):
        if marked.any():
            which = text.replace("{}", listed(row_keys.index[marked]), 1)
            notes.append(Note(f"{table.source}: {which}.", warning=True))
    totals = pd.DataFrame(trains[:, rows[matched]].T).groupby(row_keys[matched].to_numpy()).sum()
    return np.asarray(totals.reindex(keys.to_numpy()).to_numpy().T)


def _of_sections(network: RailNetwork, trains: Floats, source: str, notes: list[Note]) -> Floats:
    """A count is for the line as it is drawn, so parallel tracks add up, but a loop does not."""
    corridors = network.corridors
    busiest = corridors.reduce(np.fmax, trains)
    if np.isnan(busiest).all():
        raise InputError(f"{source} counts trains only on sidings or within stations. Add more.")
    low, high = np.sort(corridors.span, axis=0)
    across = (low[:, None] < _CROSS_SECTIONS) & (high[:, None] >= _CROSS_SECTIONS)
    totals = [corridors.reduce(np.add, np.nan_to_num(trains) * own) for own in across.T]
    total = np.maximum(busiest, np.median(totals, axis=0))
    if added := int((total[1] > busiest[1]).sum()):
        text = (
            f"{source}: added up the counts of parallel tracks on {counted(added, 'corridor')}. "
            "If each states the whole line's, give them by pair of stations."
        )
        notes.append(Note(text, warning=True))
    return np.asarray(total)


def _by_pairs(
    network: RailNetwork,
    table: ValueTable,
    pair: tuple[str, str],
    trains: Floats,
    rows: Ints,
    notes: list[Note],
) -> Floats:
    if len(rows) > MOST_PAIRS:
        raise InputError(
            f"{table.source} has more than {MOST_PAIRS:,} pairs of stations. Give it by line id."
        )
    router, warnings = Router(network), []  # type: ignore[var-annotated]

    @cache
    def anchor(text: str) -> Anchor:
        nodes = network.stops.nodes_of([find_station(network, text, warnings)])
        return router.at_sites({*network.corridors.site_of_node[nodes].tolist()})

    @cache
    def between(start: str, end: str) -> Way:
        if not (way := router.way(anchor(start), anchor(end))):
            raise InputError(f"No line joins {start} and {end}. Try a larger --snap.")
        if not way.pieces:
            raise InputError(f"{start} and {end} are one place on the track. Name two apart.")
        if way.metres > plausible_metres(math.dist(anchor(start).point, anchor(end).point)):
            warnings.append(
                f"{table.source}: the way from {start} to {end} is {way.metres / 1000:,.0f} km "
                "long. If a gap forces it round, try a larger --snap."
            )
        return way

    ways = []
    for row, texts in zip(rows.tolist(), table.frame[list(pair)].to_numpy()[rows], strict=True):
        try:
            ways.append(between(*texts))
        except InputError as error:
            doubts = [note.text for note in table.notes if note.warning]
            raise InputError(" ".join([f"{table.locate(row)}: {error}", *doubts])) from None
    counts = np.vstack([trains[:, rows], np.ones(len(rows))])
    totals = busiest_place(ways, counts, len(network.corridors))
    if overlapping := [
        table.frame.index[row]
        for row, way in zip(rows, ways, strict=True)
        if any(totals[3, arc // 2] > 1 for arc, _, _ in way.pieces)
    ]:
        warnings.append(
            f"{table.source}: rows {listed(overlapping)} share track, where their trains add up."
        )
    notes += [Note(text, warning=True) for text in dict.fromkeys(warnings)]
    return np.where(totals[3] > 0, totals[:3], np.nan)
