"""What the page works out in JavaScript is what the package works out in Python."""

import html

import numpy as np
import pytest

from fuzzyflow_geo.analysis.listing.summary import amount_text
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.network.corridors.names import corridor_label, tracks_wording
from fuzzyflow_geo.phrases import distance, figure
from fuzzyflow_geo.report.map import markup
from fuzzyflow_geo.report.map.blocks import span

_RANDOM = np.random.default_rng(1)
# Every size; exact halves, which the languages round apart; and the edges between units.
SIZES = [
    *(10 ** _RANDOM.uniform(-7, 9, 2000)).tolist(),
    *(np.arange(3200) / 32).tolist(),
    *(np.arange(100, 3000, 12.5)).tolist(),
    *(0.9996, 0.00009996, 99.96, 999.5, 999.96),
]
NAMES = ["Topki", "", "חיפה → עכו", "חיפה – עכו + a", "a\u202eb → c"]
TWINS = {
    "figure": (figure, [[sign * size] for size in SIZES for sign in (1, -1)]),
    "amountText": (amount_text, [[size] for size in (*SIZES, 84.6312, 7.777, 43.2)]),
    "distance": (distance, [[size] for size in SIZES]),
    "spanText": (span, [[1, 1.001], [1, 2.5], [0, 0]]),
    "grouped": ("{:,}".format, [[0], [999], [1234567]]),
    "atLevel": (
        lambda ends, level: at_level(np.array(ends), level).item(),
        [[[37.0, 45.0, 49.0], level] for level in (-1, -0.5, 0, 0.25, 1)],
    ),
    "corridorLabel": (corridor_label, [["A", "B"], ["A", "A"]]),
    "tracksText": (tracks_wording, [[None], [0], [1], [2]]),
    "(text) => prose(text).join('')": (
        lambda text: html.unescape(markup._text(text)),
        [[name] for name in NAMES],
    ),
}


@pytest.mark.parametrize("script", TWINS)
def test_twins_agree(script, tab):
    python, calls = TWINS[script]
    code = "\n".join(markup.asset(f"{name}.js") for name in ("dom", "wording"))
    run = f"(calls) => {{ {code}\nreturn calls.map((call) => ({script})(...call)); }}"
    answers = zip(calls, tab.page.evaluate(run, calls), strict=True)
    assert [(call, got) for call, got in answers if got != python(*call)] == []
