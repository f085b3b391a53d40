"""Runs of single track: how far a train must go before another can pass it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, pair_keys, run_heads
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.conditions import Attributes
from fuzzyflow_geo.solvers.components import components

# In metres of all its tracks: a shorter loop holds no train, and a longer is a double line.
_SHORTEST_LOOP, _LONGEST_LOOP = 150.0, 8000.0
# A layer draws its loops if it has this many for each station on single track.
_LOOPS_PER_STATION = 0.1
# Two single lines between the same sites are a pair if their lengths differ by less than this.
_ALIKE = 0.2


@dataclass(frozen=True)
class SingleRuns:
    """``sections`` are those of single or unknown track, and ``run`` says which each is part of.

    A run that ends at a junction with no loop goes on for as long as the shortest other run there:
    ``beyond`` has two rows of such runs, -1 for none.
    """

    sections: Ints
    metres: Floats
    run: Ints
    beyond: Ints
    loops_drawn: bool

    def total(self, amount: Floats) -> Floats:
        """For each section, the sum of the amounts from passing place to passing place."""
        own = np.append(np.bincount(self.run, amount, self.beyond.shape[1]), 0.0)
        return np.asarray((own[:-1] + own[self.beyond].sum(axis=0))[self.run])


def one_of_a_pair(network: RailNetwork) -> Bools:
    """The sections that carry one direction only, even where no other track lies beside them."""
    lines, corridors = network.lines, network.corridors
    columns = Attributes(lines.attributes)
    codes, usual = columns.texts("railway_preferred_direction")
    tagged = np.isin(usual, ("forward", "backward"))[codes]
    if corridors.drawn == TRACKS:
        tagged |= columns.numbers("passenger_lines") >= 2
    values = lines.values
    paired = tagged[lines.track.line] | values.paired | (values.forward != values.backward)
    if corridors.drawn == TRACKS:
        paired |= np.append(_drawn_apart(network), False)[corridors.of_section]
    # Tracks that together stand for one are a pair no longer.
    return np.asarray(paired & ~(values.tracks < 1))


def _drawn_apart(network: RailNetwork) -> Bools:
    """The corridors that have a twin, as where two tracks take their own ways round a hill."""
    corridors = network.corridors
    running = np.flatnonzero(~network.track_count.service & (corridors.tail != corridors.head))
    key = pair_keys(corridors.tail, corridors.head, len(corridors.site_xy))[running]
    order = np.lexsort((corridors.length[running], key))
    running, length = running[order], corridors.length[running[order]]
    twin = ~run_heads(key[order])[1:] & (length[:-1] > (1 - _ALIKE) * length[1:])
    return mask_of(len(corridors), np.append(running[1:][twin], running[:-1][twin]))


def find_runs(network: RailNetwork, paired: Bools, loops_drawn: bool | None = None) -> SingleRuns:
    """``loops_drawn`` is None to decide from the drawing."""
    corridors, track, count = network.corridors, network.lines.track, network.track_count
    held = corridors.members
    corridor = corridors.of_section[held]
    # Sites come first among the nodes, each standing for all the track within it.
    sites, size = len(corridors.site_xy), len(corridors.site_xy) + track.node_count
    node = np.where(corridors.site_of_node >= 0, corridors.site_of_node, np.arange(sites, size))
    ends = node[np.array([track.tail[held], track.head[held]])]
    station = mask_of(size, node[network.stops.node])
    metres = track.length[held] * np.fmin(network.lines.values.tracks[held], 1)

    # No train waits in a spur, so it neither ends the main line's run nor is part of it.
    main = ~_spurs(network, station)
    spur, abreast = ~main[corridor], count.all_abreast[held]
    wide = (abreast > 1.5) | (paired[held] & ~np.isnan(abreast))
    place, place_metres = _wide_places(ends[:, wide], metres[wide], size)
    single = ~wide | (place_metres[place[ends[0]]] < _SHORTEST_LOOP)
    ring = _has_loop_within(network, node, size)
    passing = mask_of(size, ends[:, ~single & ~spur]) | ring
    if loops_drawn is None:
        on_single = mask_of(size, ends[:, single & ~spur])
        is_loop = ring | (place_metres[place] < _LONGEST_LOOP)
        loops = len(np.unique(place[passing & on_single & is_loop]))
        needed = max(1, _LOOPS_PER_STATION * (on_single & station).sum())
        loops_drawn = corridors.drawn == TRACKS and bool(loops >= needed)

    fork = np.bincount(np.append(corridors.tail[main], corridors.head[main]), minlength=size) > 2
    if not loops_drawn:
        passing |= station | fork
    single &= ~network.lines.values.service[held] | (count.running_abreast[held] == 0)
    sections, ends, spur = held[single], ends[:, single], spur[single]
    # Tracks side by side count once, and those that stand for one track are in one run.
    tracks = np.fmin(network.lines.values.tracks[sections], 1)
    metres = metres[single] / np.fmax(count.running_abreast[sections], 1)
    ending = (passing | fork)[ends] | (spur & mask_of(size, ends[:, ~spur])[ends])
    joints = np.vstack([ends, size + corridor[single]])
    run = _joined(joints, np.vstack([~ending, tracks < 1]), size + len(corridors))
    at_fork = ending & ~passing[ends] & ~spur
    beyond = _beyond(
        ends[at_fork], np.array([run, run])[at_fork], np.bincount(run, metres).astype(float)
    )
    return SingleRuns(sections, metres, run, beyond, loops_drawn)


def _spurs(network: RailNetwork, station: Bools) -> Bools:
    """The corridors of yards, and dead ends that leave a line for no station."""
    corridors = network.corridors
    degree, ends = corridors.graph.degrees(), np.array([corridors.tail, corridors.head])
    loose = (degree[ends] == 1) & ~station[ends]
    branching = (degree[ends] > 2) | (corridors.drawn != TRACKS)
    return np.asarray(network.track_count.service | (loose & branching[::-1]).any(axis=0))


def _wide_places(ends: Ints, metres: Floats, size: int) -> tuple[Ints, Floats]:
    """Group the sections that lie beside others: each node's group, and each group's metres."""
    place = components(size, *ends)
    return place, np.bincount(place[ends[0]], metres, size).astype(float)


def _has_loop_within(network: RailNetwork, node: Ints, size: int) -> Bools:
    """The sites whose own track holds a ring, which it does if it has no more nodes than edges."""
    track = network.lines.track
    within = (network.corridors.of_section < 0) & (node[track.tail] == node[track.head])
    nodes = np.flatnonzero(mask_of(len(node), np.append(track.tail[within], track.head[within])))
    site = node[track.tail[within]]
    ring = np.bincount(site, minlength=size) >= np.bincount(node[nodes], minlength=size)
    return np.asarray(ring & (np.bincount(site, track.length[within], size) >= _SHORTEST_LOOP))


def _joined(ends: Ints, goes_on: Bools, size: int) -> Ints:
    """Number the groups of sections that share the joints at which they go on."""
    node, section = ends[goes_on], np.nonzero(goes_on)[1]
    leader = np.empty(size, dtype=np.int64)
    leader[node] = section
    other = leader[node] != section
    return components(ends.shape[1], section[other], leader[node[other]])


def _beyond(fork: Ints, run: Ints, metres: Floats) -> Ints:
    """From the forks at which some runs end: the shortest other run at each end of every run."""
    beyond = np.full((2, len(metres)), -1)
    order = np.lexsort((metres[run], fork))
    fork, run = fork[order], run[order]
    is_first = run_heads(fork)
    other = np.flatnonzero(is_first)[np.cumsum(is_first) - 1] + is_first
    other = other.clip(max=len(run) - 1)
    found = np.flatnonzero((fork[other] == fork) & (run[other] != run))
    found = found[np.argsort(run[found], kind="stable")]
    beyond[run_heads(run[found]).astype(int), run[found]] = run[other[found]]
    return beyond
