"""The layers that ``--out`` writes."""

from __future__ import annotations

from dataclasses import dataclass

import geopandas as gpd


@dataclass(frozen=True)
class Layers:
    """``main`` holds the answer, and goes into every format. ``context`` only into a GeoPackage."""

    main: dict[str, gpd.GeoDataFrame]
    context: dict[str, gpd.GeoDataFrame]
