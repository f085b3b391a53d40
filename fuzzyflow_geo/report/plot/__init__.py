"""A result as a static figure. Only ``figure`` and the modules it uses import matplotlib."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING

from fuzzyflow_geo.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from fuzzyflow_geo.analysis.result import Result


def plot_result(result: Result, size: tuple[float, float]) -> Figure:
    if find_spec("matplotlib") is None:
        raise InputError(
            "plot() needs matplotlib. Install it with: pip install 'fuzzyflow-geo[plot]'. "
            "explore() draws a map without it."
        )
    from fuzzyflow_geo.report.plot.figure import draw

    return draw(result, size)
