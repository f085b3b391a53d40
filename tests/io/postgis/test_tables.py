import math
import subprocess
import sys

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.layers import read_lines
from tests.io.gis_samples import said, wkts

LINE = "'SRID=4326;LINESTRING(10 50, 11 50)'"


def flow(network, destination="Brühl"):
    return ff.max_flow(network, "Aach", destination).flow.mode


def test_lines_and_stations_are_found_in_their_own_systems(database):
    network = ff.read_network(database.url)
    assert (flow(network), flow(network, "Calw")) == (50.5, 30)
    assert not network.warnings
    assert not network.inputs


@pytest.mark.parametrize(
    "name", ["rail.lines", "RAIL.Lines", '"rail"."lines"', "rail.lines.geom", "rail.lines(geom)"]
)
def test_ways_to_name_a_table(database, name):
    database.add(f"CREATE TABLE lines AS SELECT {LINE}::geometry AS geom")
    assert read_lines(database.url, layer=name).frame.index.tolist() == [3, 7, 9, 11]


def test_money_is_a_number(database):
    database.add(f"CREATE TABLE priced AS SELECT 1200.5::money AS cost, {LINE}::geometry AS geom")
    assert read_lines(database.url, layer="priced").frame["cost"].tolist() == [1200.5]


def test_an_unclear_name_lists_the_choices(database):
    database.add(f"CREATE TABLE lines AS SELECT {LINE}::geometry AS a, {LINE}::geography AS b")
    with pytest.raises(InputError, match=r"extra\.lines\.a, extra\.lines\.b, rail\.lines\. Choose"):
        read_lines(database.url, layer="lines")
    assert wkts(read_lines(database.url, layer="lines.b")) == ["LINESTRING (10 50, 11 50)"]


@pytest.mark.parametrize("kind", ["VIEW", "MATERIALIZED VIEW"])
def test_views_with_no_declared_type_or_srid(database, kind):
    database.add(f"""
        CREATE {kind} doubled AS SELECT 2 * capacity AS capacity, ST_Reverse(geom) FROM rail.lines;
        CREATE {kind} halts AS SELECT name, ST_Buffer(place, 30) FROM rail.stations
    """)
    assert flow(ff.read_network(database.url, layer="doubled", station_layer="halts")) == 101


def test_names_and_conditions_stay_text(database):
    table = 'a"; DROP TABLE rail.lines; -- %s {0}.b'
    quoted = table.replace('"', '""')
    database.add(
        f"""CREATE TABLE "{quoted}" AS SELECT 5 AS "%(x)s""{{}}", {LINE}::geometry "G'" """
    )
    assert read_lines(database.url, layer=table).frame['%(x)s"{}'].tolist() == [5]
    with pytest.raises(InputError, match="not one plain condition"):
        ff.read_network(database.url, layer="lines", where="1 = 1; DROP TABLE rail.lines")
    assert flow(ff.read_network(database.url, layer="lines", where="STATUS = 'open'")) == 40.5


def test_nothing_is_written_even_by_a_view(database):
    database.add("""
        CREATE TABLE visits (n int);
        CREATE FUNCTION visit() RETURNS int LANGUAGE sql
            AS 'INSERT INTO extra.visits VALUES (1) RETURNING n';
        CREATE VIEW counting AS SELECT visit(), geom FROM rail.lines
    """)
    with pytest.raises(InputError, match=r"extra\.counting.*read-only transaction"):
        read_lines(database.url, layer="counting")
    assert database.owner.execute("SELECT count(*) FROM visits").fetchone() == (0,)


def test_a_box_is_fetched_alone_and_gives_what_a_file_gives(database, monkeypatch):
    box = 8.9, 50.4, 9.3, 50.7
    frame = read_lines(database.url).frame
    expected = ff.read_network(frame, bbox=box).sections
    monkeypatch.setattr(limits, "MAX_FEATURES", 3)
    with pytest.raises(InputError, match="more than 3 features"):
        ff.read_network(database.url)
    network = ff.read_network(database.url, bbox=box)
    assert network.sections.geometry.geom_equals_exact(expected.geometry, 1e-6).all()
    assert network.stations["name"].tolist() == ["Aach", "Brühl"]
    with pytest.raises(InputError, match="nothing lies in the region"):
        ff.read_network(database.url, bbox=(12, 50, 13, 51))


