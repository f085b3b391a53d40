import geopandas as gpd
import pytest
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.selection import TrackFilter, select_lines, select_stations
from fuzzyflow_geo.network.layer import Layer

TRACKS = {
    "railway": ["rail"] * 4,
    "gauge": ["1435", "1435;1520", "1520", None],
    "electrified": ["contact_line", "no", "rail", None],
    "service": [None, "siding", "yard", None],
}


def layer(columns, id_column="osm_id"):
    size = len(next(iter(columns.values())))
    ids = {id_column: range(size)} if id_column else {}
    geometry = [shapely.LineString([(0, 0), (1, 1)])] * size
    return Layer(gpd.GeoDataFrame({**ids, **columns}, geometry=geometry, crs=4326), "layer")


@pytest.mark.parametrize(
    "export",
    [
        layer({"FCLASS": ["rail", "tram"]}, "OSM_ID"),
        layer({"Railway": ["rail", "tram"]}, "@id"),
        layer({"railway": ["rail", "tram"]}, None),
        layer({"other_tags": ['"gauge"=>"1435","railway"=>"rail"', '"railway"=>"tram"']}),
    ],
)
def test_exports_are_recognised(export):
    kept = select_lines(export, TrackFilter())
    assert kept.frame.index.tolist() == [0]
    assert kept.from_osm
    assert kept.credit == "© OpenStreetMap contributors, ODbL"
    assert "tram (1)" in kept.notes[0].text


@pytest.mark.parametrize("id_column", [None, "osm_id"])
def test_company_names_are_not_tags(id_column):
    own = layer({"railway": ["Northern", "Coastal"]}, id_column)
    assert select_lines(own, TrackFilter()) is own
    assert select_stations(own, TrackFilter(gauge=("1435",))) is own
    with pytest.raises(InputError, match="--where"):
        select_lines(own, TrackFilter(electrified=True))


@pytest.mark.parametrize(
    ("tracks", "rows", "warned"),
    [
        (TrackFilter(), [0, 1, 2, 3], False),
        (TrackFilter(gauge=("1520",)), [1, 2], True),
        (TrackFilter(electrified=True), [0, 2], True),
        (TrackFilter(electrified=False), [1], True),
        (TrackFilter(service=()), [0, 3], False),
        (TrackFilter(service=("siding",)), [0, 1, 3], False),
    ],
)
def test_filters(tracks, rows, warned):
    kept = select_lines(layer(TRACKS), tracks)
    assert kept.frame.index.tolist() == rows
    assert any(note.warning and "1 of 4" in note.text for note in kept.notes) == warned


def test_numeric_gauge_column():
    export = layer({"railway": ["rail"] * 2, "gauge": [1435.0, None]})
    assert select_lines(export, TrackFilter(gauge=("1435",))).frame.index.tolist() == [0]


@pytest.mark.parametrize("electrified", [True, False])
def test_true_and_false_are_yes_and_no(electrified):
    flags = {"electrified": [True, False, electrified], "disused": [False, None, True]}
    kept = select_lines(
        layer({"railway": ["rail"] * 3, **flags}), TrackFilter(electrified=electrified)
    )
    assert kept.frame.index.tolist() == [0 if electrified else 1]


def test_disused_flag():
    export = layer({"railway": ["rail"] * 2, "disused": ["yes", None]})
    assert select_lines(export, TrackFilter()).frame.index.tolist() == [1]


@pytest.mark.parametrize("tracks", [TrackFilter(gauge=("1435",)), TrackFilter(service=())])
def test_export_without_the_tag(tracks):
    with pytest.raises(InputError, match="--where"):
        select_lines(layer({"fclass": ["rail"]}), tracks)


def test_keeping_nothing_lists_what_is_there():
    with pytest.raises(InputError, match=r"tram \(2\), subway \(1\)"):
        select_lines(layer({"fclass": ["tram", "subway", "tram"]}), TrackFilter())


@pytest.mark.parametrize("options", [{"kinds": ("metro",)}, {"service": ("loop",)}])
def test_unknown_kind(options):
    with pytest.raises(InputError, match="Choose from"):
        TrackFilter(**options)


def test_geofabrik_stations():
    stops = layer({"fclass": ["railway_station", "railway_halt", "bus_stop", "taxi", "tram_stop"]})
    assert select_stations(stops, TrackFilter()).frame.index.tolist() == [0, 1]
    assert select_stations(stops, TrackFilter(("rail", "tram"))).frame.index.tolist() == [0, 1, 4]


def test_platform_numbers_are_not_codes():
    stops = layer({"railway": ["station", "halt", "stop"], "ref": ["A", "B", "2"]})
    kept = select_stations(stops, TrackFilter()).frame
    assert kept["ref"].fillna("").tolist() == ["A", "B", ""]
    assert stops.frame["ref"].tolist() == ["A", "B", "2"]
