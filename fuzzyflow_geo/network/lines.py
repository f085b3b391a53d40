"""The lines of a network: track, values and attributes, before any station is placed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, run_heads
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text
from fuzzyflow_geo.network.findings import Findings
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.track.crossings import part_crossings
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.network.track.noding import (
    Drawing,
    cut_into_sections,
    drawn_twice,
    with_shared_vertices,
)
from fuzzyflow_geo.network.track.overlaps import with_overlaps_noded
from fuzzyflow_geo.network.track.sections import SAME_PLACE, Track
from fuzzyflow_geo.network.track.snapping import Gaps, close_gaps, find_gaps
from fuzzyflow_geo.network.values.line_values import LineSource, LineTable, read_line_table
from fuzzyflow_geo.network.values.section_values import Values, shares
from fuzzyflow_geo.phrases import counted, distance, listed


@dataclass(frozen=True)
class Lines:
    """``values`` has one entry per section; ``attributes``, ``ids`` and ``length`` one per line.

    ``continues`` marks the sections that were parted from the one before only to end a corridor.
    Users see the two as one *whole* section, so that its id does not hang on the corridors.
    """

    track: Track
    values: Values
    attributes: pd.DataFrame
    ids: pd.Series
    length: Floats
    sources: tuple[LineSource, ...]
    continues: Bools

    @cached_property
    def line_ids(self) -> np.ndarray:
        """The id of each section's line, as text."""
        return np.asarray(as_text(self.ids).to_numpy()[self.track.line])

    @cached_property
    def whole(self) -> Ints:
        """The whole section that each section is, or is part of."""
        return np.cumsum(~self.continues) - 1

    def whole_count(self, marked: Bools | None = None) -> int:
        """How many whole sections there are, or how many have a marked part."""
        return int(run_heads(self.whole if marked is None else self.whole[marked]).sum())

    @property
    def share(self) -> Floats:
        """How much of its line each section is."""
        return shares(self.track.length, self.length[self.track.line])

    def section_ids(self, sections: Ints, *, with_part: bool = False) -> list[str]:
        """The line's id, followed by /1, /2 … where several sections share it.

        A section that ``continues`` another has its id, to which ``with_part`` adds +1, +2 …
        """
        count, rank, part = (column[sections].tolist() for column in self._id_ranks)
        line_ids = as_text(self.ids.iloc[self.track.line[sections]]).tolist()
        return [
            (f"{line}/{nth}" if shared > 1 else line) + (f"+{later}" * bool(with_part and later))
            for line, shared, nth, later in zip(line_ids, count, rank, part, strict=True)
        ]

    @cached_property
    def _id_ranks(self) -> tuple[Ints, Ints, Ints]:
        code = pd.factorize(self.ids, use_na_sentinel=False)[0][self.track.line]
        begins, position = ~self.continues, np.arange(len(code))
        rank = pd.Series(begins).groupby(code).cumsum().to_numpy()
        part = position - np.maximum.accumulate(position * begins)
        return np.bincount(code, begins).astype(np.int64)[code], rank, part

    def cut_as(self, track: Track, parent: Ints, *, keep_ids: bool = False) -> Lines:
        """These lines on a track whose sections are pieces of the present ones."""
        if track is self.track:
            return self
        continues = np.where(run_heads(parent), self.continues[parent], keep_ids)
        values = self.values.split(parent, track.length)
        return replace(self, track=track, values=values, continues=continues)


def join_layers(
    layers: Sequence[Layer], options: BuildOptions, findings: Findings
) -> tuple[Lines, bool]:
    """Cut the layers' lines into sections at shared vertices, counting repeats once.

    Also tells whether the value table has been used, by id.
    """
    tables = [read_line_table(layer, options) for layer in layers]
    for table in tables:
        findings.take_from(table.layer)
    table_used = check_table_rows(tables, options, findings)
    crs = layers[0].frame.crs
    geometry = np.concatenate([layer.frame.geometry.to_crs(crs).to_numpy() for layer in layers])
    ground = Ground.under(crs, geometry)
    geometry = ground.placed(geometry)
    node_ids = layers[0].node_ids if len(layers) == 1 else None
    if any(layer.frame.crs != ground.crs for layer in layers):
        geometry = with_shared_vertices(geometry, ground)
    drawing = Drawing.of(geometry, ground, node_ids)
    values = Values.concatenate([table.values for table in tables])
    sources = tuple(table.source for table in tables)
    ids = pd.concat([table.ids for table in tables], ignore_index=True)
    _check_lengths(layers, drawing, ids, findings)

    attributes = pd.concat([table.attributes for table in tables], ignore_index=True)
    drawing = with_overlaps_noded(drawing, attributes)
    twice = drawn_twice(drawing, _with_preference(values, sources, options))
    _report_repeats(drawing, twice, ids, findings)
    track = cut_into_sections(drawing, drawing.segments[~twice])
    flat = [layer.crossings for layer in layers if layer.crossings is not None]
    track = part_crossings(track, attributes, flat, findings)
    # A line that was clipped keeps only its share of a cost stated for the whole of it.
    length = drawing.line_length / np.concatenate([table.clip_share for table in tables])
    section_values = values.split(track.line, track.length, length)
    uncut = np.zeros(track.section_count, dtype=bool)
    return Lines(track, section_values, attributes, ids, length, sources, uncut), table_used


