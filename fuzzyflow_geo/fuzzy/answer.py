"""A computed fuzzy quantity: the exact α-cuts, and the paper's triple beside them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.triangular import Triangular, check_alpha
from fuzzyflow_geo.phrases import figure, listed

TENTHS = tuple(step / 10 for step in range(11))
SAME_ALPHA = 1e-9


class AlphaCut(NamedTuple):
    """The values with membership at least ``alpha``. An infeasible end is infinite."""

    alpha: float
    low: float
    high: float


@dataclass(frozen=True)
class ExactBounds:
    """α-cuts by the extension principle, in rising order of α from 0 to 1."""

    alpha_cuts: tuple[AlphaCut, ...]
    linear_between: bool = False

    @classmethod
    def from_curve(cls, levels: Floats, values: Floats) -> ExactBounds:
        """From every breakpoint of a piecewise linear function that rises with the level."""
        alphas = with_tenths((1 - np.abs(levels)).tolist())
        lows = np.interp(np.subtract(alphas, 1), levels, values).tolist()
        highs = np.interp(np.subtract(1, alphas), levels, values).tolist()
        return cls(tuple(map(AlphaCut, alphas, lows, highs)), linear_between=True)

    @classmethod
    def from_corners(cls, low: float, mode: float, high: float) -> ExactBounds:
        """From the cuts at α = 0 and α = 1 alone."""
        return cls((AlphaCut(0.0, low, high), AlphaCut(1.0, mode, mode)))

    @property
    def low(self) -> float:
        """The least possible value."""
        return self.alpha_cuts[0].low

    @property
    def mode(self) -> float:
        """The most plausible value."""
        return self.alpha_cuts[-1].low

    @property
    def high(self) -> float:
        """The greatest possible value."""
        return self.alpha_cuts[0].high

    def cut(self, alpha: float) -> tuple[float, float]:
        """The interval at a level. It is never estimated: a level that is not known is refused."""
        check_alpha(alpha)
        for known in self.alpha_cuts:
            if abs(known.alpha - alpha) <= SAME_ALPHA:
                return known.low, known.high
        alphas, lows, highs = zip(*self.alpha_cuts, strict=True)
        if not self.linear_between:
            choices = listed(map(figure, alphas), most=len(alphas))
            raise InputError(f"This value was not solved at α = {alpha:g}; use one of {choices}.")
        return float(np.interp(alpha, alphas, lows)), float(np.interp(alpha, alphas, highs))


@dataclass(frozen=True)
class FuzzyAnswer:
    """Both answers to a question. ``low``, ``mode`` and ``high`` are the exact one's.

    >>> print(FuzzyAnswer(ExactBounds.from_corners(41, 50, 59), Triangular(50, 8, 8)))
    at least 41, most plausibly 50, at most 59
    """

    exact: ExactBounds
    paper: Triangular

    @property
    def low(self) -> float:
        """The least possible value."""
        return self.exact.low

    @property
    def mode(self) -> float:
        """The most plausible value."""
        return self.exact.mode

    @property
    def high(self) -> float:
        """The greatest possible value; infinite for a cost whose demand may not fit."""
        return self.exact.high

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{figure(self.mode)} in every case"
        start = f"at least {figure(self.low)}, most plausibly {figure(self.mode)}"
        if math.isinf(self.high):
            return f"{start}, with no upper bound, as the demand may not fit"
        return f"{start}, at most {figure(self.high)}"


def with_tenths(alphas: Iterable[float]) -> list[float]:
    """The levels 0, 0.1 … 1 together with others, in order and without repeats."""
    merged = list(TENTHS)
    for alpha in alphas:
        if all(abs(alpha - known) > SAME_ALPHA for known in merged):
            merged.append(alpha)
    return sorted(merged)
