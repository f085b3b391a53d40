"""Finding the sheet and the row that head a table."""

import re

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT
from fuzzyflow_geo.io.tables.sheets import HEADER_SEARCH_ROWS, Rows, Sheet
from fuzzyflow_geo.network.columns import column_key, without_unit
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.values.units import Unit
from fuzzyflow_geo.phrases import listed

_FIGURE = re.compile(r"(?!(19|20)\d\d$)[-−]?\d[\d.,]*")


def find_header(rows: Rows, keys: set[str]) -> tuple[int, bool, int]:
    """Rank the first rows: most names, then more than a lone title cell, then earliest."""
    return max(
        (
            (_names_in(row, keys, first=not position), sum(map(bool, row)) > 1, -position)
            for position, row in enumerate(rows[:HEADER_SEARCH_ROWS])
        ),
        default=(0, False, 0),
    )


def _names_in(row: list[str], keys: set[str], *, first: bool) -> int:
    """Among figures, a name is more likely data, such as a station whose code is LON."""
    count = len(keys & {column_key(without_unit(cell)) for cell in row if len(cell) < 200})
    # A year may head a column; other numbers do not.
    among_figures = count and not first and any(map(_FIGURE.fullmatch, row))
    return int(count > 1) if among_figures else count


def choose_sheet(sheets: list[Sheet], wanted: str | None, keys: set[str], source: str) -> Sheet:
    """The sheet that is wanted, or else the one with the best header."""
    if not sheets:
        raise InputError(f"{source} has no sheet with cells. Check that it is the file you meant.")
    if wanted is not None and not sheets[0].delimiter:
        for sheet in sheets:
            if sheet.name.casefold() == wanted.casefold():
                return sheet
        names = listed([sheet.name for sheet in sheets], 30)
        raise InputError(f"{source} has no sheet {wanted!r}. Its sheets are {names}.")
    ranks = []
    for sheet in sheets:
        matches, wide, _ = find_header(sheet.rows, keys)
        ranks.append((matches > 0, not sheet.hidden, matches, wide))
    best = [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1 and max(ranks)[0]:
        raise InputError(
            f"{source}: the sheets {listed([sheet.name for sheet in best])} each hold such a "
            "table. Hide the others, or save the one you want as a file of its own."
        )
    return best[0]


def units_in_titles(rows: Rows) -> list[Note]:
    """A warning for each row above the header that speaks of another unit than the usual one."""
    return [
        Note(f"{text[:80]!r} above the header may name a unit. Nothing was converted.", True)
        for text in (" ".join(filter(None, row))[:1000] for row in rows)
        if not Unit.of(text).fits(Unit.of(DEFAULT_UNIT))
    ]
