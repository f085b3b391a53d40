"""A saved network's corridors, which are stored so that they and their ids come back the same."""

from __future__ import annotations

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely

from fuzzyflow_geo.arrays import offsets
from fuzzyflow_geo.network.corridors.corridor_set import Corridors
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.track.sections import Track

CORRIDORS = "corridor_shapes"
CORRIDOR_COLUMNS = ["corridor_no", "from_share", "to_share", "from_site", "to_site"]


def corridor_columns(network: RailNetwork) -> list[np.ndarray]:
    """Each section's ``CORRIDOR_COLUMNS``."""
    corridors, track = network.corridors, network.lines.track
    sites = corridors.site_of_node[np.array([track.tail, track.head])]
    return [corridors.of_section, *corridors.span, *sites]


def corridor_layer(network: RailNetwork) -> gpd.GeoDataFrame:
    corridors = network.corridors
    every = np.arange(len(corridors))
    table = {
        "corridor_no": every,
        "from_site": corridors.tail,
        "to_site": corridors.head,
        "length_m": corridors.length,
        "sections": np.diff(corridors.starts),
    }
    shapes = corridors.geometry(corridors.each(every))
    return gpd.GeoDataFrame(table, geometry=shapes, crs=network.lines.track.ground.crs)


def stored_corridors(
    path: Path, sections: pd.DataFrame, track: Track, drawn: str
) -> Corridors | None:
    """None if they no longer fit the sections, some of which may have been left out or edited."""
    layer = pyogrio.read_dataframe(path, layer=CORRIDORS)
    try:
        number, tail, head, counts = (
            layer[["corridor_no", "from_site", "to_site", "sections"]].astype("int64").to_numpy().T
        )
        of_section, *sites = (
            sections[["corridor_no", "from_site", "to_site"]].astype("int64").to_numpy().T
        )
        span = sections[["from_share", "to_share"]].to_numpy(dtype=float).T
        length = layer["length_m"].to_numpy(dtype=float)
    except (KeyError, TypeError, ValueError):
        return None
    shapes = layer.geometry.to_numpy()
    starts = offsets(shapely.get_num_coordinates(shapes))
    whole = (
        np.array_equal(number, np.arange(len(layer)))
        and np.array_equal(sections["section"], np.arange(len(sections)))
        and np.array_equal(np.bincount(of_section[of_section >= 0]), counts)
        and (np.diff(starts) > 1).all()
        and np.isfinite(np.append(span, length)).all()
        and min(tail.min(), head.min()) >= 0
        and max(tail.max(), head.max(), np.max(sites)) < 2 * track.node_count
    )
    if not whole:
        return None
    site_of_node, xy = np.full(track.node_count, -1), shapely.get_coordinates(shapes)
    site_of_node[track.tail], site_of_node[track.head] = sites
    site_xy = np.zeros((max(tail.max(), head.max(), site_of_node.max()) + 1, 2))
    site_xy[site_of_node[site_of_node >= 0]] = track.node_xy[site_of_node >= 0]
    site_xy[tail], site_xy[head] = xy[starts[:-1]], xy[starts[1:] - 1]
    return Corridors(drawn, tail, head, length, of_section, span, site_of_node, site_xy, xy, starts)
