import networkx as nx
import osmnx
import pytest
import shapely

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.graph import read_graph
from fuzzyflow_geo.io.osm.selection import TrackFilter

# A stem, two parallel tracks between nodes 2 and 4, and a stem of two unlike ways.
NETWORK = """
    n1 Trailway=station,name=West x10 y50
    n2 x10.1 y50
    n3 x10.2 y50.01
    n4 x10.3 y50
    n5 x10.4 y50
    n6 Trailway=station,name=East x10.5 y50
    w1 Trailway=rail Nn1,n2
    w2 Trailway=rail Nn2,n3,n4
    w3 Trailway=rail Nn2,n4
    w4 Trailway=rail,tracks=2,gauge=1435;1520 Nn4,n5
    w5 Trailway=rail,tracks=1,gauge=1435 Nn5,n6
"""


@pytest.fixture
def build(write_osm, monkeypatch):
    def graph(opl=NETWORK, *, rail_tags=True, simplify=True):
        if rail_tags:
            monkeypatch.setattr(osmnx.settings, "useful_tags_way", ["railway", "tracks", "gauge"])
            monkeypatch.setattr(osmnx.settings, "useful_tags_node", ["railway", "name"])
        return osmnx.graph_from_xml(write_osm(opl), simplify=simplify)

    return graph


def test_a_graph_is_a_source_like_any_other(build):
    network = ff.read_network(build(simplify=False), capacity=5)
    assert ff.max_flow(network, "West", "East").flow.mode == 5
    assert ff.max_flow(network, (10.1, 50), (10.3, 50)).flow.mode == 10


def warnings(layer):
    return " ".join(note.text for note in layer.notes if note.warning)


@pytest.mark.parametrize("change", [lambda g: g, osmnx.project_graph, osmnx.convert.to_undirected])
def test_opposite_edges_are_one_line_and_parallel_ones_stay(build, change):
    lines, stations = read_graph(change(build()), TrackFilter())
    assert sorted(lines.frame["osm_id"]) == ["1", "2", "3", "4;5"]
    points = shapely.get_coordinates(lines.frame.geometry)
    assert points[lines.node_ids == 4].ravel() == pytest.approx([10.3, 50] * 3)
    assert stations.frame.set_index("name").geometry.x.to_dict() == pytest.approx(
        {"West": 10, "East": 10.5}
    )


def test_unsimplified(build):
    lines, _ = read_graph(build(simplify=False), TrackFilter())
    assert lines.node_ids.tolist() == [1, 2, 2, 3, 2, 4, 3, 4, 4, 5, 5, 6]
    assert "simplified" not in warnings(lines)


def test_two_ways_on_the_same_nodes_stay_two(build):
    graph = build(NETWORK + "w6 Trailway=rail Nn2,n1", simplify=False)
    assert len(read_graph(graph, TrackFilter())[0].frame) == 7


def test_merged_ways_take_the_most_restrictive_value(build):
    lines, _ = read_graph(build(), TrackFilter())
    merged = lines.frame.set_index("osm_id").loc["4;5"]
    assert (merged["tracks"], merged["gauge"]) == ("1", "1435")
    assert "simplify=False" in warnings(lines)


def test_edge_that_is_partly_tram_is_left_out(build):
    graph = build(NETWORK.replace("w5 Trailway=rail", "w5 Trailway=tram"))
    assert sorted(read_graph(graph, TrackFilter())[0].frame["osm_id"]) == ["1", "2", "3"]


def test_default_settings_are_warned_of(build):
    graph = build(rail_tags=False)
    lines, stations = read_graph(graph, TrackFilter())
    assert (len(lines.frame), len(stations.frame)) == (4, 2)
    for remedy in ("useful_tags_way", "useful_tags_node", "retain_all"):
        assert remedy in warnings(lines)
    with pytest.raises(InputError, match="no railway tag"):
        read_graph(graph, TrackFilter(("tram",)))


def test_roads_and_empty_graphs_are_refused(build):
    roads = build(NETWORK.replace("railway=rail", "highway=primary"), rail_tags=False)
    with pytest.raises(InputError, match="roads"):
        read_graph(roads, TrackFilter())
    with pytest.raises(InputError, match="no edges"):
        read_graph(nx.MultiDiGraph(), TrackFilter())
