import pytest

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.layers import read_stations
from tests.io.gis_samples import said, wkts


def stations(tmp_path, text, **options):
    (tmp_path / "a.csv").write_bytes(text.encode())
    return read_stations(tmp_path / "a.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\n50.125,-1.5",
        "Долгота;Широта\n−1,5;50,125",
        "Latitude (WGS 84)\tLONGITUDE (WGS 84)\n50.125\t-1.5",
        "lat;lon\n50°07′30″N;1°30′W",
        "経度,緯度\n－１．５,５０．１２５",
        "name,lon,lat\nA,-1.5,50.125\nTotal,400,400",
        "x,y\n-1.5,50.125",
        "WKT\nPOINT Z (-1.5 50.125 3)",
        "x,y,lon,lat\n430000,20000,-1.5,50.125",
    ],
)
@pytest.mark.parametrize("crs", [None, "EPSG:27700"])
def test_degrees_however_written(tmp_path, text, crs):
    layer = stations(tmp_path, text, crs=crs)
    assert (wkts(layer), layer.frame.crs) == (["POINT (-1.5 50.125)"], "EPSG:4326")


def test_codes_stay_text_and_unlocated_rows_are_named(tmp_path):
    layer = stations(tmp_path, "esr,crs,lon,lat\n010002,NA,10,50\n2,B,,\n3,C,NA,NA\n4,D,0,0\n")
    assert layer.frame[["esr", "crs"]].to_numpy().tolist() == [["010002", "NA"]]
    assert layer.locate(0) == "a.csv, row 2"
    assert "3 rows with no coordinates (row 3, 4, 5)" in said(layer, warning=True)


@pytest.mark.parametrize(
    "row", ["530123.5;180456", "530 123,5;180 456", "530.123,5;180.456", "530,123.5;180,456.0"]
)
def test_metres(tmp_path, row):
    layer = stations(tmp_path, f"Easting;Northing\n{row}", crs="EPSG:27700")
    assert (wkts(layer), layer.frame.crs) == (["POINT (530123.5 180456)"], "EPSG:27700")


def test_metres_borrow_only_a_projected_crs(tmp_path):
    text = "x,y\n530000,180000"
    layer = stations(tmp_path, text, fallback_crs="EPSG:27700")
    assert layer.frame.crs == "EPSG:27700"
    assert "that of the lines" in said(layer, warning=True)
    with pytest.raises(InputError, match="--crs"):
        stations(tmp_path, text, fallback_crs="EPSG:4326")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lon,lat\n10,50\n10,5O.1", "row 3, column lat: '5O.1' is not a coordinate"),
        ("lon,lat\n10,inf", "row 2, column lat"),
        ("lon,lat\n35.4,139.6", "row 2, column lat: '139.6' is not a latitude.*swapped"),
        ("x;y\n530,123;180,456", "decimal comma or a thousands separator"),
        ("x;y\n530.123;180.456", "decimal point or a thousands separator"),
        ("wkt\nPOINT (1", "row 2, column wkt"),
        ("name,lat\nA,50", "no pair of coordinate columns among name, lat"),
    ],
)
def test_unreadable_coordinates(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        stations(tmp_path, text, crs="EPSG:27700")
