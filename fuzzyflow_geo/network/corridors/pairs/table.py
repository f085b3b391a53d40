"""Applying a table of capacities and costs whose rows name pairs of stations."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.pairs.lines import PairLine, PairLines
from fuzzyflow_geo.network.corridors.pairs.sharing import equal_shares
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import find_station, with_points
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.pair_headings import pair_columns
from fuzzyflow_geo.network.values.table_join import table_values
from fuzzyflow_geo.phrases import counted, listed

MOST_PAIRS = 20_000
# The rows together, as the crow flies: twice the length of the longest national network.
MOST_KM = 500_000


def apply_pair_table(network: RailNetwork, table: ValueTable, options: BuildOptions) -> RailNetwork:
    """Give each row's values to the line between its stations.

    A row speaks of the whole line, so parallel tracks share its capacity. Track under several rows
    must carry the largest of them, and takes its cost from the shortest.
    """
    if len(table.frame) > MOST_PAIRS:
        raise InputError(
            f"{table.source} has more than {MOST_PAIRS:,} pairs of stations. Join it by line id."
        )
    capacity, cost = table_values(table, options.capacity, options.cost)
    rows = np.flatnonzero(~np.isnan(capacity[1]) | ~np.isnan(cost[1]))
    columns = list(pair_columns(table.frame) or ())
    texts = table.frame[columns].to_numpy()
    network = with_points(network, texts[rows].ravel())
    found = _pair_lines(network, table, texts, rows, np.vstack([capacity, cost]))

    length, values = network.lines.track.length, network.lines.values
    along, inside, new_cost = (np.full((3, len(length)), np.nan) for _ in range(3))
    uses, shared = np.zeros(len(length), dtype=int), []
    for row, pair_line, spoken_for in sorted(found, key=lambda entry: -entry[1].length):
        sections, share = pair_line.sections[spoken_for], equal_shares(pair_line)[spoken_for]
        along[:, sections] = np.fmax(along[:, sections], capacity[:, [row]] * share)
        inside[:, pair_line.inside] = np.fmax(inside[:, pair_line.inside], capacity[:, [row]])
        if not np.isnan(cost[1, row]):
            new_cost[:, sections] = cost[:, [row]] * length[sections] / pair_line.length
            new_cost[:, pair_line.inside] = np.nan_to_num(new_cost[:, pair_line.inside])
        uses[sections] += 1
        shared += [table.frame.index[row]] * bool((share < 1).any())

    # Track within a station that no row runs over must hold back none of the rows that end there.
    kept = np.where(values.capacity_given, values.capacity, 0)
    np.copyto(along, np.maximum(inside, kept), where=np.isnan(along))
    rated, priced = np.flatnonzero(~np.isnan(along[1])), ~np.isnan(new_cost[1])
    values = replace(
        values.with_capacity(rated, along[:, rated], table.source),
        cost=np.where(priced, new_cost, values.cost),
        cost_given=values.cost_given | priced,
    )
    findings, keys = network.findings, " and ".join(columns)
    reached = counted(network.lines.whole_count(uses > 0), "section")
    findings.note(f"{table.source}: {counted(len(found), 'row')} applied to {reached}, by {keys}.")
    index = table.frame.index
    if shared:
        findings.note(
            f"{table.source}: parallel tracks share the capacity in row {listed(sorted(shared))}."
        )
    if overlapping := [
        index[row] for row, pair_line, own in found if (uses[pair_line.sections[own]] > 1).any()
    ]:
        findings.note(
            f"{table.source}: rows {listed(overlapping)} overlap. Shared track takes the largest "
            "capacity, and the cost of the shortest row.",
            warning=True,
        )
    return network.with_values(values)


@contextmanager
def _naming_row(table: ValueTable, row: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # A wrong guess at the encoding would explain an unknown name.
        doubts = [note.text for note in table.notes if note.warning]
        raise InputError(" ".join([f"{table.locate(row)}: {error}", *doubts])) from None


def _check_extent(network: RailNetwork, table: ValueTable, pairs: Ints) -> None:
    km = network.lines.track.ground.distances(*network.station_set.centre[pairs.T]).sum() / 1000
    if km > MOST_KM:
        raise InputError(
            f"{table.source}: its rows span {km:,.0f} km together, over the limit of "
            f"{MOST_KM:,} km. Give rows for neighbouring stations, not for whole journeys."
        )


def _same(one: Floats, other: Floats) -> bool:
    return one.tobytes() == other.tobytes() or np.allclose(one, other, equal_nan=True)


def _pair_lines(
    network: RailNetwork, table: ValueTable, texts: np.ndarray, rows: Ints, stated: Floats
) -> list[tuple[int, PairLine, Bools]]:
    """Each distinct row, its line, and which of its sections the row speaks for."""
    warnings: list[str] = []
    finder = PairLines(network, warnings)
    by_pair: dict[tuple[int, int], tuple[int, PairLine]] = {}
    station = cache(lambda text: find_station(network, text, warnings))
    between = cache(finder.between)
    pairs = {}
    for row in rows.tolist():
        with _naming_row(table, row):
            pairs[row] = station(texts[row, 0]), station(texts[row, 1])
    _check_extent(network, table, np.array(list({*pairs.values()})))
    for row, (start, end) in pairs.items():
        with _naming_row(table, row):
            pair_line = between(start, end)
        # The two directions are separate rows only where they have separate tracks.
        twins = [(start, end)] if pair_line.opposed.any() else [(start, end), (end, start)]
        earlier = [by_pair[pair][0] for pair in twins if pair in by_pair]
        if not earlier:
            by_pair[start, end] = row, pair_line
        elif not _same(stated[:, row], stated[:, earlier[0]]):
            raise InputError(
                f"{table.locate(row)}: row {table.frame.index[earlier[0]]} gives other values for "
                "the same line. Keep one row, for both directions together."
            )
    for warning in dict.fromkeys(warnings):
        network.findings.note(warning, warning=True)
    return [
        (row, pair_line, ~pair_line.opposed[pair_line.chains.owner] | ((end, start) not in by_pair))
        for (start, end), (row, pair_line) in by_pair.items()
    ]