def _with_preference(
    values: Values, sources: Sequence[LineSource], options: BuildOptions
) -> Values:
    """Stand-ins for the blank capacities, which rank the copies of a line that is drawn twice."""
    if options.profile and not options.profile.corridors:
        rank = np.hstack([options.profile.assume(source.columns)[0] for source in sources])
    else:
        tracks = np.concatenate([np.fmax(*source.tracks) for source in sources])
        rank = np.nan_to_num(tracks, nan=1) * np.where(values.service, 0.1, 1)
    return replace(values, capacity=np.where(values.capacity_given, values.capacity, rank))


def snap_lines(lines: Lines, snap: float, findings: Findings) -> Lines:
    """Join loose ends to the lines within the snap distance."""
    joins, parallel = find_gaps(lines.track, snap)
    for kind, gaps, wording in (
        ("snapped", joins, "loose end joined across {}"),
        ("parallel", parallel, "loose end left apart from a parallel track {} away"),
    ):
        _locate_gaps(lines.track, gaps, kind, wording, findings)
    if len(parallel.node):
        ends = counted(len(np.unique(parallel.node)), "loose end")
        findings.note(f"Left {ends} apart from parallel track within the snap distance.")
    if not len(joins.node):
        return lines
    widest = float(joins.metres.max())
    findings.note(
        f"Joined {counted(len(np.unique(joins.node)), 'loose end')} to another line, across "
        f"at most {distance(max(widest, 0.1))} (--snap {snap:g}).",
        warning=widest > SAME_PLACE,
    )
    return lines.cut_as(*close_gaps(lines.track, joins))


def check_table_rows(
    tables: Sequence[LineTable], options: BuildOptions, findings: Findings
) -> bool:
    """Report the value table's rows that match no line. False if it does not go by id."""
    rows = [table.table_rows for table in tables if table.table_rows is not None]
    if options.table is None or not rows:
        return False
    frame, source = options.table.frame, options.table.source
    unused = frame[~frame.duplicated() & ~mask_of(len(frame), np.concatenate(rows))].index
    if not sum(map(len, rows)):
        raise InputError(
            f"{source}: no row matches a line, whose ids are {listed(as_text(tables[0].ids[:9]))}. "
            "Name the lines' matching column with --id-field."
        )
    if len(unused):
        text = f"{source}: no line matches {counted(len(unused), 'row')} (row {listed(unused)})."
        findings.note(text, warning=True)
    return True


def _check_lengths(
    layers: Sequence[Layer], drawing: Drawing, ids: pd.Series, findings: Findings
) -> None:
    unplaced = np.flatnonzero(~np.isfinite(drawing.line_length))
    position = int(unplaced[0]) if len(unplaced) else -1
    for layer in layers:
        if 0 <= position < len(layer.frame):
            raise InputError(
                f"{layer.locate(position)} lies outside the area of its CRS, "
                f"{layer.frame.crs.name}. Name the right CRS with --crs."
            )
        position -= len(layer.frame)
    if not len(drawing.segments):
        raise InputError(f"{layers[0].source} has no line of any length. Check the file in a GIS.")
    empty = ~mask_of(len(ids), drawing.line[drawing.segments])
    if empty.any():
        lines = counted(int(empty.sum()), "line")
        findings.note(
            f"Left out {lines} of no length (id {listed(as_text(ids[empty]))}).", warning=True
        )


def _report_repeats(drawing: Drawing, twice: Bools, ids: pd.Series, findings: Findings) -> None:
    repeats = drawing.segments[twice]
    if not len(repeats):
        return
    first = np.flatnonzero(np.diff(repeats, prepend=-2) != 1)
    metres = np.add.reduceat(drawing.step[repeats], first)
    vertex = repeats[first]
    line_ids = as_text(ids.iloc[drawing.line[vertex]]).tolist()
    details = [
        f"{distance(length)} of line {line} repeats another line and counts once"
        for line, length in zip(line_ids, metres.tolist(), strict=True)
    ]
    findings.locate("duplicate", details, (drawing.xy[vertex] + drawing.xy[vertex + 1]) / 2)
    findings.note(
        f"Counted once {counted(len(first), 'duplicate stretch', 'duplicate stretches')} drawn "
        f"twice, {distance(metres.sum())} in all "
        f"(line {listed(dict.fromkeys(line_ids), 3)}).",
        warning=True,
    )


def _locate_gaps(track: Track, gaps: Gaps, kind: str, wording: str, findings: Findings) -> None:
    details = [wording.format(distance(metres)) for metres in gaps.metres.tolist()]
    findings.locate(kind, details, track.node_xy[gaps.node])
