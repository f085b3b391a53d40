"""Pairing equal numbers, such as the arms that share a node."""

import numpy as np

from fuzzyflow_geo.arrays import Ints, ranges


def matches(one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """Every two positions, one in each array, that hold the same number."""
    order = np.argsort(other, kind="stable")
    first, after = np.searchsorted(other[order], [one, one + 1])
    return np.repeat(np.arange(len(one)), after - first), order[ranges(first, after - first)]
