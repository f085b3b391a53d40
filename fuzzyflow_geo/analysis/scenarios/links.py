"""Adding a new line between two stations."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.corridors.names import ID_PREFIX
from fuzzyflow_geo.network.lines import Lines
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.phrases import figure

_NEW = "new "


def names_a_link(text: str) -> bool:
    """Whether the id of a line or corridor is one that ``add_link`` gives."""
    return text.removeprefix(ID_PREFIX).startswith(_NEW)


def add_link(
    network: RailNetwork,
    stations: tuple[int, int],
    capacity: Floats,
    cost: Floats | None,
    warnings: list[str],
    *,
    one_way: bool,
) -> RailNetwork:
    """Append a straight line, and where a station has several tracks, a free connection to each."""
    lines, track, stops = network.lines, network.lines.track, network.stops
    names = network.station_set.names[list(stations)]
    if stations[0] == stations[1]:
        raise InputError(f"A link from {names[0]} to itself leads nowhere. Name two stations.")
    node_xy, ends, connections = track.node_xy, [], []
    for station, name in zip(stations, names, strict=True):
        nodes = stops.nodes_of([station]).tolist()
        if len(nodes) == 1:
            ends.append(nodes[0])
            continue
        ends.append(len(node_xy))
        connections += [(ends[-1], node) for node in nodes]
        node_xy = np.vstack([node_xy, network.station_set.centre[station]])
        stops = stops.plus(np.array([station]), np.array(ends[-1:]), np.zeros(1))
        warnings.append(
            f"The new link joins the tracks of {name}, so trains may now change tracks there."
        )

    tail, head = np.array([ends, *connections]).T
    count, old = len(tail), track.section_count
    track = track.extended(tail, head, node_xy, np.full(count, len(lines.ids)))
    costs = np.zeros((3, count))
    if cost is None:
        rate = lines.values.cost_per_km(lines.track.length)
        costs[:, 0] = rate * track.length[old] / 1000
        warnings.append(
            f"The new link {' – '.join(names)} has no cost given, so {figure(rate[1])} per km of "
            "straight line is assumed."
        )
    else:
        costs[:, :1] = cost
    every = np.ones(count, dtype=bool)
    backward = np.append(not one_way, every[1:])
    stated = Values.stated(np.repeat(capacity, count, axis=1), "a scenario", costs, every, backward)
    added = replace(stated, cost_given=every & (cost is not None))
    extended = Lines(
        track,
        Values.concatenate([lines.values, added]),
        lines.attributes.reset_index(drop=True).reindex(range(len(lines.ids) + 1)),
        pd.concat(
            [lines.ids.astype(object), pd.Series([f"{_NEW}{' – '.join(names)}"])], ignore_index=True
        ),
        np.append(lines.length, track.length[old:].sum()),
        lines.sources,
        np.append(lines.continues, ~every),
    )
    return replace(
        network, lines=extended, stops=stops, corridors=network.corridors.with_link(track)
    )
