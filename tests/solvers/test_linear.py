"""HiGHS behind its interface: optima, duals, changes, Ctrl-C, and life beside OR-Tools."""

import signal
import subprocess
import sys

import numpy as np
import pytest
from scipy.sparse import coo_array, csc_array

from fuzzyflow_geo.solvers.linear import LinearProgram, minimise

FREE = np.full(2, -np.inf)
MATRIX = csc_array([[1.0, 1.0], [1.0, 3.0]])


def test_an_optimum_and_its_duals():
    best = minimise(np.array([-2.0, -3.0]), MATRIX, FREE, np.array([4.0, 6.0]))
    assert best.value == pytest.approx(-9)
    assert best.x == pytest.approx([3, 1])
    assert best.duals == pytest.approx([-1.5, -0.5])


def test_nothing_fits():
    assert minimise(np.ones(2), MATRIX, np.array([9.0, 0]), np.full(2, np.inf), high=1) is None


def test_no_variables():
    empty = csc_array((1, 0))
    assert minimise(np.zeros(0), empty, np.zeros(1), np.ones(1)).value == 0
    assert minimise(np.zeros(0), empty, np.ones(1), np.ones(1)) is None


def test_an_entry_given_twice_is_summed():
    twice = coo_array(([1, 1], ([0, 0], [0, 0])))
    assert minimise(-np.ones(1), twice, FREE[:1], np.array([6.0])).x == pytest.approx([3])


def test_each_change_is_solved_again():
    program = LinearProgram()
    program.add_rows(FREE, np.array([4.0, 6.0]))
    program.add_columns(np.array([-2.0, -3.0]), MATRIX)
    program.solve()
    program.add_columns(np.array([-5.0]), csc_array([[1.0], [0.0]]))
    assert program.solve(still_feasible=True).value == pytest.approx(-20)
    program.add_rows(FREE[:1], np.ones(1), csc_array([[0.0, 0.0, 1.0]]))
    assert program.solve().value == pytest.approx(-12.5)
    program.set_costs(np.array([-1.0, 0.0, -2.0]))
    program.set_row_bounds(np.array([0]), FREE[:1], np.array([5.0]))
    assert program.solve().x == pytest.approx([4, 0, 1])
    program.set_entries(0, np.array([0]), np.array([2.0]))
    assert program.solve().value == pytest.approx(-4)


SOLVES = {
    "highs": "assert minimise(-one, csc_array([[1.0]]), 0 * one, 2 * one).value == -2",
    "ortools": "assert max_flow(Arcs(2, np.array([0]), np.array([1])), np.array([3]))[0] == 3",
}
IMPORTS = """
import numpy as np
from scipy.sparse import csc_array, random_array
from fuzzyflow_geo.solvers.engines import Arcs, max_flow
from fuzzyflow_geo.solvers.linear import minimise
one = np.ones(1)
"""


@pytest.mark.parametrize("order", [("highs", "ortools"), ("ortools", "highs")])
def test_it_shares_a_process_with_or_tools(order):
    """OR-Tools carries a HiGHS of its own, whose symbols some releases of highspy displace."""
    script = IMPORTS + "\n".join(SOLVES[name] for name in (*order, *order))
    subprocess.run([sys.executable, "-c", script], check=True)


LONG_SOLVE = """
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
size = 20_000
matrix = random_array((size, size), density=8 / size, random_state=np.random.default_rng(1))
threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
minimise(-np.ones(size), matrix, np.zeros(size), np.ones(size), high=9)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_solve_that_would_take_many_minutes():
    command = [sys.executable, "-c", IMPORTS + LONG_SOLVE]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert run.returncode == -signal.SIGINT
    assert "KeyboardInterrupt" in run.stderr
