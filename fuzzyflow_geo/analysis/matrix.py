"""The maximum flow between many pairs of stations."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.caveats import directions_wording, share_two_way
from fuzzyflow_geo.analysis.flows.detours import detour_wording, read_max_detour
from fuzzyflow_geo.analysis.flows.near_pairs import near_pair_flows
from fuzzyflow_geo.analysis.moves.pairs import check_pairs
from fuzzyflow_geo.analysis.moves.spots import Spot
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.answer import ExactBounds, FuzzyAnswer
from fuzzyflow_geo.io.tables.station_lists import Entry, read_pairs, read_station_list
from fuzzyflow_geo.io.tables.table import TableSource
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import (
    Place,
    distinct_name,
    find_station,
    place_texts,
    with_points,
)
from fuzzyflow_geo.paths import TABLE_SUFFIXES
from fuzzyflow_geo.phrases import counted, counts_trains, figure, listed, quotable, whole_range
from fuzzyflow_geo.solvers.batch import Progress, Runner
from fuzzyflow_geo.solvers.pairs import pair_flows

MOST_UNCHOSEN_STATIONS = 200
MOST_STATIONS = 1000
MOST_PAIRS = MOST_STATIONS * (MOST_STATIONS - 1)


@dataclass(frozen=True, eq=False, repr=False)
class MatrixResult(Result):
    """From ``matrix``. Its public attributes are ``pairs``, ``unit`` and ``warnings``.

    Each row of ``ends`` is two positions in ``stations``, and has a column of low, mode and high
    in ``flows``. That is NaN where the two stations cannot be told apart.
    """

    network: RailNetwork
    stations: Ints
    ends: Ints
    flows: Floats
    own_warnings: list[str]
    arguments: Mapping[str, Any]
    spots: list[Spot]

    told_by = "matrix"

    @property
    def command(self) -> str:
        return "matrix"

    @property
    def question(self) -> str:
        return f"Maximum flow between {counted(len(self.stations), 'station')}"

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.own_warnings, *self.network.warnings]))

    @property
    def answer(self) -> str:
        known = self.flows[1, ~np.isnan(self.flows[1])]
        if not len(known):
            return "No pair of these stations can be told apart."
        least, most = (figure(self.shown(end, end, end)[1]) for end in (known.min(), known.max()))
        values = self.network.lines.values
        directions = directions_wording(share_two_way(values.forward, values.backward))
        factor = self.arguments.get("max_detour")
        rule = f" ({detour_wording(factor)})" if factor else ""
        return (
            f"Over {counted(len(known), 'pair')}{rule}, the most plausible flow runs from "
            f"{least} to {most} {self.unit}{directions}."
        )

    @cached_property
    def in_whole_trains(self) -> bool:
        return counts_trains(self.unit) and not self.network.capacity_given.all()

    def shown(self, low: float, mode: float, high: float) -> tuple[float, float, float]:
        """A pair's flow as it is worded."""
        whole = self.in_whole_trains and not np.isnan(mode)
        return whole_range(low, mode, high) if whole else (low, mode, high)

    @cached_property
    def names(self) -> list[str]:
        return [distinct_name(self.network, station) for station in self.stations.tolist()]

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """A row for each pair: the exact low, mode and high flow, and the paper's spreads."""
        start, end = np.array(self.names, dtype=object)[self.ends].T
        low, mode, high = self.flows
        left, right = self.network.model.scale.spreads(mode)
        columns = {"from": start, "to": end, "low": low, "mode": mode, "high": high}
        return pd.DataFrame(columns | {"paper_left": left, "paper_right": right})

    def pair_answer(self, low: float, mode: float, high: float) -> FuzzyAnswer:
        return FuzzyAnswer(
            ExactBounds.from_corners(low, mode, high), self.network.model.scale.blur(mode)
        )


