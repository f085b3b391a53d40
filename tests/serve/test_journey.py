"""The whole journey on a served page, in Chromium."""

import shlex

import geopandas as gpd
import pytest

import fuzzyflow_geo as ff
from tests import samples
from tests.chromium import Visit
from tests.report.reader import Reader
from tests.report.test_page_names import HOSTILE, A, B, C
from tests.samples import VALLEY
from tests.serve.planner import Planner, serving

ENDS = ("Alder Junction", "Highmoor")
BRANCH = "Fernhill – Highmoor"
NETWORK_HELD = """() => {
  const { network, corridors } = fuzzyflow.report;
  const { capacity, ways } = network.sections;
  const section = (own) => [network.sectionId(own), capacity[1].values[capacity[1].codes[own]]];
  return [
    Array.from(corridors.shapes, (_, own) => corridors.get(own)),
    Array.from(network.all, section),
    [ways, corridors.of, network.boxes].map((column) => Array.from(column)),
  ];
}"""


@pytest.fixture(scope="module")
def valley():
    return ff.read_network(VALLEY)


def rerun(run, scenario):
    """The output of the command at the top of a scenario file."""
    line = scenario.read_text(encoding="utf-8").splitlines()[0]
    done = run(*shlex.split(line.removeprefix("# Rerun with: "))[1:])
    assert done.code == 0, done.err
    return done.out


def test_by_mouse_from_two_stations_to_the_downloads(planner, valley, run, tmp_path, browser):
    assert planner.text("h1") == "Corridors"
    planner.click_on(ENDS[0])
    assert "From: Alder Junction" in [label["text"] for label in planner.labels()]
    planner.click_on(ENDS[1])
    before = ff.max_flow(valley, *ENDS)
    assert planner.text("#answer") == before.headline

    planner.click_on(BRANCH, corridor=True)
    planner.press("Close corridor")
    closed = ff.max_flow(valley, *ENDS, close="Highmoor..Fernhill")
    assert planner.text("#answer") == closed.headline != before.headline
    assert [row[0] for row in planner.table()] == ["Before", "After", "Change"]
    planner.click_on(BRANCH, corridor=True)
    assert planner.facts()["Capacity"] == "closed"
    planner.press("Reopen")

    planner.click_on("Fernhill")
    planner.press("Close station")
    assert planner.text("#answer") == ff.max_flow(valley, *ENDS, close="Fernhill").headline
    planner.press("Remove: Close Fernhill")

    planner.click_on(BRANCH, corridor=True)
    planner.press("Add a track")
    planner.click_on(BRANCH, corridor=True)
    assert "2 tracks" in planner.text(".popup .note")
    planner.type_in("Real capacity", "30+-5")
    planner.press("New link")
    planner.click_on("Alder Junction")
    planner.click_on("Highmoor")
    planner.type_in("Capacity, trains/day", "12")
    assert planner.changes() == [
        f"Add a track to {BRANCH}",
        f"Set {BRANCH} to 30+-5",
        "New link Alder Junction – Highmoor, capacity 12",
    ]
    linked = {"set_capacity": "Highmoor..Fernhill=30+-5", "add_link": "Alder Junction..Highmoor=12"}
    answer = planner.text("#answer")
    assert answer == ff.max_flow(valley, *ENDS, **linked).headline

    assert answer in rerun(run, planner.download("changes.toml", tmp_path))
    layers = gpd.list_layers(planner.download("layers.gpkg", tmp_path))
    assert {"corridors", "bottlenecks"} <= set(layers["name"])
    offline = Visit(browser)
    report = Reader(offline.open(planner.download("report.html", tmp_path)), [])
    assert (report.text("#answer"), report.texts("#ask"), offline.errors) == (answer, [], [])
    assert planner.page.evaluate(NETWORK_HELD) == offline.page.evaluate(NETWORK_HELD)
    offline.page.close()


def test_by_keyboard_through_every_question_and_a_reload(planner, valley):
    keys = planner.page.keyboard

    def tab_to(name, key="Tab"):
        named = "(name) => [document.activeElement.ariaLabel, document.activeElement.textContent]"
        for _ in range(40):
            keys.press(key)
            if name in planner.page.evaluate(named):
                return
        pytest.fail(f"the keyboard does not reach {name}")

    def enter(text=""):
        keys.type(text)
        keys.press("Enter")
        planner.settle()

    tab_to("From")
    enter("alder")
    tab_to("To")
    enter("highm")
    tab_to("Edit a corridor")
    enter("fernhill highmoor")
    enter()
    assert planner.changes() == [f"Close {BRANCH}"]

    scenario = {"close": [{"from": "Highmoor", "to": "Fernhill"}]}
    tab_to("Clear", "Shift+Tab")
    keys.press("Tab")
    for result in (
        ff.min_cost_flow(valley, *ENDS, demand=10, scenario=scenario),
        ff.closures(valley, *ENDS, scenario=scenario),
        ff.upgrades(valley, *ENDS, scenario=scenario),
    ):
        keys.press("ArrowRight")
        planner.settle()
        assert planner.text("#answer") == result.headline

    planner.page.reload()
    planner.settle()
    assert (planner.text("#answer"), planner.changes()) == (result.headline, [f"Close {BRANCH}"])
    tab_to("Undo")
    enter()
    assert (planner.text("#answer"), planner.changes()) == (ff.upgrades(valley, *ENDS).headline, [])


