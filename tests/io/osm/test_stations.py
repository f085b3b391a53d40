import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.files import read_osm_file, read_osm_stations
from fuzzyflow_geo.io.osm.selection import TrackFilter

CORNERS = "n21 x0 y0\nn22 x2 y0\nn23 x2 y1\nn24 x0 y1\n"
STOPS = """
    n1 Trailway=stop,name=OnRail,ref=3,railway:ref=OR x1 y50
    n2 Tpublic_transport=stop_position,name=Bare x2 y50
    n3 Tpublic_transport=stop_position,bus=yes,name=BusAtCrossing x3 y50
    n4 Trailway=stop,name=OnTram x4 y50
    n5 Trailway=tram_stop,name=Tram x5 y50
    n6 Trailway=station,name=Beside,name:de=Daneben,ref=BS x6 y50
    n7 Trailway=station,station=subway,name=Metro x7 y50
    n8 Trailway=halt,disused=yes,name=Closed x8 y50
    n9 Tpublic_transport=station,train=yes,disused:railway=station,name=Former x9 y50
    w1 Trailway=rail Nn1,n2,n3
    w2 Trailway=tram Nn4,n5
"""


@pytest.fixture(params=["a.osm", "a.pbf"])
def stations(request, write_osm):
    def read(opl, kinds=("rail",)):
        return read_osm_file(write_osm(opl, request.param), TrackFilter(kinds))[1]

    return read


def test_train_stops_and_their_codes(stations):
    layer = stations(STOPS)
    frame = layer.frame.set_index("name")
    assert frame.index.tolist() == ["OnRail", "Bare", "Beside"]
    assert frame["ref"].dropna().to_dict() == {"Beside": "BS"}
    assert frame.loc["OnRail", "railway:ref"] == "OR"
    assert frame.loc["Beside", "name:de"] == "Daneben"
    assert "tram (2), disused (2), bus (1), subway (1)" in layer.notes[0].text


def test_tram_stops_on_request(stations):
    assert stations(STOPS, ("tram",)).frame["name"].tolist() == ["OnTram", "Tram"]


def test_areas(stations):
    layer = stations(
        CORNERS
        + """w1 Trailway=rail,public_transport=station Nn21,n22
        w2 Trailway=station Nn21,n22,n23,n21
        w3 Nn21,n22,n23
        w4 Nn21,n24,n23
        r2 Ttype=multipolygon,railway=station Mw3@outer,w4@outer"""
    )
    areas = {label: shape.area for label, shape in layer.frame.geometry.items()}
    assert areas == {"way/2": 1, "relation/2": 2}


def test_incomplete_areas_are_reported(stations):
    layer = stations(
        CORNERS
        + """w1 Trailway=rail Nn21,n22
        w2 Trailway=station Nn21,n22,n23,n99,n21
        r1 Ttype=multipolygon,railway=station Mw98@outer"""
    )
    assert [shape.area for shape in layer.frame.geometry] == [1]
    incomplete, unplaced = (note.text for note in layer.notes if note.warning)
    assert "way/2" in incomplete
    assert "relation/1" in unplaced


@pytest.mark.parametrize(
    ("tags", "stage"),
    [
        ("railway=station,construction=yes", "construction"),
        ("railway=station,construction=station", "construction"),
        ("railway=station,construction:railway=station", "construction"),
        ("railway=construction,public_transport=station,train=yes", "construction"),
        ("construction:railway=halt,public_transport=stop_position,train=yes", "construction"),
        ("railway=halt,proposed=yes", "proposed"),
        ("railway=halt,state=proposed", "proposed"),
        ("planned:railway=station,public_transport=station,train=yes", "proposed"),
        ("railway=station,station=disused", "disused"),
        ("railway=disused_station,public_transport=station,train=yes", "disused"),
        ("was:railway=station,public_transport=station,train=yes", "disused"),
        ("railway=yard,abandoned=yes", "abandoned"),
        ("railway=station,razed=yes", "razed"),
        ("railway=dismantled,public_transport=station,train=yes", "razed"),
        ("demolished:railway=station,public_transport=station,train=yes", "razed"),
    ],
)
def test_a_station_that_is_not_open_comes_only_on_request(stations, tags, stage):
    opl = f"n1 T{tags},name=A x1 y50\nn2 x2 y50\nw1 Trailway=rail Nn1,n2"
    assert stations(opl).frame.empty
    assert f"railway: {stage}" in stations(opl).notes[0].text
    assert len(stations(opl, ("rail", stage)).frame) == 1


