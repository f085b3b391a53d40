"""One railway by every way in: OpenStreetMap files, GDAL's conversion, an export and a graph."""

import geopandas as gpd
import osmnx
import pandas as pd
import pyogrio
import pytest
import shapely

import fuzzyflow_geo as ff
from fuzzyflow_geo.io.gis.layers import read_lines
from fuzzyflow_geo.io.osm.export_files import read_export
from fuzzyflow_geo.io.osm.files import read_osm_file
from fuzzyflow_geo.io.osm.graph import read_graph
from fuzzyflow_geo.io.osm.selection import TrackFilter, select_lines
from fuzzyflow_geo.network.layer import Layer

KEPT = {
    **{"tracks": "1", "passenger_lines": "2", "maxspeed:forward": "120", "maxspeed:backward": "80"},
    **{"layer": "1", "bridge": "yes", "tunnel": "no", "gauge": "1435", "usage": "main"},
    "service": "siding",
}
TAGS = ",".join(f"{key}={value}" for key, value in KEPT.items())
RAILWAY = f"""
    n1 Trailway=station,name=A,railway:ref=AA,capacity=90,throughput=1 x10 y50
    n2 Trailway=railway_crossing x10.1 y50
    n3 Tpublic_transport=stop_position,name=B,ref=2 x10.2 y50
    n4 Trailway=stop,name=OnTram x10.1 y50.1
    n5 x10.3 y50
    n6 x10.3 y50.001
    n7 x10.301 y50.001
    n8 x10.4 y50
    n9 x10.4 y50.001
    n10 x10.401 y50.001
    w1 Trailway=rail,{TAGS},capacity=3,cost=free Nn1,n2,n3,n5,n8
    w2 Trailway=tram Nn2,n4
    w3 Trailway=station,building=yes,name=C,uic_ref=80 Nn5,n6,n7,n5
    w4 Trailway=station,name=D Nn8,n9,n10,n8
"""


@pytest.fixture
def converted(write_osm, tmp_path):
    """What `ogr2ogr map.gpkg map.osm` writes."""
    path = write_osm(RAILWAY, "gdal.osm")
    for name in ("points", "lines", "multipolygons"):
        frame = pyogrio.read_dataframe(path, layer=name)
        pyogrio.write_dataframe(frame, tmp_path / "map.gpkg", layer=name)
    return tmp_path / "map.gpkg"


@pytest.fixture(params=["map.osm", "map.pbf", "converted", "export", "graph"])
def source(request, write_osm, tmp_path, monkeypatch):
    if request.param == "converted":
        return request.getfixturevalue("converted")
    if request.param.startswith("map"):
        return write_osm(RAILWAY, request.param)
    path = write_osm(RAILWAY)
    if request.param == "export":
        features = osmnx.features_from_xml(path, tags={"railway": True, "public_transport": True})
        features["@id"] = [f"{element}/{number}" for element, number in features.index]
        features.reset_index(drop=True).to_file(tmp_path / "turbo.geojson")
        return tmp_path / "turbo.geojson"
    monkeypatch.setattr(osmnx.settings, "useful_tags_way", [*KEPT, "railway", "capacity", "cost"])
    monkeypatch.setattr(osmnx.settings, "useful_tags_node", ["railway", "public_transport", "name"])
    graph = osmnx.graph_from_xml(path, simplify=False, retain_all=True)
    return osmnx.project_graph(graph)


def layers_of(source):
    if hasattr(source, "is_multigraph"):
        return read_graph(source, TrackFilter())
    if source.stem == "map" and source.suffix != ".gpkg":
        return read_osm_file(source, TrackFilter())
    return read_export(source, read_lines(source), TrackFilter(), find_stations=True)


def test_tags_and_crossings_arrive(source):
    lines, _ = layers_of(source)
    assert lines.frame[list(KEPT)].astype(str).iloc[0].to_dict() == KEPT
    assert lines.crossings.tolist() == [pytest.approx([10.1, 50])]


def test_a_conversion_has_the_stations_and_codes_of_its_source(converted, write_osm):
    ours, gdals = (layers_of(path)[1].frame for path in (write_osm(RAILWAY), converted))
    columns = ["name", "railway:ref", "uic_ref"]
    assert ours["name"].tolist() == ["A", "B", "C", "D"]
    assert gdals[columns].fillna("").to_dict() == ours[columns].fillna("").to_dict()
    assert gdals["ref"].isna().all()
    assert gdals.geometry.geom_equals(ours.geometry, align=True).all()


def test_stray_tags_count_only_when_named(source):
    result = ff.max_flow(ff.read_network(source), "A", "B")
    assert result.flow.exact.mode > 3
    assert "--capacity capacity" in " ".join(result.warnings)
    named = ff.max_flow(ff.read_network(source, capacity="capacity"), "A", "B")
    assert named.flow.exact.mode == 3
    assert "--capacity capacity" not in " ".join(named.warnings)


def export(**columns):
    line = shapely.LineString([(10, 50), (10.1, 50)])
    return gpd.GeoDataFrame(pd.DataFrame([columns]), geometry=[line], crs=4326)


@pytest.mark.parametrize(
    "own",
    [
        {"osm_id": 1, "fclass": "rail"},
        {"railway": "rail"},
        {"osm_id": 1, "railway": "rail", "cap_min": 2, "cap_max": 4},
    ],
)
def test_a_capacity_that_is_surely_the_users_own_counts(own):
    network = ff.read_network(export(**own, capacity=3))
    assert ff.max_flow(network, "10,50", "10.1,50").flow.exact.mode == 3


@pytest.mark.parametrize(
    ("packed", "whole"),
    [
        (r'"note"=>"x\",\"tracks\"=>\"9","operator"=>"A \"B\" \\","tracks"=>"2"', True),
        (r'{"operator": "A \"B\" \\", "tracks": 2}', True),
        (r'"operator"=>"A \"B\" \\", "gauge"=>NULL, "tracks"=>"2"', True),
        (r'"operator"=>"A \"B\" \\","tracks"=>"2","maxspeed"=>"12', False),
    ],
)
def test_packed_tags(packed, whole):
    frame = export(osm_id=1, railway="rail", other_tags=packed)
    lines = select_lines(Layer(frame, "layer"), TrackFilter())
    assert lines.frame[["operator", "tracks"]].iloc[0].tolist() == ['A "B" \\', "2"]
    assert "maxspeed" not in lines.frame
    assert any("cut short" in note.text for note in lines.notes) != whole
    assert "tracks" not in frame


@pytest.mark.parametrize("tags", ["railway=ferry,route=ferry", "railway=rail,route=ferry"])
def test_a_train_ferry_is_track_only_on_request(write_osm, tags):
    path = write_osm(f"""
        n1 Trailway=station,name=A x10 y50
        n2 Tpublic_transport=stop_position,ferry=yes,name=A x10.1 y50
        n3 x10.2 y50
        n4 Trailway=station,name=B x10.3 y50
        w1 Trailway=rail Nn1,n2
        w2 T{tags} Nn2,n3
        w3 Trailway=rail Nn3,n4""")
    by_land, by_sea = (
        ff.max_flow(ff.read_network(path, railway=kinds, capacity=5), "A", "B")
        for kinds in ("rail", "rail,ferry")
    )
    assert (by_land.flow.exact.mode, by_sea.flow.exact.mode) == (0, 5)
    assert "1 train ferry" in " ".join(by_sea.warnings)
