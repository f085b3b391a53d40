"""Write the invented harbour region's layers and timetable beside this script."""

import csv
import json
import math
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

HERE = Path(__file__).parent
CORNER = (66.0, 8.0)  # In open sea, so that nobody takes it for a real place.
KM_PER_DEGREE = (110.2, 110.6)

# Kilometres east and north of the corner.
STATIONS = {
    "Saltby Port": (0, 36),
    "Saltby": (9, 44),
    "Marram": (21, 48),
    "Withy Junction": (33, 46),
    "Oxlode": (45, 52),
    "Carrow West": (56, 56),
    "Carrow": (67, 53),
    "Carrow East": (79, 55),
    "Hazel Cross": (92, 51),
    "Dunmoor": (103, 41),
    "Dunmoor Terminal": (115, 36),
    "Sedge End": (40, 35),
    "Tern Bridge": (48, 23),
    "Ashwell": (63, 19),
    "Kiln Green": (79, 21),
    "Larkhill": (91, 33),
    "Pinfold": (61, 37),
    "Cobb Haven": (27, 7),
    "Shingle Bay": (38, 12),
    "Brack Mills": (73, 5),
    "Gull Point": (7, 60),
    "Northwick": (17, 74),
    "Fallow": (33, 77),
    "Elder Vale": (46, 68),
    "Thorn Gate": (85, 67),
    "Scar Foot": (97, 75),
    "Highfell Quarry": (108, 85),
    "Carrow Airport": (68, 70),
}

# Name, tracks, speed limit in km/h, stations.
LINES = [
    ("Main Line", 2, 140, "Saltby Port, Saltby, Marram, Withy Junction, Oxlode, Carrow West, "
     "Carrow, Carrow East, Hazel Cross, Dunmoor, Dunmoor Terminal"),
    ("Marsh Line", 1, 100, "Withy Junction, Sedge End, Tern Bridge, Ashwell, Kiln Green, "
     "Larkhill, Dunmoor"),
    ("Coast Line", 1, 100, "Saltby, Gull Point, Northwick, Fallow, Elder Vale, Carrow West"),
    ("Mills Line", 1, 80, "Carrow, Pinfold, Ashwell, Brack Mills"),
    ("Haven Branch", 1, 80, "Tern Bridge, Shingle Bay, Cobb Haven"),
    ("Fell Branch", 1, 60, "Carrow East, Thorn Gate, Scar Foot, Highfell Quarry"),
    ("Airport Line", 2, 120, "Carrow, Carrow Airport"),
]  # fmt: skip

# Name, trains a day each way, calls.
SERVICES = [
    ("Intercity", 16, "Saltby, Carrow, Dunmoor"),
    ("Regional", 32, "Saltby, Marram, Withy Junction, Oxlode, Carrow West, Carrow, Carrow East, "
     "Hazel Cross, Dunmoor"),
    ("Suburban", 48, "Oxlode, Carrow West, Carrow, Carrow East"),
    ("Coast", 16, "Saltby, Gull Point, Northwick, Fallow, Elder Vale, Carrow West, Carrow"),
    ("Marsh", 8, "Withy Junction, Sedge End, Tern Bridge, Ashwell, Kiln Green, Larkhill, Dunmoor"),
    ("Haven", 8, "Cobb Haven, Shingle Bay, Tern Bridge, Ashwell, Pinfold, Carrow"),
    ("Mills", 8, "Brack Mills, Ashwell, Pinfold, Carrow"),
    ("Fell", 6, "Scar Foot, Thorn Gate, Carrow East"),
    ("Airport", 48, "Carrow Airport, Carrow"),
]  # fmt: skip
FIRST_TRAIN_S, SERVICE_DAY_S, SECONDS_PER_KM = 6 * 3600, 16 * 3600, 50


def degrees(km: object) -> list:
    return (np.asarray(km) / KM_PER_DEGREE + CORNER).round(5).tolist()


def write_layer(name: str, features: list[tuple[dict, str, list]]) -> None:
    rows = ",\n".join(
        json.dumps(
            {"type": "Feature", "properties": own, "geometry": {"type": kind, "coordinates": xy}},
            separators=(",", ":"),
        )
        for own, kind, xy in features
    )
    (HERE / name).write_text(f'{{"type":"FeatureCollection","features":[\n{rows}\n]}}\n')


def write_layers() -> None:
    lines = []
    for number, (name, tracks, speed, stations) in enumerate(LINES, 1):
        points = [STATIONS[station] for station in stations.split(", ")]
        curve = CubicSpline(range(len(points)), points, bc_type="natural")
        shape = curve(np.linspace(0, len(points) - 1, 8 * (len(points) - 1) + 1))
        columns = {"id": f"L{number}", "name": name, "tracks": tracks, "maxspeed": speed}
        lines.append((columns, "LineString", degrees(shape)))
    write_layer("lines.geojson", lines)
    write_layer(
        "stations.geojson",
        [({"name": name}, "Point", degrees(km)) for name, km in STATIONS.items()],
    )


def clock(seconds: float) -> str:
    return f"{int(seconds // 3600):02}:{int(seconds % 3600 // 60):02}:00"


def write_timetable() -> None:
    days = "monday,tuesday,wednesday,thursday,friday,saturday,sunday"
    stop_ids = {name: f"S{number}" for number, name in enumerate(STATIONS, 1)}
    tables: dict[str, list] = {
        "agency:agency_name,agency_url,agency_timezone": [
            ("Harbour Trains", "https://example.org", "Etc/UTC")
        ],
        f"calendar:service_id,{days},start_date,end_date": [
            ("daily", *[1] * 7, 20260302, 20261211)
        ],
        "stops:stop_id,stop_name,stop_lon,stop_lat": [
            (stop_ids[name], name, *degrees(km)) for name, km in STATIONS.items()
        ],
        "routes:route_id,route_long_name,route_type": [(name, name, 2) for name, *_ in SERVICES],
        "trips:route_id,service_id,trip_id": (trips := []),
        "frequencies:trip_id,start_time,end_time,headway_secs": (frequencies := []),
        "stop_times:trip_id,arrival_time,departure_time,stop_id,stop_sequence": (times := []),
    }
    for number, (name, trains, stations) in enumerate(SERVICES):
        # Trains that leave together would be read as one, coupled.
        start = FIRST_TRAIN_S + 180 * number
        out = stations.split(", ")
        for trip, calls in ((f"{name}-out", out), (f"{name}-back", out[::-1])):
            trips.append((name, "daily", trip))
            frequencies.append(
                (trip, clock(start), clock(start + SERVICE_DAY_S), SERVICE_DAY_S // trains)
            )
            legs = [math.dist(STATIONS[a], STATIONS[b]) for a, b in pairwise(calls)]
            for order, (call, km) in enumerate(zip(calls, np.cumsum([0, *legs]), strict=True)):
                time = clock(start + km * SECONDS_PER_KM)
                times.append((trip, time, time, stop_ids[call], order))

    (HERE / "timetable").mkdir(exist_ok=True)
    for title, rows in tables.items():
        name, header = title.split(":")
        with (HERE / "timetable" / f"{name}.txt").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


if __name__ == "__main__":
    write_layers()
    write_timetable()