def matrix(
    network: RailNetwork,
    *,
    between: Iterable[Place] | TableSource | None = None,
    pairs: Iterable[tuple[Place, Place]] | TableSource | None = None,
    max_detour: float | str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> MatrixResult:
    """Find the maximum flow between pairs of stations, each pair having the network to itself.

    Parameters
    ----------
    network
        From ``read_network``.
    between
        Stations, or a table (a file or a DataFrame) with a name column; every ordered pair of them
        is solved. By default, every station on the track.
    pairs
        Instead: pairs of stations, or a table with from and to columns.
    max_detour
        As for ``max_flow``, for each pair. It is slower, and takes up to 10,000 pairs.
    executor, progress
        As for ``closures``.

    Returns
    -------
    MatrixResult
        Its ``pairs`` table has the ``low``, ``mode`` and ``high`` flow in the network's ``unit``.

    Raises
    ------
    InputError
        If a station is unknown or ambiguous, or there are fewer than two or too many.

    Examples
    --------
    >>> ff.matrix(network, between=["Kemerovo", "Topki"]).pairs[["from", "to", "mode"]]
           from        to  mode
    0  Kemerovo     Topki  25.0
    1     Topki  Kemerovo   0.0
    """
    max_detour = read_max_detour(max_detour)
    entries, files, warnings = _entries(between, pairs)
    network = with_points(network, [text for entry in entries for text in entry.places])
    chosen = _find_all(network, entries, warnings)
    if pairs is None:
        stations = (
            np.unique(network.stops.station) if between is None else pd.unique(chosen.ravel())
        )
        _check_station_count(
            len(stations), MOST_UNCHOSEN_STATIONS if between is None else MOST_STATIONS
        )
        ends = np.argwhere(~np.eye(len(stations), dtype=bool))
    else:
        positions, stations = pd.factorize(chosen.ravel())
        ends = positions.reshape(-1, 2)

    flows = _solve(network, stations, ends, max_detour, Runner(executor, progress))
    names = network.station_set.names[stations]
    for mask, cause in (
        (np.isnan(flows[1]), "No figure, as the stations share track within their radius"),
        (flows[1] == 0, "A flow of 0, for which `maxflow` gives the reason"),
    ):
        if mask.any():
            examples = listed((f"{start} → {end}" for start, end in names[ends[mask][:3]]), 3)
            warnings.append(f"{cause}: {counted(int(mask.sum()), 'pair')}, such as {examples}.")
    moves, spots = check_pairs(network, stations[ends[flows[1] > 0]], max_detour)
    warnings += moves
    lines = network.lines
    if assumed := lines.whole_count(~lines.values.capacity_given):
        warnings.append(
            f"These answers may rest on assumed capacities, which {assumed:,} of "
            f"{lines.whole_count():,} sections have. Give real ones with --capacity, "
            "--table or --profile."
        )
    arguments = quotable(between=between, pairs=pairs, max_detour=max_detour)
    return MatrixResult(network.reading(files), stations, ends, flows, warnings, arguments, spots)


def _entries(between: Any, pairs: Any) -> tuple[list[Entry], list[Any], list[str]]:
    if between is not None and pairs is not None:
        raise InputError("Give either --between or --pairs, not both.")
    source = pairs if between is None else between
    if isinstance(source, list | tuple) and len(source) == 1 and _names_table(source[0]):
        (source,) = source
    if isinstance(source, str | os.PathLike | pd.DataFrame):
        entries, warnings = read_pairs(source) if between is None else read_station_list(source)
        return entries, [] if isinstance(source, pd.DataFrame) else [source], warnings
    if pairs is None:
        return (
            [Entry([text], "") for text in place_texts([] if between is None else between)],
            [],
            [],
        )
    entries = [Entry(place_texts(pair), "") for pair in pairs]
    if not entries or any(len(entry.places) != 2 for entry in entries):
        raise InputError("pairs must hold at least one pair, and each must name two stations.")
    return entries, [], []


def _names_table(item: object) -> bool:
    return isinstance(item, str | os.PathLike) and str(item).lower().endswith(TABLE_SUFFIXES)


def _find_all(network: RailNetwork, entries: list[Entry], warnings: list[str]) -> Ints:
    if len(entries) > MOST_PAIRS:
        raise InputError(f"A matrix takes at most {MOST_PAIRS:,} pairs. Split the list.")
    found: dict[str, int] = {}
    # A wrong guess at the table's encoding would explain an unknown name.
    doubts = list(warnings)
    for entry in entries:
        try:
            for text in entry.places:
                if text not in found:
                    found[text] = find_station(network, text, warnings, off_track_too=True)
            if len(entry.places) == 2 and found[entry.places[0]] == found[entry.places[1]]:
                raise InputError(
                    f"{entry.places[0]} is both origin and destination. Name two stations."
                )
        except InputError as error:
            if not entry.origin:
                raise
            raise InputError(" ".join([f"{entry.origin}: {error}", *doubts])) from None
    return np.array([[found[text] for text in entry.places] for entry in entries], dtype=np.int64)


def _check_station_count(count: int, most: int) -> None:
    if count < 2:
        raise InputError(
            "A matrix needs at least two stations on the track. Name them with --between."
        )
    if count > most:
        raise InputError(
            f"A matrix of {count:,} stations is too large. Choose up to {MOST_STATIONS:,} with "
            "--between, or list pairs with --pairs."
        )


def _solve(
    network: RailNetwork, stations: Ints, ends: Ints, max_detour: float | None, runner: Runner
) -> Floats:
    model = network.model
    terminals = [network.nodes_of([station]) for station in stations.tolist()]
    node_sets = [set(nodes.tolist()) for nodes in terminals]
    apart = np.array([node_sets[start].isdisjoint(node_sets[end]) for start, end in ends.tolist()])
    flows = np.full((3, len(ends)), np.nan)
    if max_detour is not None:
        flows[:, apart] = near_pair_flows(network, stations[ends[apart]], max_detour, runner)
        return flows
    chains = model.reduced_for(np.concatenate(terminals))
    sections = model.graph.edge_count
    capacity = np.hstack([chains.least(model.capacity), model.capacity[:, sections:]])
    flows[:, apart] = pair_flows(chains.graph, capacity, terminals, ends[apart], runner)
    return flows
