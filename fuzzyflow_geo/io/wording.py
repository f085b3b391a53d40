"""Phrases that the readers' messages share."""

from collections.abc import Collection
from itertools import islice


def first_few(items: Collection[object], limit: int = 5) -> str:
    """List the first items and count the rest."""
    shown = ", ".join(str(item) for item in islice(items, limit))
    return shown if len(items) <= limit else f"{shown} and {len(items) - limit:,} more"


def counted(count: int, noun: str) -> str:
    """Write "1 row" or "2 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
