"""The saved network's format: an ordinary GeoPackage with a table that gives its version."""

from __future__ import annotations

import json
import os
import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.atomic import atomic_output, check_output
from fuzzyflow_geo.io.gis.geopackage import write_geopackage
from fuzzyflow_geo.io.saved.corridors import (
    CORRIDOR_COLUMNS,
    CORRIDORS,
    corridor_columns,
    corridor_layer,
)
from fuzzyflow_geo.network.columns import beside
from fuzzyflow_geo.network.quality import Quality, assess
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.direction import direction_names
from fuzzyflow_geo.network.values.section_values import source_names

FORMAT_VERSION = 2
HEADER_TABLE, SECTIONS, STATIONS, FINDINGS = "fuzzyflow_geo", "sections", "stations", "findings"
# What a saved section has besides its values and its line's own attributes.
BOOKKEEPING = [
    *("cap_source", "cost_source", "length_m", "piece", "section", "from_node", "to_node"),
    *("line_share", "cap_saved", "cost_saved", "ends_saved"),
]
TRAFFIC_COLUMNS = ["trains_min", "trains_now", "trains_max"]
SINCE_FORMAT_2 = ["cap_basis", "track_share", "continues", *TRAFFIC_COLUMNS, *CORRIDOR_COLUMNS]


@dataclass(frozen=True)
class Header:
    """Each field is a row of the header table, with its value as JSON.

    Those with a default are not in format 1.
    """

    format_version: int
    unit: str
    cost_unit: str
    snap: float
    station_radius: float
    notes: list[str]
    warnings: list[str]
    credits: list[str]
    drawn: str = ""
    traffic: str = ""


def save_network(network: RailNetwork, path: str | os.PathLike[str]) -> None:
    """Write a network as a GeoPackage that ``read_network`` and any GIS can open.

    Parameters
    ----------
    network
        From ``read_network``.
    path
        Ends in ``.gpkg``, and is not one of the files that the network was read from.

    Returns
    -------
    None
        The file is written whole or not at all. Capacities keep the network's ``unit``.

    Raises
    ------
    InputError
        If the path does not end in ``.gpkg``, is an input, or cannot be written.

    Examples
    --------
    >>> ff.save_network(network, "kuzbass.gpkg")
    >>> len(ff.read_network("kuzbass.gpkg").sections)
    16
    """
    write_saved(network, assess(network), path)


def check_saved_path(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() != ".gpkg":
        raise InputError(f"{path}: a network is saved as a GeoPackage. End the name with .gpkg.")


def write_saved(network: RailNetwork, quality: Quality, path: str | os.PathLike[str]) -> None:
    check_saved_path(path)
    check_output(path, inputs=network.inputs)
    header = Header(
        FORMAT_VERSION,
        network.unit,
        network.cost_unit,
        network.snap,
        network.station_radius,
        network.notes,
        network.warnings,
        network.findings.credits,
        network.corridors.drawn,
        network.traffic_label,
    )
    entries = asdict(header)
    values = [json.dumps(value, ensure_ascii=False) for value in entries.values()]
    layers = {
        SECTIONS: _sections(network, quality.section_piece),
        CORRIDORS: corridor_layer(network),
        STATIONS: network.station_set.features,
        FINDINGS: quality.findings.layer(network.lines.track.ground.crs),
        HEADER_TABLE: pd.DataFrame({"key": list(entries), "value": values}),
    }
    with atomic_output(path) as temporary:
        write_geopackage(temporary, {name: frame for name, frame in layers.items() if len(frame)})


def read_header(path: Path) -> tuple[Header, set[str]] | None:
    """A saved network's header and the names of its tables; None for any other file."""
    if path.suffix.lower() != ".gpkg" or not path.is_file():
        return None
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            query = "SELECT name FROM sqlite_master WHERE type = 'table'"
            tables = {name for (name,) in database.execute(query)}
            if HEADER_TABLE not in tables:
                return None
            rows = dict(database.execute(f"SELECT key, value FROM {HEADER_TABLE} LIMIT 1000"))
    except sqlite3.Error:
        return None  # The reader of ordinary files says what is wrong with it.
    try:
        version = int(rows["format_version"])
        if version > FORMAT_VERSION:
            raise InputError(
                f"{path.name} is a saved network of format {version}, and this fuzzyflow-geo reads "
                f"up to format {FORMAT_VERSION}. Upgrade fuzzyflow-geo."
            )
        kinds: dict[object, Callable[[Any], Any]] = {
            **{"int": int, "str": str, "float": float},
            "list[str]": lambda items: list(map(str, items)),
        }
        stored = (entry for entry in fields(Header) if entry.name in rows)
        entries = {entry.name: kinds[entry.type](json.loads(rows[entry.name])) for entry in stored}
        return Header(**entries), tables
    except InputError:
        raise
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"{path.name}: its {HEADER_TABLE} table is damaged. Import the source again, or read "
            f"it as plain lines with --layer {SECTIONS}."
        ) from None


def ends_checksum(xy: Floats, starts: Ints) -> Floats:
    """A number for each section that changes when either of its ends is moved."""
    ends = np.hstack([xy[starts[:-1]], xy[starts[1:] - 1]])
    return np.asarray((ends * [1, 2, 4, 8]).sum(axis=1))


def _sections(network: RailNetwork, piece: Ints) -> gpd.GeoDataFrame:
    lines, track, values = network.lines, network.lines.track, network.lines.values
    # Spreads, not ends, so that editing a capacity moves the whole triangle.
    ours = {
        "line_id": lines.line_ids,
        "capacity": values.capacity[1],
        "cap_left": values.capacity[1] - values.capacity[0],
        "cap_right": values.capacity[2] - values.capacity[1],
        "cost": values.cost[1],
        "cost_left": values.cost[1] - values.cost[0],
        "cost_right": values.cost[2] - values.cost[1],
        "direction": direction_names(values.forward, values.backward),
    }
    kept = (
        source_names(values.capacity_given),
        source_names(values.cost_given),
        track.length,
        piece + 1,
        np.arange(track.section_count),
        track.tail,
        track.head,
        lines.share,
        values.capacity[1],
        values.cost[1],
        ends_checksum(track.xy, track.starts),
        values.capacity_basis,
        values.tracks,
        lines.continues,
        *values.traffic,
        *corridor_columns(network),
    )
    table = pd.DataFrame(ours | dict(zip(BOOKKEEPING + SINCE_FORMAT_2, kept, strict=True)))
    table = beside(table, lines.attributes.iloc[track.line])
    return gpd.GeoDataFrame(table, geometry=track.geometry(), crs=track.ground.crs)
