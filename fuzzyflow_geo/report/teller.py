"""The four forms in which one kind of result is told."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from fuzzyflow_geo.analysis.result import Result

if TYPE_CHECKING:
    from fuzzyflow_geo.report.detail import Detail
    from fuzzyflow_geo.report.export_layers import Layers
    from fuzzyflow_geo.report.json_form import Json
    from fuzzyflow_geo.report.map.blocks import View
    from fuzzyflow_geo.report.map.grid import Grid

Told = TypeVar("Told", bound=Result)


@dataclass(frozen=True)
class Teller(Generic[Told]):
    """Each form is what follows the question and the answer, which all results share.

    The second argument of ``layers`` says whether the format has room for context.
    """

    text: Callable[[Told, Detail], list[str]]
    json: Callable[[Told, Detail], Json]
    layers: Callable[[Told, bool], Layers]
    view: Callable[[Told, Grid], View]


def teller_of(result: Result) -> Teller[Any]:
    teller: Teller[Any] = import_module(f"{__package__}.questions.{result.told_by}").TELLER
    return teller
