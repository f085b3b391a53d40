"""The maximum flow and minimum cost views, in a real browser."""

from itertools import combinations

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.phrases import figure
from tests.samples import ENDS

PHONE = (390, 800)


@pytest.fixture(scope="module")
def most(kuzbass):
    return ff.max_flow(kuzbass, *ENDS)


def on_section(result, start, end):
    sections = result.sections
    (line,) = sections.geometry[(sections["from"] == start) & (sections["to"] == end)]
    return line.interpolate(0.3, normalized=True)


def test_the_answer_comes_first_and_agrees_with_the_result(show, most):
    report = show(most)
    assert (report.text("h1"), report.text("#answer")) == (most.question, str(most))
    assert report.headline() == ["41", "50", "59"]
    assert "(50, 8, 8)" in report.text('[data-block="flow"]')
    assert report.rows("bottlenecks") == [
        ("Blokpost 149 km – Sokur", "28"),
        ("Topki – Proektnaya", "22"),
    ]
    assert [flow for _, flow in report.rows("routes")] == list(map(figure, most.routes["flow"]))
    assert set(most.network.notes) <= set(report.texts('[data-block="notes"] li'))
    assert {"Full", "Bottleneck", "Idle track"} <= set(report.legend())


def test_the_keyboard_moves_the_control_through_real_solves(show, most):
    report, pictures = show(most), set()
    report.page.focus("#level")
    report.page.keyboard.press("Home")
    for total in (41, 45.5, 50, 54.5, 59):
        assert report.totals() == [figure(total)]
        for block in ("bottlenecks", "routes"):
            assert sum(float(value) for _, value in report.rows(block)) == total
        assert report.text('[data-block="routes"] .case') == report.text("#readout .which b")
        pictures.add(report.picture())
        report.page.keyboard.press("ArrowRight")
    assert len(pictures) == 5


def test_a_bottleneck_row_goes_to_it_and_its_popup_does_not_outlive_its_case(show, most):
    report = show(most)
    opening = report.zoom()
    report.click_row("bottlenecks", 1)
    assert report.text(".popup h3") == "Topki – Proektnaya"
    assert report.facts()["Capacity over all cases"] == "18 to 26, given"
    assert report.zoom() > opening
    assert report.shows(most.bottlenecks.geometry[1].centroid)
    report.page.click("#level", position={"x": 5, "y": 12})
    assert (report.totals(), report.facts()) == (["41"], {})


def test_a_sections_popup_follows_the_control(show, most):
    report = show(most)
    report.click_map(on_section(most, "Proektnaya", "Inskaya"))
    assert report.facts().items() >= {
        ("Flow", "22 trains/day"),
        ("Room left", "10 of 32"),
        ("Capacity", "32 (26 to 39) trains/day, given"),
        ("Cost of one", "8 (6 to 10) cost units, given"),
    }
    report.page.press("#level", "End")
    assert report.facts()["Room left"] == "13 of 39"
    report.page.click(".leaflet-popup-close-button")
    report.click_map(on_section(most, "Topki", "Yurga II"))
    assert report.facts().items() >= {("Flow", "0 trains/day"), ("Room left", "18 of 18")}


def test_search_finds_a_station_by_keyboard(show, most):
    report = show(most)
    assert report.search("nowhere") == []
    assert report.search("YURGA i") == ["Yurga I", "Yurga II"]
    report.page.keyboard.press("ArrowDown")
    report.page.keyboard.press("Enter")
    assert report.text(".popup h3") == "Yurga II"
    assert "870640" in report.facts()["Codes"]
    assert report.search("Топки") == ["Topki"]


def test_layers_switch_off(show, most):
    report = show(most)
    report.page.click(".layers summary")
    report.page.get_by_label("Bottlenecks").uncheck()
    report.page.get_by_label("Stations").uncheck()
    assert "Bottleneck" not in report.legend()
    assert [label["text"] for label in report.labels()] == [f"From: {ENDS[0]}", f"To: {ENDS[1]}"]


