"""The forms in which one kind of result is told."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from fuzzyflow_geo.analysis.result import Result

if TYPE_CHECKING:
    from fuzzyflow_geo.report.detail import Detail
    from fuzzyflow_geo.report.export_layers import Layers
    from fuzzyflow_geo.report.json_form import Json
    from fuzzyflow_geo.report.map.blocks import View
    from fuzzyflow_geo.report.map.grid import Grid
    from fuzzyflow_geo.report.plot.sketch import Sketch

Told = TypeVar("Told", bound=Result)


@dataclass(frozen=True)
class Teller(Generic[Told]):
    """Each form is what follows the question and the answer, which all results share.

    The second argument of ``layers`` says whether the format has room for context. ``sketch``
    is what ``plot()`` draws over the track. ``tables`` names the attributes that a notebook
    previews, each with the columns to show.
    """

    text: Callable[[Told, Detail], list[str]]
    json: Callable[[Told, Detail], Json]
    layers: Callable[[Told, bool], Layers]
    view: Callable[[Told, Grid], View]
    sketch: Callable[[Told], Sketch] | None = None
    tables: Mapping[str, Sequence[str]] = field(default_factory=dict)


def teller_of(result: Result) -> Teller[Any]:
    teller: Teller[Any] = import_module(f"{__package__}.questions.{result.told_by}").TELLER
    return teller
