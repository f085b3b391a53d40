import pytest

import fuzzyflow_geo as ff
from tests.samples import flow, lines, network

ENDS = {"A": (0, 0), "B": (9000, 0)}


def fork(*capacities, **columns):
    """One line, then two in parallel, then one."""
    paths = (
        [(0, 0), (3000, 0)],
        [(3000, 0), (6000, 0)],
        [(3000, 0), (4500, 900), (6000, 0)],
        [(6000, 0), (9000, 0)],
    )
    return network(lines(*paths, capacity=capacities, **columns), ENDS)


def test_decimals_that_floats_cannot_add_still_tie():
    result = ff.max_flow(fork(0.3, 0.1, 0.2, 5), "A", "B")
    assert result.sections["bottleneck"].tolist() == [True, True, True, False]


def test_thirds_still_tie():
    result = ff.max_flow(fork(1, 1 / 3, 2 / 3, 5), "A", "B")
    assert result.sections["bottleneck"].tolist() == [True, True, True, False]


def test_unlimited_lines_cost_tiny_ones_no_precision():
    result = ff.max_flow(fork(1e12, 1.234567e-6, 2e-6, 1e12), "A", "B")
    assert result.flow.mode == pytest.approx(3.234567e-6, rel=1e-12)
    assert result.sections["flow"].tolist()[1:3] == pytest.approx([1.234567e-6, 2e-6], rel=1e-9)


def test_huge_capacities_and_costs_do_not_overflow():
    built = fork(1e12, 6e11, 6e11, 1e12, cost=[1e12, 0.01, 0.02, 1e12])
    assert flow(built) == 1e12
    assert ff.max_flow(built, "A", "B").sections["flow"].tolist() == [1e12, 6e11, 4e11, 1e12]


def test_a_tiny_demand_on_a_huge_network():
    result = ff.min_cost_flow(
        fork(1e12, 1e12, 1e12, 1e12, cost=[1, 2, 3, 1]), "A", "B", demand=1e-5
    )
    assert result.cost.mode == pytest.approx(4e-5)
    assert result.routes["flow"].tolist() == pytest.approx([1e-5])


def test_a_demand_of_exactly_the_maximum_flow_fits():
    result = ff.min_cost_flow(fork(5, 0.1, 0.7, 5, cost=[0, 1, 1, 0]), "A", "B", demand=0.8)
    assert (result.demand.necessity, result.cost.high) == (1, pytest.approx(0.8))
