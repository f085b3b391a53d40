"""The map of a figure: north up, in Mercator's projection, with a scale bar."""

from __future__ import annotations

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from fuzzyflow_geo.arrays import Floats, run_heads
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.ground import WGS84, Ground
from fuzzyflow_geo.phrases import harmless
from fuzzyflow_geo.report.plot.sketch import GREY, INK, Mark, Sketch

_MOST_NAMES = 30
# The room that a name takes, as shares of the map's larger side.
_LETTER, _LINE = 0.016, 0.055
# How near to the subject, as such a share, a station must lie to be named.
_NEAR = 0.01


def draw_map(axes: Axes, network: RailNetwork, sketch: Sketch) -> None:
    track, stations = network.lines.track, network.station_set
    everything = _draw_mark(axes, track.ground, Mark("Track", track.geometry(), GREY, width=0.7))
    marks = [mark for mark in sketch.marks if len(mark.shapes)]
    drawn = [_draw_mark(axes, track.ground, mark) for mark in marks]
    centres = track.ground.conformal_points(stations.centre)[0] if len(stations) else everything[:0]
    subject = np.vstack([*drawn, centres[sketch.stations]])
    subject = subject if len(subject) > 1 else everything
    low, high = subject.min(axis=0), subject.max(axis=0)
    span = max((high - low).max(), 100.0)
    low, high = low - 0.1 * span, high + 0.1 * span
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_color(GREY)

    passed = np.unique(network.stops.station)
    if any(shapely.get_dimensions(np.asarray(mark.shapes)).any() for mark in marks):
        near = shapely.STRtree(shapely.points(centres[passed])).query(
            shapely.points(subject), "dwithin", distance=_NEAR * span
        )
        passed = passed[np.unique(near[1])]
    others = passed.tolist() if len(passed) <= _MOST_NAMES else []
    _name_stations(axes, network, centres, sketch.stations, others, (low + high) / 2, span)
    # Last, as drawing points moves the limits.
    axes.dataLim.set_points(np.array([low, high]))
    axes.margins(0)
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()
    _scale_bar(axes, (low[1] + high[1]) / 2, span)
    if marks:
        axes.legend(
            handles=[_legend_entry(mark) for mark in marks],
            loc="upper left",
            bbox_to_anchor=(0, 0),
            ncols=2,
            frameon=False,
            borderaxespad=0.2,
        )


def _draw_mark(axes: Axes, ground: Ground, mark: Mark) -> Floats:
    """Returns the points drawn. Lines of one width make one path, which keeps a PDF small."""
    shapes, owner = shapely.get_parts(np.asarray(mark.shapes), return_index=True)
    xy, shape = shapely.get_coordinates(shapes, return_index=True)
    xy = ground.conformal_points(xy)[0]
    widths = np.broadcast_to(np.round(mark.width, 1), len(mark.shapes))[owner][shape]
    is_point = (shapely.get_dimensions(shapes) == 0)[shape]
    codes = np.where(run_heads(shape), Path.MOVETO, Path.LINETO)
    for width in np.unique(widths[~is_point]):
        own = ~is_point & (widths == width)
        line = PathPatch(Path(xy[own], codes[own]), fill=False, color=mark.colour, lw=width)
        line.set(capstyle="round", joinstyle="round")
        # add_patch would walk every segment to find the limits.
        axes.add_artist(line)
    if is_point.any():
        areas = (widths[is_point] + 4) ** 2
        x, y = xy[is_point].T
        axes.scatter(x, y, s=areas, c=mark.colour, marker=mark.symbol, lw=0, zorder=2)
    return xy


def _legend_entry(mark: Mark) -> Line2D:
    entry = Line2D([], [], color=mark.colour, lw=np.max(mark.width), label=harmless(mark.label))
    if not shapely.get_dimensions(np.asarray(mark.shapes)).any():
        entry.set(linestyle="", marker=mark.symbol)
    return entry


def _name_stations(
    axes: Axes,
    network: RailNetwork,
    centres: Floats,
    chosen: list[int],
    others: list[int],
    middle: Floats,
    span: float,
) -> None:
    """A name goes above its station, or else below, or is left out if both places are taken."""
    for stations, area in ((others, 9), (chosen, 30)):
        x, y = centres[stations].T
        axes.scatter(x, y, s=area, c="white", edgecolors=INK, lw=0.8, zorder=3)
    taken: list[tuple[Floats, float]] = []
    names = network.station_set.names
    # Short names first: a long one would cover its neighbours, and seem to be theirs.
    in_turn = sorted(
        {*chosen[:_MOST_NAMES], *others}, key=lambda at: (at not in chosen, len(names[at]))
    )
    for station in in_turn:
        name, centre = harmless(names[station]), centres[station]
        reach = len(name) * _LETTER * span / 2
        # Names lean towards the middle, so that none runs off the map.
        lean = float(np.clip((middle[0] - centre[0]) / span * 2, -1, 1).round())
        for side in (1, -1):
            spot = centre + np.array([lean * reach, side * _LINE * span / 2])
            if any(
                (np.abs(spot - other) < (reach + own, _LINE * span * 0.9)).all()
                for other, own in taken
            ):
                continue
            taken.append((spot, reach))
            label = axes.annotate(
                name, tuple(centre), (-6 * lean, 5 * side), textcoords="offset points", color=INK
            )
            label.set(
                ha={-1: "right", 0: "center", 1: "left"}[int(lean)],
                va="bottom" if side > 0 else "top",
                size=8 if station in chosen else 7,
                weight="bold" if station in chosen else "normal",
                path_effects=[withStroke(linewidth=2.5, foreground="white")],
                in_layout=False,
            )
            break


def _scale_bar(axes: Axes, northing: float, span: float) -> None:
    """True at the middle of the map."""
    stretch = np.cosh(northing / WGS84.a)
    most = span / stretch / 4
    power = 10 ** np.floor(np.log10(most))
    metres = max(step * power for step in (1, 2, 5) if step * power <= most)
    label = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    bar = AnchoredSizeBar(axes.transData, metres * stretch, label, "lower left", frameon=False)
    axes.add_artist(bar)
