"""Closing tracks that run together into one bundle, as a zip closes.

Two bundles that leave one site side by side become one as far as the shorter goes. Its far end is
then a site on both, from which the zip goes on. So no search for neighbours is needed, and tracks
that only cross or pass one another stay apart.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, Points, least_of_each, mask_of, run_heads
from fuzzyflow_geo.network.corridors.finding.mileage import unit
from fuzzyflow_geo.network.corridors.finding.skeleton import Skeleton
from fuzzyflow_geo.network.corridors.finding.spines import Spines

# In metres: how far apart tracks may be and still run together. They may drift by a share of the
# way from the site, up to a limit.
_BESIDE, _DRIFT, _FURTHEST = 50.0, 0.04, 250.0
# Between ends that lie together, a track drawn as one chord may miss a curve by this share.
_SAG = 0.12
# Sites closer together than this along a bundle are one.
_ONE_SITE = 30.0
# Bundles leave a site the same way if they are within 45° of each other.
_SAME_WAY = 0.7
_NEIGHBOURS_TRIED = 3
# A loop shorter than this lies within its site.
_SHORT_LOOP = 1500.0


@dataclass(frozen=True)
class _Arms:
    """Bundles as seen from one of their ends."""

    skeleton: Skeleton
    bundle: Ints
    from_head: Bools

    def take(self, chosen: Ints | Bools) -> _Arms:
        return _Arms(self.skeleton, self.bundle[chosen], self.from_head[chosen])

    @property
    def length(self) -> Floats:
        return np.asarray(self.skeleton.length[self.bundle])

    @property
    def site(self) -> Ints:
        return np.where(self.from_head, *self._ends[::-1])

    @property
    def far_site(self) -> Ints:
        return np.where(self.from_head, *self._ends)

    @property
    def heading(self) -> Points:
        return self.skeleton.outset(self.bundle, self.from_head)[1]

    @property
    def far_point(self) -> Points:
        return self.skeleton.outset(self.bundle, ~self.from_head)[0]

    def position(self, metres: Floats) -> Floats:
        return np.where(self.from_head, self.length - metres, metres)

    def point(self, spines: Spines, metres: Floats) -> Points:
        return spines.point_at(self.bundle, self.position(metres))

    @property
    def _ends(self) -> tuple[Ints, Ints]:
        return self.skeleton.tail[self.bundle], self.skeleton.head[self.bundle]


def zip_up(skeleton: Skeleton, may_zip: Bools | None = None) -> None:
    """Zip until no bundles leave a site together. ``may_zip`` marks chains of the mileage."""
    while True:
        skeleton.drop((skeleton.tail == skeleton.head) & (skeleton.length < _SHORT_LOOP))
        short, long = _neighbours(skeleton, may_zip)
        skeleton.fresh[:] = False
        if not len(short.bundle):
            return
        reach, together = _run_together(short, long)
        if not together.any():
            return
        _close(short.take(together), long.take(together), reach[together])
        skeleton.join_in_series(_hairpins(skeleton))


def _neighbours(skeleton: Skeleton, may_zip: Bools | None) -> tuple[_Arms, _Arms]:
    """Pairs of arms that leave a site the same way, where something has changed."""
    sites = np.append(skeleton.tail, skeleton.head)
    changed = mask_of(skeleton.site_count, sites[np.tile(skeleton.fresh, 2)])
    tried = changed[sites]
    if may_zip is not None:
        own = skeleton.bundle[may_zip[skeleton.chain_of()]]
        tried &= np.tile(mask_of(len(skeleton.length), own), 2)
    arms = _arms(skeleton, np.flatnonzero(tried))
    heading, site = arms.heading, arms.site
    order = np.argsort(8 * site + np.angle(heading))
    site = site[order]
    first = np.flatnonzero(run_heads(site))
    degree = np.diff(first, append=len(site))
    first, degree = np.repeat(first, degree), np.repeat(degree, degree)
    pairs, rank = [], np.arange(len(site)) - first
    for step in range(1, _NEIGHBOURS_TRIED + 1):
        # Round the site, each pair once.
        one = np.flatnonzero((2 * step < degree) | ((2 * step == degree) & (rank < step)))
        pairs.append([order[one], order[first[one] + (rank[one] + step) % degree[one]]])
    one, other = np.hstack(pairs)
    alike = (heading[one] * heading[other].conj()).real > _SAME_WAY
    alike &= arms.bundle[one] != arms.bundle[other]
    one, other, length = one[alike], other[alike], arms.length
    swap = (length[one] > length[other]) | (
        (length[one] == length[other]) & (arms.bundle[one] > arms.bundle[other])
    )
    short, long = np.where(swap, other, one), np.where(swap, one, other)
    # Points are found far faster in order.
    order = np.argsort(long)
    return arms.take(short[order]), arms.take(long[order])


def _arms(skeleton: Skeleton, ends: Ints) -> _Arms:
    """``ends`` counts all the tails and then all the heads."""
    from_head, bundle = np.divmod(ends, max(len(skeleton.length), 1))
    return _Arms(skeleton, bundle, from_head > 0)


def _hairpins(skeleton: Skeleton) -> Bools:
    """The sites where two bundles end side by side, which are to be zipped and not joined."""
    sites = np.append(skeleton.tail, skeleton.head)
    ends = np.flatnonzero(((skeleton.degrees() == 2) & ~skeleton.kept)[sites])
    arms = _arms(skeleton, ends[np.argsort(sites[ends])])
    heading = arms.heading
    alike = (heading[::2] * heading[1::2].conj()).real > _SAME_WAY
    return mask_of(skeleton.site_count, arms.site[::2][alike])


def _run_together(short: _Arms, long: _Arms) -> tuple[Floats, Bools]:
    """How far along the long arm the short one ends, and whether it stays beside it."""
    offset, metres = short.skeleton.mileage.offset, short.length
    spines = short.skeleton.spines(np.append(short.bundle, long.bundle))
    meet = (short.far_site == long.far_site) & (long.length <= 1.1 * metres + _FURTHEST)
    allowed = np.minimum(_BESIDE + _DRIFT * metres, _FURTHEST)
    reach, together = long.length, meet.copy()

    apart = np.flatnonzero(~meet)
    one, other, run = short.take(apart), long.take(apart), metres[apart]
    end, abreast = one.far_point, other.point(spines, run)
    # The two may not start level, as a site has some extent.
    heading = unit(offset(other.point(spines, run - _BESIDE), abreast))
    ahead = offset(abreast, end) * heading.conj()
    level = (run + ahead.real).clip(0, other.length)
    reach[apart] = np.where(level > other.length - _ONE_SITE, other.length, level)
    together[apart] = np.abs(ahead - (level - run)) <= allowed[apart]

    allowed = np.maximum(np.where(meet, _FURTHEST, allowed), _SAG * metres)
    for share, shortest in ((0.5, 3 * allowed), (0.25, 6 * allowed), (0.75, 6 * allowed)):
        pairs = np.flatnonzero(together & (metres > shortest))
        mine = short.take(pairs).point(spines, share * metres[pairs])
        theirs = long.take(pairs).point(spines, share * reach[pairs])
        together[pairs] = np.abs(offset(mine, theirs)) <= allowed[pairs]
    return reach, together


def _close(short: _Arms, long: _Arms, reach: Floats) -> None:
    skeleton, count = short.skeleton, len(short.skeleton.length)
    best = least_of_each(short.bundle, -long.length)
    # A bundle cannot take another in while it is itself taken in. The rest wait a round.
    now = np.ones(len(best), dtype=bool)
    for _ in range(3):
        now = ~mask_of(count, short.bundle[best[now]])[long.bundle[best]]
    now &= ~mask_of(count, short.bundle[best[now]])[long.bundle[best]]
    skeleton.fresh[short.bundle] = True
    short, long, reach = short.take(best[now]), long.take(best[now]), reach[best[now]]

    # Ends that lie close together along a bundle, or close to its own ends, become one site.
    position = long.position(reach)
    position = np.where(position < np.minimum(_ONE_SITE, long.length / 2), 0, position)
    position = np.where(
        (position > 0) & (position > long.length - _ONE_SITE), long.length, position
    )
    order = np.lexsort((position, long.bundle))
    short, long, position = short.take(order), long.take(order), position[order]
    heads = run_heads(long.bundle, np.ceil(position / _ONE_SITE), position == long.length)
    leader = np.flatnonzero(heads)[np.cumsum(heads) - 1]
    position, far_site = position[leader], short.far_site
    site = np.where(position == 0, skeleton.tail[long.bundle], far_site[leader])
    site = np.where(position == long.length, skeleton.head[long.bundle], site)
    cuts = heads & (position > 0) & (position < long.length)

    near = long.position(np.zeros(len(position)))
    ends = np.where(short.from_head, [position, near], [near, position])
    skeleton.lay_along(short.bundle, long.bundle, *ends)
    skeleton.cut(long.bundle[cuts], position[cuts], site[cuts])
    skeleton.drop(mask_of(len(skeleton.length), short.bundle))
    skeleton.unite(far_site, site)
