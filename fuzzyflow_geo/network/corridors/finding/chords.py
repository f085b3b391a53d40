"""Bundling a track that is drawn as one long chord with the curved line that it belongs to.

Where a layer joins its switches by straight lines, a track with no switch for miles cuts across
the country, and is close to its twin only in the graph.
"""

from __future__ import annotations

import heapq
from itertools import accumulate

import numpy as np

from fuzzyflow_geo.arrays import mask_of, offsets
from fuzzyflow_geo.network.corridors.finding.skeleton import Skeleton

# A chord of at least this many metres belongs to a way that is at most so much longer.
_SHORTEST, _DETOUR = 1000.0, 1.2
# A bundle is one track if it holds little more than its own length.
_ONE_TRACK = 1.3
_MOST_SITES_SEARCHED = 200

# A bundle, and whether it is followed from its tail.
Step = tuple[int, bool]


def lay_chords_on_their_lines(skeleton: Skeleton) -> None:
    count = len(skeleton.length)
    held = np.bincount(skeleton.bundle, np.abs(skeleton.miles[1] - skeleton.miles[0]), count)
    chords = np.flatnonzero((skeleton.length > _SHORTEST) & (held < _ONE_TRACK * skeleton.length))
    search, ways = _Search(skeleton), {}
    for chord in chords[np.argsort(-skeleton.length[chords])].tolist():
        if chord not in search.receiving and (way := search.other_way(chord)):
            ways[chord] = way
    if not ways:
        return

    cut: list[int] = []
    position, site, parts, steps = [], [], [], []
    for chord, way in sorted(ways.items()):
        reached = list(accumulate(skeleton.length[bundle] for bundle, _ in way))
        parts += [chord, *range(count + len(cut), count + len(cut) + len(way) - 1)]
        steps += way
        cut += [chord] * (len(way) - 1)
        position += [metres * skeleton.length[chord] / reached[-1] for metres in reached[:-1]]
        site += [(skeleton.head if onward else skeleton.tail)[at] for at, onward in way[:-1]]
    skeleton.cut(np.array(cut, dtype=np.int64), np.array(position), np.array(site, dtype=np.int64))
    onto, onward = np.array(steps).T
    length = skeleton.length[onto]
    skeleton.lay_along(np.array(parts), onto, length * (1 - onward), length * onward)
    skeleton.drop(mask_of(len(skeleton.length), np.array(parts)))


class _Search:
    """A bundle is either laid on others or ``receiving``, never both."""

    def __init__(self, skeleton: Skeleton) -> None:
        ends = np.append(skeleton.tail, skeleton.head)
        self._first = offsets(np.bincount(ends, minlength=skeleton.site_count)).tolist()
        self._arms = np.argsort(ends, kind="stable").tolist()
        self._ends, self._length = ends.tolist(), skeleton.length.tolist()
        self._laid: set[int] = set()
        self.receiving: set[int] = set()

    def other_way(self, chord: int) -> list[Step]:
        """The shortest other way from a chord's tail to its head, if it is not much longer."""
        count = len(self._length)
        limit, goal = _DETOUR * self._length[chord], self._ends[count + chord]
        waiting: list[tuple[float, int, list[Step]]] = [(0.0, self._ends[chord], [])]
        seen: set[int] = set()
        while waiting and len(seen) < _MOST_SITES_SEARCHED:
            metres, site, way = heapq.heappop(waiting)
            if site == goal:
                if metres < 0.95 * self._length[chord]:
                    break
                self._laid.add(chord)
                self.receiving.update(bundle for bundle, _ in way)
                return way
            if site in seen:
                continue
            seen.add(site)
            for arm in self._arms[self._first[site] : self._first[site + 1]]:
                bundle, further = arm % count, metres + self._length[arm % count]
                if bundle != chord and bundle not in self._laid and further <= limit:
                    far_site = self._ends[(arm + count) % (2 * count)]
                    heapq.heappush(waiting, (further, far_site, [*way, (bundle, arm < count)]))
        return []
