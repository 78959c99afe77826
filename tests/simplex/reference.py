"""A program that keeps a plain copy of itself, so that HiGHS can check its solutions."""

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import csr_array, vstack

from pykit.simplex import LinearProgram, Status

INF = np.inf


class Mirrored(LinearProgram):
    def __init__(self):
        super().__init__()
        self.costs, self.bounds, self.rows, self.limits = [], [], [], []

    def add_variable(self, cost, lower=0.0, upper=INF, column=None):
        variable = super().add_variable(cost, lower, upper, column)
        self.costs.append(cost)
        self.bounds.append((lower, upper))
        for row, value in (column or {}).items():
            self.rows[row][variable] = value
        return variable

    def add_row(self, coefficients, lower=-INF, upper=INF):
        self.rows.append(dict(coefficients))
        self.limits.append((lower, upper))
        return super().add_row(coefficients, lower, upper)

    def set_row_bounds(self, row, lower=-INF, upper=INF):
        super().set_row_bounds(row, lower, upper)
        self.limits[row] = (lower, upper)

    def set_variable_bounds(self, variable, lower=0.0, upper=INF):
        super().set_variable_bounds(variable, lower, upper)
        self.bounds[variable] = (lower, upper)

    def set_cost(self, variable, cost):
        super().set_cost(variable, cost)
        self.costs[variable] = cost

    def matrix(self):
        starts = np.cumsum([0] + [len(row) for row in self.rows])
        variables = np.array([variable for row in self.rows for variable in row], int)
        values = np.array([value for row in self.rows for value in row.values()], float)
        return csr_array((values, variables, starts), (len(self.rows), len(self.costs)))

    def highs_arguments(self, rows=None):
        rows = np.arange(len(self.rows)) if rows is None else np.array(sorted(rows), int)
        matrix = self.matrix()[rows]
        lower, upper = np.reshape(self.limits, (-1, 2))[rows].T
        return {
            "A_ub": vstack([matrix[upper < INF], -matrix[lower > -INF]]),
            "b_ub": np.concatenate([upper[upper < INF], -lower[lower > -INF]]),
            "bounds": self.bounds,
            "method": "highs-ds",
        }

    def is_feasible(self, rows=None):
        return linprog(np.zeros(len(self.costs)), **self.highs_arguments(rows)).status == 0


def least(weights, bounds):
    """The least value of a weighted sum of bounded terms."""
    lower, upper = np.reshape(bounds, (-1, 2)).T
    used = np.abs(weights) > 1e-7
    return (weights[used] * np.where(weights > 0, lower, upper)[used]).sum()


def solve_and_check(program):
    """Solve, compare with HiGHS, and verify the proof that the duals give."""
    solution = program.solve()
    expected = linprog(program.costs, **program.highs_arguments())
    matrix, duals = program.matrix(), solution.duals
    if expected.status == 0:
        assert solution.status is Status.OPTIMAL
        assert solution.objective == pytest.approx(expected.fun, rel=1e-7, abs=1e-6)
        sums = np.concatenate([solution.values, matrix @ solution.values])
        lower, upper = np.array(program.bounds + program.limits).T
        assert np.all((lower - 1e-6 <= sums) & (sums <= upper + 1e-6))
        reduced = program.costs - matrix.T @ duals
        proven = least(duals, program.limits) + least(reduced, program.bounds)
        assert proven == pytest.approx(solution.objective, rel=1e-6, abs=1e-5)
    elif program.is_feasible():  # HiGHS's presolve may call an unbounded program infeasible.
        assert solution.status is Status.UNBOUNDED
    else:
        assert solution.status is Status.INFEASIBLE
        assert solution.conflict == tuple(np.flatnonzero(duals))
        assert least(duals, program.limits) + least(-(matrix.T @ duals), program.bounds) > 0
    return solution
