"""The page of a traffic plan, in a real browser."""

import re

import pandas as pd

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.telling import as_text
from tests.samples import KUZBASS_LINES, lines, network, stations

DEMANDS = KUZBASS_LINES.with_name("demands.csv")


def test_a_corridor_leads_to_its_users_and_a_demand_to_its_routes(show, kuzbass):
    result = ff.assign(kuzbass, DEMANDS)
    page = show(result)
    assert page.headline() == ["0.911", "1.31", "1.9"]
    assert page.rows("bottlenecks") == [("Blokpost 149 km – Sokur", "11")]
    whole = page.picture()

    corridors = result.corridors.set_index("to")
    page.click_map(corridors.geometry["Proektnaya"].interpolate(0.5, normalized=True))
    assert page.rows("chosen") == [
        ("Kemerovo → Inskaya", "8"),
        ("Kemerovo → Novosibirsk-Glavny", "2"),
    ]
    assert page.facts()["Flow"] == "10 trains/day, 45% full"

    page.click_row("chosen", 1)
    assert [flow for _, flow in page.rows("chosen")] == ["22", "2"]
    assert "From: Kemerovo" in [label["text"] for label in page.labels()]
    assert page.picture() != whole
    page.page.get_by_role("button", name="Clear").click()
    assert page.rows("chosen") == []


def test_a_scenario_shows_who_is_stranded_and_where(show, kuzbass):
    page = show(ff.assign(kuzbass, DEMANDS, close="Topki..Proektnaya"))
    assert page.headline() == ["0", "10", "22"]
    assert page.rows("affected")[0] == ("Kemerovo → Inskaya", "8")
    page.page.get_by_role("radio", name="Change").click()
    assert "Less flow" in page.legend()
    page.click_row("affected")
    assert page.facts()["Blocked at"] == "Blokpost 149 km – Sokur"
    assert {"Route before the changes", "Bottleneck"} <= set(page.legend())


def test_names_stay_text_and_demands_can_be_filtered(show):
    names = [f"<b>S{number}</b>" for number in range(11)]
    places = {name: (5000 * number, 0) for number, name in enumerate(names)}
    limited = stations(places, throughput=[4, *[None] * 10])
    built = network(lines([(0, 0), (50_000, 0)], capacity=[100]), limited)
    page = show(ff.assign(built, pd.DataFrame({"from": names[0], "to": names[1:], "demand": 1})))
    page.page.fill(".filter", "s10")
    assert page.rows("demands") == [("<b>S0</b> → <b>S10</b>", "1")]
    page.click_row("bottlenecks")
    assert page.text(".chosen h3") == "<b>S0</b> (station)"
    assert len(page.rows("chosen")) == 4


def test_a_plan_of_which_nothing_is_carried(show, kuzbass):
    page = show(
        ff.assign(kuzbass, pd.DataFrame({"from": ["Sokur"], "to": "Kemerovo", "demand": 3}))
    )
    page.click_row("left")
    assert page.facts()["Blocked at"] == "no route"


def test_assumed_figures_are_whole_trains_but_the_tables_keep_the_fractions(show):
    drawn = lines([(0, 0), (13_000, 0)], tracks=[1])
    railway = ff.read_network(drawn, stations=stations({"A": (0, 0), "B": (13_000, 0)}))
    result = ff.assign(railway, pd.DataFrame({"from": ["A"], "to": ["B"], "demand": [200]}))
    (carried,) = result.demands["carried"]
    assert carried % 1
    left = str(200 - round(carried))
    assert f"most plausibly {left} are left behind" in result.answer
    page = show(result)
    assert page.rows("left") == [("A → B", left)]
    texts = page.text(".corridors-block"), as_text(result, Detail()).partition("\nLeft")[2]
    for text in texts:
        assert str(round(carried)) in text and not re.search(r"\d\.\d", text)
