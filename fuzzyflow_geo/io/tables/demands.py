"""A table of demands: a row for each, or a matrix of origins by destinations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import Notation
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.tables.demand_matrix import matrix_as_rows
from fuzzyflow_geo.io.tables.table import Table, TableSource, read_table
from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.heading_warnings import unread_columns
from fuzzyflow_geo.network.values.headings import Heading, has_word, heading_words
from fuzzyflow_geo.network.values.pair_headings import PAIR_COLUMNS, pair_columns
from fuzzyflow_geo.network.values.table_join import via_notes
from fuzzyflow_geo.network.values.units import counts_trains
from fuzzyflow_geo.phrases import listed

MOST_DEMANDS = 100_000
DEMAND_COLUMNS = ("demand", "trains", "trains_per_day", "trains/day", "flow", "volume")
_RETURNING = r"return|back|reverse|(both|two) (ways?|directions)|bidirectional|round trip|ruck\w*"


@dataclass(frozen=True)
class DemandTable:
    """Each demand's ``row`` in the file, its two ``places``, and its low, mode and high.

    ``own`` has the table's other columns.
    """

    source: str
    row: list[int]
    places: np.ndarray
    amount: Floats
    own: pd.DataFrame
    notes: tuple[Note, ...]


def read_demands(
    source: TableSource, notation: Notation, is_station: Callable[[str], bool]
) -> DemandTable:
    """``is_station`` helps to tell a matrix's header from a title."""
    try:
        table = read_table(source, expected=[*PAIR_COLUMNS, *DEMAND_COLUMNS])
        columns = _columns(table)
    except InputError:
        if (matrix := matrix_as_rows(source, is_station)) is None:
            raise
        return _demands(matrix, ("from", "to", "demand"), notation, is_matrix=True)
    return _demands(table, columns, notation, is_matrix=False)


def _columns(table: Table) -> tuple[str, str, str]:
    names = table.frame.columns
    start, end = pair_columns(table.frame) or (None, None)
    worded = [name for name in names if "demand" in Heading.of(name).subject]
    worded = [name for name in worded if not Heading.of(name).is_range]
    demand = find_column(names, "demand") or (worded[0] if len(worded) == 1 else None)
    counting = [name for name in names if counts_trains(name) and not Heading.of(name).is_range]
    demand = demand or find_column(names, *DEMAND_COLUMNS)
    demand = demand or (counting[0] if len(counting) == 1 else None)
    if start is None or end is None or demand is None:
        raise InputError(
            f"{table.source} has the columns {listed(names, 15)}. It needs from, to and demand; "
            "or, as a matrix, origins down its first column and destinations along its header."
        )
    return start, end, demand


def _is_of_the_way_back(name: str, read: tuple[str, ...]) -> bool:
    return name not in read and bool(has_word(heading_words(name), _RETURNING))


def _demands(
    table: Table, columns: tuple[str, str, str], notation: Notation, *, is_matrix: bool
) -> DemandTable:
    frame, (start, end, demand) = table.frame, columns

    def locate(at: int) -> str:
        cell = f", {frame[start].iloc[at]} to {frame[end].iloc[at]}" * is_matrix
        return f"{table.source}, row {frame.index[at]}{cell}"

    notation = replace(notation, decimal_comma=table.decimal_comma, doubtful_point=table.semicolons)
    found = ValueTable(frame, table.source, locate, notation).read("demand", demand)
    blanks = [frame[start] == "", frame[end] == "", np.isnan(found.bounds[1])]
    for column, blank, remedy in zip(
        columns, blanks, ("Name a station", "Name a station", "Give a number, or 0"), strict=True
    ):
        if blank.any():
            rows = listed(frame.index[blank], 10)
            raise InputError(f"{table.source}, row {rows}: {column} is blank. {remedy}.")

    warnings = list(found.warnings)
    unread = unread_columns(frame, found, "demand", chosen=False)
    unread += [
        name for name in frame if counts_trains(name) and name not in (*found.columns, *unread)
    ]
    if unread:
        warnings.append(
            f"the demand comes from {listed(found.columns)}, not {listed(unread)}. "
            f"A range goes in {demand}_min and {demand}_max."
        )
    if returning := [name for name in frame if _is_of_the_way_back(name, found.columns)]:
        warnings.append(
            f"{listed(returning)} is not read, and each row goes one way. Give the way back a row."
        )
    kept = found.bounds[2] > 0 if is_matrix else np.ones(len(frame), dtype=bool)
    limits.check_count(table.source, int(kept.sum()), MOST_DEMANDS, "demands")
    if not found.bounds.any():
        raise InputError(f"{table.source}: every demand is 0. Fill in what is to be carried.")
    return DemandTable(
        table.source,
        frame.index[kept].tolist(),
        frame[[start, end]].to_numpy()[kept],
        found.bounds[:, kept],
        frame.drop(columns=[start, end, *found.columns])[kept],
        (
            *table.notes,
            *(Note(f"{table.source}: {text}", warning=True) for text in warnings),
            *via_notes(frame, table.source),
        ),
    )
