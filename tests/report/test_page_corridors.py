"""The map of corridors and of their use, in a browser and as a figure."""

import pytest

import fuzzyflow_geo as ff
from tests.samples import VALLEY, lines, stations

HOSTILE = "<img src=x onerror=alert(1)>"
STOPS = {name: (20_000 * nth, 9_000 * (nth % 2)) for nth, name in enumerate([*"ABCDE", HOSTILE])}


def railway(trains):
    spots = list(STOPS.values())
    legs = [spots[nth : nth + 2] for nth in range(5)]
    drawn = lines(*legs, capacity=["50..100..200"] * 5, trains=trains)
    return ff.read_network(drawn, stations=stations(STOPS), traffic="trains")


@pytest.fixture(scope="module")
def busy():
    return ff.corridors(railway([60, 10, None, 0, 120]))


def mileage(reader):
    return dict(text.split("\n") for text in reader.page.locator(".mileage li").all_inner_texts())


def test_the_fullest_come_first_with_their_ranges(show, busy):
    reader = show(busy)
    assert reader.headline() == ["60%", "120%", "240%"]
    assert [value for _, value in reader.rows("corridors")] == ["120%", "60%", "10%"]
    assert HOSTILE in reader.rows("corridors")[0][0]
    assert {"120% (60–240)", "60% (30–120)"} <= {label["text"] for label in reader.labels()}
    assert {"Traffic unknown", "No trains listed", "May well reach 75%"} <= set(reader.legend())
    assert reader.printed_pages("A4") == 1


def test_the_map_opens_on_the_trains_only_if_they_keep_to_a_part(show):
    def frame(trains):
        return show(ff.corridors(railway(trains))).page.evaluate("fuzzyflow.report.data.focus")

    assert frame([9, 9, 9, 9, 0]) == frame([9] * 5) != frame([9, 0, 0, 0, 0])


def test_the_case_and_the_theme_recolour_the_map(show, busy):
    reader = show(busy)
    pictures = {reader.picture()}
    assert mileage(reader)["Full or over"] == "21.9 km"
    reader.page.fill("#level", "0")
    assert mileage(reader)["Full or over"] == "43.9 km"
    pictures.add(reader.picture())
    for theme in ("Spare", "Capacity", "Tracks"):
        reader.page.click(f"#tools label:has-text('{theme}')")
        pictures.add(reader.picture())
    assert len(pictures) == 5
    assert mileage(reader) == {"Tracks unknown": "110 km"}
    assert not reader.page.is_visible("#level")


def test_a_flow_beside_traffic_says_once_that_it_is_spare(show):
    reader = show(ff.max_flow(railway([60, 10, 10, 10, 10]), "A", "C"))
    assert reader.page.inner_text("body").count("This is for the spare capacity") == 1
    assert "Use under 50% of the spare" in reader.legend()


def test_a_click_tells_a_corridors_use(show, busy):
    reader = show(busy)
    line = busy.corridors.query("traffic == 60").to_crs(4326).geometry.iloc[0]
    reader.click_map(line.interpolate(0.25, normalized=True))
    facts = reader.facts()
    assert (facts["Use"], facts["Possibly over (0 to 1)"]) == ("60% (30% to 120%)", "0.2")


def test_a_railway_with_no_trains_still_has_a_map(show):
    reader = show(ff.corridors(railway([0] * 5)), size=(390, 800))
    assert mileage(reader) == {"No trains listed": "110 km"}
    assert reader.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_an_empty_railway_opens_on_what_is_known(show, kuzbass):
    assert show(ff.corridors(ff.read_network(VALLEY))).legend()[0] == "Running tracks"
    reader = show(ff.corridors(kuzbass, "Kemerovo", "Sokur"))
    assert reader.legend()[0] == "Capacity in trains/day"
    assert reader.rows("corridors")[0][0].startswith("Kemerovo – ")


def test_the_figure_has_the_bands_of_the_page(busy):
    pytest.importorskip("matplotlib")
    legend = busy.plot().axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == [
        "May well reach 75%",
        "Traffic unknown",
        "No trains listed",
        "Under 25%",
        "50 to 75%",
        "Full or over",
    ]
