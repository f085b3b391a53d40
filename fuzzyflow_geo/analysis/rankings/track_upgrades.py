"""What adding capacity to one stretch, or to one station, gains."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.ranking import Effect, TrackEffects
from fuzzyflow_geo.analysis.rankings.track_parts import parts_of
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.solvers.batch import Runner
from fuzzyflow_geo.solvers.expansion import solve_upgrades


def track_upgrades(baseline: FlowResult, added: Triangular, runner: Runner) -> TrackEffects:
    journey, stretches = baseline.journey, baseline.stretches
    problem = journey.problem
    # To gain at some level, a stretch must be in every minimum cut there, so in the known one.
    group = stretches.of_element[problem.element]
    parts = parts_of(baseline, stretches.elements_of(group[journey.curve.limiting]))
    members = [np.flatnonzero(group == stretches.of_element[part.elements[0]]) for part in parts]
    outcomes = runner.run(solve_upgrades, (problem, bounds_of(added)), members)
    effects = [
        Effect(part, journey.answer(curve), binds_next=parts_of(baseline, problem.element[cut]))
        for part, (curve, cut) in zip(parts, outcomes, strict=True)
        if curve.differs_from(journey.curve)
    ]
    tried = stretches.count + len(baseline.network.hub_stations)
    effects.sort(key=lambda effect: (-effect.flow.mode, -effect.flow.low, -effect.flow.high))
    return TrackEffects(effects, tried - len(effects))
