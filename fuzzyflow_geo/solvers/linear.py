"""Linear programs, solved by HiGHS. Each is a minimum, over variables that are not negative."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from fuzzyflow_geo.arrays import Floats, Ints

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_WAKE_SECONDS = 0.1


@dataclass(frozen=True)
class Optimum:
    """``duals`` says, for each row, how much ``value`` rises as its bound rises by one.

    ``steps`` counts the simplex iterations that it took.
    """

    value: float
    x: Floats
    duals: Floats
    steps: int = 0


def minimise(
    cost: Floats, matrix: Any, row_low: Floats, row_high: Floats, high: Floats | float = np.inf
) -> Optimum | None:
    """The least ``cost @ x`` with ``row_low <= matrix @ x <= row_high`` and ``0 <= x <= high``.

    ``matrix`` is any scipy sparse array, and a bound may be infinite. None if no x fits.
    """
    program = LinearProgram()
    program.add_rows(row_low, row_high)
    program.add_columns(cost, matrix, high)
    return program.solve()


class LinearProgram:
    """A program that may be changed and solved again, starting from the last optimum.

    HiGHS's tolerances are absolute, about 1e-7, so keep bounds and costs well above that.
    """

    def __init__(self) -> None:
        import highspy

        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        stop = self._stop = threading.Event()

        def interrupt_if_asked(event: Any) -> None:
            if stop.is_set():
                event.interrupt()

        self._highs.cbSimplexInterrupt.subscribe(interrupt_if_asked)

    def add_rows(self, low: Floats, high: Floats, matrix: Any = None) -> None:
        """Add rows. ``matrix`` has their entries in the columns so far; without it, none."""
        from scipy.sparse import csr_array

        rows = csr_array((len(low), 0) if matrix is None else matrix)
        self._change("addRows", len(low), low, high, *_entries(rows))

    def add_columns(self, cost: Floats, matrix: Any, high: Floats | float = np.inf) -> None:
        """Add variables. ``matrix`` has their entries in the rows so far."""
        count = len(cost)
        bounds = np.zeros(count), np.full(count, high, dtype=float)
        self._change("addCols", count, cost, *bounds, *_entries(matrix.tocsc()))

    def set_costs(self, cost: Floats) -> None:
        """Give every variable a new cost."""
        self._change("changeColsCost", len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def set_row_bounds(self, rows: Ints, low: Floats, high: Floats) -> None:
        # Older releases of highspy change only one row at a time.
        for bounds in zip(rows.tolist(), low.tolist(), high.tolist(), strict=True):
            self._highs.changeRowBounds(*bounds)

    def set_entries(self, column: int, rows: Ints, values: Floats) -> None:
        for row, value in zip(rows.tolist(), values.tolist(), strict=True):
            self._highs.changeCoeff(row, column, value)

    def solve(self, *, still_feasible: bool = False) -> Optimum | None:
        """The optimum, or None if nothing fits.

        Say ``still_feasible`` if the last optimum still fits, as after new columns or costs:
        the primal simplex method then goes on from it.
        """
        method = _PRIMAL_SIMPLEX if still_feasible else _DUAL_SIMPLEX
        self._highs.setOptionValue("simplex_strategy", method)
        status = self._run()
        if status != "kOptimal" and status != "kInfeasible":
            # A start from the last optimum can fail on rounding where a fresh one does not.
            self._highs.clearSolver()
            self._highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)
            status = self._run()
        if status == "kInfeasible":
            return None
        if status == "kModelEmpty":
            return self._without_variables()
        if status != "kOptimal":
            raise RuntimeError(f"The linear programming engine stopped with status {status}.")
        solution = self._highs.getSolution()
        x, duals = np.array(solution.col_value), np.array(solution.row_dual)
        info = self._highs.getInfo()
        return Optimum(info.objective_function_value, x, duals, info.simplex_iteration_count)

    def _without_variables(self) -> Optimum | None:
        program = self._highs.getLp()
        low, high = np.array(program.row_lower_), np.array(program.row_upper_)
        if (low > 0).any() or (high < 0).any():
            return None
        return Optimum(0.0, np.zeros(0), np.zeros(len(low)))

    def _run(self) -> str:
        """Solve in another thread, so that this one can take Ctrl-C."""
        self._stop.clear()
        done = threading.Event()

        def run() -> None:
            try:
                self._highs.run()
            finally:
                done.set()

        worker = threading.Thread(target=run)
        try:
            worker.start()
            while not done.wait(_WAKE_SECONDS):
                pass
        finally:
            self._stop.set()
            if worker.is_alive():
                worker.join()
        return str(self._highs.getModelStatus().name)

    def _change(self, method: str, *arguments: Any) -> None:
        if getattr(self._highs, method)(*arguments).name == "kError":
            raise RuntimeError(f"The linear programming engine refused {method}.")


def _entries(matrix: Any) -> tuple[int, Any, Any, Floats]:
    """A compressed matrix as HiGHS takes it, which allows no entry twice."""
    matrix = matrix.astype(float)
    matrix.sum_duplicates()
    starts, positions = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    return matrix.nnz, starts, positions, matrix.data
