"""GML, MapInfo, Esri JSON, TopoJSON and GraphML."""

import gzip
import json

import networkx as nx
import numpy as np
import osmnx
import pytest
import shapely

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.layers import find_stations, read_lines
from tests.io.gis_samples import (
    BRITISH_TRACK,
    STOPS,
    TRACK,
    esri_json,
    frame,
    geojson,
    gml,
    line,
    pack,
    said,
    save,
    topology,
    wkts,
)
from tests.samples import VALLEY

MANY = [f"LINESTRING (10 50, 10.5 50, 11 {50 + number / 1000})" for number in range(300)]


def zipped(folder, **more):
    members = {f"data/{file.name}": file.read_bytes() for file in folder.iterdir()}
    return pack(folder / "all.zip", members | more)


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("name", ["a.gml", "a.tab", "a.mif", "a.json", "a.topojson"])
def test_each_format_gives_the_same_lines(tmp_path, name, packed):
    write = {"a.json": esri_json, "a.topojson": topology}.get(name, lambda to: save(frame(), to))
    path = write(tmp_path / name)
    beside = {"about.xml": "<a xmlns:gml='http://www.opengis.net/gml'/>", "notes.tab": "a\tb"}
    layer = read_lines(zipped(tmp_path, **beside) if packed else path)
    assert (
        layer.frame.to_crs(4326).geom_equals_exact(frame().set_index(layer.frame.index), 1e-6).all()
    )
    assert layer.frame["name"].tolist() == ["n0", "n1"]
    assert not said(layer, warning=True)


@pytest.mark.parametrize("name", ["a.gml", "a.tab", "a.mif"])
def test_projected_systems_are_kept(tmp_path, name):
    given = frame(BRITISH_TRACK, crs=27700)
    found = read_lines(save(given, tmp_path / name)).frame
    assert found.to_crs(4326).total_bounds == pytest.approx(
        given.to_crs(4326).total_bounds, abs=1e-4
    )


def test_an_archive_of_one_layer_in_several_formats(tmp_path):
    for name in ("a.shp", "a.gml", "a.tab", "a.mif"):
        save(frame(), tmp_path / name)
    assert read_lines(zipped(tmp_path)).source == "all.zip/data/a.shp"


@pytest.mark.parametrize("share", [0.1, 0.6, 0.97])
@pytest.mark.parametrize("name", ["a.gml", "a.mif", "a.mid", "a.dat", "a.map", "a.id"])
def test_truncated_files(tmp_path, name, share):
    main = {"a.gml": "a.gml", "a.mif": "a.mif", "a.mid": "a.mif"}.get(name, "a.tab")
    path = save(frame(MANY), tmp_path / main)
    data = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(data[: int(len(data) * share) - 3])
    with pytest.raises(InputError, match=r"a\..*cut short"):
        read_lines(path)


@pytest.mark.parametrize(
    ("main", "side"),
    [("a.tab", "a.dat"), ("a.tab", "a.map"), ("a.mif", "a.mid"), ("a.gml", "a.xsd")],
)
def test_side_files(tmp_path, run, main, side):
    path = save(frame(), tmp_path / main)
    with pytest.raises(InputError, match=f"Give {main}"):
        read_lines(tmp_path / side)
    renamed = (tmp_path / side).rename(tmp_path / side.upper())
    assert len(read_lines(path).frame) == 2
    (tmp_path / "out.gpkg").hardlink_to(renamed)
    assert "would overwrite" in run("import", path, "-o", "out.gpkg").err
    renamed.unlink()
    if main != "a.gml":
        with pytest.raises(InputError, match="is missing"):
            read_lines(path)


@pytest.mark.parametrize(
    ("charset", "encoding"),
    [
        ("WindowsCyrillic", "cp1251"),
        ("Neutral", "cp1251"),
        ("Neutral", "utf-8"),
        ("UTF-8", "utf-16"),
    ],
)
def test_mapinfo_text_and_points_among_lines(tmp_path, charset, encoding):
    (tmp_path / "a.mif").write_text(
        f'Version 300\nCharset "{charset}"\nDelimiter ";"\nCoordSys Earth Projection 1, 104\n'
        "Columns 1\n  Название Char(40)\nData\nLine 10 50 10.1 50\nPoint 10 50\nPoint 10.1 50\n",
        encoding,
    )
    (tmp_path / "a.mid").write_text('""\n"Кемерово"\n"Юрга; вокзал"\n', encoding)
    names = find_stations(tmp_path / "a.mif").frame["Название"]
    assert names.tolist() == ["Кемерово", "Юрга; вокзал"]


