"""The chart beside the map: membership functions, or a table of pairs in colour."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.phrases import figure, harmless
from fuzzyflow_geo.report.plot.sketch import Curve, Heat

_MOST_NAMED, _MOST_NUMBERED = 30, 12


def draw_curves(axes: Axes, curves: list[Curve], quantity: str) -> None:
    unbounded = []
    for curve in curves:
        value = curve.value
        if isinstance(value, Triangular):
            ends = [value.low, value.mode, value.high]
            axes.plot(ends, [0, 1, 0], "--", color=curve.colour, lw=1, label=curve.label, zorder=3)
            continue
        alpha, low, high = np.array(value.exact.alpha_cuts).T
        known = np.isfinite(high)
        x, y = np.append(low, high[known][::-1]), np.append(alpha, alpha[known][::-1])
        # Dots tell that only these levels were solved.
        dots = "" if value.exact.linear_between else "."
        corners = (figure(end) if np.isfinite(end) else "no bound" for end in value.shown)
        label = f"{curve.label}: {' / '.join(corners)}"
        axes.plot(x, y, color=curve.colour, lw=2, marker=dots, label=label)
        axes.fill_between(x, y, color=curve.colour, alpha=0.12, lw=0)
        if not known.all():
            unbounded.append((x[-1], y[-1], curve.colour))
    left, right = axes.get_xlim()
    right += 0.25 * (right - left) * bool(unbounded)
    for start, level, colour in unbounded:
        axes.plot([start, right], [level, level], ":", color=colour, lw=2)
        axes.fill_between([start, right], level, color=colour, alpha=0.12, lw=0)
        axes.text(right, level - 0.02, "may not fit ", ha="right", va="top", size=8)
    if all(curve.value.high == 0 for curve in curves):
        left, right = -0.05, 1
    axes.set(xlim=(left, right), ylim=(0, 1.05), xlabel=harmless(quantity), ylabel="Possibility")
    axes.locator_params(axis="x", nbins=5)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, borderaxespad=0.2)


def draw_heat(axes: Axes, heat: Heat, quantity: str) -> None:
    count, most = len(heat.names), np.nan_to_num(heat.values).max() or 1
    image = axes.imshow(heat.values, cmap="YlGnBu", vmin=0, vmax=most, interpolation="nearest")
    axes.figure.colorbar(image, ax=axes, label=harmless(quantity), shrink=0.7)
    names = [harmless(name) for name in heat.names] if count <= _MOST_NAMED else []
    axes.set_xticks(range(len(names)), names, rotation=45, ha="right", size=7)
    axes.set_yticks(range(len(names)), names, size=7)
    axes.set(xlabel="To", ylabel="From")
    if count <= _MOST_NUMBERED:
        for row, column in np.argwhere(~np.isnan(heat.values)):
            value = heat.values[row, column]
            colour = "white" if value > 0.55 * most else "black"
            axes.text(column, row, figure(value), ha="center", va="center", size=7, color=colour)
