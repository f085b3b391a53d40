"""Where the routes of a flow reverse or change gauge, and the warnings that say so."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.arrays import Floats, offsets, owners
from fuzzyflow_geo.network.moves.gauges import changes_along, gauges_of
from fuzzyflow_geo.network.moves.turns import Turns, ends_passed
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted, figure, listed

REVERSAL, STATION_REVERSAL, GAUGE = "reversal", "reversal at a station", "change of gauge"
_NAMED = 3


@dataclass(frozen=True)
class Spot:
    """A node at which some ``flow`` makes a move of one ``kind``. ``station`` is the nearest."""

    kind: str
    xy: Floats
    station: str
    flow: float
    routes: tuple[int, ...]
    detail: str = ""

    @property
    def place(self) -> str:
        return f"{'at' if self.kind == STATION_REVERSAL else 'near'} {self.station}"


def find_spots(network: RailNetwork, routes: Sequence[Route]) -> list[Spot]:
    """Every place where routes reverse or change gauge, those with most flow first."""
    if not routes:
        return []
    turns = Turns(network)
    sections = np.concatenate([route.sections for route in routes])
    starts = offsets(np.array([len(route.sections) for route in routes]))
    arriving, leaving = ends_passed(sections, np.concatenate([route.along for route in routes]))
    route_of = owners(starts)
    steps = np.flatnonzero(np.diff(route_of) == 0)
    steps = steps[turns.reverses(arriving[steps], leaving[steps])]
    nodes = turns.node_of(arriving[steps])
    kinds = np.where(turns.at_station(nodes), STATION_REVERSAL, REVERSAL)

    passing: dict[tuple[str, int, str], list[int]] = {}
    for kind, node, route in zip(kinds, nodes.tolist(), route_of[steps].tolist(), strict=True):
        passing.setdefault((str(kind), node, ""), []).append(route)
    if gauges := gauges_of(network, np.unique(sections)):
        for route in range(len(routes)):
            for position, detail in changes_along(routes[route].sections, gauges):
                node = turns.node_of(leaving[[starts[route] + position - 1]]).item()
                passing.setdefault((GAUGE, node, detail), []).append(route)
    if not passing:
        return []

    xy = network.lines.track.node_xy[[node for _, node, _ in passing]]
    nearest = network.node_names.station_near(xy)
    spots = [
        Spot(kind, point, name, sum(routes[at].flow for at in own), tuple(own), detail)
        for ((kind, _, detail), own), point, name in zip(
            passing.items(), xy, network.station_set.names[nearest], strict=True
        )
    ]
    return sorted(spots, key=lambda spot: -round(spot.flow, 9))


def spot_table(network: RailNetwork, spots: list[Spot]) -> pd.DataFrame:
    """A row for each spot: its ``kind``, ``station``, ``flow``, ``detail``, ``lon`` and ``lat``."""
    rows = [(spot.kind, spot.station, spot.flow, spot.detail) for spot in spots]
    xy = np.array([spot.xy for spot in spots]).reshape(-1, 2)
    lon, lat = network.lines.track.ground.to_lonlat(xy).T
    table = pd.DataFrame(rows, columns=["kind", "station", "flow", "detail"])
    return table.assign(lon=np.where(lon > 180, lon - 360, lon), lat=lat)


def move_warnings(network: RailNetwork, routes: Sequence[Route], spots: list[Spot]) -> list[str]:
    """A warning if some of the flow reverses away from a station, and one if it changes gauge."""
    warnings = []
    if reversing := [spot for spot in spots if spot.kind == REVERSAL]:
        warnings.append(
            f"{_share(routes, reversing)} of this flow reverses away from a station, "
            f"{_places(network, reversing)}. With `maxflow` or `mincost`, --reversals stations "
            "forbids that, and may give less flow or more cost."
        )
    if changing := [spot for spot in spots if spot.kind == GAUGE]:
        gauges = listed(dict.fromkeys(spot.detail for spot in changing), _NAMED)
        warnings.append(
            f"{_share(routes, changing)} of this flow changes gauge ({gauges}), "
            f"{_places(network, changing)}. Most trains cannot; keep to one gauge with --where."
        )
    return warnings


def station_reversals(routes: Sequence[Route], spots: list[Spot]) -> list[str]:
    """A sentence, if some routes run out to a station and back on the same track."""
    back = {at for at, route in enumerate(routes) if not pd.Index(route.sections).is_unique}
    own = [spot for spot in spots if spot.kind == STATION_REVERSAL and back & set(spot.routes)]
    if not own:
        return []
    stations = listed(dict.fromkeys(spot.station for spot in own), _NAMED)
    return [f"Trains reverse at {stations}, and count twice on track that they use both ways."]


def _share(routes: Sequence[Route], spots: list[Spot]) -> str:
    own = {route for spot in spots for route in spot.routes}
    if len(own) == len(routes):
        return "All"
    share = sum(routes[route].flow for route in own) / sum(route.flow for route in routes)
    return f"{figure(round(100 * share, 0 if 0.01 <= share <= 0.99 else 2))}%"


def _places(network: RailNetwork, spots: list[Spot]) -> str:
    if len(spots) == 1:
        return f"{spots[0].place} ({network.lines.track.ground.position(spots[0].xy)})"
    stations = dict.fromkeys(spot.station for spot in spots)
    return f"at {counted(len(spots), 'place')} near {listed(stations, _NAMED)} (--map marks them)"
