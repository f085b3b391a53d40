"""The layers that ``--out`` writes for each kind of result."""

from __future__ import annotations

from dataclasses import dataclass
from functools import singledispatch

import geopandas as gpd
import numpy as np
import shapely

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.matrix import MatrixResult
from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult
from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.network.columns import beside


@dataclass(frozen=True)
class Layers:
    """``main`` holds the answer, and goes into every format. ``context`` only into a GeoPackage."""

    main: dict[str, gpd.GeoDataFrame]
    context: dict[str, gpd.GeoDataFrame]


@singledispatch
def layers_of(result: Result, *, with_context: bool) -> Layers:
    raise TypeError(f"{type(result).__name__} has no layers.")


@layers_of.register
def _flow_layers(result: FlowResult, *, with_context: bool) -> Layers:
    context = {}
    if with_context:
        routes = result.routes.assign(via=[", ".join(via) for via in result.routes["via"]])
        context = {
            "bottlenecks": result.bottlenecks,
            "routes": routes,
            "stations": _stations(result.journey),
        }
    return Layers({"flows": result.sections}, context)


@layers_of.register
def _closure_layers(result: ClosuresResult, *, with_context: bool) -> Layers:
    return Layers({"closures": result.closures}, _baseline(result.baseline) if with_context else {})


@layers_of.register
def _upgrade_layers(result: UpgradesResult, *, with_context: bool) -> Layers:
    main = {} if result.added is None else {"upgrades": result.upgrades}
    main |= {} if result.plan is None else {"expansions": result.expansions}
    return Layers(main, _baseline(result.baseline) if with_context else {})


@layers_of.register
def _matrix_layers(result: MatrixResult, *, with_context: bool) -> Layers:
    network = result.network
    chords = shapely.linestrings(network.station_set.centre[result.stations[result.ends]])
    pairs = gpd.GeoDataFrame(result.pairs, geometry=chords, crs=network.lines.track.ground.crs)
    return Layers(
        {"pairs": pairs},
        {"stations": network.stations.iloc[result.stations]} if with_context else {},
    )


def _baseline(result: FlowResult) -> dict[str, gpd.GeoDataFrame]:
    return {"flows": result.sections, "stations": _stations(result.journey)}


def _stations(journey: Journey) -> gpd.GeoDataFrame:
    """The stations on the track and the journey's own, each with its ``role``."""
    stations = journey.network.stations
    role = np.full(len(stations), "", dtype=object)
    role[journey.origins], role[journey.destinations] = "origin", "destination"
    table = beside(
        stations[["name"]].assign(role=role), stations.drop(columns=["name", "geometry"])
    )
    return gpd.GeoDataFrame(table, geometry=stations.geometry)[stations["on_track"] | (role != "")]
