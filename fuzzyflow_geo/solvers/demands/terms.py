"""What stays the same in every solve of a plan, and what changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.solvers.demands.near_routes import NearRouteFinder
from fuzzyflow_geo.solvers.demands.plan import PlanArcs
from fuzzyflow_geo.solvers.demands.routes import RouteFinder, Routes

# Demands fit if no more than this share of them does not.
SHORTFALL = 1e-8


@dataclass(frozen=True)
class Setting:
    """``cheapest`` has one route for each demand, and ``tick`` is called as work goes on."""

    arcs: PlanArcs
    finder: RouteFinder | NearRouteFinder
    cheapest: Routes
    tick: Callable[[], None]


@dataclass(frozen=True)
class Terms:
    """What to minimise: the cost of the flows, with a ``penalty`` for each unit left behind.

    With no penalty, all is carried, and the limits are stretched by the least factor that lets it.
    """

    amount: Floats
    limits: Floats
    cost: Floats
    penalty: float | None
