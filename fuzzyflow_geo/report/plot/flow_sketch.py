"""A flow in a static figure, as the subject or as the backdrop of a ranking."""

from __future__ import annotations

import numpy as np
import shapely

from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.phrases import distance
from fuzzyflow_geo.report.plot.sketch import BLUE, INK, PALE_BLUE, RED, Curve, Mark, Sketch

_THINNEST, _WIDEST = 0.8, 6.0


def flow_sketch(result: FlowResult) -> Sketch:
    sketch = _journey_sketch(result, BLUE)
    limits, track = result.limits, result.network.lines.track
    sketch.marks.append(Mark("Bottleneck", limits.geometry, RED, width=2))
    if result.scenario:
        closed = [change.sections for change in result.scenario.applied if change.kind == "close"]
        if closed:
            sketch.marks.append(Mark("Closed", track.geometry(np.concatenate(closed)), INK, 2))
    answer = result.cost or result.flow
    if result.cost:
        sketch.quantity = f"Least cost, {result.network.cost_unit}"
    sketch.curves = [Curve("Exact", answer), Curve("Bozhenyuk et al.", answer.paper, INK)]
    # A baseline that the demand did not fit has no cost to compare.
    if result.baseline and bool(result.baseline.cost) == bool(result.cost):
        before = result.baseline.cost or result.baseline.flow
        sketch.curves.append(Curve("Without the scenario", before, PALE_BLUE))
    return sketch


def backdrop_sketch(baseline: FlowResult, label: str) -> Sketch:
    sketch = _journey_sketch(baseline, PALE_BLUE)
    sketch.curves.append(Curve(label, baseline.max_flow))
    return sketch


def _journey_sketch(result: FlowResult, colour: str) -> Sketch:
    journey, marks = result.journey, []
    used = result.corridors[result.corridors["flow"] > 0]
    if len(used):
        flow = used["flow"].to_numpy()
        label = f"Most plausible flow (widest line: {journey.worded(flow.max())})"
        widths = np.maximum(_WIDEST * flow / flow.max(), _THINNEST)
        marks.append(Mark(label, used.geometry.to_numpy(), colour, widths))
    if gap := journey.gap:
        ends = shapely.points(np.vstack([each.ends for each in (gap, *gap.others)]))
        label = f"{'Gaps of up to' if gap.others else 'Gap of'} {distance(gap.metres)}"
        marks.append(Mark(label, ends, RED, width=6, symbol="X"))
    return Sketch(marks, [*journey.origins, *journey.destinations], f"Maximum flow, {result.unit}")
