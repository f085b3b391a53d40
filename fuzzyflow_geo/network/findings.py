"""What building a network had to say: notes, spots worth a look, and data credits."""

from __future__ import annotations

from dataclasses import dataclass, field

import geopandas as gpd
import pandas as pd
import shapely
from pyproj import CRS

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.network.layer import Layer, Note


@dataclass
class Findings:
    """Each of ``spots`` is a kind, a detail, and x and y in the network's CRS."""

    notes: list[Note] = field(default_factory=list)
    spots: list[tuple[str, str, float, float]] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)

    def note(self, text: str, *, warning: bool = False) -> None:
        self.notes.append(Note(text, warning))

    def locate(self, kind: str, details: list[str], xy: Floats) -> None:
        self.spots += [
            (kind, text, x, y) for text, (x, y) in zip(details, xy.tolist(), strict=True)
        ]

    def take_from(self, layer: Layer) -> None:
        self.notes += [note for note in layer.notes if note not in self.notes]
        if layer.credit and layer.credit not in self.credits:
            self.credits.append(layer.credit)

    def copy(self) -> Findings:
        return Findings(list(self.notes), list(self.spots), list(self.credits))

    def texts(self, *, warning: bool) -> list[str]:
        """The warnings, or the other notes."""
        return [note.text for note in self.notes if note.warning == warning]

    def layer(self, crs: CRS) -> gpd.GeoDataFrame:
        """The spots, as points with a ``kind`` and a ``detail``."""
        table = pd.DataFrame(self.spots, columns=["kind", "detail", "x", "y"])
        points = shapely.points(table[["x", "y"]].to_numpy(dtype=float))
        return gpd.GeoDataFrame(table[["kind", "detail"]], geometry=points, crs=crs)
