"""Finding the corridors that a change speaks of, and naming them."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.analysis.scenarios.texts import is_corridor_id
from fuzzyflow_geo.arrays import Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.names import ID_PREFIX, corridor_label
from fuzzyflow_geo.network.corridors.pairs.lines import PairLine
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import listed

_POSITION = r"\s*[+-]?[\d.]+\s*,\s*[+-]?[\d.]+\s*"


class CorridorIds:
    """Looks corridors up by id, and adds to ``warnings`` where an id may have moved."""

    def __init__(self, network: RailNetwork, warnings: list[str]) -> None:
        self._network, self._warnings = network, warnings
        ids = network.corridor_names.ids(np.arange(len(network.corridors)))
        self._numbers = {name: number for number, name in enumerate(ids)}
        # A place given as LON,LAT cuts its line, which renumbers that line's sections.
        track, stops = network.lines.track, network.stops
        is_point = pd.Series(network.station_set.names, dtype=object).str.fullmatch(_POSITION)
        at_point = mask_of(track.node_count, stops.node[is_point.to_numpy(bool)[stops.station]])
        cut = np.isin(track.line, track.line[at_point[track.tail] | at_point[track.head]])
        self._moved = network.corridors.of_section[cut]

    def find(self, texts: list[str]) -> Ints:
        chosen = np.unique([self._number(text) for text in texts])
        if len(moved := np.intersect1d(chosen, self._moved)):
            self._warnings.append(
                "A place given as LON,LAT ends a corridor, which changes the ids on its line. "
                f"Check that you meant {corridors_wording(self._network, moved)}."
            )
        return chosen

    def _number(self, text: str) -> int:
        wanted = ID_PREFIX + (text[2:].strip() if is_corridor_id(text) else text)
        if wanted not in self._numbers:
            examples = f", such as {listed(list(self._numbers)[:2])}" if self._numbers else ""
            raise InputError(
                f"No corridor has the id {text!r}. `fuzzyflow-geo corridors` lists them{examples}. "
                "Use the source, options and LON,LAT places that the id was listed with."
            )
        return self._numbers[wanted]


def corridors_along(network: RailNetwork, line: PairLine, warnings: list[str]) -> Ints:
    """The corridors of the line between two stations, but not the yards beside it."""
    corridors, sections = network.corridors, line.sections
    sections = sections[corridors.of_section[sections] >= 0]
    shares = np.abs(np.diff(corridors.span[:, sections], axis=0)[0])
    covered = np.bincount(corridors.of_section[sections], shares, len(corridors))
    chosen = np.flatnonzero(covered > 0.5)
    if not len(chosen):
        raise InputError(
            "No corridor lies between these stations. Name two that lie further apart."
        )
    running = chosen[~network.track_count.service[chosen]]
    if _has_ring(network, chosen) and len(running):
        chosen = running
    if _has_ring(network, chosen):
        warnings.append(
            f"Some of {corridors_wording(network, chosen)} run side by side, and each gets that "
            "number of tracks. Name corridors by their ids to choose among them."
        )
    return chosen


def _has_ring(network: RailNetwork, chosen: Ints) -> bool:
    corridors = network.corridors
    return len(np.union1d(corridors.tail[chosen], corridors.head[chosen])) <= len(chosen)


def corridors_wording(network: RailNetwork, chosen: Ints) -> str:
    """Such as "Brühl – Bonn Hauptbahnhof", for corridors that lie end to end."""
    rows = network.corridors.rows(chosen, np.zeros(len(chosen)), np.ones(len(chosen), dtype=bool))
    sites = network.corridor_names.sites
    return listed(list(map(corridor_label, sites(rows.graph.tail), sites(rows.graph.head))), 3)
