import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm import files, pbf
from fuzzyflow_geo.io.osm.files import is_osm_file, read_osm_file
from fuzzyflow_geo.io.osm.selection import TrackFilter

NODES = "".join(f"n{number} x{number} y50\n" for number in range(1, 8))
TRACK = NODES + "w1 Trailway=rail,gauge=1435,colour=red Nn1,n2,n3\nw2 Thighway=path Nn3,n4"
XML_NODES = '<node id="1" lon="1" lat="50"/><node id="2" lon="2" lat="50"/>'
XML_WAY = '<way id="9"><nd ref="1"/><nd ref="2"/><tag k="railway" v="rail"/></way>'
JSON_WAY = {"type": "way", "id": 9, "nodes": [1, 2], "tags": {"railway": "rail"}}
POINTS = [{"lon": 1, "lat": 50}, {"lon": 2, "lat": 50}]
JSON_NODES = [{"type": "node", "id": point["lon"], **point} for point in POINTS]

either_format = pytest.mark.parametrize("name", ["a.osm", "a.osm.pbf"])


def read(path):
    return read_osm_file(path, TrackFilter())


def warnings(layer):
    return " ".join(note.text for note in layer.notes if note.warning)


def saved(tmp_path, content, name="a.osm"):
    path = tmp_path / name
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


@pytest.mark.parametrize("name", ["a.osm", "a.osm.gz", "a.osm.bz2", "a.osm.pbf"])
def test_formats(write_osm, name):
    path = write_osm(TRACK, name)
    path = path.rename(path.with_name(name.upper()))
    assert is_osm_file(path)
    lines, stations = read(path)
    assert lines.frame.drop(columns="geometry").to_dict("index") == {
        1: {"osm_id": 1, "railway": "rail", "gauge": "1435"}
    }
    assert lines.frame.geometry[1].wkt == "LINESTRING (1 50, 2 50, 3 50)"
    assert lines.node_ids.tolist() == [1, 2, 3]
    assert (lines.item, lines.from_osm, lines.frame.crs.to_epsg()) == ("way", True, 4326)
    assert stations.frame.empty


@either_format
def test_clipped_way_is_split_and_never_bridged(write_osm, name):
    ways = """w1 Trailway=rail Nn1,n2,n90,n3,n91,n4,n5
              w2 Trailway=rail Nn92,n93
              w3 Trailway=rail Nn6,n7,n94"""
    lines, _ = read(write_osm(NODES + ways, name))
    assert lines.frame.geometry.to_wkt().to_dict() == {
        1: "MULTILINESTRING ((1 50, 2 50), (4 50, 5 50))",
        3: "LINESTRING (6 50, 7 50)",
    }
    assert lines.node_ids.tolist() == [1, 2, 4, 5, 6, 7]
    assert "extract (1, 3)" in warnings(lines)
    assert "in a row (2)" in warnings(lines)


@either_format
@pytest.mark.parametrize("ids", [(-1, -2), (13_000_000_000, 5)])
def test_negative_large_and_unsorted_ids(write_osm, name, ids):
    opl = "w-7 Trailway=rail Nn{0},n{1}\nn{0} x1 y50\nn{1} x2 y50".format(*ids)
    lines, _ = read(write_osm(opl, name))
    assert lines.frame.geometry[-7].wkt == "LINESTRING (1 50, 2 50)"
    assert tuple(lines.node_ids) == ids


@pytest.mark.parametrize("order", [1, -1])
def test_nodes_in_several_batches(write_osm, monkeypatch, order):
    monkeypatch.setattr(pbf, "BLOCKS_PER_BATCH", 1)
    nodes = [f"n{number} x{number / 1000} y50" for number in range(1, 17_000)][::order]
    opl = "\n".join([*nodes, "w1 Trailway=rail Nn1,n8000,n8001,n16999"])
    lines, _ = read(write_osm(opl, "a.pbf"))
    assert lines.frame.geometry[1].wkt == "LINESTRING (0.001 50, 8 50, 8.001 50, 16.999 50)"


def test_pbf_with_positions_on_its_ways(write_osm):
    path = write_osm("w1 Trailway=rail Nn1x1y50,n2x2y50", "a.pbf", "pbf,locations_on_ways=true")
    assert read(path)[0].frame.geometry[1].wkt == "LINESTRING (1 50, 2 50)"


@pytest.mark.parametrize(
    "body",
    [
        XML_NODES + XML_WAY + XML_WAY.replace('id="9"', 'id="8" action="delete"'),
        XML_WAY + XML_NODES + XML_NODES + XML_WAY,
        XML_WAY + '<way id="9"><nd ref="1"/><nd ref="2"/></way>' + XML_NODES,
        XML_WAY.replace('"1"', '"1" lon="1" lat="50"').replace('"2"', '"2" lon="2" lat="50"'),
    ],
    ids=["deleted", "repeated", "repeated without tags", "out geom"],
)
def test_xml_dialects(tmp_path, body):
    lines, _ = read(saved(tmp_path, f"<osm>{body}</osm>"))
    assert lines.frame.geometry.to_wkt().to_dict() == {9: "LINESTRING (1 50, 2 50)"}
    assert not warnings(lines)


