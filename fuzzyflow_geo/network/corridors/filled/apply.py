"""Applying a filled-in list of corridors: its tracks and its capacities."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import column_key
from fuzzyflow_geo.network.corridors.filled.capacity import with_corridor_capacity
from fuzzyflow_geo.network.corridors.filled.figures import CLOSED, corridor_capacities
from fuzzyflow_geo.network.corridors.filled.rows import SAME_LENGTH, Figures, ListRows
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.rating.track_changes import with_tracks
from fuzzyflow_geo.network.traffic.spare import RAISED
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable
from fuzzyflow_geo.network.values.table_join import AS_LISTED, like_a_value
from fuzzyflow_geo.phrases import counted, listed

_OUR_VALUES = {"capacity", "cap_min", "cap_max", "cap_source", "cap_basis"}
_OUR_STEMS = ("traffic", "use", "spare")
_SAME_OPTIONS = "Use the source and the options that the list was made with, or make a new list."


def apply_filled_list(network: RailNetwork, table: ValueTable) -> RailNetwork:
    """Apply what the planner edited, on top of what the list's own options or tables had given.

    So a list that was made with an earlier list as its table replaces that one.
    """
    rows = ListRows(table)
    corridor = rows.corridors(network)
    found, capacities = corridor >= 0, corridor_capacities(network)
    if not found.any():
        raise InputError(f"{table.source}: no row is a corridor of this network. {_SAME_OPTIONS}")
    now = Figures(network.track_count.tracks, capacities.bounds, capacities.given).take(corridor)
    raised = rows.texts("cap_basis").str.endswith(RAISED).to_numpy(dtype=bool)
    before = _before_editing(rows, now, raised)

    tracks = rows.tracks()
    tracks = np.where(tracks == before.tracks, np.nan, tracks)
    capacity = _edited_capacity(rows, before, network)
    edited = ~np.isnan(tracks) | ~np.isnan(capacity[1])
    rows.refuse(edited & ~found, f"this is no corridor of this network. {_SAME_OPTIONS}")
    closed = np.append(capacities.basis == CLOSED, False)[corridor]
    rows.refuse(
        closed & ((tracks > 0) | (capacity[1] > 0)),
        "the source has this corridor closed or with no track, which a list cannot undo. "
        "Correct the source, or add a link in a scenario.",
    )
    rows.refuse(
        (tracks == 0) & (capacity[2] > 0), "0 tracks carry nothing. Clear tracks or capacity."
    )
    _check_repeats(rows, corridor, np.vstack([tracks, capacity]))

    network.findings.note(
        f"{table.source}: a list of {counted(len(found), 'corridor')}, with tracks edited in "
        f"{counted(int(np.isfinite(tracks).sum()), 'row')} and capacity in "
        f"{np.isfinite(capacity[1]).sum():,}."
    )
    _warn_of_unread_columns(network, table)

    # What was listed for a longer or shorter corridor says nothing of this one.
    intact = found & ~(np.abs(network.corridors.length[corridor] - rows.lengths()) > SAME_LENGTH)
    _warn(rows, network, ~intact & ~edited, "are for no corridor of this network, and are left out")
    network = _with_earlier_figures(network, table, corridor, intact & ~closed, before, now)
    today = corridor_capacities(network)
    raised = raised | np.array([basis.endswith(RAISED) for basis in today.basis])[corridor]
    other = ~_same(before.capacity, today.bounds[:, corridor]).all(axis=0)
    _warn(
        rows,
        network,
        intact & other & ~edited & ~before.given & ~raised,
        "assume another capacity than this network has, and count for nothing unless cap_source "
        "says given",
    )
    return _applied(network, table, corridor, tracks, capacity)


def _with_earlier_figures(
    network: RailNetwork,
    table: ValueTable,
    corridor: Ints,
    among: Bools,
    before: Figures,
    now: Figures,
) -> RailNetwork:
    """Apply the tracks and given capacities that the list was written with."""
    recounted = among & ~np.isnan(before.tracks) & (before.tracks != now.tracks)
    differs = ~_same(before.capacity, now.capacity).all(axis=0)
    kept = among & before.given & (differs | ~now.given | recounted)
    if (kept | recounted).any():
        network.findings.note(
            f"{table.source}: was made with other options or another table, whose tracks and given "
            f"capacities hold in row {listed(table.frame.index[kept | recounted])}."
        )
    tracks = np.where(recounted, before.tracks, np.nan)
    return _applied(network, table, corridor, tracks, np.where(kept, before.capacity, np.nan))


def _applied(
    network: RailNetwork, table: ValueTable, corridor: Ints, tracks: Floats, capacity: Floats
) -> RailNetwork:
    """Tracks come first, so that a capacity stated beside them holds."""
    if (stated := ~np.isnan(tracks)).any():
        network = with_tracks(network, corridor[stated], tracks[stated])
    if (stated := ~np.isnan(capacity[1])).any():
        chosen, first = np.unique(corridor[stated], return_index=True)
        network = with_corridor_capacity(
            network, chosen, capacity[:, stated][:, first], table.source
        )
    return network


def _before_editing(rows: ListRows, now: Figures, raised: Bools) -> Figures:
    """Where a row no longer says what it was listed with, that is taken from the network."""
    was = rows.as_listed()
    unknown = np.isnan(was.capacity[1])
    present = now.capacity
    if (raised & unknown).any():
        trains = np.array([rows.values(f"traffic{end}")[1] for end in ("_min", "", "_max")])
        present = np.where(raised, np.fmax(present, trains), present)
    return Figures(
        np.where(unknown, now.tracks, was.tracks),
        np.where(unknown, present, was.capacity),
        np.where(unknown, now.given, was.given),
    )


def _edited_capacity(rows: ListRows, before: Figures, network: RailNetwork) -> Floats:
    """Each row's new low, mode and high, or NaN if it has none."""
    cell, doubts = rows.capacity()
    for text in doubts:
        network.findings.note(f"{rows.table.source}: {text}", warning=True)
    low, mode, high = stated = np.array(
        [rows.values("cap_min")[0], cell[1], rows.values("cap_max")[2]]
    )
    changed = ~np.isnan(stated) & ~_same(stated, before.capacity)
    new_ends, is_range = changed[0] | changed[2], cell[0] < cell[2]
    rows.refuse(
        new_ends & np.isnan(mode), "cap_min or cap_max is filled but capacity is not. Fill it."
    )
    rows.refuse(new_ends & is_range, "capacity, cap_min and cap_max state a range twice. Keep one.")
    rows.refuse(
        changed[0] & (low > mode) | changed[2] & (high < mode),
        "capacity is not between cap_min and cap_max. Correct it.",
    )
    # A range that was left as it was belongs to the old figure.
    alone = is_range | (changed[1] & ~new_ends)
    bounds = np.where(alone, cell, [np.fmin(low, mode), mode, np.fmax(high, mode)])
    source = rows.texts("cap_source").str.casefold()
    confirmed = (source == "given").to_numpy() & ~before.given
    # With no word on its source, a figure typed into a row of one's own is given.
    confirmed |= ((source == "") & (rows.texts(AS_LISTED) == "")).to_numpy() & np.isnan(low)
    return np.where((changed.any(axis=0) | is_range | confirmed) & ~np.isnan(mode), bounds, np.nan)


