"""Reading a list of corridors that a planner has filled in, and finding each row's corridor."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import parse_column
from fuzzyflow_geo.network.columns import as_text, find_column
from fuzzyflow_geo.network.corridors.track_columns import MOST_TRACKS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.network.values.table_join import AS_LISTED

_NUMBER = r"(\d+(?:\.\d+)?(?:e[+-]?\d+)?)"
_AS_LISTED = rf"(?i)^tracks (\d+|\?) (given|assumed) {_NUMBER}\.\.{_NUMBER}\.\.{_NUMBER}$"
# Another station radius moves a corridor's ends a little.
_LENGTH_LEEWAY = 0.2
# In metres, as a spreadsheet may have rounded them.
SAME_LENGTH = 0.5


@dataclass(frozen=True)
class Figures:
    """What some rows or corridors state; NaN for a blank."""

    tracks: Floats
    capacity: Floats
    given: Bools

    def as_listed(self) -> list[str]:
        """A copy of the figures in one cell, by which a list shows what was edited since."""
        counts = ("?" if np.isnan(count) else f"{count:g}" for count in self.tracks.tolist())
        columns = counts, source_names(self.given), *self.capacity.tolist()
        return [
            f"tracks {count} {source} {low:.8g}..{mode:.8g}..{high:.8g}"
            for count, source, low, mode, high in zip(*columns, strict=True)
        ]

    def take(self, positions: Ints) -> Figures:
        """Position -1 gives blanks."""
        return Figures(
            np.append(self.tracks, np.nan)[positions],
            np.hstack([self.capacity, np.full((3, 1), np.nan)])[:, positions],
            np.append(self.given, False)[positions],
        )


class ListRows:
    def __init__(self, table: ValueTable) -> None:
        self.table = table

    def texts(self, name: str) -> pd.Series:
        """A column's cells, all blank if it was deleted."""
        frame = self.table.frame
        column = find_column(frame.columns, name)
        cells = as_text(frame[column]) if column else pd.Series("", frame.index, dtype=object)
        return cells.reset_index(drop=True)

    def values(self, name: str) -> Floats:
        """A column's low, mode and high."""
        codes, distinct = pd.factorize(self.texts(name))
        return parse_column(
            distinct.tolist(),
            lambda at: f"{self.table.locate(int(np.argmax(codes == at)))}: {name}",
            self.table.notation,
        )[:, codes]

    def refuse(self, faulty: Bools, cause: str) -> None:
        if faulty.any():
            raise InputError(f"{self.table.locate(int(np.argmax(faulty)))}: {cause}")

    def capacity(self) -> tuple[Floats, tuple[str, ...]]:
        """The capacity column alone, where a cell may hold a range, and doubts about its unit."""
        frame = self.table.frame
        own = [name for name in [find_column(frame.columns, "capacity")] if name]
        column = replace(self.table, frame=frame[own]).read("capacity")
        return column.bounds, column.warnings

    def tracks(self) -> Floats:
        cells = self.texts("tracks")
        counts = _plain_numbers(cells)
        wrong = (cells != "").to_numpy() & ~np.isin(counts, np.arange(MOST_TRACKS + 1))
        if wrong.any():
            self.refuse(
                wrong,
                f"tracks {cells[wrong].iloc[0][:40]!r} is not a count. Give a whole number up to "
                f"{MOST_TRACKS}, or leave it blank.",
            )
        return counts

    def lengths(self) -> Floats:
        return _plain_numbers(self.texts("length_m"))

    def as_listed(self) -> Figures:
        """The figures that each row had when the list was written."""
        cells = self.texts(AS_LISTED)
        parts = cells.str.extract(_AS_LISTED)
        self.refuse(
            ((cells != "") & parts[1].isna()).to_numpy(),
            f"{AS_LISTED} was changed. It shows which figures you edited, so put it back or clear "
            "it, and edit tracks and capacity.",
        )
        return Figures(
            _plain_numbers(parts[0].fillna("")),
            parts[[2, 3, 4]].to_numpy(dtype=float, na_value=np.nan).T,
            (parts[1].fillna("").str.casefold() == "given").to_numpy(dtype=bool),
        )

    def corridors(self, network: RailNetwork) -> Ints:
        """Each row's corridor, or -1.

        Other options may give an id to another corridor, so it counts if the row's ends bear it
        out. Next come ends that name just one corridor, and then an id with the right length.
        """
        every = np.arange(len(network.corridors))
        ours = network.corridor_names.table(network.corridors.each(every))
        our_ends = _ends(ours["from"], ours["to"])
        ends = _ends(self.texts("from"), self.texts("to"))
        length, stated = np.append(network.corridors.length, np.nan), self.lengths()

        by_id = _positions(_key(ours["id"]), _key(self.texts("id")))
        same_ends = np.append(our_ends.to_numpy(), "")[by_id] == ends.to_numpy()
        unchecked = (ends == "\n").to_numpy() & np.isnan(stated)
        same_length = np.abs(length[by_id] - stated) <= SAME_LENGTH
        by_ends = _positions(our_ends, ends)
        by_ends[np.abs(length[by_ends] - stated) > _LENGTH_LEEWAY * stated] = -1
        return np.select(
            [same_ends | unchecked, by_ends >= 0, same_length], [by_id, by_ends, by_id], -1
        )


def _plain_numbers(cells: pd.Series) -> Floats:
    numbers = pd.to_numeric(cells.str.replace(",", "."), errors="coerce")
    return np.asarray(numbers.to_numpy(dtype=float, na_value=np.nan))


def _key(texts: pd.Series) -> pd.Series:
    """Without the apostrophes that keep a CSV's text from being taken for a formula."""
    return texts.astype(object).str.replace(r"['\s]", "", regex=True)


def _ends(start: pd.Series, end: pd.Series) -> pd.Series:
    one, other = (_key(names).str.casefold() for names in (start, end))
    return (one + "\n" + other).where(one <= other, other + "\n" + one)


def _positions(ours: pd.Series, theirs: pd.Series) -> Ints:
    """Where each of theirs is among ours; -1 unless it is there exactly once."""
    unique = np.flatnonzero(~ours.duplicated(keep=False))
    return np.asarray(np.append(unique, -1)[pd.Index(ours.iloc[unique]).get_indexer(theirs)])
