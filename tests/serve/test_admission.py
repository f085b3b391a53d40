"""What the server refuses. Every request goes to the test's own server."""

import json
import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from fuzzyflow_geo.serve.app import LARGEST_BODY
from fuzzyflow_geo.serve.server import claim_port

FLOW = {"question": "maxflow", "ends": [0, 1]}


@pytest.fixture
def send(valley_address):
    """A POST as the page sends it, or a GET with no body. A header of None is left out."""
    own = urlsplit(valley_address)

    def sent(path, body=None, **more):
        usual = {"Origin": f"http://{own.netloc}", "Content-Type": "application/json"}
        headers = (usual if body is not None else {}) | {
            name.replace("_", "-"): value and value.format(port=own.port)
            for name, value in more.items()
        }
        connection = HTTPConnection(own.hostname, own.port, timeout=60)
        connection.request(
            "GET" if body is None else "POST",
            path if path.startswith("/") else own.path + path,
            body if body is None or isinstance(body, str) else json.dumps(body),
            {name: value for name, value in headers.items() if value is not None},
        )
        with connection.getresponse() as response:
            return response.status, response.read().decode(), response.headers

    return sent


def test_its_own_page_is_admitted_and_cannot_be_framed_or_leak_its_address(send):
    status, _, headers = send("")
    assert (status, headers["Referrer-Policy"]) == (200, "strict-origin")
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert '{"done": ' in send("answer", FLOW)[1]


@pytest.mark.parametrize("path", ["/", "/guess/", "/answer", "/%C3%A9/", "/static/x"])
def test_nothing_is_served_without_the_secret(send, path):
    assert send(path)[0] == send(f"{path}answer", FLOW)[0] == 403


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "other.example:{port}"},
        {"Host": "127.0.0.1.other.example:{port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_secret(send, header):
    assert send("", **header)[0] == send("answer", FLOW, **header)[0] == 403


def test_a_post_needs_an_origin_json_and_a_small_body(send):
    assert send("answer", FLOW, Origin=None)[0] == 403
    assert send("answer", FLOW, Content_Type="text/plain")[0] == 415
    assert send("answer", "", Content_Length=str(LARGEST_BODY + 1))[0] == 413


@pytest.mark.parametrize(
    "body",
    [
        "{",
        "[" * 100_000,
        [],
        FLOW | {"scenario": "changes.toml"},
        FLOW | {"question": "import"},
        FLOW | {"question": ["maxflow"]},
        *(FLOW | {"ends": ends} for ends in ([0], [0, -1], [0, 99], [0, True], ["Eastgate", 1])),
        *(FLOW | {"demand": demand} for demand in (5, "9" * 101, "\ud800")),
        FLOW | {"changes": [{"kind": "close", "area": "zones.gpkg"}]},
        FLOW | {"changes": [{"kind": "close", "corridors": ["zones.gpkg"]}]},
        FLOW | {"changes": ["changes.toml"]},
        FLOW | {"changes": [{"kind": "close"}]},
        FLOW | {"changes": [{"kind": "track", "stations": [0]}]},
        FLOW | {"changes": [{"kind": "link", "corridors": [0]}]},
        FLOW | {"changes": [{"kind": "close", "corridors": [0]}] * 2001},
    ],
    ids=lambda body: ascii(body)[-50:],
)
def test_a_request_holds_only_numbers_choices_and_short_values(send, body):
    status, text, headers = send("answer", body)
    assert (status, headers.get_content_type()) == (400, "text/plain") and len(text) < 200


def test_a_value_or_a_download_is_never_a_path(send, tmp_path):
    path = tmp_path / "value.txt"
    path.write_text("45")
    change = {"kind": "capacity", "corridors": [0], "capacity": str(path)[-100:]}
    last = json.loads(send("answer", FLOW | {"changes": [change]})[1].splitlines()[-1])
    assert last["error"].startswith("The capacity")
    for name in ("valley.osm", "..%2Freport.html", "report.html/x"):
        assert send(f"download/{name}", FLOW)[0] == 404


def test_it_listens_on_loopback_and_names_a_port_that_cannot_be_used(run):
    with claim_port(0) as listener:
        host, port = listener.getsockname()
        assert (listener.family, host) == (socket.AF_INET, "127.0.0.1")
        for wrong in (port, 70000):
            done = run("serve", "--no-browser", "--port", wrong)
            assert (done.code, done.out) == (2, "") and str(wrong) in done.err


def test_reading_options_are_not_ignored_for_want_of_a_source(run):
    assert run("serve", "--no-browser", "--capacity", "5").code == 2
