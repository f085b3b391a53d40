"""A computed fuzzy quantity: the exact α-cuts, and the paper's triple beside them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.triangular import Triangular, check_alpha
from fuzzyflow_geo.phrases import figure, listed, whole_range, with_warnings

TENTHS = tuple(step / 10 for step in range(11))
SAME_ALPHA = 1e-9


class AlphaCut(NamedTuple):
    """The values with membership at least ``alpha``. An infeasible end is infinite."""

    alpha: float
    low: float
    high: float


@dataclass(frozen=True, repr=False)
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
        """The values whose membership is at least ``alpha``. They are never estimated.

        Parameters
        ----------
        alpha
            From 0, for all that is possible, to 1, for the most plausible value.

        Returns
        -------
        tuple of float
            The low and the high end, in the answer's unit.

        Raises
        ------
        InputError
            If ``alpha`` is outside 0 to 1, or a cost was not solved at that level.

        Examples
        --------
        >>> ExactBounds.from_corners(41, 50, 59).cut(0)
        (41, 59)
        """
        check_alpha(alpha)
        for known in self.alpha_cuts:
            if abs(known.alpha - alpha) <= SAME_ALPHA:
                return known.low, known.high
        alphas, lows, highs = zip(*self.alpha_cuts, strict=True)
        if not self.linear_between:
            choices = listed(map(figure, alphas), most=len(alphas))
            raise InputError(f"This value was not solved at α = {alpha:g}; use one of {choices}.")
        return float(np.interp(alpha, alphas, lows)), float(np.interp(alpha, alphas, highs))

    def __repr__(self) -> str:
        ends = "..".join(map(figure, (self.low, self.mode, self.high)))
        return f"<ExactBounds {ends}, with {len(self.alpha_cuts)} α-cuts>"


@dataclass(frozen=True, repr=False)
class ExactAnswer:
    """A fuzzy figure: ``low``, ``mode`` and ``high``, with every α-cut in ``exact``.

    Shown on its own, it is followed by its result's warnings. In an f-string it is the bare
    phrase, to be part of a sentence.
    """

    exact: ExactBounds
    # Called only when they are wanted, as finding warnings takes a further solve.
    find_warnings: Callable[[], list[str]] = field(default=list, compare=False, kw_only=True)
    # Whether it is worded in whole numbers.
    whole: bool = field(default=False, compare=False, kw_only=True)

    @property
    def warnings(self) -> list[str]:
        """Those of the result that this came from."""
        return self.find_warnings()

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

    @property
    def shown(self) -> tuple[float, float, float]:
        """The low, mode and high values as they are worded."""
        corners = self.low, self.mode, self.high
        return whole_range(*corners) if self.whole else corners

    def __str__(self) -> str:
        return with_warnings(self._phrase(), self.warnings)

    def __repr__(self) -> str:
        return with_warnings(f"<{self._phrase()}>", self.warnings, brief=True)

    def __format__(self, spec: str) -> str:
        return format(self._phrase(), spec)

    def __getstate__(self) -> dict[str, Any]:
        # A copy takes the warnings along, and leaves the result and its network behind.
        return vars(self) | {"find_warnings": partial(list, self.warnings)}

    def _phrase(self) -> str:
        low, mode, high = map(figure, self.shown)
        if self.shown[0] == self.shown[2]:
            return f"{mode} in every case"
        start = f"at least {low}, most plausibly {mode}"
        if math.isinf(self.high):
            return f"{start}, with no upper bound, as the demand may not fit"
        return f"{start}, at most {high}"


@dataclass(frozen=True, repr=False)
class FuzzyAnswer(ExactAnswer):
    """Both answers to a question. ``low``, ``mode`` and ``high`` are the exact one's.

    >>> FuzzyAnswer(ExactBounds.from_corners(41, 50, 59), Triangular(50, 8, 8))
    <at least 41, most plausibly 50, at most 59>
    """

    paper: Triangular


def with_tenths(alphas: Iterable[float]) -> list[float]:
    """The levels 0, 0.1 … 1 together with others, in order and without repeats."""
    merged = list(TENTHS)
    for alpha in alphas:
        if all(abs(alpha - known) > SAME_ALPHA for known in merged):
            merged.append(alpha)
    return sorted(merged)
