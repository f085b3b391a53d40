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
    Band("No trains", "#b9b6ab", 1.4),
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
    Band("Tracks unknown", "#7d8894", 2, dashed=True),
    Band("1 track", "#e08a1e", 2),
    Band("2 tracks", "#2b77b5", 3.2),
    Band("3 tracks", "#0b6e5f", 4.4),
    Band("4 or more", "#2e1760", 5.6),
)
_MAY_BE_BUSY = Band("May well reach 75%", "#f8bfa3", 8)
_SOURCE_BANDS = (Band("Assumed", "#e08a1e", 2.4), Band("Given", "#174a86", 3.6))
_RAMP = ("#d9b526", "#5bb56a", "#1f948c", "#2f5f9b", "#3b1560")
_THINNEST, _WIDEST = 2.5, 9.0


def themes_of(result: CorridorsResult) -> list[Theme]:
    """The first is what the map opens with."""
    unit, capacity = result.unit, result.capacities.bounds
    by_capacity = _amounts("Capacity", f"Capacity in {unit}", capacity, result.chosen)
    if use := result.use:
        spare = _amounts("Spare", f"Spare {unit}", use.spare, result.chosen)
        return [_use(use, result.chosen), spare, by_capacity, _tracks(result)]
    given = result.capacities.given
    source = Theme("Source", "Capacity is", _SOURCE_BANDS, given[None].astype(int), 0.0 * given)
    return [_tracks(result), by_capacity, source]


def use_bands(share: Floats) -> Ints:
    return np.select([np.isnan(share), share == 0], [0, 1], 2 + np.digitize(share, USE_STEPS))


def train_width(trains: Floats, most: float) -> Floats:
    return np.asarray(np.round(2 * (_THINNEST + (_WIDEST - _THINNEST) * trains / (most or 1))) / 2)


def _use(use: Use, chosen: Ints) -> Theme:
    trains, share = np.nan_to_num(use.traffic[1]), use.share
    widths = train_width(trains, trains[chosen].max(initial=0))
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
    return Theme("Tracks", "Running tracks", TRACK_BANDS, band[None].astype(int), 0 * count.service)


def _amounts(name: str, title: str, bounds: Floats, chosen: Ints) -> Theme:
    """Five bands that part at round figures, each about twice the last."""
    own = bounds[1, chosen]
    top = np.quantile(own[own > 0], 0.9) if (own > 0).any() else 1.0
    power = int(np.floor(np.log10(top)))
    round_figures = np.outer(10.0 ** np.arange(power - 2, power + 1), (1, 2, 5)).ravel()
    steps = round_figures[round_figures <= top * (1 + 1e-9)][1 - len(_RAMP) :]
    labels = [
        f"Under {figure(steps[0])}",
        *(f"{figure(low)} to {figure(high)}" for low, high in pairwise(steps)),
        f"{figure(steps[-1])} or more",
    ]
    widths = np.linspace(2, 5.2, len(_RAMP)).tolist()
    bands = (USE_BANDS[0], *map(Band, labels, _RAMP, widths), Band("None", "#b3122f", 3))
    step = 1 + np.digitize(bounds.round(6), steps)
    band = np.select([np.isnan(bounds), bounds == 0], [0, len(bands) - 1], step)
    return Theme(name, title, bands, band, np.zeros(bounds.shape[1]))
