"""The list of corridors, the way through them, and how full they are."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.listing.use import Use
from tests.samples import lines, network, stations

PLACES = {"A": (0, 0), "B": (5000, 0), "C": (9000, 0), "D": (15000, 0)}
LEGS = [[(0, 0), (5000, 0)], [(9000, 0), (5000, 0)], [(9000, 0), (15000, 0)]]


def loaded(capacity, traffic):
    drawn = lines(*LEGS, capacity=capacity, trains=traffic)
    return ff.corridors(ff.read_network(drawn, stations=stations(PLACES), traffic="trains"))


def test_ways_are_those_of_networkx_in_order(kuzbass):
    graph = nx.Graph()
    for row in ff.corridors(kuzbass).corridors.sort_values("length_m")[::-1].to_dict("records"):
        graph.add_edge(row["from"], row["to"], weight=row["length_m"])
    for end in set(kuzbass.stations["name"]) - {"Sokur"}:
        way = ff.corridors(kuzbass, "Sokur", end).corridors
        path = nx.shortest_path(graph, "Sokur", end, weight="weight")
        assert (way["from"].tolist(), way["to"].tolist()) == (path[:-1], path[1:])
        for one, following in zip(way.geometry[:-1], way.geometry[1:], strict=True):
            assert one.coords[-1] == following.coords[0]


def test_a_line_is_listed_in_order_however_it_is_drawn():
    listed = ff.corridors(network(lines(*LEGS[::-1]), PLACES)).corridors
    assert "".join([*listed["from"], listed["to"].iloc[-1]]) in ("ABCD", "DCBA")


def test_a_way_goes_round_a_closed_corridor():
    drawn = lines(*LEGS, [(5000, 0), (7000, 3000), (9000, 0)], tracks=[1, 0, 1, 1])
    way = ff.corridors(network(drawn, PLACES), "A", "D")
    assert way.corridors["length_m"][1] > 7000
    assert not any("closed" in text for text in way.own_warnings)


def test_a_way_against_a_one_way_line_is_warned_of():
    built = network(lines(*LEGS, direction=["both", "forward", "both"]), PLACES)
    assert "one-way in the other direction" in ff.corridors(built, "A", "D").warnings[0]
    assert not ff.corridors(built, "D", "A").own_warnings


@pytest.mark.parametrize(
    ("ends", "message"),
    [(("A", None), "Give both"), (("A", "D"), "No way leads from A to D"), (("A", "A"), "both")],
)
def test_a_way_that_is_none_is_refused(ends, message):
    with pytest.raises(ff.InputError, match=message):
        ff.corridors(network(lines(LEGS[0], LEGS[2]), PLACES), *ends)


@pytest.mark.parametrize(("stated", "source"), [(3, "given"), (9000, "assumed")])
def test_the_source_is_that_of_the_narrowest_place(stated, source):
    drawn = lines([(0, 0), (900, 0)], [(900, 0), (5000, 0)], capacity=[stated, None])
    (row,) = ff.corridors(network(drawn, {"A": (0, 0), "B": (5000, 0)})).corridors.itertuples()
    assert row.cap_source == source
    assert ("column" in row.cap_basis) == (source == "given")


def test_use_and_spare_take_the_opposite_ends():
    listed = loaded(["80..100..125"] * 3, ["40..50..90", 0, None]).corridors
    busy, idle, unknown = (listed[listed["length_m"].round(-3) == km * 1000] for km in (5, 4, 6))
    columns = ["use_min", "use", "use_max", "spare_min", "spare", "spare_max", "over_poss"]
    assert busy[columns].iloc[0].tolist() == pytest.approx([0.32, 0.5, 1.125, 0, 50, 85, 1 / 6])
    assert idle[columns].iloc[0].tolist() == [0, 0, 0, 80, 100, 125, 0]
    assert unknown[["traffic", *columns]].isna().all(axis=None)


def test_the_degrees_of_being_over_follow_from_the_alpha_cuts():
    draw = np.random.default_rng(5)
    capacity, traffic = np.sort(draw.integers(0, 8, (2, 3, 400)), axis=1).astype(float)
    alphas = np.linspace(0, 1, 2001)[:, None]

    def end(bounds, side):
        return bounds[side] + alphas * (bounds[1] - bounds[side])

    possibly = (alphas * (end(traffic, 2) > end(capacity, 0) + 1e-9)).max(axis=0)
    fitting = (alphas * (end(traffic, 0) <= end(capacity, 2) + 1e-9)).max(axis=0)
    use = Use(capacity, traffic)
    assert use.possibly_over == pytest.approx(possibly, abs=1e-3)
    assert use.necessarily_over == pytest.approx(1 - fitting, abs=1e-3)


def test_the_answer_names_the_fullest_and_the_risk():
    answer = loaded([100, "40..50..60", 100], [10, 45, 10]).answer
    assert "at 90% (75% to 112%)" in answer
    assert "B – C" in answer or "C – B" in answer
    assert "1 corridor may be over capacity, with a possibility of up to 0.5," in answer


def test_trains_on_no_capacity_are_over_with_no_share():
    listed = loaded([0, 10, 10], [5, 0, 0]).corridors.query("traffic > 0").iloc[0]
    assert pd.isna(listed["use"])
    assert (listed["over_poss"], listed["over_nec"], listed["spare"]) == (1, 1, 0)
