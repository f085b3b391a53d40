"""The library as a notebook's user meets it."""

import pickle
import typing

import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.map.content import equivalent_python
from fuzzyflow_geo.report.telling import as_json
from tests.samples import ENDS, FROM_TO, KUZBASS, VALLEY, corners

GAP = "--snap 13 would join them"


@pytest.fixture(scope="module")
def valley():
    return ff.read_network(VALLEY)


@pytest.mark.parametrize("show", [str, repr])
def test_the_gap_is_shown_with_the_zero(valley, show):
    ends = valley, "Quarry", "Eastgate"
    flow, upgrades = ff.max_flow(*ends), ff.upgrades(*ends, add=5)
    shown = [flow, flow.flow, flow.max_flow, upgrades, upgrades.flow, ff.closures(*ends)]
    assert all(GAP in show(item) for item in shown)
    assert f"{flow.flow}" == "0 in every case"
    assert GAP not in flow.answer


def test_a_cost_shows_its_warnings(valley):
    result = ff.min_cost_flow(valley, "Westhaven", "Eastgate", demand=5)
    assert "assumed capacities" in repr(result.cost)
    assert result.cost.warnings == result.flow.warnings == result.warnings


def test_a_pickled_figure_keeps_its_warnings_and_leaves_the_network(valley):
    flow = ff.max_flow(valley, "Quarry", "Eastgate").flow
    stored = pickle.dumps(flow)
    assert pickle.loads(stored) == flow
    assert GAP in str(pickle.loads(stored))
    assert b"RailNetwork" not in stored


def test_reprs_are_short_and_results_have_public_types(kuzbass):
    flow = ff.max_flow(kuzbass, *ENDS)
    results = {
        ff.max_flow: flow,
        ff.closures: ff.closures(kuzbass, *ENDS),
        ff.upgrades: ff.upgrades(kuzbass, *ENDS, add=10),
        ff.matrix: ff.matrix(kuzbass, pairs=[ENDS]),
        ff.check_network: ff.check_network(kuzbass),
    }
    for function, result in results.items():
        assert typing.get_type_hints(function)["return"] is getattr(ff, type(result).__name__)
        assert isinstance(result, ff.Result)
        assert result.function == function.__name__
        assert len(repr(result)) < 200
    assert max(len(repr(item)) for item in (flow.flow, flow.flow.exact, kuzbass)) < 60


@pytest.mark.parametrize(
    ("command", "function", "options"),
    [
        ("maxflow", ff.max_flow, {"close": "Topki..Proektnaya"}),
        ("maxflow", ff.max_flow, {"close": ["Ishanovo", "line:x10-x11"], "solver": "paper"}),
        ("maxflow", ff.max_flow, {"set_capacity": "Topki=10+-2", "add_link": "Topki->Sokur=9@4"}),
        (
            "mincost",
            ff.min_cost_flow,
            {"demand": "30..40..45", "add_capacity": ("Yurga I..Yurga II=5",)},
        ),
        ("closures", ff.closures, {"demand": "20"}),
        ("upgrades", ff.upgrades, {"add": "10", "target": "60", "certainty": "0.5", "price": "2"}),
        ("upgrades", ff.upgrades, {"target": "60", "price": "cost"}),
        ("upgrades", ff.upgrades, {"add": "5±1", "certainty": "1"}),
    ],
)
def test_options_are_written_as_for_the_command(command, function, options, kuzbass, run):
    flags = [
        f"--{name.replace('_', '-')}={text}"
        for name, value in options.items()
        for text in ([value] if isinstance(value, str) else value)
    ]
    result = function(kuzbass, *ENDS, **options)
    assert as_json(result, Detail()) == run(command, *KUZBASS, *FROM_TO, *flags, "--json").json
    names = {}
    exec(equivalent_python(result), names)
    assert names["result"].answer == result.answer


def test_a_stretch_in_short_is_the_stretch_of_a_scenario(kuzbass):
    whole = {"close": [{"from": "Topki", "to": "Proektnaya"}]}
    for options in ({"close": "Topki..Proektnaya"}, {"scenario": (whole,)}):
        assert corners(ff.max_flow(kuzbass, *ENDS, **options).flow) == (23, 28, 33)


@pytest.mark.parametrize("close", [{"station": "Topki"}, [("Topki", "Sokur")], 7])
def test_a_change_that_is_no_text_is_refused(kuzbass, close):
    with pytest.raises(ff.InputError, match="takes text"):
        ff.max_flow(kuzbass, *ENDS, close=close)


@pytest.mark.parametrize("certainty", ["sure", "1.5", "nan", None])
def test_a_certainty_that_is_no_level_is_refused(kuzbass, certainty):
    with pytest.raises(ff.InputError, match="--certainty is"):
        ff.upgrades(kuzbass, *ENDS, target=60, certainty=certainty)


def test_a_matrix_takes_its_stations_in_any_form(kuzbass, tmp_path):
    table, path = pd.DataFrame({"Name": ENDS}), tmp_path / "stations.csv"
    table.to_csv(path, index=False)
    expected = ff.matrix(kuzbass, between=ENDS).pairs
    for between in (table, table["Name"], path, [str(path)]):
        assert ff.matrix(kuzbass, between=between).pairs.equals(expected)
    assert ff.matrix(kuzbass, pairs=expected).pairs.equals(expected)
    assert ff.matrix(kuzbass, between=kuzbass.stations).pairs.equals(ff.matrix(kuzbass).pairs)
