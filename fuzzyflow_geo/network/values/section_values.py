"""The capacity, cost and direction of each line or section."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Values:
    """``capacity`` and ``cost`` have rows of low, mode and high. What is not given is assumed."""

    capacity: Floats
    capacity_given: Bools
    cost: Floats
    cost_given: Bools
    forward: Bools
    backward: Bools

    @classmethod
    def concatenate(cls, parts: Sequence[Values]) -> Values:
        return cls(
            *(
                np.concatenate([getattr(part, column.name) for part in parts], axis=-1)
                for column in fields(cls)
            )
        )

    def take(self, positions: Ints) -> Values:
        """A copy of the values at some positions."""
        return Values(*(getattr(self, column.name).take(positions, -1) for column in fields(self)))

    def split(self, parent: Ints, length: Floats, whole: Floats | None = None) -> Values:
        """Values for pieces, which copy their parent's capacity and share its cost by length.

        ``whole`` is each parent's length, if its pieces do not make up all of it.
        """
        total = np.bincount(parent, weights=length).astype(float) if whole is None else whole
        pieces = self.take(parent)
        return replace(pieces, cost=pieces.cost * shares(length, total[parent]))

    def cost_per_km(self, length: Floats) -> Floats:
        """The given costs' median low, mode and high; or 1, which makes cost length.

        Sections weigh by their length, so the way that lines are cut does not matter.
        """
        known = self.cost_given & (length > 0)
        if not known.any():
            return np.ones(3)
        rates = self.cost[:, known] / length[known] * 1000
        return np.asarray(
            np.quantile(rates, 0.5, axis=1, weights=length[known], method="inverted_cdf")
        )

    def with_capacity(self, positions: Ints, bounds: Floats) -> Values:
        capacity, given = self.capacity.copy(), self.capacity_given.copy()
        capacity[:, positions], given[positions] = bounds, True
        return replace(self, capacity=capacity, capacity_given=given)

    def closing(self, closed: Bools) -> Values:
        return replace(self, forward=self.forward & ~closed, backward=self.backward & ~closed)


def shares(length: Floats, whole: Floats) -> Floats:
    """Each length as a share of its whole; all of it where that has no length."""
    return np.asarray(np.divide(length, whole, out=np.ones(len(length)), where=whole > 0))


def source_names(given: Bools) -> np.ndarray:
    return np.asarray(np.array(["assumed", "given"], dtype=object)[given.astype(int)])
