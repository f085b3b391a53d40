"""Small GTFS feeds over networks that are drawn in metres."""

import zipfile

import numpy as np
import shapely

from fuzzyflow_geo.network.traffic.spare import corridor_traffic
from tests.samples import layer, lines, network

WEEK = "monday,tuesday,wednesday,thursday,friday,saturday,sunday"
CALENDAR = f"service_id,{WEEK},start_date,end_date\n"
PLACES = {"A": (0, 0), "B": (10_000, 0), "C": (20_000, 0), "D": (30_000, 0)}


def lonlat(points):
    shapes = layer([shapely.Point(point) for point in points]).to_crs(4326).geometry
    return shapely.get_coordinates(shapes).round(6).tolist()


def clock(minutes):
    return f"{minutes // 60}:{minutes % 60:02}:00"


def tables(trips, places=PLACES, shapes=None):
    """Each trip is its stops, ten minutes apart, and leaves an hour after the one before.

    ``shapes`` holds the points of some trips, by their number.
    """
    shapes = shapes or {}
    stops = zip(places, lonlat(places.values()), strict=True)
    files = {
        "stops": [
            "stop_id,stop_name,stop_lat,stop_lon",
            *(f"{s},{s},{y},{x}" for s, (x, y) in stops),
        ],
        "routes": ["route_id,route_type", "r,2"],
        "calendar": [CALENDAR + "s,1,1,1,1,1,1,1,20260101,20261231"],
        "trips": ["route_id,service_id,trip_id,shape_id"],
        "stop_times": ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"],
        "shapes": ["shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence"],
    }
    for number, calls in enumerate(trips):
        files["trips"].append(f"r,s,t{number},{number if number in shapes else ''}")
        for order, stop in enumerate(calls.split()):
            time = clock(61 * number + 10 * order)
            files["stop_times"].append(f"t{number},{time},{time},{stop},{5 * order}")
    for number, points in shapes.items():
        rows = [f"{number},{y},{x},{order}" for order, (x, y) in enumerate(lonlat(points))]
        files["shapes"] += rows[::-1]
    return {name: "\n".join(rows) + "\n" for name, rows in files.items()}


def write(path, files, *, within="", encoding="utf-8"):
    """A zip file or a folder, by its name. A table that is None is left out."""
    data = {
        f"{within}{name}.txt": text.encode(encoding)
        for name, text in files.items()
        if text is not None
    }
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in data.items():
                archive.writestr(name, content)
    else:
        (path / within).mkdir(parents=True, exist_ok=True)
        for name, content in data.items():
            (path / name).write_bytes(content)
    return path


def main_line(traffic, **options):
    """A, B, C and D, 10 km apart."""
    options.setdefault("capacity", "100±20")
    return network(lines([(0, 0), (30_000, 0)]), PLACES, traffic=traffic, **options)


def trains(built):
    """The most plausible traffic of each corridor, by its ends in alphabetical order."""
    names, corridors = built.corridor_names, built.corridors
    ends = zip(names.sites(corridors.tail), names.sites(corridors.head), strict=True)
    labels = ["-".join(sorted(name if len(name) < 3 else "*" for name in pair)) for pair in ends]
    counts = corridor_traffic(built)[1]
    assert len(set(labels)) == len(labels), labels
    return {
        label: count for label, count in zip(labels, counts, strict=True) if np.nan_to_num(count)
    }


def said(built):
    return "\n".join(built.warnings + built.notes)
