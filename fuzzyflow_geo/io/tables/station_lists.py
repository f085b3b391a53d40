"""Tables that name stations, or pairs of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.tables.table import TableSource, read_table
from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.values.pair_headings import FROM_COLUMNS, TO_COLUMNS
from fuzzyflow_geo.phrases import listed

_STATION_COLUMNS = ("name", "station", "station_name", "code")


@dataclass(frozen=True)
class Entry:
    """The places in one row, and the file and row for a message."""

    places: list[str]
    origin: str


def read_pairs(path: TableSource) -> tuple[list[Entry], list[str]]:
    """Each row's from and to, and any warnings."""
    return _read(path, [FROM_COLUMNS, TO_COLUMNS])


def read_station_list(path: TableSource) -> tuple[list[Entry], list[str]]:
    """Each row's station, and any warnings."""
    return _read(path, [_STATION_COLUMNS])


def _read(path: TableSource, wanted: list[Sequence[str]]) -> tuple[list[Entry], list[str]]:
    table = read_table(path, expected=[name for names in wanted for name in names])
    columns = [find_column(table.frame.columns, *names) for names in wanted]
    if None in columns:
        needed = " and ".join(names[0] for names in wanted)
        raise InputError(
            f"{table.source} has the columns {listed(table.frame.columns, 15)}. It needs {needed}."
        )
    entries = []
    for row, places in zip(
        table.frame.index, table.frame[columns].to_numpy().tolist(), strict=True
    ):
        if not all(places):
            raise InputError(
                f"{table.source}, row {row}: {columns[places.index('')]} is blank. Name a station."
            )
        entries.append(Entry(places, f"{table.source}, row {row}"))
    if not entries:
        raise InputError(f"{table.source} has a header but no rows. Add the stations.")
    return entries, [note.text for note in table.notes if note.warning]
