"""A row for two stations holds exactly, and a table's ids are checked against its stations."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.corridors.pairs import table as pair_table
from fuzzyflow_geo.network.corridors.pairs.lines import PairLines
from tests.samples import flow, lines, stations

ROW = [(0, 0), (2000, 0)], [(2000, 0), (4000, 0)], [(4000, 0), (6000, 0)]
PLACES = {"A": (0, 0), "B": (2000, 0), "C": (4000, 0), "D": (6000, 0)}


@pytest.fixture
def read(tmp_path):
    def with_table(text, drawn, places=PLACES, **options):
        (tmp_path / "t.csv").write_text(text)
        return ff.read_network(
            drawn, stations=stations(places), table=tmp_path / "t.csv", **options
        )

    return with_table


def fan(seed):
    """Tracks from A that merge one by one, crossovers, and branches that go round to B."""
    random = np.random.default_rng(seed)
    count = random.integers(3, 6)
    ends = [9000, *np.sort(random.choice(np.arange(1000, 8000, 500), count - 1, False))[::-1]]
    paths = []
    for track, end in enumerate(ends):
        y = 5 * track
        paths.append([(x, y) for x in range(0, end + 1, 100)] + [(end + 100, y - 5)] * (track > 0))
        if track and random.random() < 0.7:
            x = 100 * random.integers(3, end // 100 - 1)
            paths.append([(x, y), (x + 100, y - 5)])
        if track:
            x, far = 100 * random.integers(3, end // 100), 3000 + 100 * track
            paths.append([(x, y), (x + 30, far), (8950 - track, far), (9000, 0)])
    return lines(*paths)


@pytest.mark.parametrize("seed", range(8))
def test_branches_add_nothing_to_a_row_or_a_scenario(read, seed):
    places = {"A": (0, 0), "B": (9000, 0)}
    built = read("from,to,capacity\nA,B,120\n", fan(seed), places, capacity=1000)
    graph = nx.Graph()
    for tail, head, row in built.to_networkx().edges(data=True):
        if tail < head:
            earlier = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
            graph.add_edge(tail, head, capacity=earlier + row["capacity"])
    for station, name in enumerate(built.station_set.names):
        graph.add_edges_from((name, node) for node in built.nodes_of([station]).tolist())
    assert nx.maximum_flow_value(graph, "A", "B") == pytest.approx(120)
    assert (built.sections["capacity"] > 0).all()

    plain = ff.read_network(fan(seed), stations=stations(places), capacity=1000)
    change = {"capacity": [{"from": "A", "to": "B", "set": 120}]}
    assert flow(plain, scenario=change) == pytest.approx(120)


def test_a_bay_platform_takes_nothing_from_through_trains(read):
    drawn = lines([(0, 0), (1600, 0), (4000, 0)], [(1600, 0), (1700, 8), (2000, 8)])
    assert flow(read("from,to,capacity\nA,B,90\nB,C,90\n", drawn), "A", "C") == 90


def test_a_repeated_pair_is_searched_once(read, monkeypatch):
    calls, between = [], PairLines.between
    monkeypatch.setattr(PairLines, "between", lambda *given: calls.append(1) or between(*given))
    built = read("from,to,capacity\n" + "A,B,7\nB,C,9\n" * 10_000, lines(*ROW))
    assert (len(calls), flow(built, "A", "C")) == (2, 7)


def test_a_way_far_longer_than_the_crow_flies_is_found(read):
    drawn = lines([(0, 0), (0, 90_000), (2000, 90_000), (2000, 0)])
    assert flow(read("from,to,capacity\nA,B,7\n", drawn)) == 7


def test_rows_that_span_too_much_are_refused(read, monkeypatch):
    monkeypatch.setattr(pair_table, "MOST_KM", 9)
    with pytest.raises(ff.InputError, match="span 10 km together"):
        read("from,to,capacity\nA,C,7\nA,D,7\n", lines(*ROW))


@pytest.mark.parametrize("key", ["id", "line", "Line ID"])
@pytest.mark.parametrize(
    "ids",
    [(1, 2, 3), (0, 1, 2), (3, 2, 1), ("Main", "Main", "Main"), ("x", "y", "z"), (2, "", "")],
    ids=str,
)
def test_row_numbers_and_route_names_are_no_ids(read, key, ids):
    table = pd.DataFrame({key: ids, "from": [*"BAC"], "to": [*"CBD"], "capacity": [10, 200, 30]})
    built = read(table.to_csv(index=False), lines(*ROW, id=[1, 2, 3]))
    assert built.sections["capacity"].tolist() == [200, 10, 30]
    assert any("by from and to" in note for note in built.notes)


def test_true_ids_keep_their_meaning(read):
    tracks = lines([(0, 0), (2000, 0)], [(0, 4), (2000, 4)], id=["up", "down"])
    built = read("id,from,to,capacity\nup,A,B,50\ndown,A,B,70\n", tracks)
    assert (flow(built), built.warnings) == (120, [])
    built = read("id,from,to,capacity\n1,A,B,5\n2,C,B,6\n3,C,D,7\n", lines(*ROW, id=[1, 2, 3]))
    assert (built.sections["capacity"].tolist(), built.warnings) == ([5, 6, 7], [])


def test_a_row_whose_id_and_stations_disagree_is_named(read):
    text = "id,from,to,capacity\nx,A,B,5\ny,B,C,6\nz,A,B,7\n"
    built = read(text, lines(*ROW, id=[*"xyz"]))
    assert built.sections["capacity"].tolist() == [5, 6, 7]
    assert "joined by id, though from and to name other track in row 4" in built.warnings[0]


def test_a_named_id_field_decides(read):
    text = "id,from,to,capacity\n1,B,C,5\n2,A,B,6\n3,C,D,7\n"
    built = read(text, lines(*ROW, id=[1, 2, 3]), id_field="id")
    assert built.sections["capacity"].tolist() == [5, 6, 7]
    assert "row 2, 3" in built.warnings[0]
