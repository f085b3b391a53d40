"""Laying out the figure: the question and answer, the map, a chart, and the warnings."""

from __future__ import annotations

import io
import textwrap
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.phrases import harmless
from fuzzyflow_geo.report.plot.charts import draw_curves, draw_heat
from fuzzyflow_geo.report.plot.sketch import INK, Sketch
from fuzzyflow_geo.report.plot.static_map import draw_map
from fuzzyflow_geo.report.teller import teller_of

# Dollar signs and backslashes in a name are not mathematics.
_STYLE: Any = {"text.parse_math": False, "text.usetex": False, "font.size": 9}
_MARGIN, _LEAST_BODY = 0.15, 2.5  # inches
_LETTER_WIDTH, _LINE_HEIGHT = 0.56, 1.35  # as shares of the font size
_MOST_WARNINGS = 5


class ResultFigure(Figure):
    """Shows itself in a notebook without pyplot, which would keep every figure alive."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def draw(result: Result, size: tuple[float, float]) -> Figure:
    sketcher = teller_of(result).sketch
    sketch = sketcher(result) if sketcher else Sketch()
    with mpl.rc_context(_STYLE):
        figure = ResultFigure(figsize=size, layout="constrained")
        _write_texts(figure, result)
        if sketch.curves or sketch.heat:
            map_axes, chart = figure.subplots(1, 2, width_ratios=(1, 1) if sketch.heat else (8, 5))
            if sketch.heat:
                draw_heat(chart, sketch.heat, sketch.quantity)
            else:
                draw_curves(chart, sketch.curves, sketch.quantity)
        else:
            map_axes = figure.subplots()
        draw_map(map_axes, result.network, sketch)
    return figure


def _write_texts(figure: Figure, result: Result) -> None:
    """Write above and below, and keep the axes between. A figure too low for that grows."""
    warnings = [f"Warning: {warning}" for warning in result.warnings[:_MOST_WARNINGS]]
    if more := len(result.warnings) - len(warnings):
        warnings.append(f"And {more:,} more warnings.")
    width = figure.get_figwidth() - 2 * _MARGIN
    blocks = [
        _wrapped([result.question], width * 0.88, 13, weight="bold", color=INK),
        _wrapped([result.headline], width, 10, color=INK),
        _wrapped(warnings, width, 8, color="#8a3a00"),
        _wrapped(result.network.findings.credits, width, 7, color="#5c6670"),
    ]
    above, below = (
        _MARGIN + sum(inches for inches, _ in part) for part in (blocks[:2], blocks[2:])
    )
    height = max(figure.get_figheight(), above + below + _LEAST_BODY)
    figure.set_figheight(height)
    for top, part in ((height - _MARGIN, blocks[:2]), (below - _MARGIN / 2, blocks[2:])):
        for inches, text in part:
            figure.text(_MARGIN / figure.get_figwidth(), top / height, va="top", **text)
            top -= inches
    side = _MARGIN / 2 / figure.get_figwidth()
    body = (side, below / height, 1 - 2 * side, 1 - (above + below) / height)
    figure.set_layout_engine("constrained", rect=body)


def _wrapped(
    paragraphs: list[str], width: float, points: float, **style: str
) -> tuple[float, dict[str, Any]]:
    """The height in inches, and the arguments of ``Figure.text``."""
    letters = max(int(width * 72 / (points * _LETTER_WIDTH)), 10)
    lines = [
        line
        for text in paragraphs
        for line in textwrap.wrap(harmless(text), letters, break_on_hyphens=False)
    ]
    inches = (len(lines) + 0.3 * bool(lines)) * points * _LINE_HEIGHT / 72
    return inches, {"s": "\n".join(lines), "size": points, **style}
