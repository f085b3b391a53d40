"""Giving whole corridors a capacity."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.track_changes import widened_sections
from fuzzyflow_geo.phrases import listed


def with_corridor_capacity(
    network: RailNetwork, chosen: Ints, bounds: Floats, basis: str
) -> RailNetwork:
    """Make some corridors carry exactly ``bounds``. Their tracks keep their proportions."""
    corridors, values, track = network.corridors, network.lines.values, network.lines.track
    sections, carrying = corridors.sections_of(chosen), Carrying(network, chosen)
    owner = np.repeat(np.arange(len(chosen)), np.diff(corridors.starts)[chosen])
    weight = values.capacity[1].copy()
    weight[sections[(carrying(weight) == 0)[owner]]] = 1
    whole = carrying(weight)[owner]
    if len(broken := chosen[np.unique(owner[whole == 0])]):
        network.findings.note(
            f"{basis}: no train can pass from end to end of "
            f"{listed(network.corridor_names.ids(broken))}, so its capacity stays 0.",
            warning=True,
        )
    share = np.divide(weight[sections], whole, out=np.ones(len(whole)), where=whole > 0)
    values = values.with_capacity(sections, bounds[:, owner] * share, basis)

    # The track within a station or junction must not hold back a corridor that ends there.
    within = np.setdiff1d(widened_sections(network, chosen), sections)
    most = np.zeros((len(corridors.site_xy), 3))
    for sites in (corridors.tail, corridors.head):
        np.maximum.at(most, sites[chosen], bounds.T)
    needed = most[corridors.site_of_node[track.tail[within]]].T
    narrower = within[values.capacity[1, within] <= needed[1]]
    capacity = values.capacity
    capacity[:, within] = np.maximum(capacity[:, within], needed)
    return network.with_values(values.with_capacity(narrower, capacity[:, narrower], basis))
