"""What ``--traffic`` and ``--date`` do to a network that has been read."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.read_values import read_value_table
from fuzzyflow_geo.io.tables.table import TableSource
from fuzzyflow_geo.io.traffic.feed_files import REQUIRED, Feed, feed_folders
from fuzzyflow_geo.io.traffic.gtfs import read_timetable
from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.counts import (
    COUNT_COLUMNS,
    KEY_COLUMNS,
    column_traffic,
    table_traffic,
)
from fuzzyflow_geo.network.traffic.placing import timetable_traffic
from fuzzyflow_geo.network.traffic.stage import checked_against_traffic, with_traffic
from fuzzyflow_geo.network.values.units import Unit
from fuzzyflow_geo.paths import TABLE_SUFFIXES, typed_path
from fuzzyflow_geo.phrases import listed

_NONE = "none"


def load_traffic(
    network: RailNetwork, sources: Sequence[Any], day: int | None, encoding: str | None
) -> RailNetwork:
    """Add up feeds, tables and columns. They replace any traffic that was saved."""
    feeds: list[Feed] = []
    tables: list[TableSource] = []
    columns: list[str] = []
    for source in _each_once(sources):
        if isinstance(source, pd.DataFrame):
            tables.append(source)
        elif column := _column(network, source):
            columns.append(column)
        elif source != _NONE and _is_feed(source):
            feeds.append(Feed(typed_path(source), encoding))
        elif source != _NONE:
            tables.append(source)
    if day and not feeds:
        raise InputError("--date picks a day of a timetable. Give its GTFS feed with --traffic.")
    if not sources:
        return checked_against_traffic(network)

    notes: list[Note] = []
    parts: list[tuple[str, Floats]] = []
    if feeds:
        _check_unit(network, feeds[0])
        timetable = read_timetable(feeds, day)
        parts.append((timetable.label, timetable_traffic(network, timetable, notes)))
        notes += [note for feed in feeds for note in feed.notes]
    for source in tables:
        table = read_value_table(source, [*COUNT_COLUMNS, *KEY_COLUMNS], network.notation, encoding)
        label = "the DataFrame" if isinstance(source, pd.DataFrame) else table.source
        parts.append((label, table_traffic(network, table, notes)))
    parts += [(f"column {name}", column_traffic(network, name, notes)) for name in columns]
    files = [source for source in tables if not isinstance(source, pd.DataFrame)]
    files += [file for feed in feeds for file in feed.files]
    return with_traffic(network, parts, notes).reading(files)


def _each_once(sources: Iterable[Any]) -> list[Any]:
    seen = set()
    for source in sources:
        blank = isinstance(source, str) and not source.strip()
        if blank or not isinstance(source, pd.DataFrame | str | os.PathLike):
            what = "blank" if blank else f"of type {type(source).__name__}"
            raise InputError(
                f"--traffic is {what}. Give a GTFS feed's path, a table or its "
                "path, or the name of a column of the lines."
            )
        key = id(source) if isinstance(source, pd.DataFrame) else os.path.realpath(source)
        if key in seen:
            name = "one DataFrame" if isinstance(source, pd.DataFrame) else _bare_name(source)
            raise InputError(f"--traffic names {name} twice, which would double it. Give it once.")
        seen.add(key)
    return list(sources)


def _bare_name(source: str | os.PathLike[str]) -> str:
    """Without the parts of a web address that may hold a password or a key."""
    return Path(os.fspath(source).partition("?")[0].rpartition("@")[2]).name


def _column(network: RailNetwork, source: str | os.PathLike[str]) -> str | None:
    """The lines' column that is meant by a text which names no file."""
    if not isinstance(source, str) or source == _NONE or os.path.isfile(typed_path(source)):  # noqa: PTH113
        return None
    names = network.lines.attributes.columns
    column = find_column(names, source)
    if os.path.isdir(typed_path(source)) and (not column or feed_folders(typed_path(source))):  # noqa: PTH112
        return None
    if not column and not {*"./\\"} & {*source}:
        raise InputError(
            f"--traffic {source!r} is no file, no folder and no column of the lines, whose "
            f"columns are: {listed(names, 40) or 'none'}."
        )
    return column if Path(source).suffix.lower() not in (".zip", *TABLE_SUFFIXES) else None


def _is_feed(source: str | os.PathLike[str]) -> bool:
    if os.path.isdir(typed_path(source)):  # noqa: PTH112
        return True
    path = limits.check_file(source)
    if path.stem.lower() in REQUIRED and (path.parent / "stop_times.txt").exists():
        raise InputError(f"{path} is one file of a GTFS feed. Give its folder, {path.parent}.")
    suffix = path.suffix.lower()
    return suffix == ".zip" or (suffix not in TABLE_SUFFIXES and zipfile.is_zipfile(path))


def _check_unit(network: RailNetwork, feed: Feed) -> None:
    if Unit.of(network.unit) != Unit.of("trains/day"):
        raise InputError(
            f"{feed.name} counts trains a day, both directions together, but capacities are in "
            f"{network.unit}. Give capacities in trains/day, or the traffic as a table in "
            f"{network.unit}."
        )
