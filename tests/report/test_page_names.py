"""Whatever a name holds, the page shows it as text."""

from dataclasses import replace

import geopandas as gpd
import pytest
from shapely import LineString, Point

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.page import build_map
from tests import samples

MARKUP = "</script><img src=x onerror=alert(1)>"
HOSTILE = f"{{{{7*7}}}} {{% ${{x}} $head `a` \\ \"'<!-- {MARKUP} محطة 横浜"
A, B, C = (f"{letter} {HOSTILE}" for letter in "ABC")


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    places = [(10, 50), (10.5, 50), (11, 50)]
    attributes = {HOSTILE: HOSTILE, "__proto__": MARKUP, "packed": "floats"}
    lines = gpd.GeoDataFrame(
        {"id": [A, B], "capacity": [5, 9], **attributes},
        geometry=[LineString(places[:2]), LineString(places[1:])],
        crs=4326,
    )
    stations = gpd.GeoDataFrame(
        {"name": [A, B, C], "code": MARKUP, "name_en": HOSTILE, **attributes},
        geometry=list(map(Point, places)),
        crs=4326,
    )
    path = tmp_path_factory.mktemp("names") / "{{7 7}} {% ${x} `a` &amp; 横浜.geojson"
    path.write_text(lines.to_json(drop_id=True), encoding="utf-8")
    network = ff.read_network(path, stations=stations, unit=HOSTILE)
    network.findings.credits.append(HOSTILE)
    network.findings.note(HOSTILE, warning=True)
    return replace(network, cost_unit=HOSTILE)


def assert_inert(report, result):
    assert report.page.locator("img").count() == 0
    assert report.page.title() == report.text("h1") == result.question
    assert report.text("#answer").replace("\u200e", "") == result.answer
    assert HOSTILE in report.texts('[data-block="warnings"] li')
    assert HOSTILE in report.text(".leaflet-control-attribution")
    assert result.network.inputs[0].name in report.text('[data-block="reproduce"]')


def test_names_stay_text_through_folium_in_lists_popups_and_search(show, network, tmp_path):
    scenario = {"name": HOSTILE, "capacity": [{"station": B, "set": 8}]}
    result = ff.min_cost_flow(network, A, C, demand=4, solver="paper", scenario=scenario)
    build_map(result, command=HOSTILE).save(tmp_path / "saved.html")
    report = show(tmp_path / "saved.html")
    assert report.texts("pre") == [HOSTILE]
    assert HOSTILE in report.text("#context")
    assert report.rows("bottlenecks") == [(f"{A}\u200e – {B}", "5")]

    report.click_map(Point(10.7, 50))
    assert report.facts().items() >= {
        (HOSTILE, HOSTILE),
        ("__proto__", MARKUP),
        ("packed", "floats"),
    }
    assert report.facts()["Flow after"] == f"4 {HOSTILE}"
    assert_inert(report, result)
    assert report.search("b {{7*7}} 横浜") == [B]
    report.page.keyboard.press("Enter")
    assert (report.text(".popup h3"), report.facts()["Codes"]) == (B, MARKUP)
    assert_inert(report, result)


@pytest.mark.parametrize(
    "ask",
    [
        lambda network: ff.closures(network, A, C, demand=2),
        lambda network: ff.upgrades(network, A, C, add=1, target=7),
        lambda network: ff.matrix(network),
        lambda network: ff.matrix(network, pairs=[(A, C)]),
        lambda network: ff.check_network(network),
    ],
    ids=["closures", "upgrades", "heat map", "pairs", "quality"],
)
def test_names_stay_text_in_every_other_view(show, network, ask):
    result = ask(network)
    report = show(result)
    report.page.locator(".row, .heat canvas").first.click()
    assert any(name in report.page.text_content("#panel") for name in (A, B, C))
    assert_inert(report, result)


def test_right_to_left_names_do_not_turn_an_arrow_or_a_figure_round(show):
    start, end = "حيفا", "\u202eעכו"
    built = samples.network(
        samples.lines([(0, 0), (5000, 0)]), {start: (0, 0), end: (5000, 0)}, capacity=12
    )
    report = show(ff.upgrades(built, start, end, add=1))
    left_edges = """(element, words) => words.map((word) => {
        const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
        while (texts.nextNode() && !texts.currentNode.data.includes(word));
        const range = new Range(), at = texts.currentNode.data.indexOf(word);
        range.setStart(texts.currentNode, at);
        range.setEnd(texts.currentNode, at + 1);
        return range.getBoundingClientRect().left;
    })"""
    report.page.add_style_tag(content="#answer { white-space: nowrap }")
    for place, words in (("#answer", [start, "עכו", "13", "3"]), (".row .title", [start, "עכו"])):
        edges = report.page.locator(place).evaluate(left_edges, words)
        assert edges == sorted(edges)
