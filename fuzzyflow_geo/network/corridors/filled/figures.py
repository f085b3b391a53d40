"""Each corridor's capacity as the list shows it, and where that came from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, run_heads
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.traffic.spare import RAISED
from fuzzyflow_geo.network.values.section_values import Texts

if TYPE_CHECKING:
    from fuzzyflow_geo.network.rail_network import RailNetwork

CLOSED = "closed"
_PINCHED = ", narrower in one place"
_NUDGE, _ALIKE = 1e-4, 0.95


@dataclass(frozen=True)
class CorridorCapacities:
    """``bounds`` has rows of low, mode and high, for both directions together."""

    bounds: Floats
    given: Bools
    basis: Texts


def corridor_capacities(network: RailNetwork) -> CorridorCapacities:
    """A capacity is given only if no assumed figure has a part in it."""
    corridors, values = network.corridors, network.lines.values
    if not len(corridors):
        return CorridorCapacities(np.zeros((3, 0)), np.zeros(0, bool), np.zeros(0, object))
    carrying, mode = Carrying(network), values.capacity[1]
    bounds = carrying(values.capacity)
    # It falls with the assumed figures exactly if one of them is at the narrowest place.
    lowered = carrying(np.where(values.capacity_given, mode, mode * (1 - _NUDGE)))
    given = (lowered >= bounds[1] * (1 - 1e-9)) & corridors.reduce(
        np.logical_or, values.capacity_given
    )
    is_open = corridors.reduce(np.logical_or, values.forward | values.backward)
    basis = np.where(is_open, _basis(network, bounds[1], given), CLOSED)
    return CorridorCapacities(bounds, given, basis)


def _basis(network: RailNetwork, carried: Floats, given: Bools) -> Texts:
    """That of the longest section which, with those beside it, carries what its corridor does."""
    values, count, held = network.lines.values, network.track_count, network.corridors.members
    own, length = network.corridors.of_section[held], network.lines.track.length[held]
    abreast = np.nan_to_num(count.running_abreast[held] / values.tracks[held].clip(1), nan=1)
    across = values.capacity[1, held] * abreast.clip(1)
    unlike = 2 * (values.capacity_given[held] != given[own])
    unlike += values.service[held] != count.service[own]

    def first_by(key: Floats) -> Ints:
        order = np.lexsort((-length, key, unlike, own))
        return order[run_heads(own[order])]

    narrowest, usual = first_by(np.abs(across - carried[own]).round(6)), first_by(-length)
    basis = values.capacity_basis[held[narrowest]]
    # Otherwise "4 tracks" would stand beside the figure for three.
    pinched = (carried < _ALIKE * across[usual]) & (basis == values.capacity_basis[held[usual]])
    pinched &= ~given & (count.tracks > 1) & (abreast[usual] > 1)
    basis[pinched] = [
        text.removesuffix(RAISED) + _PINCHED + RAISED * text.endswith(RAISED)
        for text in basis[pinched]
    ]
    return basis
