"""Array types, and helpers for runs of items stored back to back."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
# Points and offsets as complex numbers, x + iy, which are far quicker to move than rows.
Points = NDArray[np.complex128]


def as_points(xy: Floats) -> Points:
    return np.ascontiguousarray(xy).view(np.complex128).ravel()


def as_xy(points: Points) -> Floats:
    return points.view(np.float64).reshape(-1, 2)


def offsets(counts: Ints) -> Ints:
    """Where each run starts, followed by where the last one ends."""
    starts = np.zeros(len(counts) + 1, dtype=np.int64)
    np.cumsum(counts, out=starts[1:])
    return starts


def owners(starts: Ints) -> Ints:
    """The run that each item belongs to."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def ranges(first: Ints, counts: Ints, ascending: Bools | None = None) -> Ints:
    """Concatenate the ranges ``first[i] .. first[i] + counts[i]``, reversing some on request."""
    starts = offsets(counts)
    position, origin = np.arange(starts[-1]), first - starts[:-1]
    if ascending is not None:
        position *= np.repeat(np.where(ascending, 1, -1), counts)
        origin = np.where(ascending, origin, first + starts[1:] - 1)
    position += np.repeat(origin, counts)
    return position


def run_heads(*keys: NDArray[np.generic]) -> Bools:
    """Mark the first item of each run of equal keys."""
    heads = np.zeros(len(keys[0]), dtype=bool)
    heads[:1] = True
    for key in keys:
        heads[1:] |= key[1:] != key[:-1]
    return heads


def least_of_each(group: Ints, value: Floats) -> Ints:
    """The position of the least value in each group, in order of group. Ties take the first."""
    order = np.argsort(group)
    heads = run_heads(group[order])
    first, own = np.flatnonzero(heads), value[order]
    least = np.fmin.reduceat(own, first)[np.cumsum(heads) - 1]
    return np.minimum.reduceat(np.where((own == least) | np.isnan(least), order, len(order)), first)


def matches(one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """Every two positions, one in each array, that hold the same number."""
    order = np.argsort(other, kind="stable")
    first, after = np.searchsorted(other[order], [one, one + 1])
    return np.repeat(np.arange(len(one)), after - first), order[ranges(first, after - first)]


def pair_keys(one: Ints, other: Ints, size: int) -> Ints:
    """One number for each pair of numbers below ``size``, the same in either order."""
    return np.asarray(np.minimum(one, other) * size + np.maximum(one, other))


def renumbered(size: int, one: Ints, other: Ints) -> tuple[Ints, tuple[Ints, Ints]]:
    """The numbers below ``size`` that two arrays use, and the arrays as positions among those."""
    used = np.flatnonzero(mask_of(size, np.append(one, other)))
    position = np.empty(size, dtype=np.int64)
    position[used] = np.arange(len(used))
    return used, (position.take(one), position.take(other))


def mask_of(size: int, positions: Ints) -> Bools:
    """A mask that is true at the given positions."""
    mask = np.zeros(size, dtype=bool)
    mask[positions] = True
    return mask
