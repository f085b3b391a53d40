"""Laying text out for a terminal."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fuzzyflow_geo.phrases import figure

if TYPE_CHECKING:
    from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer

Cell = str | float
FLOW_HEADER = ("Low", "Likeliest", "High")


def table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]], *, total: int | None = None
) -> list[str]:
    """A titled table after a blank line, with numbers to the right; nothing if it has no rows.

    ``total`` is how many rows there would be if all were given.
    """
    body = list(rows)
    if not body:
        return []
    numeric = [
        any(not isinstance(cell, str) for cell in column) for column in zip(*body, strict=True)
    ]
    texts = [list(header)] + [
        [cell.replace("\n", " ") if isinstance(cell, str) else figure(cell) for cell in row]
        for row in body
    ]
    widths = [max(map(_width, column)) for column in zip(*texts, strict=True)]
    lines = ["", title]
    for row in texts:
        cells = (
            " " * (width - _width(text)) + text if right else text + " " * (width - _width(text))
            for text, width, right in zip(row, widths, numeric, strict=True)
        )
        lines.append(("  " + "  ".join(cells)).rstrip())
    if total is not None and total > len(body):
        lines.append(f"  and {total - len(body):,} more; --json and --out give them all")
    return lines


def bullets(title: str, items: Sequence[str]) -> list[str]:
    return ["", title, *(f"  - {item}" for item in items)] if items else []


def corners(answer: FuzzyAnswer) -> tuple[float, float, float]:
    return answer.shown


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )
