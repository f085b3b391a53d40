"""Geometry nested deeply enough to overflow a parser's stack."""

import json
import sqlite3
import struct
import subprocess
import sys
from contextlib import closing

import networkx as nx
import numpy as np
import pytest
import shapely

from fuzzyflow_geo.io.gis.wkb import from_wkb
from tests.io.gis_samples import TRACK, esri_json, frame, geojson, gml, save, topology

DEPTH = 50_000
LINE = shapely.from_wkt(TRACK[0])
READ_ALL = """
import sys, fuzzyflow_geo as ff
for path in sys.argv[1:]:
    try:
        print(path, len(ff.read_network(path).sections))
    except ff.InputError:
        print(path, "refused")
"""


def nested_wkb(kind=7):
    return struct.pack("<BII", 1, kind, 1) * DEPTH + LINE.wkb


def nest(start, middle, end):
    return start * DEPTH + middle + end * DEPTH


def nested_flatgeobuf(path):
    """One feature after GDAL's own header, as tables that each have the next as their one part."""
    data = save(frame(), path, SPATIAL_INDEX="NO", geometry_type="Unknown").read_bytes()
    header = data[: 12 + int.from_bytes(data[8:12], "little")]
    feature = struct.pack("<I4HiI", 12, 6, 8, 4, 0, 8, 24)
    feature += struct.pack("<10H", 20, 12, 0, 0, 0, 0, 0, 0, 8, 4)
    feature += b"".join(
        struct.pack("<i4I", 20 * (level + 1), 8, 7, level < DEPTH, 4) for level in range(DEPTH + 1)
    )
    path.write_bytes(header + struct.pack("<I", len(feature)) + feature)
    return path


def nested_files(folder):
    collections = nest('{"type":"GeometryCollection","geometries":[', "", "]}")
    for path, deep in (
        (geojson(folder / "a.geojson", "DEEP"), collections),
        (topology(folder / "a.topojson", objects={"a": "DEEP"}), collections),
        (
            esri_json(folder / "a.json", features=[{"geometry": {"paths": "DEEP"}}]),
            nest("[", "", "]"),
        ),
    ):
        path.write_text(path.read_text().replace('"DEEP"', deep))
        yield path
    members = "<gml:MultiGeometry><gml:geometryMember>", "</gml:geometryMember></gml:MultiGeometry>"
    yield gml(folder / "a.gml", more=[nest(members[0], "", members[1])])
    shapes = nest("<MultiGeometry>", "", "</MultiGeometry>")
    (folder / "a.kml").write_text(f"<kml><Placemark>{shapes}</Placemark></kml>")
    yield folder / "a.kml"
    (folder / "a.mif").write_text("Version 300\nColumns 0\nData\n" + "Collection 1\n" * DEPTH)
    yield folder / "a.mif"
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_edge(1, 2, geometry=nest("GEOMETRYCOLLECTION (", TRACK[0], ")"))
    nx.write_graphml(graph, folder / "a.graphml")
    yield folder / "a.graphml"
    with closing(sqlite3.connect(save(frame(), folder / "a.gpkg", SPATIAL_INDEX="NO"))) as database:
        blob = b"GP\0\1" + struct.pack("<i", 4326) + nested_wkb()
        database.execute("UPDATE a SET geom = ? WHERE fid = 2", [blob])
        database.commit()
    yield folder / "a.gpkg"
    yield nested_flatgeobuf(folder / "a.fgb")


def outcomes(paths):
    done = subprocess.run([sys.executable, "-c", READ_ALL, *paths], capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout, done.stderr[-2000:])
    return [row.split()[-1] for row in done.stdout.splitlines()]


def test_no_format_crashes(tmp_path):
    paths = list(nested_files(tmp_path))
    results = outcomes(paths)
    assert len(results) == len(paths)
    assert set(results) <= {"refused", "1"}


def test_parquet_leaves_the_feature_out(tmp_path):
    pyarrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    geo = {"primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB"}}}
    table = pyarrow.table({"geometry": [LINE.wkb, nested_wkb(), nested_wkb(5), nested_wkb(12)]})
    parquet.write_table(
        table.replace_schema_metadata({"geo": json.dumps(geo)}), tmp_path / "a.parquet"
    )
    assert outcomes([tmp_path / "a.parquet"]) == ["1"]


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("byte_order", [0, 1])
def test_every_ordinary_geometry_passes_the_guard(flavor, byte_order):
    shapes = shapely.from_wkt(
        [
            "POINT Z (1 2 3)",
            "MULTILINESTRING M ((0 0 1, 1 1 1), (2 2 1, 3 3 1))",
            "MULTIPOLYGON ZM (((0 0 1 1, 9 0 1 1, 9 9 1 1, 0 0 1 1)), EMPTY)",
            "GEOMETRYCOLLECTION (POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1)),"
            "GEOMETRYCOLLECTION (MULTIPOINT ((1 1), (2 2)), LINESTRING EMPTY))",
        ]
    )
    options = {"flavor": flavor, "byte_order": byte_order, "include_srid": flavor == "extended"}
    blobs = shapely.to_wkb(shapely.set_srid(shapes, 4326), **options)
    assert shapely.to_wkt(from_wkb(blobs)).tolist() == shapely.to_wkt(shapes).tolist()
    assert shapely.is_missing(from_wkb(np.array([blob[:-9] for blob in blobs], object))).all()
