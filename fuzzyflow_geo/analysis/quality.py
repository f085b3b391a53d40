"""The quality report on a network."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import geopandas as gpd

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.quality import Quality, assess
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted, distance


@dataclass(frozen=True, eq=False, repr=False)
class QualityResult(Result):
    """From ``check_network``. Public: ``findings``, ``pieces`` and ``warnings``."""

    network: RailNetwork
    quality: Quality
    arguments: Mapping[str, Any] = field(default_factory=dict)

    told_by = "quality"
    describes_network = True

    @property
    def command(self) -> str:
        return "import"

    @property
    def function(self) -> str:
        return "check_network"

    @property
    def question(self) -> str:
        return "Quality of the network"

    @property
    def warnings(self) -> list[str]:
        return self.network.warnings

    @property
    def pieces(self) -> int:
        """How many separate pieces the network falls into."""
        return len(self.quality.piece_length)

    @property
    def largest_share(self) -> float:
        return float(self.quality.piece_length[0] / self.quality.piece_length.sum())

    @property
    def largest_percent(self) -> str:
        """Rounded down, so that a network in pieces never shows 100%."""
        return f"{int(self.largest_share * 1000) / 10:g}%"

    @cached_property
    def findings(self) -> gpd.GeoDataFrame:
        """Gaps, joins, duplicates and stations off the track, as points."""
        return self.quality.findings.layer(self.network.lines.track.ground.crs)

    @property
    def answer(self) -> str:
        sections = counted(self.network.lines.whole_count(), "section")
        length = distance(self.quality.piece_length.sum())
        track = f"{sections}, {length} in all, in {counted(self.pieces, 'piece')}"
        largest = f"; the largest holds {self.largest_percent}" if self.pieces > 1 else ""
        total = len(self.network.station_set)
        on_track = f"{total - len(self.quality.off_track):,} of {counted(total, 'station')}"
        return f"{track}{largest}. " + (
            f"On the track: {on_track}." if total else "There are no stations."
        )


def check_network(network: RailNetwork) -> QualityResult:
    """Report on a network's pieces, its gaps and its stations off the track.

    Parameters
    ----------
    network
        From ``read_network``.

    Returns
    -------
    QualityResult
        Its ``findings`` are points in the network's CRS, whose ``detail`` gives any distance in
        metres or km.

    Raises
    ------
    InputError
        If ``network`` is not a network. What is wrong within one is a finding, not an error.

    Examples
    --------
    >>> ff.check_network(network).pieces
    1
    """
    if not isinstance(network, RailNetwork):
        raise InputError(f"The network is a {type(network).__name__}. Make one with read_network.")
    return QualityResult(network, assess(network))
