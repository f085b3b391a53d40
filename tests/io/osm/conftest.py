"""A loopback server that speaks Overpass and Nominatim, and a writer of small OSM files."""

import json
import re
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
import shapely


def _way(way_id, nodes, points, **tags):
    geometry = [{"lon": lon, "lat": lat} for lon, lat in points]
    return {"type": "way", "id": way_id, "nodes": nodes, "geometry": geometry, "tags": tags}


def _station(node_id, lon, lat, name):
    tags = {"railway": "station", "name": name}
    return {"type": "node", "id": node_id, "lon": lon, "lat": lat, "tags": tags}


def error_page(cause):
    error = f"runtime error: open64: 0 Success Dispatcher_Client::request_read_and_idx::{cause}"
    return f"<html><body><p><strong>Error</strong>: {error} </p></body></html>".encode()


class OsmServer(HTTPServer):
    """Knows "Testshire", with one track from West to East, and a tram.

    Put replies in `overpass_script` or `nominatim_script` to have them sent first: an HTTP
    status, raw bytes, or anything else as JSON. `queries` and `searches` record what was asked.

    Like Overpass 0.7.62 it sends no Retry-After, unless `retry_after` is set, and answers a
    fourth copy of a query within its timeout with an error page. Time passes only in `pauses`.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.overpass_script, self.nominatim_script = [], []
        self.queries, self.searches = [], []
        self.pauses, self.retry_after, self._asked = [], None, []
        self.places = {"Testshire": shapely.box(9.9, 49.9, 10.3, 50.1)}
        self.elements = [
            _station(1, 10.0, 50.0, "West"),
            _station(3, 10.2, 50.0, "East"),
            _way(10, [1, 2, 3], [(10.0, 50.0), (10.1, 50.0), (10.2, 50.0)], railway="rail"),
            _way(11, [4, 5], [(10.0, 50.01), (10.1, 50.01)], railway="tram"),
        ]

    def railway(self, **extra):
        about = {"timestamp_osm_base": "2024-05-06T07:08:09Z"}
        return {"version": 0.6, "osm3s": about, "elements": self.elements, **extra}

    def is_duplicate(self, query):
        now, timeout = sum(self.pauses), int(re.search(r"timeout:(\d+)", query)[1])
        if sum(text == query and now - when < timeout for text, when in self._asked) >= 3:
            return True
        self._asked.append((query, now))
        return False

    def matches(self, name):
        if name not in self.places:
            return []
        west, south, east, north = self.places[name].bounds
        match = {
            "display_name": f"{name}, Nowhere",
            "importance": 0.5,
            "lon": str(west),
            "lat": str(south),
            "boundingbox": [str(edge) for edge in (south, north, west, east)],
            "geojson": self.places[name].__geo_interface__,
        }
        return [match]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        if address.path != "/search":
            return self._send([], 404)
        name = parse_qs(address.query)["q"][0]
        self.server.searches.append(name)
        return self._send(self.server.nominatim_script, self.server.matches(name))

    def do_POST(self):
        form = self.rfile.read(int(self.headers["Content-Length"])).decode()
        if self.path != "/interpreter":
            return self._send([], 404)
        self.server.queries.append(parse_qs(form)["data"][0])
        if self.server.is_duplicate(self.server.queries[-1]):
            return self._send([], error_page("duplicate_query"))
        return self._send(self.server.overpass_script, self.server.railway())

    def _send(self, script, usual):
        reply = script.pop(0) if script else usual
        status, reply = (reply, b"<html>No</html>") if isinstance(reply, int) else (200, reply)
        body = reply if isinstance(reply, bytes) else json.dumps(reply).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        if self.server.retry_after is not None:
            self.send_header("Retry-After", self.server.retry_after)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def osm_server(monkeypatch, tmp_path):
    """Point downloads, a subprocess's too, at a loopback server and a cache in `tmp_path`."""
    with OsmServer() as server:
        server.cache = tmp_path / "user-cache"
        monkeypatch.setenv("FUZZYFLOW_GEO_OVERPASS_URL", server.url)
        monkeypatch.setenv("FUZZYFLOW_GEO_NOMINATIM_URL", server.url)
        monkeypatch.setenv("FUZZYFLOW_GEO_CACHE", str(server.cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        # Long waits are recorded and not made. Short ones are other libraries' polling.
        sleep = time.sleep
        monkeypatch.setattr(
            time,
            "sleep",
            lambda seconds: (server.pauses.append if seconds >= 1 else sleep)(seconds),
        )
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.fixture
def write_osm(tmp_path):
    """Write OPL, one element a line, in the format that the file's name says."""
    import osmium

    def write(opl, name="map.osm", options=""):
        path = tmp_path / name
        text = "".join(f"{line.strip()}\n" for line in opl.strip().splitlines())
        target = osmium.io.File(str(path), options) if options else str(path)
        with osmium.SimpleWriter(target, overwrite=True) as writer:
            for element in osmium.FileProcessor(osmium.io.FileBuffer(text.encode(), "opl")):
                writer.add(element)
        return path

    return write
