"""Making a scenario's changes to a network. Sections keep their numbers; links come after them."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.flows.station_sections import sections_at_stations
from fuzzyflow_geo.analysis.scenarios.corridor_choice import (
    CorridorIds,
    corridors_along,
    corridors_wording,
)
from fuzzyflow_geo.analysis.scenarios.links import add_link, names_a_link
from fuzzyflow_geo.analysis.scenarios.scenario import AppliedChange, Change, Scenario
from fuzzyflow_geo.analysis.scenarios.widening import with_added_capacity
from fuzzyflow_geo.arrays import Floats, Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.io.gis.layers import read_areas
from fuzzyflow_geo.network.corridors.filled.capacity import with_corridor_capacity
from fuzzyflow_geo.network.corridors.pairs.lines import PairLines
from fuzzyflow_geo.network.corridors.pairs.sharing import equal_shares, flow_shares
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.track_changes import with_tracks
from fuzzyflow_geo.network.stations.places import find_station
from fuzzyflow_geo.network.traffic.caveats import displaced_trains
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.phrases import counted, listed


def apply_scenario(network: RailNetwork, scenario: Scenario) -> RailNetwork:
    """Change capacities, then add links, then close. Positions need ``with_points`` first."""
    editor = _Editor(network, scenario)
    makers = {"capacity": editor.rate, "link": editor.link, "close": editor.close}
    has_links = any(change.kind == "link" for change in scenario.changes)

    def turn(change: Change) -> int:
        if change.kind == "capacity":
            return 2 if has_links and any(map(names_a_link, change.ids())) else 0
        return 1 if change.kind == "link" else 3

    for change in sorted(scenario.changes, key=turn):
        try:
            scenario.applied.append(makers[change.kind](change))
        except InputError as error:
            if str(error).startswith(change.entry.label):
                raise
            raise InputError(f"{change.entry.label}: {error}") from None
    scenario.warnings += displaced_trains(network, editor.network)
    return editor.network.reading(scenario.files)


class _Editor:
    def __init__(self, network: RailNetwork, scenario: Scenario) -> None:
        self._original = self.network = network
        self._scenario = scenario

    @cached_property
    def _pair_lines(self) -> PairLines:
        return PairLines(self._original, self._scenario.warnings)

    @cached_property
    def _corridor_ids(self) -> CorridorIds:
        return CorridorIds(self.network, self._scenario.warnings)

    def close(self, change: Change) -> AppliedChange:
        stations, station = self._stations(change), None
        if change.target == "station":
            (station,) = stations
            sections = sections_at_stations(self.network, stations)[station]
            what = self._names(stations)
        elif change.target == "stretch":
            sections, what = self._pair_lines.between(*stations).sections, self._names(stations)
        elif change.target == "corridor":
            chosen, what = self._corridors(change)
            sections = self.network.corridors.sections_of(chosen)
        else:
            sections, what = self._line(change) if change.target == "line" else self._area(change)
        values = self.network.lines.values
        self._set(values.closing(mask_of(len(values.forward), sections)))
        return AppliedChange("close", f"Closed {what}", sections, station)

    def rate(self, change: Change) -> AppliedChange:
        if "tracks" in change.entry:
            return self._set_tracks(change)
        adding = "add" in change.entry
        value = self.network.value(change.entry.required("add" if adding else "set"), "capacity")
        bounds, stations = bounds_of(value), self._stations(change)
        amount = f"{'raised by' if adding else 'set to'} {value_wording(value)}"
        if change.target == "station":
            self._limit_station(stations[0], bounds, adding)
            text = f"Throughput of {self._names(stations)} {amount}"
            return AppliedChange("capacity", text, np.zeros(0, dtype=np.int64), stations[0])
        if change.target == "corridor":
            chosen, what = self._corridors(change)
            self.network = (
                with_added_capacity(self.network, chosen, bounds)
                if adding
                else with_corridor_capacity(
                    self.network, chosen, bounds.repeat(len(chosen), axis=1), "a scenario"
                )
            )
            sections = self.network.corridors.sections_of(chosen)
            return AppliedChange("capacity", f"Capacity of {what} {amount}", sections)

        values, track = self.network.lines.values, self.network.lines.track
        old, inside = values.capacity, np.zeros(0, dtype=np.int64)
        if change.target == "stretch":
            pair_line = self._pair_lines.between(*stations)
            sections, inside, what = pair_line.sections, pair_line.inside, self._names(stations)
            share = (
                flow_shares(pair_line, old[1], track.length) if adding else equal_shares(pair_line)
            )
            amount += ", shared by its parallel tracks" if (share < 1).any() else ""
        else:
            sections, what = self._line(change)
            share = np.ones(len(sections))
        changed = values.with_capacity(sections, bounds * share + adding * old[:, sections])
        # Track within the end stations must not undo a rise, nor suffer from a cut.
        changed.capacity[:, inside] = np.maximum(old[:, inside], bounds + adding * old[:, inside])
        self._set(replace(changed, capacity_given=values.capacity_given) if adding else changed)
        return AppliedChange("capacity", f"Capacity of {what} {amount}", sections)

    def link(self, change: Change) -> AppliedChange:
        entry, (start, end) = change.entry, self._stations(change)
        capacity = self.network.value(entry.required("capacity"), "capacity")
        cost = (
            bounds_of(self.network.value(entry.required("cost"), "cost"))
            if "cost" in entry
            else None
        )
        before = self.network.lines.track.section_count
        self.network = add_link(
            self.network,
            (start, end),
            bounds_of(capacity),
            cost,
            self._scenario.warnings,
            one_way=entry.flag("one_way"),
        )
        vars(self).pop("_corridor_ids", None)
        sections = np.arange(before, self.network.lines.track.section_count)
        return AppliedChange(
            "link",
            f"New link {self._names([start, end])} of capacity {value_wording(capacity)}",
            sections,
        )

    def _set_tracks(self, change: Change) -> AppliedChange:
        given, before = change.entry.required("tracks"), self.network
        if not re.fullmatch(r"\d{1,6}(\.0*)?", str(given).strip()):
            raise InputError(f"tracks is {given!r}. Give a whole number, such as 2.")
        tracks, (chosen, what) = int(float(given)), self._corridors(change)
        self.network = with_tracks(before, chosen, tracks)
        present, sections = before.track_count.tracks[chosen], before.corridors.sections_of(chosen)
        stated = before.corridors.reduce(np.logical_or, before.lines.values.capacity_given)[chosen]
        text, warnings = f"{what} set to {counted(tracks, 'track')}", self._scenario.warnings
        if (present == tracks).all():
            warnings.append(f"{what} has {counted(tracks, 'track')} already, so nothing changes.")
        elif (present > tracks).any() and (present < tracks).any():
            wider = corridors_wording(before, chosen[present > tracks])
            warnings.append(f"{text} takes tracks away from {wider}.")
        if tracks and len(kept := chosen[stated & np.isnan(present)]):
            warnings.append(
                f"The given capacity of {corridors_wording(before, kept)} stays, as the number of "
                "tracks that it was for is unknown. Give --tracks, or set the capacity."
            )
        return AppliedChange("capacity" if tracks else "close", text, sections)

    def _corridors(self, change: Change) -> tuple[Ints, str]:
        if change.target == "corridor":
            chosen = self._corridor_ids.find(change.ids())
            return chosen, corridors_wording(self.network, chosen)
        stations = self._stations(change)
        line = self._pair_lines.between(*stations)
        return corridors_along(self._original, line, self._scenario.warnings), self._names(stations)

    def _limit_station(self, station: int, bounds: Floats, adding: bool) -> None:
        stations, name = self.network.station_set, self._names([station])
        old = stations.throughput[:, [station]]
        if np.isnan(old).any():
            if adding:
                raise InputError(
                    f"{name} has no throughput to add to, so it is unlimited. Set one."
                )
            if len(self.network.stops.nodes_of([station])) > 1:
                self._scenario.warnings.append(
                    f"A throughput joins the tracks of {name}, so trains may change tracks there."
                )
        limited = stations.with_throughput(station, old + bounds if adding else bounds)
        self.network = replace(self.network, station_set=limited)

    def _line(self, change: Change) -> tuple[Ints, str]:
        (wanted,), lines = change.ids(), self.network.lines
        sections = np.flatnonzero(lines.line_ids == wanted)
        if len(sections) and lines.share[sections].sum() < 0.999:
            self._scenario.warnings.append(
                f"Part of line {wanted} repeats another line or lies outside the region, and is "
                "not changed. Name the line by its stations to change all its track."
            )
        if not len(sections):
            siblings = np.flatnonzero(lines.line_ids == wanted.rpartition("/")[0])
            sections = siblings[pd.Index(lines.section_ids(siblings)) == wanted]
        if not len(sections):
            examples = listed(dict.fromkeys(lines.line_ids[:3]))
            raise InputError(
                f"No line has the id {wanted!r}. Give one from a result, such as {examples}."
            )
        return sections, f"line {wanted}"

    def _area(self, change: Change) -> tuple[Ints, str]:
        source, track = change.entry.required("area"), self.network.lines.track
        if isinstance(source, str | os.PathLike):
            source = change.folder / source
            self._scenario.files.append(source)
        layer = read_areas(source)
        self._scenario.warnings += [note.text for note in layer.notes if note.warning]
        areas = shapely.make_valid(track.ground.holding(layer.frame).geometry.to_numpy())
        sections = np.unique(shapely.STRtree(track.geometry()).query(areas, "intersects")[1])
        if not len(sections):
            self._scenario.warnings.append(f"{layer.source} touches no line, so it closes nothing.")
        count = self.network.lines.whole_count(mask_of(track.section_count, sections))
        return sections, f"{counted(count, 'section')} in {layer.source}"

    def _stations(self, change: Change) -> list[int]:
        return [
            find_station(self._original, text, self._scenario.warnings) for text in change.places()
        ]

    def _names(self, stations: list[int]) -> str:
        return " – ".join(self.network.station_set.names[stations])

    def _set(self, values: Values) -> None:
        self.network = self.network.with_values(values)
