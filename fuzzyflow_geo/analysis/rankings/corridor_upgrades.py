"""What widening a corridor gains, together with those on its line that are as narrow."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from fuzzyflow_geo.analysis.flows.corridor_rows import (
    CORRIDOR,
    PART,
    STATION,
)
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.ranking import Effect
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup, station_of, told_apart
from fuzzyflow_geo.analysis.scenarios.widening import with_added_capacity
from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.fuzzy.levels import HIGH, LOW, MODE, bounds_of
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.corridors.track_columns import MOST_TRACKS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.track_changes import with_tracks
from fuzzyflow_geo.solvers.batch import Progress
from fuzzyflow_geo.solvers.components import components
from fuzzyflow_geo.solvers.expansion import cheapest_expansion
from fuzzyflow_geo.solvers.flow_curve import FlowCurve
from fuzzyflow_geo.solvers.graph import PathFinder

_SAME = 1e-7
# The share by which a flow is raised, to see what must be widened before it can grow at all.
_FIRST_STEP = 1e-4


class CorridorUpgrades:
    """Tries adding a capacity or, if that is None, one more track."""

    def __init__(self, baseline: FlowResult, added: Triangular | None) -> None:
        self._baseline, self._network = baseline, baseline.network
        self._flow = baseline.corridor_flow
        self._added = None if added is None else bounds_of(added)

    def ranked(self, progress: Progress | None) -> list[Effect[RowGroup]]:
        journey, effects = self._baseline.journey, []
        options = sorted(self._options(), key=lambda group: len(group.ids))
        solved: list[tuple[set[str], FlowCurve]] = []
        for done, group in enumerate(options, 1):
            after, ids = self._after(group), set(group.ids)
            less_does = any(
                own < ids and not after.curve.differs_from(curve) for own, curve in solved
            )
            if _is_worth_telling(after.curve, journey) and not less_does:
                solved.append((ids, after.curve))
                flow = journey.answer(after.curve)
                effects.append(Effect(group, flow, binds_next=self._cut_of(after, group)))
            if progress:
                progress(done, len(options))
        groups = told_apart(self._network, [effect.part for effect in effects])
        effects = [replace(one, part=group) for one, group in zip(effects, groups, strict=True)]
        return sorted(effects, key=_best_first)

    def _cut_of(self, after: Journey, group: RowGroup) -> list[RowGroup]:
        """What limits the flow after an upgrade, with the limits that it leaves alone last."""
        rows = [limit.row for limit in FlowResult(after).told.limits if limit.in_cut]
        untouched = np.zeros(len(self._network.capacity_given), dtype=bool)
        for limit in self._baseline.told.limits:
            untouched[limit.row.elements] |= limit.in_cut
        for row in group.rows:
            untouched[row.elements] = False
        rows.sort(key=lambda row: untouched[row.elements].any())
        return [RowGroup.of(after.network, row) for row in rows]

    def _options(self) -> list[RowGroup]:
        """To gain at some level, an upgrade must widen the known minimum cut there."""
        network, limiting = self._network, self._baseline.journey.limiting
        chosen = [own for line in self._lines(limiting) for own in self._narrow_parts(line)]
        chosen.append(self._least_that_gains())
        if self._added is None:
            chosen = [own[~takes_no_track(network)[own]] for own in chosen]
        distinct = {own.tobytes(): own for own in map(np.unique, chosen) if len(own)}
        groups = [self._group(own) for own in distinct.values()]
        if self._added is None:
            return groups
        parts = [
            one.row
            for one in self._baseline.told.limits
            if one.row.kind == PART and network.lines.values.service[one.row.elements].all()
        ]
        rows = [*parts, *self._flow.rows_outside(limiting)]
        return groups + [RowGroup.of(network, row) for row in rows]

    def _lines(self, limiting: Ints) -> list[Ints]:
        """The runs of corridors that no flow joins or leaves, and that some elements lie on."""
        corridors, flow = self._network.corridors, self._flow
        count, sites = len(corridors), len(corridors.site_xy)
        ends = np.array([corridors.tail, corridors.head])
        start, end = np.where(flow.onward, ends, ends[::-1])
        used, unused = np.flatnonzero(flow.through > 0), np.flatnonzero(flow.through == 0)
        passed = (np.bincount(start[used], minlength=sites) == 1) & (
            np.bincount(end[used], minlength=sites) == 1
        )
        leaving = np.zeros(sites, dtype=np.int64)
        leaving[start[used]] = used
        before = used[passed[end[used]]]
        line = components(count, before, leaving[end[before]])
        if len(unused):
            idle = corridors.rows(unused, np.zeros(len(unused)))
            line[idle.members] = count + idle.owner

        sections = limiting[limiting < len(corridors.of_section)]
        own = corridors.of_section[sections]
        # A cut may pass through a junction's own track where the line beside it is as narrow.
        at_site = mask_of(sites, flow.sites_of(sections[own < 0]))
        full = used[at_site[start[used]] | at_site[end[used]]]
        crossed = np.unique(line[np.append(own[own >= 0], full)])
        held = [np.flatnonzero(line == number) for number in crossed]
        return [one for one in held if np.isin(one, own).any() or self._is_full(one).any()]

    def _room(self, chosen: Ints) -> Floats:
        return self._flow.capacity(chosen, self._network.model.capacity)

    def _is_full(self, chosen: Ints) -> Bools:
        return np.asarray(self._room(chosen)[MODE] <= self._flow.through[chosen] * (1 + _SAME))

    def _narrow_parts(self, line: Ints) -> list[Ints]:
        """A line's narrowest corridors, and all that would hold back a widening of the whole."""
        if len(line) == 1:
            return [line]
        baseline, room = self._baseline, self._room(line)
        least = room.min(axis=1)
        problem = baseline.journey.problem
        capacity = self._widened(line).model.capacity[:, problem.element]
        gain = replace(problem, member_capacity=capacity).max_flow(0.0).value
        gain -= baseline.likeliest.amount
        if gain <= _SAME * baseline.likeliest.amount:
            return [line[room[level] <= least[level] * (1 + _SAME)] for level in (LOW, HIGH)]
        in_the_way = room[MODE] < (self._flow.through[line] + gain) * (1 - _SAME)
        # A corridor with room to spare still binds where the flow cannot reach all its tracks.
        marked = baseline.likeliest.bottleneck[: len(self._network.corridors.of_section)]
        binds = np.isin(line, self._network.corridors.of_section[marked])
        return [line[binds], line[binds | in_the_way]]

    def _least_that_gains(self) -> Ints:
        """The shortest set of corridors, on however many lines, that lets any more through."""
        network, journey = self._network, self._baseline.journey
        problem, now = journey.problem, journey.curve.at(0.0)
        price = np.append(network.lines.track.length, np.full(len(network.hub_stations), np.inf))
        target = now + _FIRST_STEP * (now or 1)
        carried, added, _ = cheapest_expansion(problem, price[problem.element], target, 0.0)
        sections = problem.element[added * (carried == target) > 0]
        return np.setdiff1d(network.corridors.of_section[sections], -1)

    def _group(self, chosen: Ints) -> RowGroup:
        network, rows = self._network, self._flow.rows(chosen, np.zeros(len(chosen)))
        rows.sort(key=lambda row: self._away[row.corridors].mean())
        return RowGroup.of(network, *rows)

    @cached_property
    def _away(self) -> Floats:
        """Each corridor's metres from the origin, by which a group's rows are put in order."""
        corridors, journey = self._network.corridors, self._baseline.journey
        starts, ends = (corridors.site_of_node[at] for at in (journey.sources, journey.sinks))
        found = PathFinder(corridors.graph, corridors.length).shortest(starts, ends)
        reach = found[1] if found else np.zeros(len(corridors.site_xy))
        return np.asarray((reach[corridors.tail] + reach[corridors.head]) / 2)

    def _widened(self, chosen: Ints) -> RailNetwork:
        network = self._network
        if self._added is not None:
            return with_added_capacity(network, chosen, self._added)
        tracks = np.nan_to_num(network.track_count.tracks[chosen], nan=1) + 1
        return with_tracks(network, chosen, tracks.clip(max=MOST_TRACKS))

    def _after(self, group: RowGroup) -> Journey:
        network, row = self._network, group.rows[0]
        if row.kind == CORRIDOR or self._added is None:
            network = self._widened(group.corridors)
        elif row.kind == STATION:
            station, stations = station_of(network, row), network.station_set
            raised = stations.throughput[:, [station]] + self._added
            network = replace(network, station_set=stations.with_throughput(station, raised))
        else:
            values, whole = network.lines.values, network.lines.whole
            capacity = values.capacity + self._added * np.isin(whole, whole[row.elements])
            network = network.with_values(replace(values, capacity=capacity))
        return replace(self._baseline.journey, network=network)


def _best_first(effect: Effect[RowGroup]) -> tuple[float, float]:
    # Rounding lets true ties fall to the shorter works.
    return -float(f"{effect.flow.mode:.10g}"), effect.part.length


def _is_worth_telling(curve: FlowCurve, journey: Journey) -> bool:
    if journey.in_whole_trains:
        return bool((curve.corners() - journey.curve.corners()).max() >= 0.5)
    return curve.differs_from(journey.curve)


def takes_no_track(network: RailNetwork) -> Bools:
    """The corridors whose capacity is given for an unknown number of tracks."""
    given = network.corridors.reduce(np.logical_and, network.lines.values.capacity_given)
    return np.asarray(given & np.isnan(network.track_count.tracks))
