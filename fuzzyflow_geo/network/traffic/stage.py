"""Putting traffic on a network, and holding its capacities against the trains that really run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.traffic.caveats import capacity_notes, is_below
from fuzzyflow_geo.network.traffic.spare import RAISED, corridor_traffic
from fuzzyflow_geo.phrases import counted

# These begin the notes, so that those saved with a network can be replaced.
_OF_TRAFFIC, _OF_CAPACITY = "Traffic: ", "Traffic against capacity: "


def with_traffic(
    network: RailNetwork, parts: Sequence[tuple[str, Floats]], notes: Sequence[Note]
) -> RailNetwork:
    """Replace a network's traffic by the total of some parts, each with a label."""
    values, notes = network.lines.values, list(notes)
    total = np.full((3, len(network.corridors)), np.nan)
    for _, trains in parts:
        total = np.where(np.isnan(total), trains, total + np.nan_to_num(trains))
    if parts and (unknown := int(np.isnan(total[1]).sum())):
        text = f"none is given for {counted(unknown, 'corridor')} of {total.shape[1]:,}"
        notes.append(Note(f"{text}, where all the capacity is taken to be spare.", warning=True))
    if network.traffic_label:
        text = f"dropped the saved trains of {network.traffic_label}."
        if any(basis.endswith(RAISED) for basis in set(values.capacity_basis)):
            text += (
                " The capacities that they raised stay raised until the source is imported again."
            )
        notes.append(Note(text, warning=True))
    traffic = np.hstack([total, np.full((3, 1), np.nan)])[:, network.corridors.of_section]
    network = replace(
        network.with_values(replace(values, traffic=traffic)),
        traffic_label=" plus ".join(label for label, _ in parts),
    )
    network = _noting(_noting(network, _OF_TRAFFIC, notes), _OF_CAPACITY, [])
    return checked_against_traffic(network)


def checked_against_traffic(network: RailNetwork) -> RailNetwork:
    """Raise the assumed capacities that are below the traffic, and warn of the given ones."""
    if not network.traffic_label:
        return network
    network = _raised(network)
    return _noting(network, _OF_CAPACITY, capacity_notes(network))


def _raised(network: RailNetwork) -> RailNetwork:
    """Parallel tracks rise in proportion, and none to more than the whole traffic."""
    corridors, values = network.corridors, network.lines.values
    traffic = np.nan_to_num(corridor_traffic(network))
    busy = np.flatnonzero(traffic[2] > 0)
    if not len(busy):
        return network
    sections = corridors.sections_of(busy)
    sections = sections[
        ~values.capacity_given[sections] & (values.forward | values.backward)[sections]
    ]
    row = np.searchsorted(busy, corridors.of_section[sections])
    whole, trains = Carrying(network, busy)(values.capacity)[:, row], traffic[:, busy[row]]
    own = values.capacity[:, sections]
    share = np.divide(own, whole, out=np.ones_like(own), where=own < whole)
    needed = np.maximum.accumulate(np.maximum(own, share * trains))
    rises = is_below(own, needed).any(axis=0)
    capacity, basis = values.capacity.copy(), values.capacity_basis.copy()
    capacity[:, sections[rises]] = needed[:, rises]
    basis[sections[rises]] = [text.removesuffix(RAISED) + RAISED for text in basis[sections[rises]]]
    return network.with_values(replace(values, capacity=capacity, capacity_basis=basis))


def _noting(network: RailNetwork, prefix: str, notes: Sequence[Note]) -> RailNetwork:
    findings = network.findings.copy()
    findings.notes[:] = (note for note in findings.notes if not note.text.startswith(prefix))
    findings.notes += [Note(prefix + note.text, note.warning) for note in notes]
    return replace(network, findings=findings)
