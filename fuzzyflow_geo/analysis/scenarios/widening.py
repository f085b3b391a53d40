"""Adding capacity to whole corridors."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.fuzzy.levels import MODE
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.track_changes import widened_sections


def growth_shares(network: RailNetwork, chosen: Ints) -> Floats:
    """Each section's share of what is added to one of some corridors; 0 outside them.

    Parallel tracks grow by their capacity and none by more than the whole, so the narrowest place
    gains exactly what is added, and stays narrowest.
    """
    corridors, mode = network.corridors, network.lines.values.capacity[MODE]
    sections, carrying = corridors.sections_of(chosen), Carrying(network, chosen)
    owner = np.repeat(np.arange(len(chosen)), np.diff(corridors.starts)[chosen])
    weight = mode.copy()
    # Where nothing gets through, the tracks of no capacity share alike.
    blocked = sections[(carrying(mode) == 0)[owner]]
    weight[blocked] = np.where(mode[blocked] == 0, 1, len(mode))
    whole, own = carrying(weight)[owner], weight[sections]
    shares = np.zeros(len(mode))
    shares[sections] = np.divide(own, whole, out=np.ones(len(own)), where=own < whole)
    return shares


def with_added_capacity(network: RailNetwork, chosen: Ints, bounds: Floats) -> RailNetwork:
    """Add to each of some corridors, and as much to the track within the sites at their ends."""
    shares, sections = growth_shares(network, chosen), widened_sections(network, chosen)
    shares[sections[network.corridors.of_section[sections] < 0]] = 1
    values = network.lines.values
    return network.with_values(replace(values, capacity=values.capacity + bounds * shares))
