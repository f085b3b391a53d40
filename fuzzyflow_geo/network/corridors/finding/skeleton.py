"""A graph of bundles of track, which knows where along its bundle each piece of track lies."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import (
    Bools,
    Floats,
    Ints,
    Points,
    mask_of,
    offsets,
    ranges,
    renumbered,
    run_heads,
)
from fuzzyflow_geo.network.corridors.finding.mileage import SAME, Mileage, unit
from fuzzyflow_geo.network.corridors.finding.spines import Spines, bases
from fuzzyflow_geo.solvers.chains import contract_chains
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.graph import Graph

# In metres: a bundle's direction at an end is taken over this far.
_HEADING_RUN = 200.0


class Skeleton:
    """Bundles between sites. At first each chain of the mileage is a bundle, and each node a site.

    A *piece* is an interval of the mileage, ``miles``, that lies in a bundle between two
    positions, ``span``. The pieces marked ``spine`` follow one another along it, and give it its
    shape. ``fresh`` marks the bundles that have changed since it was last cleared.
    """

    def __init__(self, mileage: Mileage, kept: Bools) -> None:
        graph = mileage.chains.graph
        self.mileage = mileage
        self.site_count = graph.node_count
        self.site_of_node = np.arange(graph.node_count)
        self._kept_nodes = np.flatnonzero(kept)
        self.tail, self.head = graph.tail.copy(), graph.head.copy()
        self.length = np.maximum(mileage.end - mileage.start, 10 * SAME)
        self.fresh = np.ones(graph.edge_count, dtype=bool)
        self.bundle = np.arange(graph.edge_count)
        self.span = np.array([np.zeros(graph.edge_count), self.length])
        self.miles = np.array([mileage.start, mileage.end])
        self.spine = np.ones(graph.edge_count, dtype=bool)
        # The point and the direction at each bundle's tail and head; 0 until they are asked for.
        self._outset = np.zeros((graph.edge_count, 2, 2), dtype=complex)

    @property
    def kept(self) -> Bools:
        """The sites at which bundles must end."""
        return mask_of(self.site_count, self.site_of_node[self._kept_nodes])

    def chain_of(self, pieces: Ints | slice = slice(None)) -> Ints:
        """The mileage's chain that each piece is part of."""
        middle = self.miles[:, pieces].mean(axis=0)
        return np.asarray(np.searchsorted(self.mileage.start, middle, "right") - 1)

    def new_sites(self, count: int) -> Ints:
        self.site_count += count
        return np.arange(self.site_count - count, self.site_count)

    def is_new(self, sites: Ints) -> Bools:
        """Whether each site came from ``new_sites``, and not from a node."""
        return sites >= len(self.site_of_node)

    def degrees(self) -> Ints:
        return np.bincount(np.append(self.tail, self.head), minlength=self.site_count)

    def spines(self, bundles: Ints) -> Spines:
        """The shapes of some bundles, until any bundle changes."""
        pieces = np.flatnonzero(self.spine & mask_of(len(self.length), bundles).take(self.bundle))
        span, miles = self.span.take(pieces, axis=1), self.miles.take(pieces, axis=1)
        return Spines(self.mileage, self.length, self.bundle[pieces], span, miles)

    def outset(self, bundle: Ints, from_head: Bools) -> tuple[Points, Points]:
        """Where each bundle's tail or head lies, and the direction in which it leaves there."""
        end = 2 * bundle + from_head
        known = self._outset.reshape(-1, 2)
        unknown = np.flatnonzero(mask_of(len(known), end[known[:, 1].take(end) == 0]))
        if len(unknown):
            own, at_head = np.repeat(unknown // 2, 2), np.repeat(unknown % 2 > 0, 2)
            run = np.tile([0, _HEADING_RUN], len(unknown))
            points = self.spines(own).point_at(own, np.where(at_head, self.length[own] - run, run))
            known[unknown, 0] = points[::2]
            known[unknown, 1] = unit(self.mileage.offset(points[::2], points[1::2]))
        point, heading = known.take(end, axis=0).T
        return point, heading

    def unite(self, one: Ints, other: Ints) -> None:
        """Make one site of each pair."""
        if not len(one):
            return
        sites, ends = renumbered(self.site_count, one, other)
        part = components(len(sites), *ends)
        site, member = np.arange(self.site_count), np.empty_like(sites)
        member[part] = sites
        site[sites] = member[part]
        self.site_of_node = site[self.site_of_node]
        self.tail, self.head = site[self.tail], site[self.head]
        changed = mask_of(self.site_count, site[one])
        self.fresh |= changed[self.tail] | changed[self.head]

    def drop(self, dropped: Bools) -> None:
        """Forget some bundles, with whatever track is still in them. Never all of them."""
        if dropped.all() or not dropped.any():
            return
        left = np.flatnonzero(~dropped)
        if (gone := dropped[self.bundle]).any():
            self._take_pieces(np.flatnonzero(~gone))
        self.bundle = (np.cumsum(~dropped) - 1)[self.bundle]
        self.tail, self.head = self.tail[left], self.head[left]
        self.length, self.fresh = self.length[left], self.fresh[left]
        self._outset = self._outset.take(left, axis=0)

    def lay_along(self, laid: Ints, onto: Ints, start: Floats, end: Floats) -> None:
        """Move some bundles' track onto others, with tails at ``start`` and heads at ``end``."""
        move = np.full(len(self.length), -1)
        move[laid] = np.arange(len(laid))
        pieces = np.flatnonzero(move[self.bundle] >= 0)
        own = move[self.bundle[pieces]]
        self._move(pieces, onto[own], start[own], ((end - start) / self.length[laid])[own])
        self.spine[pieces] = False
        self.fresh[onto] = True

    def cut(self, bundle: Ints, position: Floats, site: Ints) -> None:
        """End bundles at sites. Cuts are distinct, and in order of bundle and then position.

        The first part keeps the bundle's number, and the others follow all the old bundles.
        """
        if not len(bundle):
            return
        count, last = len(self.length), np.append(run_heads(bundle)[1:], True)
        first_cut = offsets(np.bincount(bundle, minlength=count))
        base = bases(self.length)
        keys = base[bundle] + position
        pieces = np.flatnonzero(np.diff(first_cut)[self.bundle])
        own = self.bundle[pieces]
        before = np.searchsorted(keys, base[own] + self.span[0][pieces] + SAME)
        crossed = (np.searchsorted(keys, base[own] + self.span[1][pieces] - SAME) - before).clip(0)

        # A piece falls into one part for each cut that it crosses, and one more.
        parent, next_cut = np.repeat(pieces, crossed + 1), ranges(before, crossed + 1)
        own, is_first = self.bundle[parent], run_heads(parent)
        is_last = np.append(is_first[1:], True)
        behind, ahead = position[next_cut - 1], position.take(next_cut, mode="clip")
        span = np.where([is_first, is_last], self.span.take(parent, axis=1), [behind, ahead])
        miles = np.array([self._miles_at(parent, side) for side in span])
        later = next_cut > first_cut[own]
        span -= np.where(later, behind, 0)
        part = np.where(later, count + next_cut - 1, own)
        for side in (0, 1):
            self.span[side][pieces] = span[side][is_first]
            self.miles[side][pieces] = miles[side][is_first]
        self.bundle[pieces] = part[is_first]
        self.span = np.hstack([self.span, span[:, ~is_first]])
        self.miles = np.hstack([self.miles, miles[:, ~is_first]])
        self.bundle = np.append(self.bundle, part[~is_first])
        self.spine = np.append(self.spine, self.spine[parent[~is_first]])

        until = np.where(last, self.length[bundle], np.roll(position, -1))
        head = np.where(last, self.head[bundle], np.roll(site, -1))
        self._append(site, head, until - position)
        self._outset[bundle, 1] = 0
        self._outset[bundle[position < _HEADING_RUN], 0] = 0
        first = run_heads(bundle)
        self.length[bundle[first]], self.head[bundle[first]] = position[first], site[first]

    def join_in_series(self, also_kept: Bools | None = None) -> None:
        """Make one bundle of those that follow one another with no station or junction between."""
        kept = self.kept if also_kept is None else self.kept | also_kept
        passing = (self.degrees() == 2) & ~kept
        chosen = np.flatnonzero(
            (passing[self.tail] | passing[self.head]) & (self.tail != self.head)
        )
        if not len(chosen):
            return
        sites, ends = renumbered(self.site_count, self.tail[chosen], self.head[chosen])
        chains = contract_chains(Graph.two_way(len(sites), *ends), ~passing[sites])
        members, along, owner = chosen[chains.members], chains.along, chains.owner
        if not len(members):
            return
        length, count = self.length[members], len(self.length)
        reached = np.cumsum(length)
        start = reached - length - (reached - length)[chains.starts[:-1]][owner]
        move = np.full(count, -1)
        move[members] = np.arange(len(members))
        pieces = np.flatnonzero(move[self.bundle] >= 0)
        own = move[self.bundle[pieces]]
        origin = np.where(along, start, start + length)
        self._move(pieces, count + owner[own], origin[own], np.where(along, 1.0, -1.0)[own])
        self._append(
            sites[chains.graph.tail], sites[chains.graph.head], chains.total(self.length[chosen])
        )
        self.drop(mask_of(len(self.length), members))

    def _append(self, tail: Ints, head: Ints, length: Floats) -> None:
        self.tail, self.head = np.append(self.tail, tail), np.append(self.head, head)
        self.length = np.append(self.length, length)
        self.fresh = np.append(self.fresh, np.ones(len(tail), dtype=bool))
        self._outset = np.vstack([self._outset, np.zeros((len(tail), 2, 2), dtype=complex)])

    def _move(self, pieces: Ints, bundle: Ints, origin: Floats, scale: Floats) -> None:
        span, miles = (
            origin + scale * self.span.take(pieces, axis=1),
            self.miles.take(pieces, axis=1),
        )
        turned = scale < 0
        for side in (0, 1):
            self.span[side][pieces] = np.where(turned, span[1 - side], span[side])
            self.miles[side][pieces] = np.where(turned, miles[1 - side], miles[side])
        self.bundle[pieces] = bundle

    def _miles_at(self, piece: Ints, position: Floats) -> Floats:
        (start, end), (first, last) = self.span.take(piece, 1), self.miles.take(piece, 1)
        share = ((position - start) / np.maximum(end - start, 1e-9)).clip(0, 1)
        return np.asarray(first + share * (last - first))

    def _take_pieces(self, pieces: Ints) -> None:
        self.bundle, self.spine = self.bundle[pieces], self.spine[pieces]
        self.span, self.miles = self.span.take(pieces, axis=1), self.miles.take(pieces, axis=1)
