import os
from dataclasses import dataclass
from urllib.parse import quote

import pytest

from tests.io.postgis import cluster

# Each piece is a word that no output has any other cause to hold.
PIECES = ("Xq7zebra", "Kw9jackal", "Vb3newt", "Hy5mole", "Pd2raven", "Tg8crow")
PASSWORD = "{}@{}/{}?{}&{}= %{}é".format(*PIECES)
RAILWAY = """
    CREATE SCHEMA rail;
    CREATE TABLE rail.lines (
        id bigint PRIMARY KEY, status text, capacity numeric, geom geometry(LineString, 25832));
    INSERT INTO rail.lines VALUES
        (7, 'open', 40.5, 'SRID=25832;LINESTRING(500000 5600000, 510000 5600000)'),
        (3, 'closed', 10, 'SRID=25832;LINESTRING(500000 5600000, 505000 5603000, 510000 5600000)'),
        (9, 'open', 30, 'SRID=25832;LINESTRING(510000 5600000, 560000 5600000)'),
        (11, 'open', 5, 'SRID=25832;LINESTRING(560000 5600000, 600000 5600000)');
    CREATE TABLE rail.stations (name text, place geography(Point));
    INSERT INTO rail.stations SELECT name, ST_Transform(ST_Point(x, 5600000, 25832), 4326)
        FROM (VALUES ('Aach', 500000), ('Brühl', 510000), ('Calw', 560000)) AS given (name, x);
    GRANT USAGE ON SCHEMA rail TO planner;
    GRANT ALL ON ALL TABLES IN SCHEMA rail TO planner;
"""


@dataclass
class Server:
    port: int
    owner: object

    @property
    def place(self):
        return f"127.0.0.1:{self.port}/postgres"

    @property
    def url(self):
        return f"postgresql://planner:{quote(PASSWORD, safe='')}@{self.place}"

    def add(self, statements):
        """Make tables in the schema `extra`, which goes when the test ends."""
        self.owner.execute(statements)
        self.owner.execute("GRANT ALL ON ALL TABLES IN SCHEMA extra TO planner")


@pytest.fixture(scope="session")
def server():
    sql = pytest.importorskip("psycopg.sql")
    programs = cluster.find_programs("postgis")
    if programs is None:
        pytest.skip("PostgreSQL with PostGIS is not installed (Debian: postgresql-15-postgis-3)")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PG")]:
            patch.delenv(name)
        with cluster.running(programs) as port, cluster.as_owner(port) as owner:
            owner.execute(sql.SQL("CREATE ROLE planner LOGIN PASSWORD {}").format(PASSWORD))
            # Off the planner's search path, as some administrators keep it.
            owner.execute("CREATE SCHEMA gis; CREATE EXTENSION postgis SCHEMA gis")
            owner.execute("GRANT USAGE ON SCHEMA gis TO planner; SET search_path = extra, gis")
            owner.execute(RAILWAY)
            yield Server(port, owner)


@pytest.fixture
def database(server, monkeypatch, tmp_path):
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "pgpass"))
    server.owner.execute("CREATE SCHEMA extra; GRANT USAGE ON SCHEMA extra TO planner")
    yield server
    server.owner.execute("DROP SCHEMA extra CASCADE")
