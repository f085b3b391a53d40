"""Telling the flows between many pairs."""

from __future__ import annotations

import math

import geopandas as gpd
import numpy as np
import shapely

from fuzzyflow_geo.analysis.matrix import MatrixResult
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import (
    Json,
    answer_json,
)
from fuzzyflow_geo.report.map.matrix_view import matrix_view
from fuzzyflow_geo.report.plot.sketch import Heat, Sketch
from fuzzyflow_geo.report.teller import Teller
from fuzzyflow_geo.report.terminal import FLOW_HEADER, table

_PAIR_ROWS = 140


def _text(result: MatrixResult, detail: Detail) -> list[str]:
    rows = [
        (start, end, *("-" if math.isnan(flow) else flow for flow in result.shown(*flows)))
        for start, end, *flows in result.pairs.iloc[:_PAIR_ROWS, :5].itertuples(index=False)
    ]
    return table(
        f"Maximum flow in {result.unit}",
        ("From", "To", *FLOW_HEADER),
        rows,
        total=len(result.ends),
    )


def _json(result: MatrixResult, detail: Detail) -> Json:
    triples = list(map(tuple, np.nan_to_num(result.flows.T, nan=-1).tolist()))
    flows = {
        triple: answer_json(result.pair_answer(*triple))
        for triple in set(triples)
        if triple[1] >= 0
    }
    names = result.names
    return {
        "stations": names,
        "pairs": [
            {"from": names[start], "to": names[end], "flow": flows.get(triple)}
            for (start, end), triple in zip(result.ends.tolist(), triples, strict=True)
        ],
    }


def _layers(result: MatrixResult, with_context: bool) -> Layers:
    network = result.network
    chords = shapely.linestrings(network.station_set.centre[result.stations[result.ends]])
    pairs = gpd.GeoDataFrame(result.pairs, geometry=chords, crs=network.lines.track.ground.crs)
    return Layers(
        {"pairs": pairs},
        {"stations": network.stations.iloc[result.stations]} if with_context else {},
    )


def _sketch(result: MatrixResult) -> Sketch:
    modes = np.full((len(result.stations),) * 2, np.nan)
    modes[tuple(result.ends.T)] = result.flows[1]
    return Sketch(
        stations=result.stations.tolist(),
        quantity=f"Most plausible flow, {result.unit}",
        heat=Heat(result.names, modes),
    )


_TABLES = {"pairs": ("from", "to", "low", "mode", "high")}
TELLER = Teller(_text, _json, _layers, matrix_view, _sketch, _TABLES)
