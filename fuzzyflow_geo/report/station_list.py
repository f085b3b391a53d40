"""A list of stations, as text or JSON."""

from __future__ import annotations

import pandas as pd

from fuzzyflow_geo.network.columns import SEPARATOR
from fuzzyflow_geo.phrases import counted, listed
from fuzzyflow_geo.report.json_form import (
    SCHEMA,
    Json,
    rows_json,
)
from fuzzyflow_geo.report.terminal import table


def stations_text(stations: pd.DataFrame) -> str:
    rows = [
        (
            row.name,
            row.codes,
            f"{row.lon:.5f},{row.lat:.5f}",
            "yes" if row.on_track else "no",
            listed(row.other_names.split(";"), 3),
        )
        for row in stations.itertuples()
    ]
    title = counted(len(rows), "station")
    return (
        "\n".join(table(title, ("Name", "Codes", "LON,LAT", "On track", "Other names"), rows)[1:])
        or title
    )


def stations_json(stations: pd.DataFrame, warnings: list[str]) -> Json:
    rows = rows_json(stations[["name", "other_names", "codes", "lon", "lat", "on_track"]])
    for row in rows:
        for key in ("other_names", "codes"):
            row[key] = row[key].split(SEPARATOR) if row[key] else []
    return {"schema": SCHEMA, "problem": "stations", "stations": rows, "warnings": warnings}
