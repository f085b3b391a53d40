"""`read_network` takes whatever the command takes."""

import inspect

import numpy as np
import pandas as pd
import pytest
import shapely

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli.options import reading_arguments
from fuzzyflow_geo.cli.parser import parse
from fuzzyflow_geo.errors import InputError
from tests.io.gis_samples import TRACK, frame, save
from tests.samples import VALLEY, flow, layer, lines, stations

TAGGED = frame(
    [*TRACK, "LINESTRING (10.2 50.1, 10.3 50.1)"],
    railway=["rail", "rail", "narrow_gauge"],
    electrified=["no", "contact_line", "no"],
    gauge=["1435", "1520", "1000"],
    service=[None, "siding", None],
)


def test_the_command_and_python_have_the_same_options():
    arguments = set(inspect.signature(ff.read_network).parameters) - {"source", "progress"}
    assert set(reading_arguments(parse(["import", "a"]))) == arguments


@pytest.mark.parametrize(
    ("name", "forms", "count"),
    [
        ("electrified", ["no", "No", False, np.False_, "yes", True], 1),
        ("gauge", ["1435", 1435, 1435.0, [1435], {"1435"}, np.array([1435])], 1),
        ("railway", ["rail,narrow_gauge", ["rail", "narrow_gauge"], {"narrow_gauge", "rail"}], 3),
        ("service", ["none", ["none"], [], "yard, spur"], 1),
        ("bbox", ["9,49,10.05,51", ["9", "49", "10.05", "51"], np.array([9, 49, 10.05, 51])], 1),
        ("crs", ["EPSG:4326", "4326", 4326, TAGGED.crs], 2),
        ("refresh", [True, "yes"], 2),
    ],
)
def test_forms_of_an_option(name, forms, count):
    for form in forms:
        assert len(ff.read_network(TAGGED, **{name: form}).sections) == count, form


def test_numbers_as_text_and_text_as_numbers(tmp_path):
    network = ff.read_network(VALLEY, snap="13", station_radius="150", capacity="7", tracks="2")
    assert ff.max_flow(network, "Quarry", "Eastgate").flow.mode == 7
    save(frame(), tmp_path / "a.gpkg", layer="2024")
    network = ff.read_network(tmp_path.glob("*.gpkg"), layer=2024, encoding=1251)
    assert network.inputs == ((tmp_path / "a.gpkg").resolve(),)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("electrified", "maybe"),
        ("snap", "far"),
        ("station_radius", "nan"),
        ("tracks", 1.5),
        ("tracks", "0"),
        ("drawn", "lines"),
        ("layer", ["a", "b"]),
        ("table", {"a": 1}),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(InputError, match=f"{name.replace('_', '-')} is"):
        ff.read_network(TAGGED, **{name: value})


def test_tables_and_stations_as_data_frames():
    places = pd.DataFrame({"name": ["A", "B"], "lon": [10, 10.2], "lat": [50, 50.1]})
    table = pd.DataFrame({"from": ["A"], "to": ["B"], "capacity": [33]})
    network = ff.read_network(frame(), stations=places, table=table)
    assert (flow(network), network.inputs) == (33, ())


@pytest.mark.parametrize("name", [None, "a.geojson", "a.gpkg", "a.kml"])
@pytest.mark.parametrize("first", [shapely.Point(0, 0), shapely.box(-50, 10, 50, 40)])
def test_station_polygons_among_the_lines(tmp_path, name, first):
    shapes = [shapely.LineString([(0, 0), (9000, 0)]), first, shapely.box(8900, 10, 9000, 40)]
    source = layer(shapes, name=[None, "A", "B"]).to_crs(4326)
    network = ff.read_network(save(source, tmp_path / name) if name else source, capacity=5)
    assert flow(network) == 5
    assert "polygon" not in " ".join(network.warnings)
    assert "other than lines" not in " ".join(network.warnings)


@pytest.mark.parametrize(("name", "size"), [("County", 20_000), (None, 100)])
def test_other_polygons_among_the_lines_are_no_stations(name, size):
    shapes = [shapely.LineString([(0, 0), (9000, 0)]), shapely.box(0, 0, size, size)]
    network = ff.read_network(layer(shapes, name=[None, name]))
    assert network.stations.empty
    assert "1 feature other than lines" in " ".join(network.warnings)


def test_stations_in_an_openstreetmap_file_of_their_own(tmp_path):
    nodes = "".join(
        f'<node id="{number}" lon="{lon}" lat="{lat}"><tag k="railway" v="station"/>'
        f'<tag k="name" v="{name}"/></node>'
        for number, name, lon, lat in [(1, "A", 10, 50), (2, "B", 10.2, 50.1)]
    )
    (tmp_path / "a.osm").write_text(f'<osm version="0.6">{nodes}</osm>')
    assert flow(ff.read_network(frame(), stations=tmp_path / "a.osm", capacity=4)) == 4


def test_a_doubt_about_the_boundary_is_passed_on():
    boundary = frame(["POLYGON ((0 40, 20 40, 20 60, 0 60, 0 40))"], crs=None)
    network = ff.read_network(
        lines([(0, 0), (900, 0)]), stations=stations({"A": (0, 0)}), boundary=boundary
    )
    assert "polygons GeoDataFrame: no coordinate system" in " ".join(network.warnings)
