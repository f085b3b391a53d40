"""What a planner reads of a flow."""

import re
from dataclasses import replace

import geopandas as gpd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.telling import as_json, as_text
from tests.samples import RAIL_DATA, lines, network, stations

ENDS = {"A": (0, 0), "B": (10_000, 0)}
DIRECT, ROUND = [(0, 0), (10_000, 0)], [(0, 0), (0, 15_000), (10_000, 15_000), (10_000, 0)]
real = pytest.mark.skipif(not RAIL_DATA.is_dir(), reason="no real railway data")


def assumed(built):
    values = built.lines.values
    return built.with_values(replace(values, capacity_given=~values.capacity_given))


@pytest.mark.parametrize(
    ("ways", "shared", "words"),
    [
        (["both", "both"], True, "trains/day, both directions together, is"),
        (["both", "forward"], None, "both directions together on two-way lines, is"),
        (["forward", "forward"], False, "trains/day is"),
    ],
)
def test_the_headline_says_whether_both_directions_share_the_flow(ways, shared, words):
    result = ff.max_flow(network(lines(DIRECT, ROUND, direction=ways), ENDS), "A", "B")
    assert words in result.answer
    assert as_json(result, Detail())["both_directions"] is shared


def test_assumed_flows_are_whole_trains_rounded_outwards():
    given = network(lines(DIRECT, capacity=["126.8..191.2..272.1"]), ENDS)
    assert "at least 126.8, most plausibly 191.2," in ff.max_flow(given, "A", "B").answer
    result = ff.max_flow(assumed(given), "A", "B")
    assert "at least 126, most plausibly 191, at most 273." in result.answer
    assert not re.search(r"(126|191|272)\.\d", as_text(result, Detail()))
    assert "whose number of tracks is unknown: 191 to 192" in as_text(result, Detail())
    assert as_json(result, Detail())["flow"]["exact"]["mode"] == 191.2
    assert "191" + "  " in as_text(ff.matrix(assumed(given)), Detail())
    tonnes = ff.max_flow(replace(assumed(given), unit="Mt/year"), "A", "B")
    assert "191.2" in tonnes.answer


def test_a_long_detour_is_told_and_can_be_left_out(run):
    lines(DIRECT, ROUND, capacity=[8, 2]).to_file("lines.gpkg")
    stations(ENDS).to_file("stations.gpkg")
    ask = ("maxflow", "lines.gpkg", "--stations", "stations.gpkg", "--from", "A", "--to", "B")
    assert "(10.0 km) takes 8, and a long detour (up to 40.0 km) takes 2." in run(*ask).out
    assert run(*ask, "--json").json["detour"]["long"] == 2
    direct = run(*ask, "--max-detour", "1.5", "--out", "out.gpkg").out
    assert "8 in every case" in direct
    assert "long detour" not in direct
    assert gpd.read_file("out.gpkg", layer="corridors")["flow"].tolist() == [8]


def test_every_form_says_that_it_answers_for_the_spare_capacity():
    busy = replace(network(lines(DIRECT), ENDS), traffic_label="freight.csv")
    for result in (ff.max_flow(busy, "A", "B"), ff.matrix(busy)):
        forms = [str(result), repr(result), result._repr_html_(), as_text(result, Detail())]
        forms.append(as_json(result, Detail())["answer"])
        assert all(re.search(r"spare capacity.*freight\.csv", form) for form in forms)
    assert "spare capacity" not in str(ff.check_network(busy))


@real
def test_cologne_to_bonn_is_short_and_has_no_bearings(run):
    ask = ("maxflow", RAIL_DATA / "cologne" / "cologne-railway.osm.pbf")
    ask += ("--from", "Köln Hauptbahnhof", "--to", "Bonn Hauptbahnhof")
    done = run(*ask)
    assert len((done.out + done.err).splitlines()) <= 30
    assert "Bonn Hauptbahnhof, 2 tracks *" in done.out
    assert not re.search(r"m [NSEW]+ of", done.out + done.err)
    assert re.search(r"m [NSEW]+ of", run(*ask, "--by-track").out)
    ids = [(row["id"], row["flow_cost"]) for row in run(*ask, "--json").json["sections"]]
    sections = ff.max_flow(ff.read_network(ask[1]), ask[3], ask[5]).sections
    used = sections[(sections["flow"] > 0) | sections["bottleneck"]]
    assert [name for name, _ in ids] == used["id"].tolist()
    assert [cost for _, cost in ids] == pytest.approx(used["flow_cost"].tolist())
