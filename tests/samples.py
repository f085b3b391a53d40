"""Small networks for tests, drawn in metres, and where the sample and real data lie."""

import os
from pathlib import Path

import geopandas as gpd
import shapely
from shapely.affinity import translate

import fuzzyflow_geo as ff

ROOT = Path(__file__).parents[1]
KUZBASS_LINES = ROOT / "sample_data" / "kuzbass" / "lines.shp"
KUZBASS_STATIONS = KUZBASS_LINES.with_name("stations.shp")
KUZBASS = (KUZBASS_LINES, "--stations", KUZBASS_STATIONS)
ENDS = ("Kemerovo", "Novosibirsk-Glavny")
FROM_TO = ("--from", ENDS[0], "--to", ENDS[1])
VALLEY = ROOT / "sample_data" / "valley" / "valley.osm"
# Public files that may not be copied into the project; CONTRIBUTING.md says where to get them.
REAL_DATA = Path(os.environ.get("FUZZYFLOW_DATA") or ROOT.parent / "shared").resolve()
RAIL_DATA = REAL_DATA / "rail-data"


def layer(shapes, **columns):
    """Features near the middle of a UTM zone, where a unit is very nearly a metre."""
    placed = [translate(shape, 500_000, 5_600_000) for shape in shapes]
    return gpd.GeoDataFrame(columns, geometry=placed, crs="EPSG:25832")


def lines(*paths, **columns):
    return layer([shapely.LineString(path) for path in paths], **columns)


def stations(places, **columns):
    """From names and points or shapes: a mapping, or pairs where names repeat."""
    names, shapes = zip(*(places.items() if isinstance(places, dict) else places), strict=True)
    shapes = [shapely.Point(shape) if isinstance(shape, tuple) else shape for shape in shapes]
    return layer(shapes, name=list(names), **columns)


def network(drawn, places, /, **options):
    """Every line has capacity 1 unless it states its own, so a flow counts tracks."""
    if "capacity" not in drawn:
        options.setdefault("capacity", 1)
    placed = places if isinstance(places, gpd.GeoDataFrame) else stations(places)
    return ff.read_network(drawn, stations=placed, **options)


def flow(built, origin="A", destination="B", **options):
    return ff.max_flow(built, origin, destination, **options).flow.mode


def corners(answer):
    return tuple(round(value, 9) for value in (answer.low, answer.mode, answer.high))
