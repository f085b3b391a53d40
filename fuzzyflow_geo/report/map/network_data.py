"""The network as the page stores it: once, by column, whatever the view."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.columns import as_text
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.columns import STANDARD_COLUMNS
from fuzzyflow_geo.phrases import listed
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.packing import Json, coded

# For each table of attributes: its columns, and the characters of their distinct values.
MOST_COLUMNS, MOST_CHARACTERS = 40, 1_500_000
LONGEST_CELL = 300


def section_data(network: RailNetwork, grid: Grid, notes: list[str]) -> Json:
    lines = network.lines
    return {
        **grid.lines(),
        **section_figures(network, np.arange(lines.track.section_count)),
        "lineId": _text_column(lines.ids)[0],
        "attributes": _attributes(lines.attributes, "lines", notes),
    }


def section_figures(network: RailNetwork, chosen: Ints) -> Json:
    lines, values = network.lines, network.lines.values.take(chosen)
    return {
        "line": lines.track.line[chosen],
        "corridor": network.corridors.of_section[chosen],
        "continues": lines.continues[chosen],
        "length": coded(np.round(lines.track.length[chosen], 1)),
        "capacity": [coded(row) for row in values.capacity],
        "cost": [coded(_as_shown(row)) for row in values.cost],
        "capacityGiven": values.capacity_given,
        "costGiven": values.cost_given,
        "ways": values.forward.astype(int) + values.backward,
    }


def station_data(network: RailNetwork, grid: Grid, named: Ints, notes: list[str]) -> Json:
    """The stations on the track, and those that the question names."""
    stations = network.station_set
    kept = np.union1d(network.stops.station, named).astype(np.int64)
    cells = grid.points(stations.centre[kept])
    own = pd.DataFrame(stations.features.iloc[stations.first_feature[kept]])
    return {
        "number": kept,
        "x": cells[:, 0],
        "y": cells[:, 1],
        "name": stations.names[kept],
        "otherNames": np.array(stations.joined("other_names"), dtype=object)[kept],
        "codes": np.array(stations.joined("codes"), dtype=object)[kept],
        "stops": np.bincount(network.stops.station, minlength=len(stations))[kept],
        "throughput": [coded(row[kept]) for row in stations.throughput],
        "attributes": _attributes(
            own.drop(columns=[*STANDARD_COLUMNS, "geometry"]), "stations", notes
        ),
        "leftOut": len(stations) - len(kept),
    }


def _as_shown(values: Floats) -> Floats:
    """Rounded as ``figure`` would, so that far fewer values are distinct."""
    distinct, position = np.unique(values, return_inverse=True)
    size = np.floor(np.log10(np.clip(distinct, 1e-30, None)))
    scale = 10.0 ** np.maximum(2, 2 - size)
    scaled = distinct * scale
    # Where scaling could tip a half the other way, the page does the rounding.
    near_half = np.abs(scaled % 1 - 0.5) < 1e-4
    return np.asarray(np.where(near_half, distinct, np.rint(scaled) / scale)[position])


def _attributes(table: pd.DataFrame, what: str, notes: list[str]) -> list[tuple[str, Json]]:
    """The columns that fit the page's budget, in their own order."""
    filled = np.flatnonzero(table.notna().any().to_numpy())
    fullest = filled[np.argsort(-table.count().to_numpy()[filled], kind="stable")][:MOST_COLUMNS]
    columns = {position: _text_column(table.iloc[:, position]) for position in fullest.tolist()}
    smallest = sorted(columns, key=lambda position: columns[position][1])
    spent = np.cumsum([columns[position][1] for position in smallest])
    kept = sorted(smallest[: np.searchsorted(spent, MOST_CHARACTERS, "right")])
    if len(left_out := np.setdiff1d(filled, kept)):
        notes.append(
            f"To stay light, this page leaves out these columns of the {what}: "
            f"{listed(table.columns[left_out], 8)}."
        )
    return [(str(table.columns[position]), columns[position][0]) for position in kept]


def _text_column(cells: pd.Series) -> tuple[Json, int]:
    """A coded column, and roughly how many characters it takes."""
    try:
        codes, distinct = pd.factorize(cells)
    except TypeError:  # cells that are lists
        codes, distinct = pd.factorize(cells.map(str, na_action="ignore"))
    if distinct.dtype.kind == "i" and len(distinct) and np.abs(distinct.to_numpy()).max() < 2**30:
        return {"codes": codes, "values": distinct.to_numpy(dtype=np.int64)}, 2 * len(distinct)
    try:
        texts = as_text(pd.Series(distinct)).tolist()
    except UnicodeError:  # binary cells
        texts = list(map(str, distinct))
    if max(map(len, texts), default=0) > LONGEST_CELL:
        texts = [text[:LONGEST_CELL] + "…" * (len(text) > LONGEST_CELL) for text in texts]
    return {"codes": codes, "values": texts}, sum(map(len, texts))