def test_gml_axes_codes_and_curves(tmp_path):
    for system in ("urn:ogc:def:crs:EPSG::4326", "EPSG:4326"):
        layer = read_lines(gml(tmp_path / "a.xml", system=system))
        assert (wkts(layer), layer.frame["code"].tolist()) == (TRACK[:1], ["010002"])
    arc = (
        '<gml:Curve srsName="EPSG:4326"><gml:segments><gml:Arc><gml:posList>0 0 1 1 2 0'
        "</gml:posList></gml:Arc></gml:segments></gml:Curve>"
    )
    layer = read_lines(gml(tmp_path / "a.gml", system="EPSG:4326", more=[arc]))
    assert shapely.length(layer.frame.geometry.iloc[1]) == pytest.approx(np.pi, abs=0.01)
    with pytest.raises(InputError, match="mixes coordinate systems"):
        read_lines(gml(tmp_path / "a.gml", system="EPSG:25832", more=[arc]))


def test_topojson_objects_are_layers(tmp_path):
    assert wkts(find_stations(topology(tmp_path / "a.json"))) == STOPS
    joined = {"objects": {"a": {"type": "MultiLineString", "arcs": [[0, -2]]}}}
    assert wkts(read_lines(topology(tmp_path / "a.json", **joined))) == [
        "MULTILINESTRING ((10 50, 10.1 50, 10.2 50.1))"
    ]
    with pytest.raises(InputError, match="object track, feature 1"):
        read_lines(topology(tmp_path / "a.json", arcs=[[[0, 0], [1, 0]]]))


def test_esri_json_as_servers_send_it(tmp_path):
    path = tmp_path / "a.json"
    mercator = {"wkid": 102100, "latestWkid": 3857}
    assert read_lines(esri_json(path, spatialReference=mercator)).frame.crs == "EPSG:3857"
    assert wkts(read_lines(esri_json(path, geometryType=None))) == TRACK
    path.write_text(json.dumps({"error": {"code": 499, "message": "Token Required"}}))
    with pytest.raises(InputError, match="Token Required"):
        read_lines(path)


@pytest.mark.parametrize("cut", [True, False])
def test_a_download_cut_short_by_its_server(tmp_path, cut):
    flag, track = {"exceededTransferLimit": cut}, line((10, 50), (11, 50))
    for path in (
        esri_json(tmp_path / "a.json", **flag),
        geojson(tmp_path / "b.json", track, **flag),
        geojson(tmp_path / "c.json", track, properties=flag),
        geojson(tmp_path / "d.json", track, metadata=flag),
        geojson(tmp_path / "e.json", track, numberMatched=1 + cut, numberReturned=1),
        gml(tmp_path / "f.gml", root=f'numberMatched="{1 + cut}" numberReturned="1"'),
    ):
        warnings = " ".join(ff.read_network(path).warnings)
        assert (f"{path.name}: the server cut this download short" in warnings) == cut


@pytest.mark.parametrize("simplify", [False, True])
def test_graphml_gives_what_its_graph_gives(tmp_path, monkeypatch, simplify):
    monkeypatch.setattr(osmnx.settings, "useful_tags_way", ["railway", "tracks", "usage"])
    monkeypatch.setattr(osmnx.settings, "useful_tags_node", ["railway", "name"])
    graph = osmnx.graph_from_xml(VALLEY, simplify=simplify, retain_all=True)
    expected = ff.read_network(graph)
    path = tmp_path / "a.graphml"
    osmnx.save_graphml(graph, path)
    packed = zipped(tmp_path)
    (tmp_path / "a.graphml.gz").write_bytes(gzip.compress(path.read_bytes()))
    for source in (path, packed, tmp_path / "a.graphml.gz"):
        network = ff.read_network(source)
        assert network.sections.equals(expected.sections)
        assert network.stations.equals(expected.stations)
        assert f"{source.name}: a graph holds no stations" in " ".join(network.warnings)


def test_graphml_from_elsewhere_is_refused(tmp_path):
    nx.write_graphml(nx.path_graph(3), tmp_path / "a.graphml")
    with pytest.raises(InputError, match=r"a\.graphml.*osmnx did not save it"):
        ff.read_network(tmp_path / "a.graphml")


@pytest.mark.parametrize(("name", "encoding"), [("a.dat", "utf-8"), ("a.json", "utf-8-sig")])
def test_geojson_is_not_taken_for_another_format(tmp_path, name, encoding):
    path = geojson(tmp_path / name, line((10, 50), (10.1, 50)), note="<kml opengis.net/gml")
    path.write_text(path.read_text(), encoding)
    assert wkts(read_lines(path)) == TRACK[:1]
