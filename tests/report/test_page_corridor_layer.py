"""The map draws a corridor's total from afar and its tracks close up."""

import pytest
from shapely import Point

import fuzzyflow_geo as ff
from tests import samples
from tests.samples import VALLEY

_DRAWN_FLOWS = """() => {
  const { report } = fuzzyflow;
  const flows = report.drawnFlows(report.state);
  const drawn = report.layer.scene.flows.flatMap(({ sections }) => sections);
  return drawn.map((own) => flows.get(own).flow);
}"""
_CORRIDORS = """() => {
  const { corridors } = fuzzyflow.report;
  return Array.from(corridors.shapes, (_, own) => corridors.get(own));
}"""


@pytest.fixture(scope="module")
def double_line():
    tracks = samples.lines([(0, 0), (9000, 0)], [(9000, 5), (0, 5)], capacity=[30, 50])
    return samples.network(tracks, {"A": (0, 2), "B": (9000, 2)}, drawn="tracks")


def test_parallel_tracks_add_up_until_they_can_be_told_apart(show, double_line):
    report = show(ff.max_flow(double_line, "A", "B"))
    middle = samples.layer([Point(3000, -1)]).to_crs(4326).geometry[0]
    assert list(map(abs, report.page.evaluate(_DRAWN_FLOWS))) == [80]
    assert report.legend()[-1].endswith("on a corridor")
    report.click_map(middle)
    assert set(report.text(".popup h3").split(" – ")) == {"A", "B"}
    assert "2 tracks, 9.0 km" in report.text(".popup .note")
    assert report.texts(".popup > dl dd")[:2] == ["80 trains/day", "0 of 80"]

    zoom_in = "([x, y]) => void fuzzyflow.report.map.setView([y, x], 18, { animate: false })"
    report.page.evaluate(zoom_in, [middle.x, middle.y])
    assert set(map(abs, report.page.evaluate(_DRAWN_FLOWS))) == {30, 50}
    assert report.legend()[-1].endswith("on a track")
    report.click_map(middle)
    assert report.texts(".popup > dl dd")[0] == "80 trains/day"
    assert report.texts(".popup details[open] dd")[0] == "30 trains/day"


def test_every_page_holds_the_corridors_as_the_list_gives_them(show):
    network = ff.read_network(VALLEY, traffic=VALLEY.with_name("timetable"))
    report = show(ff.max_flow(network, "Westhaven", "Eastgate"))
    held = report.page.evaluate(_CORRIDORS)
    listed = ff.corridors(network).corridors
    assert {own["id"]: (own["tracks"], own["capacity"][1], own["traffic"][1]) for own in held} == {
        row.id: (row.tracks, row.capacity, row.traffic) for row in listed.itertuples()
    }


@pytest.mark.parametrize(
    ("rule", "note"),
    [
        ("anywhere", "Trains may reverse at any junction."),
        ("stations", "Trains may reverse only at stations."),
        ("none", "Trains may not reverse."),
    ],
)
def test_the_note_on_reversing_follows_the_rule(show, rule, note):
    result = ff.max_flow(ff.read_network(VALLEY), "Westhaven", "Eastgate", reversals=rule)
    assert show(result).texts('[data-block="notes"] li')[-1] == note
