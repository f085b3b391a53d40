"""A layer that has been found in a file but not yet read."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fuzzyflow_geo.network.layer import Layer

POINTS, LINES, AREAS = 0, 1, 2


@dataclass
class StoredLayer:
    """A name and a way to read it. The frame may lack a CRS and hold any geometry.

    Attributes
    ----------
    declared
        The dimensions of its features, if they are known without reading them.
    on_request
        It repeats other layers, so it is read only when named.
    """

    name: str
    read: Callable[[], Layer]
    declared: frozenset[int] | None = None
    on_request: bool = False

    @cached_property
    def layer(self) -> Layer:
        """The features, read once."""
        return self.read()

    @cached_property
    def dimensions(self) -> frozenset[int]:
        """Which of points, lines and areas it holds."""
        if self.declared is not None:
            return self.declared
        found = shapely.get_dimensions(self.layer.frame.geometry.to_numpy())
        return frozenset(np.unique(found[found >= 0]).tolist())
