"""What a kind of result asks ``plot()`` to draw, as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.fuzzy.answer import ExactAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular

INK, GREY, PALE_BLUE, BLUE = "#1c2733", "#c6c3b9", "#9db4c8", "#3787c4"
ORANGE, RED, DARK_RED, GREEN, PURPLE = "#f3a94e", "#b3122f", "#5a0a1e", "#0b7a6b", "#6b3fa0"


@dataclass(frozen=True)
class Mark:
    """Lines and points in the network's CRS, with one entry in the legend unless there are none.

    ``width`` is in points: one for all the shapes, or one for each.
    """

    label: str
    shapes: Any
    colour: str
    width: float | Floats = 3.0
    symbol: str = "o"


@dataclass(frozen=True)
class Curve:
    """A membership function."""

    label: str
    value: ExactAnswer | Triangular
    colour: str = BLUE


@dataclass(frozen=True)
class Heat:
    """A figure from each of some stations (rows) to each (columns), or NaN."""

    names: Sequence[str]
    values: Floats


@dataclass
class Sketch:
    """The map frames its ``marks``, drawn in order, and the ``stations``, which it names.

    Beside it are the ``curves`` or the ``heat`` table, which measure ``quantity``.
    """

    marks: list[Mark] = field(default_factory=list)
    stations: list[int] = field(default_factory=list)
    quantity: str = ""
    curves: list[Curve] = field(default_factory=list)
    heat: Heat | None = None
