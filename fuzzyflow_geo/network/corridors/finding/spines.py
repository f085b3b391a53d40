"""The shapes of bundles: where on the ground a position along one lies."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints, Points
from fuzzyflow_geo.network.corridors.finding.mileage import SAME, Mileage


class Spines:
    """Made of pieces, as in ``Skeleton``. It holds their ``bundle`` and ``miles`` in order.

    ``length`` has an entry for every bundle, whether or not its pieces are given.
    """

    def __init__(
        self, mileage: Mileage, length: Floats, bundle: Ints, span: Floats, miles: Floats
    ) -> None:
        self._mileage, self._length, self._base = mileage, length, bases(length)
        keys = self._base[bundle] + span
        order = np.argsort(keys[0])
        self.bundle, self.miles = bundle[order], miles.take(order, axis=1)
        # A hair inside, so that two pieces that meet do not share a position.
        self._positions = _in_turn(keys[0][order] + SAME / 4, keys[1][order] - SAME / 4)
        self._miles = _in_turn(*self.miles)

    def point_at(self, bundle: Ints, position: Floats) -> Points:
        inside = np.minimum(np.maximum(position, SAME), self._length[bundle] - SAME)
        miles = np.interp(self._base[bundle] + inside, self._positions, self._miles)
        return self._mileage.point_at(miles)


def bases(length: Floats) -> Floats:
    """Where each bundle starts when they lie end to end, a metre apart."""
    return np.asarray(np.cumsum(length + 1) - length - 1)


def _in_turn(first: Floats, second: Floats) -> Floats:
    both = np.empty(2 * len(first))
    both[::2], both[1::2] = first, second
    return both
