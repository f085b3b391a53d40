"""Joining a table of capacities and costs to the lines, by id."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.corridors.names import ID_PREFIX
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyColumn, FuzzyInput, ValueTable
from fuzzyflow_geo.network.values.headings import Heading
from fuzzyflow_geo.network.values.pair_headings import (
    PAIR_COLUMNS,
    pair_columns,
    usual_pair_columns,
)
from fuzzyflow_geo.phrases import listed

ID_COLUMNS = ("line_id", "id", "osm_id", "objectid", "gid")
# The column in which a list of corridors keeps a copy of its figures.
AS_LISTED = "as_listed"
_QUANTITIES = {"capacity", "cost", "throughput"}
_NOT_A_KEY = re.compile(r"(cap(acity)?|cost)(_\w+)?")
_LIKE_A_VALUE = re.compile(
    r"^cap|^co[st]{2}|min$|max$|low$|high$|direct(ion|ed)|one.?way|^lanes$|^closed$", re.IGNORECASE
)


def lists_corridors(table: ValueTable) -> bool:
    """Whether a table is, or was cut from, what the corridors command writes."""
    columns = table.frame.columns
    own = find_column(columns, "id")
    return bool(
        find_column(columns, AS_LISTED)
        or (own and as_text(table.frame[own]).str.startswith(ID_PREFIX).mean() > 0.5)
    )


def join_key(
    table: ValueTable, lines: pd.DataFrame, id_column: str | None
) -> tuple[str, str] | None:
    """The table's column and the lines' column to join on; None if it goes by stations."""
    own = key_column(table, id_column) if id_column else None
    pair = pair_columns(table.frame)
    if own and id_column:
        return None if pair and not _may_be_ids(table, own, lines[id_column]) else (own, id_column)
    if usual_pair_columns(table.frame):
        return None
    shared = [
        (str(column), theirs)
        for column in table.frame.columns
        if not _NOT_A_KEY.fullmatch(column_key(column))
        and (theirs := find_column(lines.columns, str(column)))
    ]
    if len(shared) == 1 and not table.by_stations:
        return shared[0]
    if pair:
        return None
    raise InputError(
        f"{table.source}: cannot tell which lines its rows are for; its columns are "
        f"{table.column_names()}. Give it from and to columns of stations, or an id column and "
        f"name the lines' own with --id-field, from: {listed(lines.columns, 30)}."
    )


def key_column(table: ValueTable, id_column: str) -> str | None:
    """The table's column that may hold the lines' ids."""
    return find_column(table.frame.columns, id_column, *ID_COLUMNS[:2], "line")


def _may_be_ids(table: ValueTable, column: str, ids: pd.Series) -> bool:
    """False for a route's name: one that no line has, or that stands for rows which differ."""
    row_keys, line_keys = comparable_keys(table.frame[column], ids)
    if table.by_stations or not row_keys.isin(line_keys).any():
        return False
    values = [name for name in table.frame.columns if Heading.of(name).subject & _QUANTITIES]
    others = values or table.frame.columns.difference(pair_columns(table.frame))
    rows = table.frame[others].assign(**{column: row_keys}).drop_duplicates()
    stated = (rows.drop(columns=column) != "").any(axis=1)
    repeated = rows[column].duplicated(keep=False)
    places = table.frame.loc[rows.index[repeated], list(pair_columns(table.frame) or ())]
    return len(places.drop_duplicates()) < 2 and not (stated & (rows[column] == "")).any()


def table_values(
    table: ValueTable, capacity: FuzzyInput | None, cost: FuzzyInput | None
) -> tuple[Floats, Floats]:
    """Each row's capacity and cost, NaN where blank."""
    bounds = [column.bounds for column in _value_columns(table, capacity, cost).values()]
    if np.isnan(bounds).all():
        raise InputError(
            f"{table.source} gives no capacity and no cost; its columns are "
            f"{table.column_names()}. Name the column with --capacity or --cost."
        )
    return bounds[0], bounds[1]


