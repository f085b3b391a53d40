"""Which corridors a timetable's trains load."""

import networkx as nx
import numpy as np
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.traffic.spare import corridor_traffic
from tests.io.traffic.feeds import PLACES, said, tables, trains, write
from tests.samples import lines, network, stations

MAIN = [(0, 0), (10_000, 0), (20_000, 0), (30_000, 0)]
# A longer way from B to C, by N.
LOOP = [(10_000, 0), (12_000, 500), (15_000, 4000), (18_000, 500), (20_000, 0)]
WITH_N = PLACES | {"N": (15_000, 4000)}
THROUGH = {"A-B": 1, "B-C": 1, "C-D": 1}
BY_N = {"A-B": 1, "B-N": 1, "C-N": 1, "C-D": 1}


@pytest.fixture
def load(tmp_path):
    def built(drawn, places, trips, stops=None, shapes=None, edit=str):
        files = tables(trips, stops or places, shapes)
        feed = write(tmp_path / "feed", files | {"stops": edit(files["stops"])})
        drawn = lines(*drawn) if isinstance(drawn, list) else drawn
        return network(drawn, places, traffic=feed, capacity=100, drawn="routes")

    return built


def test_an_express_loads_what_it_passes_and_a_return_counts_twice(load):
    assert trains(load([MAIN, LOOP], WITH_N, ["A D", "A B A"])) == THROUGH | {"A-B": 3}


def test_a_shape_chooses_the_longer_way(load):
    shapes = {0: [MAIN[0], *LOOP, MAIN[-1]], 1: MAIN}
    built = load([MAIN, LOOP], WITH_N, ["A D", "A D"], shapes=shapes)
    assert trains(built) == BY_N | {"A-B": 2, "B-C": 1, "C-D": 2}


def test_a_shape_that_only_joins_the_stops_is_no_guide(load):
    bent = [[MAIN[0], *LOOP, MAIN[-1]]]
    assert trains(load(bent, WITH_N, ["A D"], shapes={0: [MAIN[0], MAIN[-1]]})) == BY_N


def test_a_train_goes_round_rather_than_through_a_yard(load):
    drawn = lines(MAIN[:2], MAIN[1:3], MAIN[2:], LOOP, service=[None, "yard", None, None])
    assert trains(load(drawn, WITH_N, ["A D"])) == BY_N


def test_a_train_goes_round_rather_than_reverse_at_a_junction(load):
    places = {"A": (0, 0), "B": (0, 1000), "N": (-5000, 500)}
    vee = [[(0, 0), (3000, 500)], [(3000, 500), (0, 1000)], [(3000, 500), (9000, 500)]]
    built = load([*vee, [(0, 0), (-5000, 500), (0, 1000)]], places, ["A B"])
    assert trains(built) == {"A-N": 1, "B-N": 1}


def test_a_train_keeps_to_the_direction_of_one_way_lines(load):
    drawn = lines(MAIN, LOOP[::-1], direction=["forward", "forward"])
    assert trains(load(drawn, WITH_N, ["B C", "C B"])) == {"B-C": 1, "B-N": 1, "C-N": 1}


def test_stops_that_are_no_stations_load_only_as_far_as_the_trains_go(load):
    ends = {"A": PLACES["A"], "D": PLACES["D"]}
    assert trains(load([MAIN], ends, ["A B", "C D", "A B C D"], PLACES)) == {"A-D": 2}


def test_a_stop_beside_another_line_is_still_on_its_own(load):
    places = {"A": PLACES["A"], "D": PLACES["D"], "X": (10_000, 250), "Y": (10_000, 9000)}
    built = load([MAIN, [places["X"], places["Y"]]], places, ["A B D"], PLACES)
    assert trains(built) == {"A-D": 1}


@pytest.mark.parametrize(
    "row", ["C,C,,", "C,c,0,0", "C,Elsewhere,,", "C,C,9.3,50.5", "C,C,50.56,9.28"]
)
def test_a_stop_with_no_good_position_goes_by_its_code_or_name(load, row):
    def edit(text):
        return "".join(row + "\n" if line[0] == "C" else line for line in text.splitlines(True))

    assert trains(load([MAIN], PLACES, ["A C"], edit=edit)) == {"A-B": 1, "B-C": 1}


def test_position_outranks_name_and_a_distant_namesake_is_another_place(load):
    stops = {"A": PLACES["B"], "D": PLACES["C"], "B": (90_000, 0)}
    assert trains(load([MAIN], PLACES, ["A D B"], stops)) == {"B-C": 1, "C-D": 1}


