"""--max-detour against every simple route, and the telling of long detours."""

import math
import random
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.solvers.detours import route_lengths
from fuzzyflow_geo.solvers.graph import Graph
from tests.oracle import random_railway
from tests.samples import KUZBASS, flow, lines, network

ENDS = {"A": (0, 0), "B": (10_000, 0)}
DIRECT, ROUND = [(0, 0), (10_000, 0)], [(0, 0), (0, 15_000), (10_000, 15_000), (10_000, 0)]


def shortest_through(edges, start, end):
    """From triples of tail, head and length, by trying every route."""
    graph, best = nx.MultiGraph(), [math.inf] * len(edges)
    graph.add_nodes_from([start, end])
    graph.add_edges_from((tail, head, key) for key, (tail, head, _) in enumerate(edges))
    for path in nx.all_simple_edge_paths(graph, start, end):
        if len({start, *(head for _, head, _ in path)}) <= len(path):
            continue  # networkx 3.2 also gives paths that pass a node twice.
        length = sum(edges[key][2] for *_, key in path)
        for *_, key in path:
            best[key] = min(best[key], length)
    return best


def test_the_shortest_route_through_each_edge():
    for seed in range(150):
        draw = random.Random(seed)
        size = draw.randint(2, 9)
        edges = [
            (draw.randrange(size), draw.randrange(size), draw.choice([0, 1, 1, draw.random() * 9]))
            for _ in range(draw.randint(1, 14))
        ]
        tail, head, length = map(np.array, zip(*edges, strict=True))
        found = route_lengths(Graph.two_way(size, tail, head), length.astype(float), 0, 1)
        assert found == pytest.approx(shortest_through(edges, 0, 1), abs=1e-6), seed


def test_only_track_on_a_short_enough_route_is_used():
    lowered = 0
    for seed in range(20):
        railway = random_railway(seed, two_way=True, hubs=False, multi_track=False)
        built = railway.network(drawn="routes")
        length = built.sections.set_index("id")["length_m"]
        kept = [edge for edge in railway.edges if edge.capacity[2]]
        edges = [(edge.tail, edge.head, length[edge.id]) for edge in kept]
        through = shortest_through(edges, *railway.stations["A"], *railway.stations["B"])
        for factor in (1, 1.6, 2.5):
            limit = factor * min(through) * (1 + 1e-9)
            far = {edge.id for edge, way in zip(kept, through, strict=True) if way > limit}
            right = float(railway.without(far).max_flow("A", "B", 0))
            assert flow(built, max_detour=factor) == pytest.approx(right), (seed, factor)
            lowered += right < flow(built) - 1e-6
    assert lowered > 15


def test_going_out_and_back_makes_no_route():
    """The wide loop is within 2.3 only for a train that comes back through A."""
    side = [[(0, 0), (0, 1000)], [(0, 1000), (0, 2000)], [(0, 2000), (0, 9000), (10_000, 0)]]
    loop = [(0, 1000), (-2000, 1500), (0, 2000)]
    built = network(lines(DIRECT, *side, loop, capacity=[1, 9, 1, 9, 5]), ENDS)
    assert [flow(built, max_detour=factor) for factor in (2, 2.3, 2.6)] == [1, 2, 7]


def test_a_corridors_tracks_stay_together():
    second = [(0, 0), (300, 4), (9700, 4), (10_000, 0)]
    built = network(lines(DIRECT, second, ROUND), ENDS)
    assert (flow(built), flow(built, max_detour=1)) == (3, 2)


def test_the_shortest_is_over_open_track_after_the_scenario():
    built = network(lines(DIRECT, ROUND, capacity=[5, 2], id=["direct", "round"]), ENDS)
    result = ff.max_flow(built, "A", "B", max_detour=1.5, close="line:direct")
    assert (result.baseline.flow.mode, result.flow.mode) == (5, 2)
    one_way = lines(DIRECT, ROUND, capacity=[5, 2], direction=["backward", "both"])
    assert flow(network(one_way, ENDS), max_detour=1.5) == 2


def test_with_reversals_the_shortest_is_one_that_trains_may_take():
    zigzag = [
        [(0, 0), (6000, 0)],
        [(6000, 0), (4000, 200)],
        [(4000, 200), (7000, 500), (10_000, 0)],
    ]
    curve = [(0, 0), (-1, 9000), (2000, 13_000), (8000, 13_000), (10_001, 9000), (10_000, 0)]
    stubs = [[(6000, 0), (6500, 0)], [(4000, 200), (3500, 200)]]
    built = network(lines(*zigzag, *stubs, curve, capacity=[5] * 5 + [2]), ENDS)
    assert flow(built, max_detour=1.2) == 5
    assert flow(built, max_detour=1.2, reversals="none") == 2


def test_a_demand_keeps_to_the_limit_too():
    built = network(lines(DIRECT, ROUND, capacity=[5, 2]), ENDS)
    assert ff.min_cost_flow(built, "A", "B", demand=6).demand.necessity == 1
    with pytest.raises(ff.InfeasibleError, match="up to 2 times the shortest"):
        ff.min_cost_flow(built, "A", "B", demand=6, max_detour=2)


@pytest.mark.parametrize("factor", [0.9, 0, -1, math.nan, "0.9", "far", [2], True])
def test_a_limit_below_one_is_refused(factor):
    with pytest.raises(ff.InputError, match=r"--max-detour .* at least 1"):
        flow(network(lines(DIRECT), ENDS), max_detour=factor)


def test_every_question_takes_the_limit_as_text_too():
    built = network(lines(DIRECT, ROUND, capacity=[5, 2]), ENDS)
    demands = pd.DataFrame({"from": ["A"], "to": ["B"], "demand": [6]})
    for ask in (
        partial(ff.max_flow, built, "A", "B"),
        partial(ff.min_cost_flow, built, "A", "B", demand=4),
        partial(ff.closures, built, "A", "B"),
        partial(ff.upgrades, built, "A", "B", add=1),
        partial(ff.matrix, built),
        partial(ff.assign, built, demands),
    ):
        assert repr(ask(max_detour="1.5")) == repr(ask(max_detour=1.5)) != repr(ask())


def test_a_matrix_keeps_each_pair_to_its_own_routes(run):
    built = network(lines(DIRECT, ROUND, capacity=["4..5..7", "2"]), ENDS | {"C": (0, -5000)})
    for factor, flows in ((2, [4, 5, 7]), (9, [6, 7, 9])):
        result = ff.matrix(built, pairs=[("B", "A"), ("A", "C")], max_detour=factor)
        assert result.pairs[["low", "mode", "high"]].to_numpy().tolist() == [flows, [0, 0, 0]]
        assert f"up to {factor} times the shortest" in str(result)
    assert "up to 1.5 times the shortest" in run("matrix", *KUZBASS, "--max-detour", "1.5").out
    with pytest.raises(ff.InputError, match="10,001 are too many"):
        ff.matrix(built, pairs=[("A", "B")] * 10_001, max_detour=2)
