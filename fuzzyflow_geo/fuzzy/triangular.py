"""Triangular fuzzy numbers with conventional arithmetic."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.phrases import figure


def check_alpha(alpha: float) -> None:
    """Refuse a membership level outside 0 to 1."""
    if not 0 <= alpha <= 1:
        raise InputError(f"α is {alpha}; give a level from 0 to 1.")


@dataclass(frozen=True)
class Triangular:
    """A fuzzy number as the paper writes it: centre, left spread, right spread.

    Parameters
    ----------
    center, left, right
        The most plausible value, and how far below and above it the value may lie, in one unit.

    Raises
    ------
    InputError
        If a spread is negative, or a number is not finite.

    Examples
    --------
    >>> print(Triangular(45, 8, 8) - Triangular(28, 5, 6))
    (17, 14, 13)
    """

    center: float
    left: float = 0.0
    right: float = 0.0

    def __post_init__(self) -> None:
        for name in ("center", "left", "right"):
            object.__setattr__(self, name, float(getattr(self, name)))
        if not math.isfinite(self.center + self.left + self.right):
            raise InputError(f"{self} is not finite; give three ordinary numbers.")
        if self.left < 0 or self.right < 0:
            raise InputError(f"{self} has a negative spread; give distances from the centre.")

    @classmethod
    def from_bounds(cls, low: float, mode: float, high: float) -> Triangular:
        """Build the number from its least, most plausible and greatest values.

        Parameters
        ----------
        low, mode, high
            All in one unit.

        Returns
        -------
        Triangular
            In that unit.

        Raises
        ------
        InputError
            If they are out of order or not finite.

        Examples
        --------
        >>> print(Triangular.from_bounds(37, 45, 50))
        (45, 8, 5)
        """
        if not low <= mode <= high:
            raise InputError(
                f"{low:g}..{mode:g}..{high:g} is out of order; give low, likeliest, high."
            )
        return cls(mode, mode - low, high - mode)

    @property
    def low(self) -> float:
        """The least possible value."""
        return self.center - self.left

    @property
    def mode(self) -> float:
        """The most plausible value."""
        return self.center

    @property
    def high(self) -> float:
        """The greatest possible value."""
        return self.center + self.right

    def cut(self, alpha: float) -> tuple[float, float]:
        """The interval of values whose membership is at least ``alpha``.

        Parameters
        ----------
        alpha
            From 0, for all that is possible, to 1, for the most plausible value.

        Returns
        -------
        tuple of float
            The low and the high end, in this number's unit.

        Raises
        ------
        InputError
            If ``alpha`` is outside 0 to 1.

        Examples
        --------
        >>> Triangular(45, 8, 8).cut(0.5)
        (41.0, 49.0)
        """
        check_alpha(alpha)
        return self.center - (1 - alpha) * self.left, self.center + (1 - alpha) * self.right

    def membership(self, value: float) -> float:
        """How plausible a value is.

        Parameters
        ----------
        value
            In this number's unit.

        Returns
        -------
        float
            From 0, impossible, to 1, most plausible.

        Examples
        --------
        >>> Triangular(45, 8, 8).membership(47), Triangular(45).membership(45)
        (0.75, 1.0)
        """
        if value == self.center:
            return 1.0
        spread = self.left if value < self.center else self.right
        return max(0.0, 1 - abs(value - self.center) / spread) if spread else 0.0

    def possibility_at_least(self, other: Triangular | float) -> float:
        """How possible it is that this number reaches another.

        Parameters
        ----------
        other
            A number or a ``Triangular``, in this number's unit.

        Returns
        -------
        float
            From 0, in no case, to 1, in the most plausible case.

        Raises
        ------
        TypeError
            If ``other`` is neither.

        Examples
        --------
        >>> Triangular(50, 9, 8).possibility_at_least(52)
        0.75
        """
        margin = self - other
        return 1.0 if margin.center >= 0 else margin.membership(0)

    def necessity_at_least(self, other: Triangular | float) -> float:
        """How sure it is that this number reaches another.

        Parameters
        ----------
        other
            A number or a ``Triangular``, in this number's unit.

        Returns
        -------
        float
            From 0, at best in the most plausible case, to 1, in every case.

        Raises
        ------
        TypeError
            If ``other`` is neither.

        Examples
        --------
        >>> Triangular(50, 8, 9).necessity_at_least(48), Triangular(50).necessity_at_least(50)
        (0.25, 1.0)
        """
        margin = self - other
        if margin.low >= 0:
            return 1.0
        return 0.0 if margin.center <= 0 else 1 - margin.membership(0)

    def __add__(self, other: Triangular | float) -> Triangular:
        term = _lift(other)
        return Triangular(self.center + term.center, self.left + term.left, self.right + term.right)

    __radd__ = __add__

    def __neg__(self) -> Triangular:
        return Triangular(-self.center, self.right, self.left)

    def __sub__(self, other: Triangular | float) -> Triangular:
        return self + -_lift(other)

    def __rsub__(self, other: float) -> Triangular:
        return -self + other

    def __mul__(self, other: Triangular | float) -> Triangular:
        """The triangle through the product's ends and mode; exact if one factor is crisp."""
        factor = _lift(other)
        ends = [a * b for a in (self.low, self.high) for b in (factor.low, factor.high)]
        return Triangular.from_bounds(min(ends), self.center * factor.center, max(ends))

    __rmul__ = __mul__

    def __str__(self) -> str:
        return f"({', '.join(map(figure, (self.center, self.left, self.right)))})"


def _lift(value: Triangular | float) -> Triangular:
    if isinstance(value, Triangular):
        return value
    if isinstance(value, Real):
        return Triangular(value)
    raise TypeError(f"Cannot combine a Triangular with {type(value).__name__}.")
