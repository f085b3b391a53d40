"""No file makes its reader open a connection."""

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.layers import read_lines
from tests.io.gis_samples import TRACK, esri_json, frame, gml, pack, said, save, topology, wkts

VRT = (
    '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{}</SrcDataSource>'
    "</OGRVRTLayer></OGRVRTDataSource>"
)


def test_a_gml_schema_is_not_fetched(tmp_path, url):
    request = (
        f"{url}?SERVICE=WFS&amp;VERSION=1.1.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a:b"
    )
    path = gml(tmp_path / "a.gml", root=f'xsi:schemaLocation="urn:a {request}"')
    path.with_suffix(".xsd").write_text(
        '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">'
        f'<xs:include schemaLocation="/vsicurl/{url}"/></xs:schema>'
    )
    before = set(tmp_path.iterdir())
    assert wkts(read_lines(path)) == TRACK[:1]
    assert set(tmp_path.iterdir()) == before


def test_a_gml_link_is_named_and_not_followed(tmp_path, url, monkeypatch):
    monkeypatch.setenv("GML_SKIP_RESOLVE_ELEMS", "NONE")
    linked = f'<gml:MultiCurve><gml:curveMember xlink:href="{url}#c"/></gml:MultiCurve>'
    layer = read_lines(gml(tmp_path / "a.gml", more=[linked]))
    assert "1 link to geometry" in said(layer, warning=True)


@pytest.mark.parametrize("name", ["a.gml", "a.kml", "a.graphml"])
def test_entities_are_refused(tmp_path, url, name):
    path = gml(tmp_path / name, prologue=f'<!DOCTYPE a [<!ENTITY b SYSTEM "{url}">]>')
    with pytest.raises(InputError, match="entities"):
        ff.read_network(path)


def test_a_document_type_is_not_fetched(tmp_path, url):
    path = gml(tmp_path / "a.gml", prologue=f'<!DOCTYPE a SYSTEM "{url}">')
    assert wkts(read_lines(path)) == TRACK[:1]


@pytest.mark.parametrize("prefix", ["", "/vsicurl/"])
def test_a_coordinate_system_is_not_fetched(tmp_path, url, prefix):
    link = prefix + url
    for path in (
        gml(tmp_path / "a.gml", system=link),
        esri_json(tmp_path / "a.json", spatialReference={"wkt": link}),
        topology(tmp_path / "a.topojson", crs={"type": "link", "properties": {"href": link}}),
    ):
        assert "look like degrees" in said(read_lines(path), warning=True)


@pytest.mark.parametrize(
    "body",
    [
        'Open Table "/vsicurl/{}" Hide\nOpen Table "b" Hide\nCreate View a As\nSelect * From a, b',
        'Definition Table\n  File "{}"\n  Type "WMS"',
        'Definition Table\n  File "{}"\n  Type NATIVE\nbegin_metadata\n"\\IsSeamless" = "TRUE"',
    ],
)
def test_a_mapinfo_table_of_other_tables_is_refused(tmp_path, url, body):
    path = save(frame(), tmp_path / "a.tab")
    path.write_text("!table\n!version 300\n" + body.format(url))
    with pytest.raises(InputError, match="refers to data elsewhere"):
        read_lines(path)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.tab", "!table\nType NATIVE\n"),
        ("a.mif", "Columns 0\n"),
        ("a.gml", "<!-- opengis.net/gml -->"),
        ("a.xml", "<!-- opengis.net/gml featureMember -->"),
        ("a.topojson", ""),
        ("a.graphml", ""),
    ],
)
def test_a_virtual_layer_in_disguise_is_refused(tmp_path, url, name, start):
    save(frame(), tmp_path / "a.tab")
    (tmp_path / name).write_text(start + VRT.format(url))
    for source in (tmp_path / name, pack(tmp_path / "a.zip", {name: start + VRT.format(url)})):
        with pytest.raises(InputError):
            ff.read_network(source)
