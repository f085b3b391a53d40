"""A matrix under a limit on detours, where each pair has track of its own to keep to."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import CORNER_LEVELS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.solvers.batch import Runner

MOST_NEAR_PAIRS = 10_000


def near_pair_flows(network: RailNetwork, pairs: Ints, max_detour: float, runner: Runner) -> Floats:
    """The low, mode and high flow for each row of two stations."""
    if len(pairs) > MOST_NEAR_PAIRS:
        raise InputError(
            f"With --max-detour each pair is solved on its own, so {len(pairs):,} are too many. "
            f"Choose up to {MOST_NEAR_PAIRS:,} pairs with --between or --pairs."
        )
    return np.reshape(runner.run(_solve, (network, max_detour), pairs.tolist()), (-1, 3)).T


def _solve(job: tuple[RailNetwork, float], pairs: Sequence[list[int]]) -> list[list[float]]:
    network, max_detour = job
    problems = (
        Journey(network, [start], [end], [], max_detour=max_detour).problem for start, end in pairs
    )
    return [[problem.max_flow(level).value for level in CORNER_LEVELS] for problem in problems]