def table_notes(
    table: ValueTable, capacity: FuzzyInput | None, cost: FuzzyInput | None
) -> list[Note]:
    """What reading the table had to say, with its blank values and its unread columns."""
    if lists_corridors(table):
        return list(table.notes)
    notes, columns = list(table.notes), _value_columns(table, capacity, cost)
    for quantity, column in columns.items():
        notes += [Note(f"{table.source}: {text}", warning=True) for text in column.warnings]
        blank = table.frame.index[np.isnan(column.bounds[1])]
        if column.columns and len(blank):
            text = f"{table.source}: {quantity} is blank in row {listed(blank)}"
            notes.append(Note(f"{text}, so those lines keep the one they had.", warning=True))
    read = [name for column in columns.values() for name in column.columns]
    keys = (*ID_COLUMNS, *PAIR_COLUMNS, *map(column_key, pair_columns(table.frame) or ()))
    unread = [
        name for name in table.frame.columns if name not in read and column_key(name) not in keys
    ]
    if unread:
        text = f"{table.source}: values come from {listed(read, 6)}, not {listed(unread, 10)}."
        notes.append(Note(text, warning=any(map(like_a_value, unread))))
    return notes + via_notes(table.frame, table.source)


def via_notes(frame: pd.DataFrame, source: str) -> list[Note]:
    """A warning, if rows between stations say which way they go."""
    via = find_column(frame.columns, "via", "via_station", "über", "przez", "через")
    if not via or not pair_columns(frame) or not (frame[via] != "").any():
        return []
    text = f"{source}: {via} is not read. To fix a row's way, split it into a row for each part."
    return [Note(text, warning=True)]


def like_a_value(name: str) -> bool:
    heading = Heading.of(name)
    return bool(
        heading.subject & _QUANTITIES or heading.is_bare_range or _LIKE_A_VALUE.search(name)
    )


def gives_costs(table: ValueTable | None, cost: FuzzyInput | None) -> bool:
    if table is None or lists_corridors(table):
        return False
    return not np.isnan(_value_columns(table, None, cost)["cost"].bounds).all()


def _value_columns(
    table: ValueTable, capacity: FuzzyInput | None, cost: FuzzyInput | None
) -> dict[str, FuzzyColumn]:
    return {
        quantity: table.read(quantity, choice if names_column(table, choice) else None)
        for quantity, choice in (("capacity", capacity), ("cost", cost))
    }


def names_column(table: ValueTable | None, choice: FuzzyInput | None) -> bool:
    return bool(table and isinstance(choice, str) and find_column(table.frame.columns, choice))


def rows_for_lines(table: ValueTable, column: str, ids: pd.Series, values: Floats) -> Ints:
    """Each line's row in the table, or -1. Rows with one id must have the same values."""
    row_keys, line_keys = comparable_keys(table.frame[column], ids)
    blank = np.flatnonzero((row_keys == "").to_numpy() & ~np.isnan(values).all(axis=0))
    if len(blank):
        raise InputError(
            f"{table.locate(blank[0])}: {column} is blank. Fill it, or delete the row."
        )
    code, keys = pd.factorize(row_keys)
    first = np.unique(code, return_index=True)[1]
    clash = np.flatnonzero(~np.isclose(values, values[:, first[code]], equal_nan=True).all(axis=0))
    if len(clash):
        earlier = table.frame.index[first[code[clash[0]]]]
        raise InputError(
            f"{table.locate(clash[0])}: {column} {table.frame[column].iloc[clash[0]]!r} has other "
            f"values in row {earlier}. Keep one of the two rows."
        )
    return np.asarray(np.append(first, -1)[pd.Index(keys).get_indexer(line_keys)])


def comparable_keys(cells: pd.Series, ids: pd.Series) -> tuple[pd.Series, pd.Series]:
    """A table's keys and the lines' ids as text, as loosely as keeps the ids apart."""
    row_keys, line_keys = as_text(cells), as_text(ids)
    loose = _loosely(line_keys)
    if loose.nunique() == line_keys.nunique():
        return _loosely(row_keys), loose
    return row_keys, line_keys


def _loosely(keys: pd.Series) -> pd.Series:
    """Without what a spreadsheet changes: leading zeros, a trailing .0, and letter case."""
    return keys.str.casefold().str.replace(r"^0*(\d+)(\.0+)?$", r"\1", regex=True)
