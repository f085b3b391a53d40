import shutil
import sqlite3
import struct
import sys
from contextlib import closing

import numpy as np
import pyogrio
import pytest
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.formats import gdal
from fuzzyflow_geo.io.gis.layers import find_stations, read_areas, read_lines, read_stations
from tests.io.gis_samples import STOPS, TRACK, frame, geojson, line, pack, said, save, wkts

pytestmark = pytest.mark.filterwarnings("error")

KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Folder><name>Main</name><Placemark><name>Süd</name>
  <ExtendedData><Data name="capacity"><value>45</value></Data>
    <SchemaData><SimpleData name="code">010</SimpleData></SchemaData></ExtendedData>
  <LineString><coordinates>10,50,0 10.1, 50,0</coordinates></LineString></Placemark></Folder>
<Folder><name>Stops</name><Placemark><name>A</name>
  <Point><coordinates>10,50</coordinates></Point></Placemark></Folder>
{}</Document></kml>"""


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".fgb", ".gdb", ".parquet"])
@pytest.mark.parametrize("folder", ["plain", "né; what!"])
def test_each_format(tmp_path, suffix, folder):
    if suffix == ".parquet":
        pytest.importorskip("pyarrow")
    (tmp_path / "made").mkdir()
    save(frame(name=["Süd", "Nord"], trains=[4, 9]), tmp_path / "made" / f"a{suffix}")
    path = (tmp_path / "made").rename(tmp_path / folder) / f"a{suffix}"
    layer = read_lines(path)
    found = layer.frame.sort_values("trains")
    assert found["name"].tolist() == ["Süd", "Nord"]
    assert [line.length for line in found.geometry] == pytest.approx([0.1, 0.1 * 2**0.5])
    assert found.crs.is_geographic
    assert not said(layer, warning=True)
    assert find_stations(path) is None


def test_zip_with_folders_litter_and_capitals(tmp_path):
    save(frame(), tmp_path / "rail.shp")
    save(frame(STOPS), tmp_path / "stations.shp")
    members = {f"data/{f.stem}{f.suffix.upper()}": f.read_bytes() for f in tmp_path.iterdir()}
    members |= {"__MACOSX/data/._rail.shp": b"litter", "about.json": b'{"title": 1}'}
    path = pack(tmp_path / "A.ZIP", members)
    assert wkts(read_lines(path)) == TRACK
    assert wkts(find_stations(path)) == STOPS


def test_zipped_geodatabase_and_geojson(tmp_path):
    folder = save(frame(), tmp_path / "a.gdb")
    path = pack(tmp_path / "a.zip", {f"x/a.gdb/{f.name}": f.read_bytes() for f in folder.iterdir()})
    assert read_lines(path).frame["OBJECTID"].tolist() == [1, 2]
    text = save(frame(), tmp_path / "a.geojson").read_bytes()
    assert wkts(read_lines(pack(tmp_path / "b.zip", {"../../b.geojson": text}))) == TRACK


def test_sidecars_in_mixed_case(tmp_path):
    path = save(frame(), tmp_path / "a.shp")
    path.with_suffix(".dbf").rename(tmp_path / "A.Dbf")
    assert read_lines(path).frame["name"].tolist() == ["n0", "n1"]


@pytest.mark.parametrize("zipped", [False, True])
def test_kml_folders_and_extended_data(tmp_path, zipped):
    path = tmp_path / "a.kml"
    path.write_text(KML.format(""), encoding="utf-8")
    if zipped:
        path = pack(tmp_path / "a.kmz", {"doc.kml": path.read_bytes()})
    lines = read_lines(path)
    assert lines.frame.iloc[0][["name", "capacity", "code"]].tolist() == ["Süd", "45", "010"]
    assert wkts(lines) == TRACK[:1]
    assert find_stations(path).frame["name"].tolist() == ["A"]


def test_kml_with_a_folder_for_each_route(tmp_path):
    path = tmp_path / "a.kml"
    branch = "<LineString><coordinates>10.1,50 10.2,50.1</coordinates></LineString>"
    folder = f"<Folder><name>Branch</name><Placemark>{branch}</Placemark></Folder>"
    path.write_text(KML.format(folder), encoding="utf-8")
    with pytest.raises(InputError, match=r"Main, Branch, '\*'.*--layer"):
        read_lines(path)
    assert wkts(read_lines(path, layer="*")) == TRACK


def test_csv_of_wkt_lines(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(f'id,WKT\n007,"{TRACK[0]}"\n008,\n')
    layer = read_lines(path)
    assert (wkts(layer), layer.frame["id"].tolist()) == (TRACK[:1], ["007"])
    assert "row 3" in said(layer, warning=True)


def test_geojson_sequence(tmp_path):
    assert wkts(read_lines(save(frame(), tmp_path / "a.geojsonl"))) == TRACK


def test_parquet_without_its_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    (tmp_path / "a.parquet").write_bytes(b"PAR1")
    with pytest.raises(InputError, match=r'pip install "\.\[parquet\]"'):
        read_lines(tmp_path / "a.parquet")


def layers(tmp_path, **contents):
    for name, geometry in contents.items():
        save(frame(geometry), tmp_path / "a.gpkg", layer=name)
    return tmp_path / "a.gpkg"


def test_layer_named_for_rail_is_chosen_and_the_rivals_are_named(tmp_path):
    layer = read_lines(layers(tmp_path, trails=TRACK[:1], Railways=TRACK, abandoned_rail=TRACK[1:]))
    assert wkts(layer) == TRACK
    assert "trails, abandoned_rail" in said(layer, warning=True)


def test_unclear_layers_are_listed(tmp_path):
    path = layers(tmp_path, north=TRACK[:1], south=TRACK[1:], a=STOPS[:1], b=STOPS[1:])
    with pytest.raises(InputError, match=r"north, south.*--layer"):
        read_lines(path)
    with pytest.raises(InputError, match=r"a, b.*--station-layer"):
        find_stations(path)
    with pytest.raises(InputError, match=r"no layer 'east'.*north"):
        read_lines(path, layer="east")
    assert wkts(read_lines(path, layer="SOUTH")) == TRACK[1:]
    assert wkts(read_stations(path, layer="b")) == STOPS[1:]


def test_stations_drawn_as_lines_are_found_by_name(tmp_path):
    path = layers(tmp_path, sections=TRACK, stations=TRACK[:1], bus_stops=STOPS)
    assert wkts(read_lines(path)) == TRACK
    assert wkts(find_stations(path)) == TRACK[:1]


def test_points_named_for_something_else_are_not_stations(tmp_path):
    assert find_stations(layers(tmp_path, rail=TRACK, bus_stops=STOPS)) is None


def test_mixed_geojson_holds_lines_and_stations(tmp_path):
    path = save(frame(TRACK + STOPS), tmp_path / "a.geojson")
    assert wkts(read_lines(path)) == TRACK
    assert wkts(find_stations(path)) == wkts(read_stations(path)) == STOPS


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".fgb"])
def test_finding_no_stations_reads_no_features(tmp_path, monkeypatch, suffix):
    path = save(frame(), tmp_path / f"a{suffix}")
    monkeypatch.delattr(gdal, "read_layer")
    assert find_stations(path) is None


def test_odd_geometry_is_dropped_or_unpacked_with_notes(tmp_path):
    good = line((10, 50, 7), (10.1, 50, 8))
    path = geojson(
        tmp_path / "a.geojson",
        good,
        None,
        line(),
        line((10, 50)),
        line((10, 50), (float("nan"), 50)),
        {"type": "MultiLineString", "coordinates": [[(1, 1)], good["coordinates"]]},
        {
            "type": "GeometryCollection",
            "geometries": [good, {"type": "Point", "coordinates": (1, 1)}],
        },
        {"type": "Polygon", "coordinates": [[(0, 0), (1, 0), (1, 1), (0, 0)]]},
    )
    layer = read_lines(path)
    assert layer.frame.index.tolist() == [0, 5, 6]
    assert wkts(layer) == [TRACK[0], *["MULTILINESTRING ((10 50, 10.1 50))"] * 2]
    assert "4 features" in said(layer, warning=True)
    assert "feature 1, 2, 3, 4" in said(layer, warning=True)
    assert "other than lines (feature 7)" in said(layer, warning=True)


def test_curves_become_lines(tmp_path):
    arc = struct.pack("<BII6d", 1, 8, 3, 0, 0, 1, 1, 2, 0)
    path = tmp_path / "a.gpkg"
    wkb = np.array([arc], dtype=object)
    pyogrio.raw.write(path, wkb, [], [], geometry_type="Unknown", crs="EPSG:4326")
    with closing(sqlite3.connect(path)) as database:
        assert arc in database.execute("SELECT geom FROM a").fetchone()[0]
    assert shapely.length(read_lines(path).frame.geometry.iloc[0]) == pytest.approx(3.14, abs=0.01)


def test_a_stale_count_in_a_geopackage_loses_no_lines(tmp_path):
    path = tmp_path / "a.gpkg"
    frame(TRACK).to_file(path)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = 1")
    assert wkts(read_lines(path)) == TRACK


def test_a_callers_frame_is_left_alone():
    given = frame(["LINESTRING ZM (10 50 1 2, 10.1 50 1 2)", None], crs=None)
    given = given.rename_geometry("shape")
    before = given.copy()
    layer = read_lines(given)
    layer.frame["name"] = "changed"
    assert wkts(layer) == TRACK[:1]
    assert given.equals(before)
    assert given.crs is None


def test_areas_are_made_valid(tmp_path):
    path = save(frame(["POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))", STOPS[0]]), tmp_path / "a.geojson")
    layer = read_areas(shutil.copy(path, tmp_path / "flood.json"))
    assert shapely.area(layer.frame.geometry.to_numpy()).tolist() == [2]
    assert "repaired" in said(layer, warning=False)