def _same(one: Floats, other: Floats) -> Bools:
    """A spreadsheet may save a figure with only the decimals that it shows."""
    return np.asarray(np.isclose(one, other, rtol=1e-6, atol=0) | (one == other.round(2)))


def _check_repeats(rows: ListRows, corridor: Ints, edits: Floats) -> None:
    _, first, group = np.unique(corridor, return_index=True, return_inverse=True)
    clash = np.asarray(~np.isclose(edits, edits[:, first[group]], equal_nan=True).all(axis=0))
    if clash.any():
        earlier = rows.table.frame.index[first[group[np.argmax(clash)]]]
        rows.refuse(clash, f"row {earlier} gives this corridor other figures. Keep one of the two.")


def _warn_of_unread_columns(network: RailNetwork, table: ValueTable) -> None:
    if unread := [
        name
        for name in table.frame.columns
        if (key := column_key(name)) not in _OUR_VALUES
        and not key.startswith(_OUR_STEMS)
        and like_a_value(name)
    ]:
        network.findings.note(
            f"{table.source}: a list of corridors gives tracks, capacity, cap_min and cap_max, not "
            f"{listed(unread)}.",
            warning=True,
        )


def _warn(rows: ListRows, network: RailNetwork, marked: Bools, fault: str) -> None:
    if marked.any():
        network.findings.note(
            f"{rows.table.source}: the unedited figures in row "
            f"{listed(rows.table.frame.index[marked])} {fault}. {_SAME_OPTIONS}",
            warning=True,
        )
