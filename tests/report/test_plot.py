import io
import sys

import numpy as np
import pytest
from matplotlib.offsetbox import AnchoredOffsetbox
from matplotlib.text import Text

import fuzzyflow_geo as ff
from tests.samples import ENDS, VALLEY, lines, network


def words(figure):
    figure.savefig(io.BytesIO(), format="pdf")
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


@pytest.mark.parametrize(
    "ask",
    [
        lambda net: ff.max_flow(net, "Quarry", "Eastgate"),
        lambda net: ff.min_cost_flow(net, "Westhaven", "Eastgate", demand=5, close="Highmoor"),
        lambda net: ff.closures(net, "Westhaven", "Eastgate"),
        lambda net: ff.upgrades(net, "Quarry", "Eastgate", add=5),
        ff.matrix,
        ff.check_network,
    ],
)
def test_a_figure_tells_the_answer_its_warnings_and_its_source(ask):
    result = ask(ff.read_network(VALLEY))
    told = words(result.plot())
    for text in (result.question, result.answer, *result.warnings, "OpenStreetMap"):
        assert text in told


def test_the_curve_is_the_exact_membership_function(kuzbass):
    x, y = ff.max_flow(kuzbass, *ENDS).plot().axes[1].lines[0].get_data()
    assert np.interp([41, 45.5, 50, 54.5, 59], x, y) == pytest.approx([0, 0.5, 1, 0.5, 0])


def test_a_cost_that_may_not_fit_is_left_open(kuzbass):
    figure = ff.min_cost_flow(kuzbass, *ENDS, demand="45+-8").plot()
    assert figure.axes[1].lines[0].get_ydata()[-1] == pytest.approx(12 / 17)
    assert "2075 / 3562 / no bound" in words(figure)


def test_the_map_frames_the_flow_at_a_true_scale_and_names_stay_text():
    name = r"$\nope{ $"
    built = network(lines([(0, 0), (0, 90_000)]), {name: (0, 0), "B": (0, 10_000)})
    figure = ff.max_flow(built, name, "B").plot()
    assert name in words(figure)
    axes = figure.axes[0]
    south, north = axes.patches[1].get_path().vertices[[0, -1], 1]
    low, high = axes.get_ylim()
    assert low < south < north < high < low + 2 * (north - south)
    (bar,) = axes.findobj(AnchoredOffsetbox)
    assert bar.txt_label.get_text() == "2 km"
    assert bar.size_bar.get_children()[0].get_width() == pytest.approx((north - south) / 5, 0.01)
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_network_without_stations_is_drawn():
    assert "no stations" in words(ff.check_network(ff.read_network(lines([(0, 0), (9, 0)]))).plot())


def test_without_matplotlib_the_extra_is_named(kuzbass, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ff.InputError, match=r"fuzzyflow-geo\[plot\]"):
        ff.check_network(kuzbass).plot()
