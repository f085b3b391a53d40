"""Ending a bundle where a long double line goes on as a single one."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, run_heads
from fuzzyflow_geo.network.corridors.counting import LONGEST_LEAD
from fuzzyflow_geo.network.corridors.finding.skeleton import Skeleton
from fuzzyflow_geo.network.corridors.finding.spines import bases

# In metres: a second track that is shorter than this is a passing loop.
_LONGEST_LOOP = 2500.0


def part_double_from_single(skeleton: Skeleton, running: Bools) -> None:
    """``running`` marks the pieces that are running line."""
    long = skeleton.length > _LONGEST_LOOP + LONGEST_LEAD
    pieces = np.flatnonzero(running & long[skeleton.bundle])
    if not len(pieces):
        return
    base = bases(skeleton.length)
    marks, mark = np.unique(
        (base[skeleton.bundle[pieces]] + skeleton.span[:, pieces]).round(2), return_inverse=True
    )
    begin, end = (np.bincount(side, minlength=len(marks)) for side in mark.reshape(2, -1))
    double = np.cumsum(begin - end) > 1
    changes = marks[run_heads(double) & (double | (np.arange(len(marks)) > 0))].reshape(-1, 2)
    if not len(changes):
        return
    # A lead does not interrupt a double line.
    bundle = np.searchsorted(base, changes.mean(axis=1), "right") - 1
    first = run_heads(bundle)
    first[1:] |= changes[1:, 0] - changes[:-1, 1] > LONGEST_LEAD
    last = np.append(first[1:], True)
    ends, bundle = np.array([changes[first, 0], changes[last, 1]]).T, bundle[first]

    position = (ends - base[bundle, None]).ravel()
    bundle = np.repeat(bundle, 2)
    cuts = np.repeat(np.diff(ends)[:, 0] > _LONGEST_LOOP, 2)
    cuts &= (position > LONGEST_LEAD) & (position < skeleton.length[bundle] - LONGEST_LEAD)
    skeleton.cut(bundle[cuts], position[cuts], skeleton.new_sites(int(cuts.sum())))
