"""Numbers, lists and arguments as messages and reports word them."""

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

# A name must not be able to move the cursor, recolour the screen or reorder the line.
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_BRIEF_WARNINGS = 3


def figure(value: float) -> str:
    """Two decimals at most, or three significant digits for a value below one."""
    if abs(value) < 1:
        return f"{value + 0.0:.3g}"
    return f"{value:.2f}".rstrip("0").rstrip(".")


def counts_trains(unit: str) -> bool:
    return unit.lower().startswith("train")


def nearest_whole(trains: float) -> float:
    """Less than one train is left as it is, lest it be taken for none."""
    return math.floor(trains + 0.5) if 1 <= trains < math.inf else trains


def whole_range(low: float, mode: float, high: float) -> tuple[float, float, float]:
    """Rounded outwards, so that "at least" and "at most" stay true."""
    top = math.ceil(round(high, 6)) if high < math.inf else high
    return math.floor(round(low, 6)), nearest_whole(mode), top


def degree(value: float) -> str:
    """A possibility or necessity. One in doubt never rounds to a certain one."""
    return "1" if value == 1 else figure(min(value, 0.999))


def distance(metres: float) -> str:
    """A distance in the unit that suits its size."""
    if metres >= 1000:
        return f"{metres / 1000:.1f} km"
    return f"{metres:.0f} m" if metres >= 100 else f"{figure(round(metres, 1))} m"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun, such as "1 line" or "2,083 lines"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 5) -> str:
    """The first few items, and how many more there are."""
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def harmless(text: str) -> str:
    """Text with each control character but the line break replaced by a space."""
    return _CONTROL.sub(" ", text)


def with_warnings(text: str, warnings: Sequence[str], *, brief: bool = False) -> str:
    """A text with a line for each warning; if ``brief``, for the first few."""
    shown = warnings[:_BRIEF_WARNINGS] if brief else warnings
    lines = [text, *(f"Warning: {warning}" for warning in shown)]
    if more := len(warnings) - len(shown):
        lines.append(f"See .warnings for {more:,} more.")
    return harmless("\n".join(lines))


def quotable(**arguments: object) -> dict[str, Any]:
    """The arguments that were given, as plain values that hold on to no data."""
    return {
        name: _plain(value)
        for name, value in arguments.items()
        if value is not None and value is not False
    }


def _plain(value: object) -> object:
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    ends = [getattr(value, end, None) for end in ("low", "center", "high")]
    if all(isinstance(end, float) for end in ends):
        return "..".join(f"{end:.12g}" for end in ends)
    return f"<{type(value).__name__}>"
