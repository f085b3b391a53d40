"""What is known of each line or section: its capacity, cost, direction, tracks and traffic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from fuzzyflow_geo.arrays import Bools, Floats, Ints

Texts = NDArray[np.object_]


@dataclass(frozen=True)
class Values:
    """``capacity``, ``cost`` and ``traffic`` have rows of low, mode and high.

    Attributes
    ----------
    capacity_given, cost_given
        What is not given is assumed.
    capacity_basis
        Where the capacity came from, in a few words: a column, a table or a profile's rule.
    tracks
        How many tracks the section stands for; NaN if that is unknown.
    service
        A siding, yard, spur or crossover, and so no running line.
    paired
        One track of a pair, in a layer that otherwise draws a route as one line.
    traffic
        Today's trains through the section's whole corridor; NaN where none was loaded.
    """

    capacity: Floats
    capacity_given: Bools
    capacity_basis: Texts
    cost: Floats
    cost_given: Bools
    forward: Bools
    backward: Bools
    tracks: Floats
    service: Bools
    paired: Bools
    traffic: Floats

    @classmethod
    def stated(
        cls, capacity: Floats, basis: str, cost: Floats, forward: Bools, backward: Bools
    ) -> Values:
        """Running lines with nothing else known. What is NaN is still to be assumed."""
        count, given = len(forward), ~np.isnan(capacity[1])
        return cls(
            capacity,
            given,
            np.array(["", basis], dtype=object)[given.astype(int)],
            cost,
            ~np.isnan(cost[1]),
            forward,
            backward,
            tracks=np.full(count, np.nan),
            service=np.zeros(count, dtype=bool),
            paired=np.zeros(count, dtype=bool),
            traffic=np.full((3, count), np.nan),
        )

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

    def with_capacity(
        self, positions: Ints, bounds: Floats, basis: str = "a scenario", *, given: bool = True
    ) -> Values:
        capacity, is_given = self.capacity.copy(), self.capacity_given.copy()
        bases = self.capacity_basis.copy()
        capacity[:, positions], is_given[positions], bases[positions] = bounds, given, basis
        return replace(self, capacity=capacity, capacity_given=is_given, capacity_basis=bases)

    def closing(self, closed: Bools) -> Values:
        return replace(self, forward=self.forward & ~closed, backward=self.backward & ~closed)


def shares(length: Floats, whole: Floats) -> Floats:
    """Each length as a share of its whole; all of it where that has no length."""
    return np.asarray(np.divide(length, whole, out=np.ones(len(length)), where=whole > 0))


def source_names(given: Bools) -> np.ndarray:
    return np.asarray(np.array(["assumed", "given"], dtype=object)[given.astype(int)])
