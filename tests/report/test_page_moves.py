import pytest

import fuzzyflow_geo as ff
from tests.samples import lines, network

PLACES = {"A": (0, 0), "B": (9000, 900), "C": (9000, 0)}
SWITCH = [(0, 0), (5000, 0)], [(5000, 0), (5300, 20), (9000, 900)], [(5000, 0), (9000, 0)]


@pytest.mark.parametrize(
    "ask",
    [ff.max_flow, ff.closures, lambda built, *ends: ff.matrix(built, pairs=[ends])],
    ids=["maxflow", "closures", "matrix"],
)
def test_the_map_marks_a_reversal_and_a_change_of_gauge(show, ask):
    built = network(lines(*SWITCH, gauge=[1435, 1668, 1435]), PLACES, capacity=40)
    report = show(ask(built, "B", "C"))
    assert report.rows("reversal") == report.rows("gaugeChange") == [("Near C", "40")]
    assert report.page.get_by_text("Reverses away from a station", exact=True).count()
