"""The demands of a table, with their stations found."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.tables.demands import DemandTable
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import distinct_name, find_station, unknown_station
from fuzzyflow_geo.phrases import counted, listed

_MOST_SUGGESTED, _MOST_LOOKUP_WARNINGS = 30, 3


@dataclass(frozen=True)
class DemandSet:
    """``ends`` and ``names`` have a row of origins and a row of destinations."""

    source: str
    row: Ints
    ends: Ints
    names: np.ndarray
    amount: Floats
    own: pd.DataFrame
    notes: list[Note]

    def __len__(self) -> int:
        return len(self.row)

    def busiest_stations(self, most: int | None = None) -> list[int]:
        """The stations at which demands start or end, by how much does."""
        stations, end = np.unique(self.ends.ravel(), return_inverse=True)
        total = np.bincount(end, np.tile(self.amount[1], 2))
        return list(stations[np.argsort(-total, kind="stable")][:most].tolist())

    def label(self, demand: int) -> str:
        return " → ".join(self.names[:, demand])

    def labels(self, demands: Ints, most: int = 3) -> str:
        texts = [self.label(demand) for demand in demands[:most]]
        return listed([*texts, *demands[most:]], most)


def find_demands(network: RailNetwork, table: DemandTable) -> DemandSet:
    """Positions need ``with_points`` first."""
    notes, row = list(table.notes), np.array(table.row)
    position, texts = pd.factorize(table.places.ravel())
    first_row = row[np.unique(position, return_index=True)[1] // 2]
    warnings: list[str] = []
    stations = _stations(network, table, list(zip(texts, first_row, strict=True)), warnings)
    if more := warnings[_MOST_LOOKUP_WARNINGS:]:
        warnings[_MOST_LOOKUP_WARNINGS:] = [
            f"{counted(len(more), 'more station')} in {table.source} are off the track, or have a "
            "namesake that is."
        ]
    notes += [Note(text, warning=True) for text in warnings]
    ends = stations[position].reshape(-1, 2).T
    names = np.array([distinct_name(network, station) for station in stations], dtype=object)

    moving = ends[0] != ends[1]
    if not table.amount[:, moving].any():
        raise InputError(f"{table.source}: no demand leaves its station. Name two in each row.")
    if not moving.all():
        text = f"demands from a station to itself were left out (row {listed(row[~moving])})."
        notes.append(Note(f"{table.source}: {text}", bool(table.amount[:, ~moving].any())))
    if (again := pd.DataFrame(ends.T).duplicated().to_numpy() & moving).any():
        text = f"a pair of stations comes again in row {listed(row[again])}; each row is carried."
        notes.append(Note(f"{table.source}: {text}", warning=True))
    return DemandSet(
        table.source,
        row[moving],
        ends[:, moving],
        names[position].reshape(-1, 2).T[:, moving],
        table.amount[:, moving],
        table.own[moving],
        notes,
    )


def _stations(
    network: RailNetwork, table: DemandTable, places: list[tuple[str, int]], warnings: list[str]
) -> Ints:
    """Each place's station, or one message on all that have none."""
    index, stations = network.station_index, []
    faults: list[str] = []
    for text, row in places:
        if "#" not in text and not index.find(text):
            # Suggestions are slow to find.
            near = index.suggest(text)[:3] if len(faults) < _MOST_SUGGESTED else []
            guess = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
            faults.append(f"row {row}: no station is called {text!r}.{guess}")
            continue
        try:
            stations.append(find_station(network, text, warnings, off_track_too=True))
        except InputError as error:
            faults.append(f"row {row}: " + str(error).replace("\n", "\n  "))
    if not faults:
        return np.array(stations)
    if not len(network.station_set):
        raise InputError(f"{table.source}: {unknown_station(network, places[0][0])}")
    # A wrong guess at the encoding would explain unknown names.
    doubts = [note.text for note in table.notes if note.warning]
    raise InputError(
        "\n  ".join([f"{table.source}: {counted(len(faults), 'place')} cannot be used.", *faults])
        + "\n"
        + " ".join(["Correct them; `fuzzyflow-geo stations` lists the names.", *doubts])
    )
