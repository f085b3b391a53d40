"""The parts that a view's panel is made of. ``assets/panel.js`` draws each ``type``.

Figures are worded here, by the functions that word them everywhere else.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from fuzzyflow_geo.fuzzy.answer import ExactAnswer, FuzzyAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.phrases import figure
from fuzzyflow_geo.report.map.packing import Json

# Where the panel shows the blocks of the case that the control has chosen.
CASE_SLOT: Json = {"type": "case"}


@dataclass
class View:
    """What one kind of result adds to the network.

    ``headline`` comes before the first warning, and ``blocks`` after it. ``focus`` is the box that
    the map opens on. ``cases`` are the stops of the control, and ``stations`` must be on the page.
    """

    headline: list[Json]
    blocks: list[Json]
    focus: list[int]
    cases: list[Json] = field(default_factory=list)
    stations: list[int] = field(default_factory=list)
    extra: Json = field(default_factory=dict)


def rows_block(key: str, title: str, rows: list[Json], *, note: str = "", **more: object) -> Json:
    """A list whose rows lead to the map.

    A row has a ``title``, and may have a ``detail``, a ``value`` with its ``caption``, a ``bar``,
    a ``badge``, and ``facts`` for its popup. It lies on ``sections`` or at a ``point``, and is
    drawn there if it has a ``style`` and its list is not ``folded``.
    """
    return {"type": "rows", "key": key, "title": title, "note": note, "rows": rows, **more}


def table_block(key: str, title: str, rows: Sequence[Sequence[str]]) -> Json:
    """A column for each of three cases. A row of one cell is a heading."""
    head = ["", "Pessimistic", "Most plausible", "Optimistic"]
    return {"type": "table", "key": key, "title": title, "head": head, "rows": rows}


def figures_block(title: str, figures: Sequence[tuple[str, str]]) -> Json:
    """Three large figures with their captions, the middle one largest."""
    return {"type": "figures", "key": "headline", "title": title, "figures": figures}


def range_block(title: str, answer: ExactAnswer) -> Json:
    captions = (
        "at least",
        "most plausibly",
        "at most" if answer.high < math.inf else "may not fit",
    )
    return figures_block(title, list(zip(corners(answer), captions, strict=True)))


def membership_block(key: str, title: str, answer: FuzzyAnswer, unit: str, **more: object) -> Json:
    """An infeasible end of a cut is null. ``joined`` says that the lines between cuts are exact."""
    cuts = [
        [cut.alpha, cut.low, cut.high if cut.high < math.inf else None]
        for cut in answer.exact.alpha_cuts
    ]
    paper = answer.paper
    return {
        "type": "membership",
        "key": key,
        "title": title,
        "unit": unit,
        "cuts": cuts,
        "joined": answer.exact.linear_between,
        "paper": triangle(paper),
        "paperText": str(paper),
        "summary": f"{title} in {unit}: {answer}.",
        **more,
    }


def corners(answer: ExactAnswer) -> list[str]:
    return [figure(value) if value < math.inf else "no bound" for value in answer.shown]


def span(low: float, high: float) -> str:
    if high == math.inf:
        return f"{figure(low)} or more"
    return figure(low) if figure(low) == figure(high) else f"{figure(low)} to {figure(high)}"


def signed(value: float, scale: float) -> str:
    """A change. What is only rounding noise beside ``scale`` is no change."""
    if abs(value) <= 1e-9 * abs(scale):
        return "0"
    return ("+" if value > 0 else "−") + figure(abs(value))


def triangle(number: Triangular) -> list[float]:
    return [number.low, number.mode, number.high]


def percent(share: float) -> str:
    """Never 0% for something, nor 100% for less than all."""
    if 1e-9 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 - 1e-9 else f"{share:.0%}"
