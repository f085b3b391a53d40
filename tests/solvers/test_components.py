import networkx as nx
import numpy as np
import pytest

from fuzzyflow_geo.solvers.components import components, strong_components


def parts(labels):
    return {frozenset(np.flatnonzero(labels == label).tolist()) for label in labels}


@pytest.mark.parametrize("arcs", range(0, 200, 4))
def test_components_agree_with_networkx(arcs):
    tail, head = np.random.default_rng(arcs).integers(60, size=(2, arcs))
    tail, head = np.append(tail, head[::5]), np.append(head, tail[::5])
    graph = nx.empty_graph(60, nx.DiGraph)
    graph.add_edges_from(zip(tail.tolist(), head.tolist(), strict=True))
    weak = components(60, tail, head)
    assert parts(weak) == set(map(frozenset, nx.weakly_connected_components(graph)))
    assert set(weak) == set(range(weak.max() + 1))
    assert parts(strong_components(60, tail, head)) == set(
        map(frozenset, nx.strongly_connected_components(graph))
    )


def test_a_long_one_way_ring_needs_no_recursion():
    nodes = np.random.default_rng(0).permutation(20_000)
    assert len(set(strong_components(20_000, nodes, np.roll(nodes, 1)))) == 1
    assert len(set(strong_components(20_000, nodes[1:], nodes[:-1]))) == 20_000
