"""The view of flows between many pairs of stations."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.matrix import MatrixResult
from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.moves import move_blocks
from fuzzyflow_geo.report.map.packing import coded

_CASES = (
    ("Pessimistic", "Capacities all at their worst"),
    ("Most plausible", "Every value at its most plausible"),
    ("Optimistic", "Capacities all at their best"),
)


def matrix_view(result: MatrixResult, grid: Grid) -> View:
    """A heat map if the pairs fill much of one, and otherwise a list."""
    count = len(result.stations)
    matrix = {
        "stations": result.stations,
        "names": result.names,
        "from": result.ends[:, 0],
        "to": result.ends[:, 1],
        "flows": [coded(row) for row in _shown_flows(result)],
        "dense": count > 2 and 2 * len(result.ends) >= count * (count - 1),
    }
    block = {
        "type": "matrix",
        "key": "matrix",
        "title": f"Maximum flow, {result.unit}",
        "note": "Each pair has the network to itself, so these flows do not add up.",
    }
    return View(
        [],
        [block, *move_blocks(result.spots, grid)],
        box_around(grid.points(result.network.station_set.centre[result.stations])),
        [{"name": name, "meaning": meaning} for name, meaning in _CASES],
        result.stations.tolist(),
        {"matrix": matrix},
    )


def _shown_flows(result: MatrixResult) -> Floats:
    triples, position = np.unique(
        np.nan_to_num(result.flows.T, nan=-1), axis=0, return_inverse=True
    )
    shown = np.array([result.shown(*triple) for triple in triples.tolist()], dtype=float)
    return np.where(np.isnan(result.flows), np.nan, shown[position.ravel()].T)
