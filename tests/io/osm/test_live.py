import copy
import os
import socket
import time

import osmnx
import pytest
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.live import download
from fuzzyflow_geo.io.osm.selection import TrackFilter
from tests.io.osm.conftest import error_page

pytestmark = pytest.mark.usefixtures("osm_server")

BOX = shapely.box(9.9, 49.9, 10.3, 50.1)
TWO_TILES = shapely.box(9, 49.9, 12, 50.1)


def fetch(place=None, region=BOX, kinds=("rail",), **options):
    region = None if place else region
    return download(place=place, region=region, tracks=TrackFilter(kinds), **options)


def notes(layer):
    return " ".join(note.text for note in layer.notes)


def test_place_is_matched_and_dated(osm_server):
    lines, stations = fetch("Testshire")
    assert lines.frame.index.tolist() == [10]
    assert lines.node_ids.tolist() == [1, 2, 3]
    assert stations.frame["name"].tolist() == ["West", "East"]
    assert "Testshire, Nowhere" in notes(lines)
    assert "2024-05-06" in notes(lines)
    assert "(49.9000000,9.9000000,50.1000000,10.3000000)" in osm_server.queries[0]


def test_cache_serves_other_kinds_until_refreshed(osm_server):
    fetch("Testshire")
    trams, _ = fetch("Testshire", kinds=("tram",))
    assert trams.frame.index.tolist() == [11]
    assert (len(osm_server.searches), len(osm_server.queries)) == (1, 1)
    fetch("Testshire", refresh=True)
    assert (len(osm_server.searches), len(osm_server.queries)) == (2, 2)


def test_damaged_cache_is_fetched_again(osm_server):
    fetch()
    next(osm_server.cache.rglob("*.gz")).write_bytes(b"\x1f\x8b")
    assert len(fetch()[0].frame) == 1
    assert len(osm_server.queries) == 2


def test_unwritable_cache_is_a_warning(osm_server):
    osm_server.cache.write_text("a file")
    assert "could not be cached" in notes(fetch()[0])


def test_busy_server_is_retried_with_progress(osm_server):
    osm_server.overpass_script += [429, 504]
    osm_server.nominatim_script += [429]
    said = []
    assert len(fetch("Testshire", progress=said.append)[0].frame) == 1
    assert sum("busy" in line for line in said) == 3


@pytest.mark.parametrize(("status", "attempts"), [(429, 4), (504, 4), (400, 1)])
def test_retries_end(osm_server, status, attempts):
    osm_server.overpass_script += [status] * 9
    with pytest.raises(InputError, match=f"HTTP {status}"):
        fetch()
    assert len(osm_server.queries) == attempts


def test_retries_keep_to_what_the_public_server_asks(osm_server):
    osm_server.overpass_script += [429, 429, 429]
    assert len(fetch()[0].frame) == 1
    assert len(osm_server.queries) == 4
    assert min(osm_server.pauses) >= 30


@pytest.mark.parametrize(("asked", "waited"), [("45", 45), ("99999", 120), ("soon", 30)])
def test_a_server_may_name_its_own_time(osm_server, asked, waited):
    osm_server.retry_after = asked
    osm_server.overpass_script.append(429)
    fetch()
    assert osm_server.pauses == [waited]


def test_a_fourth_copy_of_a_query_waits_out_the_timeout(osm_server):
    said = []
    for _ in range(4):
        assert len(fetch(refresh=True, progress=said.append)[0].frame) == 1
    assert osm_server.pauses == [180]
    assert sum("same query" in line for line in said) == 1


@pytest.mark.parametrize("cause", ["rate_limited", "timeout", "duplicate_query"])
def test_an_error_page_means_busy(osm_server, cause):
    osm_server.overpass_script += [error_page(cause)] * 9
    with pytest.raises(InputError, match="still busy after 4 attempts"):
        fetch()