@pytest.mark.parametrize("box", ["-180,-90,180,90", "-30,20,100,80", "0,30,40,70"])
def test_a_box_far_larger_than_the_projection_loses_nothing(database, box):
    assert len(ff.read_network(database.url, bbox=box).sections) == 4


def test_column_types_survive_blanks(database):
    database.add(f"""
        CREATE TABLE typed (long bigint, wide numeric, open bool, code char(8), speed real,
            names text[], since date, photo bytea, geometry text, shape geometry);
        INSERT INTO typed VALUES (9007199254740993, 90071992547409931, true, '010002', 0.1,
            '{{a,b}}', '2020-02-01', 'x', 'own', {LINE});
        INSERT INTO typed (shape) VALUES ('SRID=4326;LINESTRING(10 50, 12 50)')
    """)
    frame = read_lines(database.url, layer="typed").frame.sort_values("long")
    cells = frame.drop(columns="geometry")
    assert cells.iloc[0].tolist() == [
        *(9007199254740993, "90071992547409931", True, "010002", 0.1),
        *(["a", "b"], "2020-02-01", "own"),
    ]
    assert cells.iloc[1].isna().all()


def test_curves_heights_and_unusable_shapes(database):
    nested = "GEOMETRYCOLLECTION(" * 150 + "LINESTRING(0 0, 1 1)" + ")" * 150
    database.add(f"""
        CREATE TABLE odd AS SELECT id, ST_SetSRID(wkt::geometry, 4326) FROM (VALUES
            (1, 'CIRCULARSTRING(0 0, 1 1, 2 0)'), (2, 'LINESTRING ZM (2 0 5 5, 3 0 5 5)'),
            (3, NULL), (4, 'LINESTRING EMPTY'), (5, '{nested}')) AS given (id, wkt)
    """)
    layer = read_lines(database.url, layer="odd")
    assert layer.frame.geometry[1].length == pytest.approx(math.pi, abs=0.01)
    assert wkts(layer)[1:] == ["LINESTRING (2 0, 3 0)"]
    assert "feature 3, 4, 5" in said(layer, warning=True)


def test_srids(database):
    database.add(f"""
        CREATE TABLE unset AS SELECT capacity, ST_SetSRID(geom, 0) FROM rail.lines;
        CREATE TABLE mixed AS SELECT geom::geometry FROM rail.lines UNION ALL SELECT {LINE};
        INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (990001, '+proj=utm +zone=32');
        CREATE TABLE own AS SELECT capacity, ST_SetSRID(geom, 990001) FROM rail.lines
    """)
    with pytest.raises(InputError, match="--crs"):
        read_lines(database.url, layer="unset")
    assert flow(ff.read_network(database.url, layer="unset", crs=25832)) == 50.5
    assert flow(ff.read_network(database.url, layer="own")) == 50.5
    with pytest.raises(InputError, match="SRID 4326, 25832"):
        read_lines(database.url, layer="mixed")


def test_what_the_user_may_not_see(database):
    database.add("""
        CREATE TABLE some_rows AS TABLE rail.lines;
        ALTER TABLE some_rows ENABLE ROW LEVEL SECURITY;
        CREATE POLICY open ON some_rows USING (status = 'open');
        CREATE TABLE empty (geom geometry)
    """)
    database.owner.execute("CREATE TABLE closed AS TABLE rail.lines")
    assert "row-level security" in said(read_lines(database.url, layer="some_rows"), warning=True)
    with pytest.raises(InputError, match="has no layer 'closed'"):
        read_lines(database.url, layer="closed")
    with pytest.raises(InputError, match="has no features"):
        read_lines(database.url, layer="empty")
    with pytest.raises(InputError, match="no PostGIS extension"):
        read_lines(database.url.removesuffix("postgres") + "template1")


def test_the_missing_extra_is_named(database):
    program = "import sys; sys.modules['psycopg'] = None\n"
    program += "import fuzzyflow_geo.__main__ as m; m.start()"
    done = subprocess.run(
        [sys.executable, "-c", program, "import", database.url], capture_output=True, text=True
    )
    assert done.returncode == 2
    assert '".[postgis]"' in done.stderr
