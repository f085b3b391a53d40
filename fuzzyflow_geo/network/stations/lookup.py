"""Finding stations by name or code. A near miss is suggested, never guessed."""

from __future__ import annotations

import difflib
from collections import defaultdict
from collections.abc import Callable

from fuzzyflow_geo.network.stations.spelling import (
    is_latin,
    plain,
    romanised,
    umlauts_spelled_out,
    unaccented,
)
from fuzzyflow_geo.network.stations.station_set import Stations

Spelling = Callable[[str], str]
# The first step that finds anything wins, so an exact match beats every looser one.
_STEPS: tuple[tuple[str, Spelling], ...] = (
    ("name", str),
    ("codes", str),
    ("other_names", str),
    ("name", plain),
    ("other_names", plain),
    ("codes", str.casefold),
    ("name", unaccented),
    ("other_names", unaccented),
    ("name", umlauts_spelled_out),
    ("name", romanised),
    ("other_names", romanised),
)
_MOST_SUGGESTIONS = 5


class StationIndex:
    """Spellings are worked out only when a lookup gets as far as needing them."""

    def __init__(self, stations: Stations) -> None:
        self._stations = stations
        self._tables: dict[tuple[str, Spelling], dict[str, list[tuple[str, int]]]] = {}

    def has_name(self, text: str) -> bool:
        """Whether a station has exactly this name."""
        return text in self._table("name", str)

    def find(self, text: str) -> list[int]:
        """The stations that best match a name or code."""
        for column, spelling in _STEPS:
            matches = self._table(column, spelling).get(spelling(text), [])
            if spelling is romanised:
                # Within one script, names that merely sound alike are different names.
                matches = [match for match in matches if is_latin(match[0]) != is_latin(text)]
            if matches:
                return sorted({station for _, station in matches})
        return []

    def search(self, text: str) -> list[int]:
        """The best matches, then every station with the text in one of its names."""
        found = dict.fromkeys(self.find(text))
        for spelling in (unaccented, romanised):
            part = spelling(text)
            for column in ("name", "other_names"):
                for key, matches in self._table(column, spelling).items():
                    if part in key:
                        found.update(
                            (station, None)
                            for name, station in matches
                            if spelling is unaccented or is_latin(name) != is_latin(text)
                        )
        return list(found)

    def suggest(self, text: str) -> list[str]:
        """Names that are close to a text or contain it."""
        table = self._table("other_names", romanised) | self._table("name", romanised)
        wanted = romanised(text[:200])
        containing = sorted((key for key in table if wanted in key), key=len)
        close = difflib.get_close_matches(wanted, table, n=_MOST_SUGGESTIONS, cutoff=0.7)
        keys = [*containing[:3], *close, *containing[3:]]
        return list(dict.fromkeys(table[key][0][0] for key in keys))[:_MOST_SUGGESTIONS]

    def _table(self, column: str, spelling: Spelling) -> dict[str, list[tuple[str, int]]]:
        if (column, spelling) not in self._tables:
            table = defaultdict(list)
            for text, station in self._stations.entries(column):
                table[spelling(text)].append((text, station))
            self._tables[column, spelling] = dict(table)
        return self._tables[column, spelling]