@pytest.mark.parametrize("refresh", [False, True])
@pytest.mark.parametrize(("hours_later", "fetched_again"), [(1, [1]), (25, [0, 1])])
def test_a_failed_tile_does_not_lose_the_others(osm_server, refresh, hours_later, fetched_again):
    timeout = osm_server.railway(remark='runtime error: Query timed out in "query"')
    first = osm_server.railway()
    osm_server.elements = osm_server.elements[:2]
    osm_server.overpass_script += [first, timeout]
    with pytest.raises(InputError, match=r"incomplete.* 1 of 2 parts"):
        fetch(region=TWO_TILES, refresh=refresh)
    (part,) = osm_server.cache.rglob("*.gz")
    os.utime(part, (time.time() - 3600 * hours_later,) * 2)
    osm_server.overpass_script += [first] * (len(fetched_again) - 1)

    assert fetch(region=TWO_TILES, refresh=refresh)[0].frame.index.tolist() == [10]
    assert osm_server.queries[2:] == [osm_server.queries[tile] for tile in fetched_again]
    assert not part.exists()


def test_crossings_are_fetched_and_an_older_download_is_not_reused(osm_server, monkeypatch):
    with monkeypatch.context() as older:
        older.setattr("fuzzyflow_geo.io.osm.queries.CROSSING", "nothing")
        assert fetch()[0].crossings is None
    tags = {"railway": "railway_crossing"}
    osm_server.elements.append({"type": "node", "id": 2, "lon": 10.1, "lat": 50.0, "tags": tags})
    assert fetch()[0].crossings.tolist() == [[10.1, 50.0]]
    assert 'node(w.tracks)["railway"="railway_crossing"]' in osm_server.queries[1]


def test_way_in_two_tiles_counts_once(osm_server):
    lines, stations = fetch(region=TWO_TILES)
    assert (len(osm_server.queries), len(lines.frame), len(stations.frame)) == (2, 1, 2)
    assert not any(note.warning for note in lines.notes)


def test_only_what_touches_the_region_is_kept():
    triangle = shapely.Polygon([(9.9, 49.9), (10.3, 49.9), (9.98, 50.009)])
    lines, stations = fetch(region=triangle, kinds=("rail", "tram"))
    assert lines.frame.index.tolist() == [10]
    assert stations.frame["name"].tolist() == ["West"]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ({"elements": []}, "has no railway"),
        (b"", "cut short"),
        (b'{"elements": [{"ty', "cut short"),
        ({"hello": 1}, "not Overpass JSON"),
    ],
)
def test_useless_reply(osm_server, reply, message):
    osm_server.overpass_script.append(reply)
    with pytest.raises(InputError, match=message):
        fetch()
    assert not osm_server.cache.exists()


def test_unknown_place_stays_text(osm_server):
    name = 'Nowhere"];out;&q=Testshire'
    with pytest.raises(InputError, match="no place of that name"):
        fetch(name)
    assert (osm_server.searches, osm_server.queries) == ([name], [])


def test_place_without_an_area(osm_server):
    osm_server.places["Hamlet"] = shapely.Point(10, 50)
    with pytest.raises(InputError, match="only as a point"):
        fetch("Hamlet")


@pytest.mark.parametrize(
    ("region", "message"),
    [
        (shapely.box(0, 40, 20, 60), "limit of 250,000 km²"),
        (shapely.box(0, 50, 120, 50.01), "60 requests"),
        (shapely.box(4e5, 5e6, 5e5, 6e6), "not an area in degrees"),
        (None, "either a place name or a region"),
    ],
)
def test_region_is_refused_before_any_request(osm_server, region, message):
    with pytest.raises(InputError, match=message):
        fetch(region=region)
    assert not osm_server.queries


def test_no_connection():
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot be reached"):
            fetch(overpass_url=f"http://127.0.0.1:{unanswered.getsockname()[1]}")


def test_failed_lookup_asks_no_other_server(monkeypatch):
    def unknown(_):
        raise socket.gaierror

    asked = []
    monkeypatch.setattr(socket, "gethostbyname", unknown)
    monkeypatch.setattr("requests.get", lambda url, **_: asked.append(url))
    fetch()
    assert not asked


def test_process_is_left_as_it_was(osm_server, monkeypatch, tmp_path):
    def state():
        settings = {name: getattr(osmnx.settings, name) for name in osmnx.settings.__annotations__}
        return copy.deepcopy(settings), socket.getaddrinfo

    monkeypatch.chdir(tmp_path)
    before = state()
    fetch("Testshire")
    osm_server.overpass_script.append(400)
    with pytest.raises(InputError):
        fetch(refresh=True)
    assert state() == before
    assert [path.name for path in tmp_path.iterdir()] == ["user-cache"]
