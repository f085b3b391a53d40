"""The list of corridors in a few sentences."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fuzzyflow_geo.analysis.listing.use import BUSY, Use
from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.phrases import counted, degree, figure

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.listing.result import CorridorsResult


def summary(result: CorridorsResult) -> str:
    if not len(result.chosen):
        return "There are no corridors."
    if result.use:
        return " ".join([*_how_full(result, result.use), _sources(result)])
    narrowest = [_narrowest(result)] if result.journey else []
    return " ".join([_tracks(result), *narrowest, _sources(result)])


def length_text(metres: float) -> str:
    if metres < 1000:
        return f"{metres:.0f} m" if metres else "0 km"
    return f"{metres / 1000:,.{int(metres < 100_000)}f} km"


def share_text(share: float) -> str:
    """Rounded down, so that it never reads as a fuller band than it is in."""
    if np.isinf(share):
        return "no capacity"
    return "<1%" if 0 < share < 0.01 else f"{int(share * 100 + 1e-6)}%"


def amount_text(value: float) -> str:
    """A stated figure as it is. The endless decimals of a computed one say nothing."""
    if value < 1 or abs(value - round(value, 2)) < 1e-9:
        return figure(value)
    return figure(round(value, int(value < 10)))


def range_text(bounds: Floats, *, shares: bool = False) -> str:
    """Such as "45 (37 to 53)"."""
    low, mode, high = map(share_text if shares else amount_text, bounds.tolist())
    return mode if low == high else f"{mode} ({low} to {high})"


def _length(result: CorridorsResult, marked: Bools) -> float:
    return float((result.network.corridors.length * marked)[result.chosen].sum())


def _tracks(result: CorridorsResult) -> str:
    count = result.network.track_count
    tracks, running = count.tracks, ~count.service
    kinds = {
        "single track": running & (tracks == 1),
        "double": running & (tracks == 2),
        "with more tracks": running & (tracks > 2),
        "with tracks unknown": running & np.isnan(tracks),
        "with no track": running & (tracks == 0),
        "spurs and yards": ~running,
    }
    lengths = {kind: _length(result, marked) for kind, marked in kinds.items()}
    parts = {kind: length_text(metres) for kind, metres in lengths.items() if metres}
    whole = f"{counted(len(result.chosen), 'corridor')}, {length_text(sum(lengths.values()))}"
    if len(parts) == 1:
        return f"{whole}, all {next(iter(parts))}."
    return f"{whole}: {', '.join(f'{length} {kind}' for kind, length in parts.items())}."


def _narrowest(result: CorridorsResult) -> str:
    rows = result.rows
    capacity = result.capacities.bounds[:, rows.members[rows.starts[:-1]]]
    row = np.lexsort((capacity[0], capacity[1]))[:1]
    figures = f"{range_text(capacity[:, row[0]])} {result.unit}"
    if len(capacity[1]) == 1:
        return f"Its capacity is {figures}."
    return f"The narrowest is {result.labels(rows.select(row))[0]}, at {figures}."


def _sources(result: CorridorsResult) -> str:
    given = result.capacities.given
    if given[result.chosen].all():
        return "All capacities are given."
    if not given[result.chosen].any():
        return "All capacities are assumed."
    return (
        f"Capacity is given on {length_text(_length(result, given))} and assumed on "
        f"{length_text(_length(result, ~given))}."
    )


def _how_full(result: CorridorsResult, use: Use) -> list[str]:
    fullest, label = result.fullest, result.network.traffic_label
    if not len(fullest.members):
        return [f"No train of {label} is known to run on these corridors."]
    share = use.share
    first = int(fullest.members[0])
    lifted = result.is_raised(first) and share[1, first] >= 1
    top = (
        f"The fullest corridor is {result.labels(fullest.select(np.arange(1)))[0]}, at "
        + range_text(share[:, first], shares=True)
        + (": more trains run than were assumed to fit." if lifted else ".")
    )
    loaded, likely, worst = (
        _length(result, marked) for marked in (share[2] > 0, share[1] >= BUSY, share[2] >= BUSY)
    )
    busy = (
        f"Of {length_text(loaded)} with trains, {length_text(likely) if likely else 'none'} is at "
        f"least {share_text(BUSY)} full"
        + (f", or {length_text(worst)} in the pessimistic case." if worst > likely else ".")
    )
    over = np.nan_to_num(use.possibly_over[result.chosen])
    risk = (
        f"{counted(int((over > 0).sum()), 'corridor')} may be over capacity, with a possibility "
        f"of up to {degree(round(float(over.max()), 3))}, on a scale from 0 to 1."
    )
    return [top, busy, *[risk] * bool(over.any()), f"Only the trains of {label} are counted."]