def test_a_code_places_a_stop(tmp_path):
    files = tables(["A Z"], {"A": (0, 0)})
    files["stops"] = files["stops"].replace("stop_lon\n", "stop_lon,stop_code\n") + "Z,,,,kb\n"
    coded = stations(PLACES, code=["KA", "KB", "KC", "KD"])
    assert trains(network(lines(MAIN), coded, traffic=write(tmp_path / "feed", files))) == {
        "A-B": 1
    }


@pytest.mark.parametrize("position", [(15_000, 1200), (15_000, 900_000)])
def test_a_stop_that_cannot_be_placed_is_named_and_passed(load, position):
    built = load([MAIN], PLACES, ["A B Z C D"], PLACES | {"Z": position})
    assert trains(built) == THROUGH
    assert "no track or station at 1 stop (Z)" in " ".join(built.warnings)


def test_trains_from_outside_load_the_line_from_its_edge_and_no_branch(load):
    places = {"B": PLACES["B"], "C": PLACES["C"], "N": (25_000, 6000)}
    stops = places | {"W": (-20_000, 3000), "E": (60_000, 0)}
    built = load([MAIN, [PLACES["C"], places["N"]]], places, ["W B", "C E", "E B W"], stops)
    assert trains(built) == {"*-B": 2, "B-C": 1, "*-C": 2}
    assert "3 trains (trip t0, t1 and 1 more) to or from the network's edge" in said(built)


def test_a_train_that_leaves_and_returns_does_not_load_the_line_between(load):
    built = load([MAIN], PLACES, ["A B Z C D"], PLACES | {"Z": (15_000, 15_000)})
    assert trains(built) == {"A-B": 1, "C-D": 1}
    assert "no plausible way for B – Z, C – Z" in " ".join(built.warnings)


def test_trains_that_never_stop_inside_count_if_they_must_pass(load):
    outside = {"W": (-9000, 0), "E": (39_000, 0), "P": (-9000, 30_000), "Q": (39_000, 30_000)}
    by_n = [outside["W"], *LOOP, outside["E"]]
    around = [outside["W"], (15_000, -9000), outside["E"]]
    built = load([MAIN, LOOP], WITH_N, ["W E", "P Q", "W E", "W E"], outside, {2: by_n, 3: around})
    assert trains(built) == BY_N | {"A-B": 2, "B-C": 1, "C-D": 2}
    assert "1 train (trip t0) as passing through" in " ".join(built.warnings)


def test_a_shape_shows_where_a_train_leaves(load):
    branch, stops = [PLACES["C"], (26_000, 6000)], PLACES | {"E": (60_000, 0)}
    built = load([MAIN, branch], PLACES, ["B E"], stops, {0: [PLACES["B"], *branch, stops["E"]]})
    assert trains(built) == {"B-C": 1, "*-C": 1}


def test_a_gap_is_reported_and_not_gone_round(load):
    far = [MAIN[0], (0, 40_000), (30_000, 40_000), MAIN[-1]]
    built = load([MAIN[:2], MAIN[2:], far], PLACES, ["A B C D"])
    assert trains(built) == {"A-B": 1, "C-D": 1}
    assert "no plausible way for B – C, so that part of 1 train (trip t0)" in said(built)


def test_a_feed_of_another_region_is_refused(load):
    with pytest.raises(ff.InputError, match=r"No train of .* runs on this network: its stops lie"):
        load([MAIN], PLACES, ["X Y"], {"X": (0, 90_000), "Y": (9000, 90_000)})


@pytest.mark.parametrize("seed", range(4))
def test_on_a_tree_every_train_loads_the_only_way(load, seed):
    rng, tree, places = np.random.default_rng(seed), nx.Graph(), {"0": (0.0, 0.0)}
    for node in range(1, 14):
        parent = str(rng.integers(node))
        places[str(node)] = (places[parent][0] + 9000, 1500.0 * node + rng.random())
        tree.add_edge(parent, str(node))
    trips = [rng.choice(list(places), 3, replace=False) for _ in range(12)]
    paths = {
        number: [*nx.shortest_path(tree, a, b), *nx.shortest_path(tree, b, c)[1:]]
        for number, (a, b, c) in enumerate(trips)
    }
    expected = {}
    for path in paths.values():
        for pair in nx.utils.pairwise(path):
            expected["-".join(sorted(pair))] = expected.get("-".join(sorted(pair)), 0) + 1
    drawn = [[places[one], places[other]] for one, other in tree.edges]
    built = load(drawn, places, [" ".join(path) for path in paths.values()])
    assert trains(built) == expected
    assert not np.isnan(corridor_traffic(built)).any()
