import pytest

from fuzzyflow_geo.io.osm.files import read_osm_file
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
