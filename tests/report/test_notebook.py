import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.notebook import network_html
from tests.samples import ENDS, VALLEY, lines, network


def test_a_card_has_the_answer_and_every_warning(tab):
    valley = ff.read_network(VALLEY)
    ends = valley, "Quarry", "Eastgate"
    for result in (
        *(ff.max_flow(*ends), ff.closures(*ends), ff.upgrades(*ends, add=1)),
        *(ff.matrix(valley), ff.check_network(valley)),
    ):
        tab.page.set_content(result._repr_html_())
        shown = tab.page.inner_text("body")
        assert all(text in shown for text in (result.answer, *result.warnings))


def test_a_card_previews_the_tables(kuzbass, tab):
    tab.page.set_content(ff.matrix(kuzbass, pairs=[ENDS])._repr_html_())
    assert tab.page.locator("td").all_inner_texts() == [*ENDS, "41", "50", "59"]


def test_names_and_units_stay_text(tab):
    name = "<img src=x><i>&amp;"
    built = network(lines([(0, 0), (5000, 0)]), {name: (0, 0), "B": (5000, 0)}, unit="<i>t")
    for card in (network_html(built), ff.max_flow(built, name, "B")._repr_html_()):
        tab.page.set_content(card)
        assert name in tab.page.inner_text("body")
        assert tab.page.locator("img, i").count() == 0


def test_explore_warns_of_a_base_map_that_needs_a_key(kuzbass, monkeypatch):
    monkeypatch.delenv("FUZZYFLOW_GEO_CARTO_KEY", raising=False)
    with pytest.warns(UserWarning, match="Without a key") as caught:
        ff.check_network(kuzbass).explore(tiles="carto")
    assert caught[0].filename == __file__
