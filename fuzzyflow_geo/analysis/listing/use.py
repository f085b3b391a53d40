"""How full corridors are."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.network.traffic.spare import room_left

# The share of its capacity from which a corridor is called busy.
BUSY = 0.75


@dataclass(frozen=True)
class Use:
    """Rows of low, mode and high for each corridor. Where traffic is NaN, so is all else."""

    capacity: Floats
    traffic: Floats

    @cached_property
    def share(self) -> Floats:
        """Traffic over capacity; infinite for trains where there is no capacity."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self.traffic == 0, 0, self.traffic / self.capacity[::-1]).round(9)

    @cached_property
    def spare(self) -> Floats:
        left = room_left(self.capacity, self.traffic).round(9)
        return np.where(np.isnan(self.traffic), np.nan, left)

    @cached_property
    def possibly_over(self) -> Floats:
        """The possibility that traffic exceeds capacity."""
        _, mode, high = self._excess
        return _share_of_slope(high, high - mode)

    @cached_property
    def necessarily_over(self) -> Floats:
        low, mode, _ = self._excess
        return _share_of_slope(mode, mode - low)

    @cached_property
    def may_well_be_busy(self) -> Bools:
        """Not most plausibly busy, but with a possibility of a half or more."""
        trains, capacity = self.traffic[1:].sum(axis=0), self.capacity[:2].sum(axis=0)
        return np.asarray((self.share[1] < BUSY) & (trains > 0) & (trains >= BUSY * capacity))

    def fullest(self, among: Ints) -> Ints:
        """The order that puts the fullest of some corridors first."""
        share = self.share[:, among]
        return np.lexsort((-self.traffic[1, among], -share[2], -share[1]))

    @cached_property
    def _excess(self) -> Floats:
        return np.asarray((self.traffic - self.capacity[::-1]).round(9))


def _share_of_slope(top: Floats, fall: Floats) -> Floats:
    """How much of a fall from ``top`` lies above 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(top <= 0, 0, np.minimum(top / fall, 1))
