"""A demand, and how sure it is that it fits."""

from __future__ import annotations

import math
from dataclasses import dataclass

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InfeasibleError
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.phrases import degree
from fuzzyflow_geo.solvers.crisp import TOLERANCE
from fuzzyflow_geo.solvers.flow_curve import FlowCurve


@dataclass(frozen=True)
class Demand:
    """``possibility`` and ``necessity``, from 0 to 1, are those of ``value`` fitting."""

    value: Triangular
    possibility: float
    necessity: float

    @classmethod
    def against(cls, value: Triangular, capacity: FlowCurve) -> Demand:
        level = capacity.fitting_level(bounds_of(value)[:, 0])
        if level is None:
            return cls(value, 0.0, 0.0)
        return cls(value, min(1.0, 1 - level), max(0.0, -level))

    @property
    def bounds(self) -> Floats:
        return bounds_of(self.value)[:, 0]

    @property
    def fits(self) -> bool:
        """Whether its most plausible value fits the most plausible capacities."""
        return self.possibility >= 1 - TOLERANCE

    @property
    def wording(self) -> str:
        return value_wording(self.value)

    @property
    def margin(self) -> str:
        """The necessity of one that fits, but not in every case, as words to follow "fits,"."""
        if self.necessity == 0:
            return "but with no margin (necessity 0)"
        share = min(math.floor(round(100 * self.necessity, 6)), 99) or "under 1"
        return (
            f"and still does with every figure {share}% of the way to its worst "
            f"(necessity {degree(self.necessity)})"
        )

    @property
    def shortfall(self) -> str:
        """The possibility, above 0, of one that does not fit, as words to follow "fits only"."""
        share = max(math.ceil(round(100 * (1 - self.possibility), 6)), 1)
        return (
            f"with every figure {share}% of the way to its best "
            f"(possibility {degree(self.possibility)})"
        )

    @property
    def verdict(self) -> str:
        """How surely one that ``fits`` does so, as words to follow "The demand"."""
        if self.necessity == 1:
            return "fits in every case"
        return f"most plausibly fits, {self.margin}"

    def __str__(self) -> str:
        return f"The demand {self.verdict}."


def value_wording(value: Triangular) -> str:
    """A fuzzy input in the shortest form that the command reads."""
    if math.isclose(value.left, value.right):
        return f"{value.center:.10g}" + (f"±{value.left:.10g}" if value.left else "")
    return "..".join(f"{end:.10g}" for end in (value.low, value.mode, value.high))


def require_fit(journey: Journey, value: Triangular) -> Demand:
    """Refuse a demand whose most plausible value does not fit, and say what does."""
    demand = Demand.against(value, journey.curve)
    if not demand.fits:
        reasons = [*journey.lookup_warnings, *filter(None, [journey.why_no_flow()])]
        raise InfeasibleError(
            f"A demand of {demand.wording} {journey.network.unit} does not fit "
            f"{journey.from_to}{' in the spare capacity' * bool(journey.network.traffic_label)}. "
            f"What fits is {journey.answer(journey.curve)}; the possibility "
            f"that the demand fits is {degree(demand.possibility)}, on a scale from 0 to 1. "
            + (
                " ".join(reasons)
                or "Lower it, or see what would carry it with `upgrades --target`."
            )
        )
    return demand
