"""The simplex basis, and the linear systems that are solved with it."""

import numpy as np

from pykit.simplex.kernel import Kernel
from pykit.simplex.sparse import Floats, Indices, Matrix, Vector, compress, support


class Basis:
    """One basic variable for each row of a matrix.

    Most rows are covered by a basic singleton, whose value follows from the rest of its row.
    Only the other rows and basic variables, the kernel, need an inverse.
    """

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.kernel = Kernel()
        self.cover = matrix.logicals.copy()
        """The basic singleton of each row, or -1 for a row of the kernel."""
        self.updates = 0
        """How often the kernel's inverse has been updated since it was computed."""
        self.is_intact = True
        """False during a change, so that one cut short by Ctrl-C can be recognised."""

    def variables(self) -> Indices:
        """Return the basic variables."""
        return np.concatenate((self.kernel.variables, self.cover[self.cover >= 0]))

    def extend(self, matrix: Matrix) -> None:
        """Move to a matrix with more rows and columns. The new rows' logicals become basic."""
        self.is_intact = False
        old, self.matrix = self.matrix, matrix
        self.cover = np.concatenate((self.cover, matrix.logicals[len(self.cover) :]))
        for row in ((self.cover >= 0) & (matrix.sole_row[self.cover] < 0)).nonzero()[0]:
            entry = old.sole_value[self.cover[row]]
            by_variable = matrix.combine_rows(Vector(np.array([row]), np.array([-1.0 / entry])))
            inverse_row = self.kernel.solve_transposed(by_variable[self.kernel.variables])
            self._uncover(int(row), inverse_row, entry)
        self.is_intact = True

    def solve(self, by_row: Floats) -> Vector:
        """Return the weights of the basic columns that sum to `by_row`."""
        kernel = self.kernel
        slots, weights = compress(kernel.solve(by_row[kernel.rows]))
        variables = kernel.variables[slots]
        rest = by_row - self.matrix.combine_columns(Vector(variables, weights))
        rest[kernel.rows] = 0.0
        rows = support(rest)
        singletons = self.cover[rows]
        return Vector(
            np.concatenate((variables, singletons)),
            np.concatenate((weights, rest[rows] / self.matrix.sole_value[singletons])),
        )

    def combine_tableau_rows(self, target: Vector) -> Floats:
        """Return the weighted sum of rows that equals `target` on the basic variables."""
        _, covered_sum, in_kernel = self._solve_transposed(target)
        return covered_sum + self.matrix.combine_rows(in_kernel)

    def tableau_column(self, variable: int) -> Vector:
        """Return how fast each basic variable falls as a nonbasic `variable` rises."""
        return self.solve(self.matrix.columns.line(variable).dense(len(self.cover)))

    def inverse_row(self, variable: int) -> Vector:
        """Return the weights of the rows whose sum has `variable` as its only basic term."""
        covered, _, in_kernel = self._solve_transposed(Vector(np.array([variable]), np.ones(1)))
        return Vector(
            np.concatenate((in_kernel.indices, covered.indices)),
            np.concatenate((in_kernel.values, covered.values)),
        )

    def install(self, rows: Indices, variables: Indices) -> None:
        """Make each variable basic in place of its row's logical. The kernel must be empty."""
        self.is_intact = False
        alone = self.matrix.sole_row[variables] >= 0
        self.cover[rows[alone]] = variables[alone]
        self.kernel.rows, self.kernel.variables = rows[~alone], variables[~alone]
        self.refactor()

    def swap_singletons(self, entering: Indices) -> None:
        """Let each of these singletons cover its row in place of another."""
        self.cover[self.matrix.sole_row[entering]] = entering

    def exchange(self, leaving: int, entering: int, column: Vector, inverse_row: Vector) -> None:
        """Replace a basic variable, given its `inverse_row` and the entering `tableau_column`."""
        matrix, kernel = self.matrix, self.kernel
        leaving_row, entering_row = matrix.sole_row[leaving], matrix.sole_row[entering]
        if leaving_row == entering_row >= 0:
            self.cover[leaving_row] = entering
            return

        # Singletons pass through the kernel, so that one update serves every kind of exchange.
        self.is_intact = False
        if leaving_row >= 0:
            by_row = inverse_row.dense(matrix.rows.count)
            self._uncover(leaving_row, by_row[kernel.rows], matrix.sole_value[leaving])
        slot = int((kernel.variables == leaving).argmax())
        kernel.replace(slot, entering, column.dense(matrix.columns.count)[kernel.variables])
        if entering_row >= 0:
            kernel.remove(int((kernel.rows == entering_row).argmax()), slot)
            self.cover[entering_row] = entering
        self.updates += 1
        self.is_intact = True

    def refactor(self) -> None:
        """Invert the kernel afresh. Should it be singular, logicals replace dependent columns."""
        self.is_intact = False
        kernel, columns = self.kernel, self.matrix.columns
        row_slots = np.full(len(self.cover), -1)
        row_slots[kernel.rows] = np.arange(kernel.size)
        rows, values = columns.gather(kernel.variables)
        slots = np.arange(kernel.size).repeat(columns.lengths[kernel.variables])
        inside = row_slots[rows] >= 0
        transpose = np.zeros((kernel.size, kernel.size))
        transpose[slots[inside], row_slots[rows[inside]]] = values[inside]

        self.cover[kernel.rows] = self.matrix.logicals[kernel.rows]
        kernel.invert(transpose)
        self.cover[kernel.rows] = -1
        self.updates = 0
        self.is_intact = True

    def _solve_transposed(self, target: Vector) -> tuple[Vector, Floats, Vector]:
        """Return the weights of the covered rows, their sum, and the weights of the kernel's."""
        matrix, kernel = self.matrix, self.kernel
        rows = matrix.sole_row[target.indices]
        covering = rows >= 0
        covered = Vector(
            rows[covering], target.values[covering] / matrix.sole_value[target.indices[covering]]
        )
        covered_sum = matrix.combine_rows(covered)
        missing = target.dense(len(covered_sum))[kernel.variables] - covered_sum[kernel.variables]
        slots, weights = compress(kernel.solve_transposed(missing))
        return covered, covered_sum, Vector(kernel.rows[slots], weights)

    def _uncover(self, row: int, inverse_row: Floats, entry: float) -> None:
        self.kernel.append(row, self.cover[row], inverse_row, entry)
        self.cover[row] = -1
