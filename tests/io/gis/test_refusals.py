import pytest

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.layers import read_lines
from fuzzyflow_geo.io.tables.table import read_table
from tests.io.gis_samples import STOPS, frame, geojson, line, pack, said, save

pytestmark = pytest.mark.filterwarnings("error")

MANY = [f"LINESTRING (10 50, 11 {50 + number / 1000})" for number in range(300)]


@pytest.mark.parametrize("share", [0.1, 0.6, 0.97])
@pytest.mark.parametrize(
    "name", ["a.shp", "a.shx", "a.dbf", "a.gpkg", "a.geojson", "a.geojsonl", "a.fgb", "a.kml"]
)
def test_truncated_files(tmp_path, capfd, name, share):
    path = save(frame(MANY), tmp_path / name.replace("shx", "shp").replace("dbf", "shp"))
    data = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(data[: int(len(data) * share) - 3])
    with pytest.raises(InputError, match=r"a\..*cut short"):
        read_lines(path)
    assert capfd.readouterr().err == ""


def test_truncated_geodatabase(tmp_path):
    path = save(frame(MANY), tmp_path / "a.gdb")
    table = max(path.glob("*.gdbtable"))
    table.write_bytes(table.read_bytes()[:-2000])
    with pytest.raises(InputError, match="cut short"):
        read_lines(path)


@pytest.mark.parametrize("suffix", [".shx", ".dbf"])
def test_missing_sidecar(tmp_path, suffix):
    path = save(frame(), tmp_path / "a.shp")
    with pytest.raises(InputError, match=r"Give a\.shp"):
        read_lines(path.with_suffix(suffix))
    path.with_suffix(suffix).unlink()
    with pytest.raises(InputError, match=f"{suffix} file is missing"):
        read_lines(path)


def test_table_of_another_shapefile(tmp_path):
    path = save(frame(MANY), tmp_path / "a.shp")
    save(frame(), tmp_path / "b.shp").with_suffix(".dbf").replace(path.with_suffix(".dbf"))
    with pytest.raises(InputError, match="2 rows for 300 shapes"):
        read_lines(path)


@pytest.mark.parametrize("content", [b"", b"<html>Not found</html>", b"\x89PNG\0\0\0\r", b"{}"])
@pytest.mark.parametrize(
    "suffix",
    [".shp", ".gpkg", ".geojson", ".fgb", ".kml", ".kmz", ".zip", ".xlsx", ".csv", ".pdf", ".gml",
     ".tab", ".mif"],
)  # fmt: skip
def test_wrong_type(tmp_path, suffix, content):
    (tmp_path / f"wrong{suffix}").write_bytes(content)
    with pytest.raises(InputError, match=f"wrong{suffix}"):
        read_lines(tmp_path / f"wrong{suffix}")


def test_a_misspelt_feature_is_not_passed_over(tmp_path):
    path = geojson(tmp_path / "a.geojson", line((1, 1), (2, 2)), line((2, 2), (3, 3)))
    path.write_text(path.read_text().replace('"Feature"', '"feature"', 1))
    with pytest.raises(InputError, match='feature 0: its "type"'):
        read_lines(path)


def test_nothing_to_read(tmp_path):
    for source, message in [
        (tmp_path / "a.shp", "no such file"),
        (tmp_path, "is a folder"),
        (geojson(tmp_path / "empty.geojson"), "has no features"),
        (save(frame(STOPS), tmp_path / "stops.gpkg"), "holds points but no lines"),
        (pack(tmp_path / "a.zip", {"readme.txt": "x"}), "holds no GIS layer"),
        (frame().drop(columns="geometry"), "wkt"),
        ({"name": "a"}, "this dict is none"),
    ]:
        with pytest.raises(InputError, match=message):
            read_lines(source)


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("MAX_FILE_BYTES", "over the limit of 1 byte"),
        ("MAX_UNPACKED_BYTES", "unpacks to"),
        ("MAX_ARCHIVE_MEMBERS", "holds 5 files"),
        ("MAX_FEATURES", "more than 1 features"),
    ],
)
def test_limits(tmp_path, monkeypatch, limit, message):
    save(frame(), tmp_path / "a.shp")
    path = pack(tmp_path / "a.zip", {file.name: file.read_bytes() for file in tmp_path.iterdir()})
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=message):
        read_lines(path)


def test_row_limit(tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_text("id\n1\n2\n3\n")
    monkeypatch.setattr(limits, "MAX_TABLE_ROWS", 2)
    with pytest.raises(InputError, match="more than 2 rows"):
        read_table(tmp_path / "a.csv", expected=["id"])


@pytest.mark.parametrize("prefix", ["", "/vsicurl/", "GeoJSON:"])
def test_urls_are_refused(url, prefix):
    with pytest.raises(InputError, match="only local files"):
        read_lines(prefix + url)


@pytest.mark.parametrize("suffix", [".vrt", ".shp", ".gpkg", ".geojson", ".kml", ".fgb"])
def test_virtual_layers_are_refused_under_any_name(tmp_path, url, suffix):
    path = tmp_path / f"a{suffix}"
    path.write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{url}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    for source in (path, pack(tmp_path / "a.zip", {path.name: path.read_bytes()})):
        with pytest.raises(InputError):
            read_lines(source)


@pytest.mark.parametrize("key", ["crs", "CRS", r"\u0063rs"])
def test_a_linked_crs_is_not_fetched(tmp_path, url, key):
    link = {"type": "link", "properties": {"href": url}}
    path = geojson(tmp_path / "a.geojson", line((10, 50), (11, 50)), crs=link)
    path.write_text(path.read_text().replace('"crs"', f'"{key}"'))
    assert "look like degrees" in said(read_lines(path), warning=True)


def test_a_kml_link_is_not_followed(tmp_path, url):
    path = tmp_path / "a.kml"
    path.write_text(f"<kml><NetworkLink><Link><href>{url}</href></Link></NetworkLink></kml>")
    with pytest.raises(InputError, match="network link"):
        read_lines(path)
