import base64
import logging
import pickle
import re
import socket
import traceback
import zlib
from pathlib import Path
from urllib.parse import quote

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.secrets import guarded
from tests.io.postgis.conftest import PASSWORD, PIECES

ESCAPED = quote(PASSWORD, safe="")
WORKING = [
    f"postgresql://planner:{ESCAPED}@PLACE",
    f"postgres://PLACE?user=planner&password={ESCAPED}&sslmode=disable",
    f"postgresql+psycopg2://planner@PLACE?pass%77ord={ESCAPED.replace('%40', '@')}",
]
FAILING = [
    "postgresql://planner:{0}@PLACE",
    "postgresql://planner:{0}?{1}#{2}:{3}@PLACE",
    "postgresql://planner:{0}@{1}@PLACE",
    "postgresql://planner:{0}/{1}@PLACE",
    "postgresql://planner:12/{0}?{1}={2}@PLACE",
    "postgresql://planner:{0}%zz{1}%FF@PLACE",
    "postgresql://planner:{0}%00{1}@PLACE",
    "postgresql://planner:{0} {1}\n{2}@PLACE",
    "postgresql://planner@PLACE?password={0}&{1}",
    "postgresql://planner@PLACE?password={0}&{1}={2}",
    "postgresql://planner@PLACE?Password={0}&sslpassword={1}",
    "postgresql://planner@PLACE?sslmode=disable;password={0}",
    "postgresql://planner@PLACE&password={0}",
    "postgresql://planner@PLACE password={0}",
    " POSTGRESQL://planner:{0}@PLACE",
    "jdbc:postgresql://PLACE?user=planner&password={0}",
    "PG:dbname=PLACE password={0}",
    "dbname=PLACE password='{0} {1}'",
    "https://planner:{0}@PLACE?key={1}",
]


def assert_clean(*outputs):
    assert all(outputs)
    for output in outputs:
        data = output if isinstance(output, bytes) else output.encode()
        assert not [piece for piece in PIECES if piece.lower().encode() in data.lower()]


def unpacked_page(name):
    page = Path(name).read_bytes()
    packed = re.search(rb'id="report-data"[^>]*>([^<]*)', page)[1]
    return page + zlib.decompress(base64.b64decode(packed))


def error_of(source, **options):
    with pytest.raises(InputError) as caught:
        ff.read_network(source, **options)
    assert caught.value.__context__ is None
    return "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize("address", WORKING, ids=["user", "query", "escaped key"])
def test_no_output_holds_the_password(database, run, caplog, address):
    caplog.set_level(logging.DEBUG, "psycopg")
    address = address.replace("PLACE", database.place)
    done = run("import", address, f"--stations={address}", "-o", "a.gpkg", "--map", "a.html")
    assert done.code == 0, done.err
    network = ff.read_network([address], stations=address)
    ff.check_network(network).explore().save("b.html")
    files = [Path("a.gpkg").read_bytes(), unpacked_page("a.html"), unpacked_page("b.html")]
    assert all(database.place.encode() in data for data in files)
    assert_clean(done.out, done.err, *files, pickle.dumps(network), f"log: {caplog.text}")


@pytest.mark.parametrize("address", FAILING)
def test_no_error_holds_the_password(database, run, address):
    address = address.format(*PIECES).replace("PLACE", database.place)
    done = run("import", address)
    assert done.code == 2
    assert_clean(done.err, error_of(address))


def test_an_address_in_the_wrong_place(database, run):
    url = database.url
    for words in (
        [url],
        ["import", url, f"--unknown={url}"],
        ["import", url, "--table", url],
        ["import", url, "--layer", url],
        ["import", url, "-o", url],
        ["maxflow", url, "--from", url, "--to", "Aach"],
    ):
        assert_clean(run(*words).err)
    assert_clean(error_of(url, profile=url), error_of(Path(url), layer="none"))


def test_a_traceback_with_variables(database):
    with pytest.raises(InputError) as caught:
        ff.read_network(database.url.replace("planner", "stranger"))
    inner = caught.value.__traceback__.tb_next
    shown = traceback.TracebackException(InputError, caught.value, inner, capture_locals=True)
    assert "password authentication failed" in str(caught.value)
    assert_clean("".join(shown.format()))


def test_a_server_that_is_down(database):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        text = error_of(database.url.replace(str(database.port), str(unused.getsockname()[1])))
    assert "refused" in text
    assert_clean(text)


def test_libpqs_usual_places(database, tmp_path, monkeypatch):
    address = f"postgresql://planner@{database.place}"
    assert "no password supplied" in error_of(address)
    with monkeypatch.context() as patch:
        patch.setenv("PGPASSWORD", PASSWORD)
        assert len(ff.read_network(address).stations) == 3
    (tmp_path / "pgpass").write_text(f"*:*:*:planner:{PASSWORD}\n", encoding="utf-8")
    (tmp_path / "pgpass").chmod(0o600)
    service = f"[rail]\nhost=127.0.0.1\nport={database.port}\ndbname=postgres\nuser=planner\n"
    (tmp_path / "services").write_text(service)
    monkeypatch.setenv("PGSERVICEFILE", str(tmp_path / "services"))
    assert len(ff.read_network("postgresql://?service=rail").stations) == 3


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("postgresql://a:b@[::1]:5433/c", "postgresql://a@[::1]:5433/c"),
        ("postgresql://a:b@one:1,two:2/c?connect_timeout=3", "postgresql://a@one:1,two:2/c"),
        ("postgresql:///c?host=/run/pg&password=b", "postgresql:///c?host=/run/pg"),
        ("postgres://one?password=b&user=a@d", "postgresql://one/?user=a@d"),
    ],
)
def test_libpq_reads_what_is_left_of_an_address_as_it_reads_the_whole(typed, shown):
    settings_of = pytest.importorskip("psycopg.conninfo").conninfo_to_dict
    address = guarded(typed)
    assert address == shown
    assert settings_of(address.url) | address.secrets == settings_of(typed.replace("e?", "e/?"))