def test_it_fits_a_phone_and_labels_do_not_pile_up(show, most):
    report = show(most, size=PHONE)
    assert report.page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    labels = report.labels()
    assert {f"From: {ENDS[0]}", f"To: {ENDS[1]}", "1", "2"} <= {label["text"] for label in labels}
    for a, b in combinations([label["box"] for label in labels], 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_a_demand_that_may_not_fit_says_so(show, kuzbass):
    report = show(ff.min_cost_flow(kuzbass, *ENDS, demand="45±8", solver="paper"))
    assert report.headline() == ["2075", "3562", "no bound"]
    assert report.texts(".gauge b") == ["1", figure(5 / 17)]
    assert report.texts('[data-block="cost"] .unfit-text') == ["may not fit →"]
    assert report.texts(".step b") == ["1. Push (28, 5, 5)", "2. Push (17, 2, 2.25)"]
    assert "4062 for 50" in report.page.get_attribute('[data-block="curve"] svg', "aria-label")
    assert (report.totals(), report.texts(".alert")) == (["45", "3562"], [])
    report.page.press("#level", "ArrowRight")
    assert report.totals() == ["41", "2775.25"]
    report.page.press("#level", "Home")
    assert "does not fit in this case: of 53 trains/day, only 41 can move" in report.text(".alert")
    assert "Cost of that part" in report.text("#readout")


def test_the_fullest_view_prints_on_one_page_and_returns_to_the_screen(show, kuzbass):
    scenario = {"close": [{"from": "Predkombinat", "to": "Ishanovo"}]}
    report = show(ff.min_cost_flow(kuzbass, *ENDS, demand=45, solver="paper", scenario=scenario))
    opening = report.zoom()
    assert [report.printed_pages(paper) for paper in ("A4", "Letter")] == [1, 1]
    assert report.zoom() == opening


def test_a_scenario_shows_before_after_and_the_change(show, kuzbass):
    scenario = {
        "name": "Bypass",
        "close": [{"from": "Topki", "to": "Proektnaya"}],
        "capacity": [{"station": "Topki", "set": 10}],
        "link": [{"from": "Topki", "to": "Inskaya", "capacity": 15}],
    }
    result = ff.max_flow(kuzbass, *ENDS, scenario=scenario)
    report = show(result)
    assert report.text("#context") == "Scenario: Bypass (3 changes)"
    assert report.table() == [
        ["Before", "41", "50", "59"],
        ["After", "33", "38", "43"],
        ["Change", "−8", "−12", "−16"],
    ]
    assert ("Topki – Inskaya via Proektnaya", "−22") in report.rows("moved")
    assert ("Topki", "10") in report.rows("bottlenecks")
    assert {"Closed", "New link"} <= set(report.legend())

    report.page.get_by_label("Before", exact=True).check()
    assert report.totals() == ["50"]
    assert ("Topki – Proektnaya", "22") in report.rows("bottlenecks")
    assert "Closed" not in report.legend()

    report.page.get_by_label("Change", exact=True).check()
    assert {"More flow", "Less flow"} <= set(report.legend())
    report.click_map(on_section(result.baseline, "Proektnaya", "Inskaya"))
    assert report.facts().items() >= {
        ("Flow before", "22 trains/day"),
        ("Flow after", "0 trains/day"),
    }


def test_a_baseline_that_cannot_carry_the_demand_is_not_shown_as_if_it_did(show, kuzbass):
    scenario = {"link": [{"from": ENDS[0], "to": ENDS[1], "capacity": 30, "cost": 5}]}
    report = show(ff.min_cost_flow(kuzbass, *ENDS, demand=70, scenario=scenario))
    assert ["Before", "does not fit", "does not fit", "–"] in report.table()
    report.page.get_by_label("Before", exact=True).check()
    assert report.totals() == ["50"]
    assert "did not fit" in report.text(".alert")
