"""What a reader hands to the network builder."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

# A column added where lines are clipped: the share of each line's length that is left.
CLIP_SHARE = "_clip_share"


@dataclass(frozen=True)
class Note:
    """One sentence on what was read, dropped, joined or assumed.

    The quality report lists every note. Every answer repeats the warnings.
    """

    text: str
    warning: bool = False


@dataclass(frozen=True)
class Layer:
    """The features of one source.

    Attributes
    ----------
    frame
        Has a CRS. Its index is what a user would look the feature up by: its feature id,
        spreadsheet row or OpenStreetMap id.
    source
        Names the file, and the layer if it has several, in messages.
    item
        What messages call one entry: "feature", "row" or "way".
    from_osm
        The columns are OpenStreetMap tags, so direction tags count only on request.
    node_ids
        An OpenStreetMap node id for each of ``shapely.get_coordinates(frame.geometry)``.
        Where present, lines join on these and not on equal coordinates.
    crossings
        Longitude and latitude, one row each, of the flat crossings: trains pass straight over.
    """

    frame: GeoDataFrame
    source: str
    notes: tuple[Note, ...] = ()
    item: str = "feature"
    credit: str = ""
    from_osm: bool = False
    node_ids: NDArray[np.int64] | None = None
    crossings: NDArray[np.float64] | None = None

    def locate(self, position: int) -> str:
        """Name the entry at a position, for a message."""
        return f"{self.source}, {self.item} {self.frame.index[position]}"

    def noting(self, text: str, *, warning: bool = False) -> Layer:
        """Return this layer with one more note."""
        return replace(self, notes=(*self.notes, Note(f"{self.source}: {text}", warning)))

    def keep(self, mask: NDArray[np.bool_]) -> Layer:
        """Return the features that a mask selects."""
        node_ids = self.node_ids
        if node_ids is not None:
            counts = shapely.get_num_coordinates(self.frame.geometry.to_numpy())
            node_ids = node_ids[np.repeat(mask, counts)]
        return replace(self, frame=self.frame[mask], node_ids=node_ids)