@pytest.mark.parametrize(
    "tags",
    [
        "railway=halt,disused:railway=station",
        "railway=station,construction=minor,disused=no",
        "railway=station,historic=railway_station",
        "railway=service_station,disused:railway=station",
    ],
)
def test_a_station_with_a_past_is_open(stations, tags):
    assert len(stations(f"n1 T{tags},name=A x1 y50\nn2 x2 y50\nw1 Trailway=rail Nn1,n2").frame) == 1


SITES = """
    n1 Trailway=station,name=Köln,alt_name=Cologne,railway:ref=KK x10 y50
    n2 Trailway=junction,name=Fork,alt_name=Cologne,railway:ref=KF x10.1 y50
    n3 Trailway=yard,name=Koeln,railway:ref=KK x10.2 y50
    n4 Trailway=service_station,name=Loop x10.3 y50
    n5 Trailway=junction x10.4 y50
    n6 Trailway=junction,name=TramFork x10 y51
    n7 x10.5 y50
    n8 x10.5 y50.001
    n9 x10.501 y50.001
    w1 Trailway=rail Nn1,n2,n3,n4,n5,n7
    w2 Trailway=tram Nn6,n8
    w3 Trailway=yard,name=Docks Nn7,n8,n9,n7
"""


def test_yards_and_junctions_take_no_name_or_code_from_a_station(stations):
    frame = stations(SITES).frame.set_index("name")
    assert frame.index.tolist() == ["Köln", "Fork", "Koeln (yard)", "Loop", "Docks"]
    assert frame["railway:ref"].dropna().to_dict() == {"Köln": "KK", "Fork": "KF"}
    assert frame["alt_name"].dropna().to_dict() == {"Köln": "Cologne"}


@pytest.mark.parametrize("origin", ["Koeln (yard)", "KF", "Loop", "Koeln", "KK"])
def test_a_flow_starts_from_a_yard_or_junction(write_osm, origin):
    network = ff.read_network(write_osm(SITES), capacity=7)
    assert ff.max_flow(network, origin, "Docks").flow.exact.mode == 7


@pytest.mark.parametrize("name", ["a.osm", "a.pbf"])
def test_stations_in_a_file_of_their_own(write_osm, name):
    opl = (
        "n1 Trailway=halt,name=A x1 y50\n" + CORNERS + "w2 Trailway=station,name=B Nn21,n22,n23,n21"
    )
    frame = read_osm_stations(write_osm(opl, name), TrackFilter()).frame
    assert dict(zip(frame["name"], frame.geom_type, strict=True)) == {"A": "Point", "B": "Polygon"}
    with pytest.raises(InputError, match="holds no stations"):
        read_osm_stations(write_osm(CORNERS, f"empty-{name}"), TrackFilter())


def test_a_file_that_an_editor_saved_as_utf16(write_osm):
    path = write_osm("n1 Trailway=halt,name=Köln x1 y50")
    path.write_text(path.read_text(encoding="utf-8"), encoding="utf-16")
    assert read_osm_stations(path, TrackFilter()).frame["name"].tolist() == ["Köln"]


@pytest.mark.parametrize(("named", "flow"), [(None, 7), ("throughput", 2), ("capacity", 3)])
def test_a_stations_stray_tags_limit_it_only_when_named(write_osm, named, flow):
    path = write_osm(SITES.replace("name=Loop", "name=Loop,throughput=2,capacity=3"))
    network = ff.read_network(path, capacity=7, throughput=named)
    assert ff.max_flow(network, "Köln", "Docks").flow.exact.mode == flow