def test_errors_are_plain_and_leave_no_false_answer(planner):
    planner.ask(*ENDS)
    answer = planner.text("#answer")
    planner.type_in("Edit a corridor", BRANCH)
    planner.type_in("Real capacity", "lots")
    assert planner.text("#status p").startswith("The change was not made. The capacity")
    assert (planner.changes(), planner.text("#answer")) == ([], answer)

    planner.press("Cost", "radio")
    planner.type_in("Demand", "9000")
    assert "9000" in planner.text("#status p") and planner.text("h1") == "Corridors"

    planner.page.route("**/answer", lambda route: route.abort())
    planner.type_in("Demand", "20")
    assert planner.text("#status p").startswith("The server does not answer.")
    planner.page.unroute("**/answer")
    planner.press("Try again")
    assert planner.text("h1").startswith("Least cost of 20")


def test_a_late_reply_is_dropped_and_a_slow_one_can_be_cancelled(planner):
    page = planner.page
    planner.ask(*ENDS)
    # The next reply arrives whole, whatever is aborted, but only once it is let go.
    hold = """() => {
      const real = fetch;
      window.fetch = async (path, options) => {
        window.fetch = real;
        const released = new Promise((done) => (window.release = done));
        const reply = await (await real(path, { ...options, signal: null })).blob();
        await released;
        return new Response(reply);
      };
    }"""
    page.evaluate(hold)
    page.get_by_role("radio", name="Closures").click()
    planner.press("Cost", "radio")
    page.evaluate("release(), new Promise((done) => setTimeout(done, 300))")
    assert planner.text("h1").startswith("Least cost")

    page.evaluate(hold)
    page.get_by_role("radio", name="Flow").click()
    assert page.locator("#status progress").is_visible()
    planner.press("Cancel")
    assert page.locator("#report.stale").count() == 1
    planner.press("Try again")
    assert planner.text("h1").startswith("Maximum flow") and not page.locator(".stale").count()


def test_the_base_map_is_asked_for_only_once_it_is_switched_on(planner, visit):
    assert visit.blocked == []
    planner.page.click(".layers summary")
    with planner.page.expect_event("requestfailed") as tile:
        planner.page.get_by_label("Base map").check()
    assert tile.value.headers["referer"] == "/".join(planner.page.url.split("/")[:3]) + "/"
    planner.page.goto("about:blank")
    visit.blocked.clear()


def test_the_sample_fits_a_phone_and_its_downloads_rerun(visit, run, tmp_path):
    visit.page.set_viewport_size({"width": 360, "height": 700})
    with serving() as address:
        planner = Planner(visit.page, address)
        planner.press("Try Kemerovo → Novosibirsk-Glavny")
        assert planner.headline() == ["41", "50", "59"]
        planner.press("Upgrades", "radio")
        assert (planner.text("#status"), bool(planner.rows("upgrades"))) == ("", True)
        planner.type_in("Edit a corridor", "Blokpost Sokur")
        planner.press("Double it")
        assert planner.changes() == ["Set Blokpost 149 km – Sokur to 46..56..66"]
        assert planner.page.evaluate("document.documentElement.scrollWidth") == 360
        planner.download("network.gpkg", tmp_path)
        assert planner.text("#answer") in rerun(run, planner.download("changes.toml", tmp_path))


def test_names_stay_text_on_the_page_and_in_the_scenario_file(visit, run, tmp_path):
    path = tmp_path / "lines.gpkg"
    lines = samples.lines([(0, 0), (9000, 0)], [(9000, 0), (18000, 0)], id=[A, B], capacity=[5, 9])
    lines.to_file(path, layer="lines")
    samples.stations({A: (0, 0), B: (9000, 0), C: (18000, 0)}).to_file(path, layer="stations")
    with serving(path, "--unit", HOSTILE) as address:
        planner = Planner(visit.page, address)
        planner.ask(A, C)
        planner.type_in("Edit a corridor", f"{A} {B}")
        planner.type_in("Real capacity", "7")
        assert (planner.changes(), planner.totals()) == ([f"Set {A}\u200e – {B} to 7"], ["7"])
        assert planner.page.locator("img").count() == 0
        assert planner.text("#answer") in rerun(run, planner.download("changes.toml", tmp_path))
