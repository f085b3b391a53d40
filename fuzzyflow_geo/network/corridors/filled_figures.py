"""Each corridor's capacity as the list shows it, and where that came from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, run_heads
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.values.section_values import Texts

if TYPE_CHECKING:
    from fuzzyflow_geo.network.rail_network import RailNetwork

CLOSED = "closed"
_NUDGE = 1e-4


@dataclass(frozen=True)
class CorridorCapacities:
    """``bounds`` has rows of low, mode and high, for both directions together."""

    bounds: Floats
    given: Bools
    basis: Texts


def corridor_capacities(network: RailNetwork) -> CorridorCapacities:
    """A capacity is given only if no assumed figure has a part in it."""
    corridors, values, count = network.corridors, network.lines.values, network.track_count
    if not len(corridors):
        return CorridorCapacities(np.zeros((3, 0)), np.zeros(0, bool), np.zeros(0, object))
    carrying, mode = Carrying(network), values.capacity[1]
    bounds = carrying(values.capacity)
    # It falls with the assumed figures exactly if one of them is at the narrowest place.
    lowered = carrying(np.where(values.capacity_given, mode, mode * (1 - _NUDGE)))
    given = (lowered >= bounds[1] * (1 - 1e-9)) & corridors.reduce(
        np.logical_or, values.capacity_given
    )
    held = corridors.members
    own = corridors.of_section[held]
    abreast = np.nan_to_num(count.running_abreast[held] / values.tracks[held].clip(1), nan=1)
    order = np.lexsort(
        (
            -network.lines.track.length[held],
            (mode[held] * abreast.clip(1)).round(6),
            values.service[held] != count.service[own],
            values.capacity_given[held] != given[own],
            own,
        )
    )
    narrowest = held[order[run_heads(own[order])]]
    is_open = corridors.reduce(np.logical_or, values.forward | values.backward)
    return CorridorCapacities(
        bounds, given, np.where(is_open, values.capacity_basis[narrowest], CLOSED)
    )
