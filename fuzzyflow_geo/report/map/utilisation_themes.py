"""The ways to colour a map of corridors, which the page, the plot and the QGIS styles share."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from fuzzyflow_geo.analysis.listing.result import CorridorsResult
from fuzzyflow_geo.analysis.listing.use import BUSY, Use
from fuzzyflow_geo.arrays import Bools, Floats, Ints
from fuzzyflow_geo.phrases import figure


@dataclass(frozen=True)
class Band:
    """One entry of a legend. ``width`` is in pixels, or 0 for the theme's own widths."""

    label: str
    colour: str
    width: float = 0
    dashed: bool = False


@dataclass(frozen=True)
class Theme:
    """``band`` has a row for the pessimistic, likeliest and optimistic case, or one for all.

    Later bands are drawn on top. ``halo`` lies under the corridors ``in_halo``.
    """

    name: str
    title: str
    bands: tuple[Band, ...]
    band: Ints
    widths: Floats
    halo: Band | None = None
    in_halo: Bools = field(default_factory=lambda: np.zeros(0, dtype=bool))

    @property
    def likeliest(self) -> Ints:
        return np.asarray(self.band[len(self.band) // 2])


# Blue against amber and red stays distinct for every common kind of colour blindness, and within
# either side the fuller is the darker.
USE_BANDS = (
    Band("Traffic unknown", "#9a978d", 1.4, dashed=True),
    Band("No trains listed", "#b9b6ab", 1.4),
    Band("Under 25%", "#7db9de"),
    Band("25 to 50%", "#2b77b5"),
    Band("50 to 75%", "#f0a822"),
    Band("75 to 100%", "#d9480f"),
    Band("Full or over", "#6d0a2b"),
)
USE_STEPS = (0.25, 0.5, BUSY, 1.0)
TRACK_BANDS = (
    Band("Spur or yard", "#b9b6ab", 1.2),
    Band("No track", "#1c2733", 1.6, dashed=True),
    Band("Tracks unknown", "#77838f", 1.8),
    Band("1 track", "#e08a1e", 2),
    Band("2 tracks", "#2b77b5", 3.2),
    Band("3 tracks", "#0b6e5f", 4.4),
    Band("4 or more", "#2e1760", 5.6),
)
_MAY_BE_BUSY = Band("May well reach 75%", "#f8bfa3", 8)
_SOURCE_BANDS = (Band("Assumed", "#e08a1e", 2.4), Band("Given", "#174a86", 3.6))
_RAMP = ("#d9b526", "#5bb56a", "#1f948c", "#2f5f9b", "#3b1560")
_ROUND = np.array([1, 1.5, 2, 3, 4, 5, 7])
_THINNEST, _WIDEST = 2.5, 9.0


def themes_of(result: CorridorsResult) -> list[Theme]:
    """The first is what the map opens with."""
    unit, capacity = result.unit, result.capacities.bounds
    by_capacity = _amounts("Capacity", f"Capacity in {unit}", capacity, result.chosen)
    if use := result.use:
        spare = _amounts("Spare", f"Spare {unit}", use.spare, result.chosen)
        return [_use(use, result.chosen), spare, by_capacity, _tracks(result)]
    given = result.capacities.given
    source = Theme(
        "Source", "Capacity is", _SOURCE_BANDS, given[None].astype(int), np.zeros(len(given))
    )
    length = result.network.corridors.length[result.chosen]
    unknown = np.isnan(result.network.track_count.tracks[result.chosen])
    if length[unknown].sum() > length.sum() / 2:
        return [by_capacity, _tracks(result), source]
    return [_tracks(result), by_capacity, source]


def use_bands(share: Floats) -> Ints:
    return np.select([np.isnan(share), share == 0], [0, 1], 2 + np.digitize(share, USE_STEPS))


def _use(use: Use, chosen: Ints) -> Theme:
    trains, share = np.nan_to_num(use.traffic[1]), use.share
    thickening = (_WIDEST - _THINNEST) * trains / (trains[chosen].max(initial=0) or 1)
    widths = np.round(2 * (_THINNEST + thickening)) / 2
    band = use_bands(share[::-1])
    return Theme(
        "Use", "Share of capacity used", USE_BANDS, band, widths, _MAY_BE_BUSY, use.may_well_be_busy
    )


def _tracks(result: CorridorsResult) -> Theme:
    count = result.network.track_count
    tracks = count.tracks
    band = np.select(
        [tracks == 0, count.service, np.isnan(tracks)], [1, 0, 2], 2 + tracks.clip(1, 4)
    )
    return Theme(
        "Tracks", "Running tracks", TRACK_BANDS, band[None].astype(int), np.zeros(len(band))
    )


def _amounts(name: str, title: str, bounds: Floats, chosen: Ints) -> Theme:
    steps = _round_steps(bounds[1, chosen])
    labels = [
        f"Under {figure(steps[0])}",
        *(f"{figure(low)} to {figure(high)}" for low, high in pairwise(steps)),
        f"{figure(steps[-1])} or more",
    ]
    shades = np.linspace(0, len(_RAMP) - 1, len(labels)).round().astype(int).tolist()
    ramp = [Band(label, _RAMP[at], 2 + 0.8 * at) for label, at in zip(labels, shades, strict=True)]
    bands = (USE_BANDS[0], *ramp, Band("None", "#b3122f", 5))
    step = 1 + np.digitize(bounds.round(6), steps)
    band = np.select([np.isnan(bounds), bounds == 0], [0, len(bands) - 1], step)
    return Theme(name, title, bands, band, np.zeros(bounds.shape[1]))


def _round_steps(values: Floats) -> Floats:
    """Round figures that part the values into at most as many bands as there are shades."""
    values = values[values > 0] if (values > 0).any() else np.ones(1)
    values = values.clip(*np.quantile(values, [0.05, 0.95])) * (1 + 1e-9)
    power = 10.0 ** np.floor(np.log10(values))
    floors = np.unique(_ROUND[np.digitize(values / power, _ROUND) - 1] * power)
    picks = np.linspace(0, len(floors), len(_RAMP) + 1)[1:-1].round().astype(int)
    return np.asarray(np.unique(floors[picks.clip(1).clip(max=len(floors) - 1)]))