def test_copies_that_differ_are_reported(write_osm):
    lines, _ = read(write_osm(TRACK + "\nw1 Trailway=rail Nn1,n2"))
    assert lines.node_ids.tolist() == [1, 2]
    assert "twice and differ" in warnings(lines)


@pytest.mark.parametrize("elements", [[JSON_WAY, *JSON_NODES], [{**JSON_WAY, "geometry": POINTS}]])
def test_overpass_json(tmp_path, elements):
    area = {"type": "way", "id": 5, "center": POINTS[0], "tags": {"railway": "station"}}
    path = saved(tmp_path, {"version": 0.6, "elements": [*elements, area]}, "a.json")
    assert is_osm_file(path)
    lines, stations = read(path)
    assert lines.frame.geometry[9].wkt == "LINESTRING (1 50, 2 50)"
    assert lines.node_ids.tolist() == [1, 2]
    assert stations.frame.geometry["way/5"].wkt == "POINT (1 50)"


def test_geometry_without_node_ids_joins_on_coordinates(tmp_path):
    way = {**JSON_WAY, "nodes": [], "geometry": [*POINTS, None]}
    lines, _ = read(saved(tmp_path, {"elements": [way]}, "a.json"))
    assert lines.frame.geometry[9].wkt == "LINESTRING (1 50, 2 50)"
    assert lines.node_ids is None


def test_geojson_is_not_overpass_json(tmp_path):
    geojson = {"generator": "overpass-turbo", "type": "FeatureCollection", "elements": []}
    assert not is_osm_file(saved(tmp_path, geojson, "a.json"))
    assert not is_osm_file(tmp_path / "absent.json")


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("", "a.osm", "empty"),
        ("<html></html>", "a.osm", "not OpenStreetMap data"),
        ("<html></html>", "a.pbf", "not an OpenStreetMap PBF"),
        (f"<osm>{XML_NODES}</osm>", "a.osm", "no railway track"),
        (f"<osm>{XML_WAY}</osm>", "a.osm", "out geom"),
        ('<osm><node id="1" lon="x" lat="1"/></osm>', "a.osm", "line 1"),
        (f"<osm>{XML_NODES.replace('50', '5e6')}{XML_WAY}</osm>", "a.osm", "degrees"),
        ('<!DOCTYPE osm [<!ENTITY a "b">]><osm/>', "a.osm", "entities"),
        (f"<osm>{XML_NODES}{XML_WAY}<remark>runtime error</remark></osm>", "a.osm", "incomplete"),
        ({"elements": [JSON_WAY, *JSON_NODES], "remark": "runtime error"}, "a.json", "incomplete"),
        ({"elements": [{"type": "way"}]}, "a.json", "element 1"),
        ('{"elements": [', "a.json", "cut short"),
    ],
)
def test_bad_content(tmp_path, content, name, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(saved(tmp_path, content, name))


@pytest.mark.parametrize("name", ["a.osm", "a.osm.gz", "a.osm.bz2", "a.osm.pbf"])
def test_truncated(write_osm, name):
    path = write_osm(TRACK, name)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="cut short"):
        read(path)


def test_damaged_pbf(write_osm):
    path = write_osm(TRACK, "a.pbf")
    path.write_bytes(path.read_bytes()[:-20] + bytes(20))
    with pytest.raises(InputError, match="damaged"):
        read(path)


def test_history_file(write_osm):
    with pytest.raises(InputError, match="history file"):
        read(write_osm(TRACK, "a.osh.pbf"))


def test_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_XML_BYTES", 1000)
    monkeypatch.setattr(files, "MAX_JSON_BYTES", 10)
    packed = tmp_path / "a.osm.gz"
    packed.write_bytes(gzip.compress(b" " * 2000))
    with pytest.raises(InputError, match="1,000 bytes for XML once unpacked"):
        read(packed)
    with pytest.raises(InputError, match="10 bytes for Overpass JSON"):
        read(saved(tmp_path, {"elements": []}, "a.json"))


def test_sample_valley():
    lines, stations = read(Path(__file__).parents[3] / "sample_data/valley/valley.osm")
    assert (len(lines.frame), stations.frame["name"].nunique()) == (9, 8)
    metric = lines.frame.to_crs(lines.frame.estimate_utm_crs()).set_index("name").geometry
    gap = shapely.distance(metric["Quarry Spur"], metric["Moor Branch"])
    assert gap == pytest.approx(12, abs=0.1)


def test_slow_libraries_are_imported_only_on_use():
    code = (
        "import sys; from fuzzyflow_geo.io.osm import files, graph, live, selection;"
        "assert not {'osmium', 'osmnx', 'requests'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
