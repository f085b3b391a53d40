import pytest

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.layers import read_lines, read_stations
from tests.io.gis_samples import BRITISH_TRACK, STOPS, frame, geojson, line, said, save


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".fgb"])
def test_metres_with_no_crs_need_the_option(tmp_path, suffix):
    path = save(frame(BRITISH_TRACK, crs=None), tmp_path / f"a{suffix}")
    with pytest.raises(InputError, match=r"not degrees.*--crs"):
        read_lines(path)
    layer = read_lines(path, crs="EPSG:27700")
    assert layer.frame.crs == "EPSG:27700"
    assert not said(layer, warning=True)


@pytest.mark.parametrize("prj", [None, "", "not a projection"])
def test_plain_degrees_are_assumed_with_a_warning(tmp_path, prj):
    path = save(frame(crs=None), tmp_path / "a.shp")
    if prj is not None:
        path.with_suffix(".prj").write_text(prj)
    layer = read_lines(path)
    assert layer.frame.crs == "EPSG:4326"
    assert "look like degrees" in said(layer, warning=True)


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig"])
def test_prj_with_a_local_name(tmp_path, encoding):
    prj = save(frame(BRITISH_TRACK, crs="EPSG:32630"), tmp_path / "a.shp").with_suffix(".prj")
    prj.write_text(prj.read_text().replace("WGS_1984_UTM_Zone_30N", "Зона 30"), encoding=encoding)
    assert read_lines(tmp_path / "a.shp").frame.crs.utm_zone == "30N"


def test_option_overrides_for_lines_only():
    data = frame(BRITISH_TRACK, crs="EPSG:3857")
    lines = read_lines(data, crs="EPSG:27700")
    assert lines.frame.crs == "EPSG:27700"
    assert "in place of the stated EPSG:3857" in said(lines, warning=True)
    assert read_stations(data, crs="EPSG:27700").frame.crs == "EPSG:3857"
    assert not read_lines(data, crs="3857").notes


def test_stations_in_degrees_ignore_the_lines_projected_crs():
    assert read_stations(frame(STOPS, crs=None), crs="EPSG:27700").frame.crs == "EPSG:4326"


def test_stated_degrees_out_of_range():
    with pytest.raises(InputError, match=r"feature 0: \(531000, 180500\) is out of range"):
        read_lines(frame(BRITISH_TRACK))


def test_stated_metres_that_look_like_degrees():
    assert "look like degrees" in said(read_lines(frame(crs="EPSG:27700")), warning=True)


def test_geojson_that_names_its_crs(tmp_path):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2154"}}
    path = geojson(tmp_path / "a.geojson", line((6e5, 68e5), (7e5, 68e5)), crs=crs)
    assert read_lines(path).frame.crs == "EPSG:2154"


def test_unknown_crs():
    with pytest.raises(InputError, match="--crs 'EPSG:1' is not"):
        read_lines(frame(), crs="EPSG:1")
