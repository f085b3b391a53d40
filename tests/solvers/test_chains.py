import networkx as nx
import numpy as np
import pytest

from fuzzyflow_geo.solvers.chains import reduce_graph
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.star_triangle import shrink


def sparse_graph(seed, nodes=60, edges=75):
    draw = np.random.default_rng(seed)
    return Graph.two_way(nodes, *draw.integers(nodes, size=(2, edges))), draw


@pytest.mark.parametrize("seed", range(30))
def test_chains_are_walks_and_nothing_is_left_to_reduce(seed):
    graph, _ = sparse_graph(seed)
    kept = np.arange(4)
    chains = reduce_graph(graph, kept)
    start = np.where(chains.along, graph.tail[chains.members], graph.head[chains.members])
    end = np.where(chains.along, graph.head[chains.members], graph.tail[chains.members])
    inner = chains.owner[1:] == chains.owner[:-1]
    assert (start[1:] == end[:-1])[inner].all()
    assert not np.isin(end[:-1][inner], kept).any()
    assert (start[chains.starts[:-1]] == chains.graph.tail).all()
    assert (end[chains.starts[1:] - 1] == chains.graph.head).all()
    assert len(set(chains.members)) == len(chains.members)
    assert not np.isin(chains.graph.degrees()[4:], [1, 2]).any()


def test_a_long_chain_becomes_one_edge_and_a_bare_ring_vanishes():
    path, ring = np.arange(5000), 6000 + np.arange(7)
    graph = Graph.two_way(7000, np.append(path, ring), np.append(path + 1, np.roll(ring, 1)))
    chains = reduce_graph(graph, np.array([0, 5000]))
    assert chains.graph.edge_count == 1
    assert sorted(chains.members) == path.tolist()


@pytest.mark.parametrize("seed", range(20))
def test_shrinking_keeps_the_flow_between_kept_nodes(seed):
    graph, draw = sparse_graph(seed, edges=110)
    capacity = draw.integers(1, 50, graph.edge_count).astype(float)
    small, small_capacity, number = shrink(graph, capacity, np.arange(3))

    def flow(own, widths, source, sink):
        plain = nx.empty_graph(own.node_count)
        for one, other, width in zip(own.tail.tolist(), own.head.tolist(), widths, strict=True):
            plain.add_edge(
                one,
                other,
                capacity=plain.get_edge_data(one, other, {"capacity": 0})["capacity"] + width,
            )
        return nx.maximum_flow_value(plain, source, sink)

    assert small.node_count < graph.node_count * 0.8
    for source, sink in ((0, 1), (0, 2), (1, 2)):
        assert flow(small, small_capacity, number[source], number[sink]) == flow(
            graph, capacity, source, sink
        )
