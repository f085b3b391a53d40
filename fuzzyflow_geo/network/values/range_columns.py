"""Finding the columns that give the range of another."""

from __future__ import annotations

from collections.abc import Iterable

from fuzzyflow_geo.network.columns import column_key, find_column, without_unit
from fuzzyflow_geo.network.values.headings import SHORT_NAMES, Heading

Pair = tuple[str | None, str | None]
_ENDS = ("left", "right", "min", "max")


def usual_ranges(names: Iterable[object], column: str, quantity: str) -> tuple[Pair, Pair]:
    """The spreads and the ends under our own names, such as ``cap_left`` and ``cost_max``."""
    stems = [column, without_unit(column)]
    short = SHORT_NAMES.get(quantity, quantity)
    if column_key(stems[1]) in (quantity, short):
        stems += [short, quantity]
    others = [name for name in names if name != column]
    left, right, least, most = (
        find_column(others, *(f"{stem}_{end}" for stem in stems)) for end in _ENDS
    )
    return (left, right), (least, most)


def range_columns(names: Iterable[object], column: str, quantity: str) -> tuple[Pair, Pair]:
    """The spreads and the ends under our own names or, failing those, as one plain pair."""
    others = [str(name) for name in names if name != column]
    usual = usual_ranges(others, column, quantity)
    if any(usual[0] + usual[1]) or Heading.of(column).end:
        return usual
    subject = Heading.of(without_unit(column)).subject
    found: dict[str | None, list[str]] = {}
    for name in others:
        if Heading.of(without_unit(name)).subject == subject:
            found.setdefault(Heading.of(name).end, []).append(name)

    def pair(lower: str, upper: str) -> Pair:
        below, above = found.get(lower, []), found.get(upper, [])
        return (below[0], above[0]) if len(below) == len(above) == 1 else (None, None)

    return pair("left", "right"), pair("min", "max")
