"""The explicit inverse of a square matrix that gains, loses and changes lines."""

import numpy as np

from pykit.simplex.sparse import Floats, Indices, in_blocks, subtract_outer, support

_SINGULAR = 1e-10
# A pivot may be this much smaller than the largest on offer, if its row is sparser.
_PIVOT_THRESHOLD = 0.25


class Kernel:
    """The inverse of the submatrix on `rows` and `variables`, each of which sits in a slot.

    The storage is dense, since NumPy has no quick sparse triangular solve, but updates and
    products touch only the lines where their vectors are non-zero.
    """

    def __init__(self) -> None:
        self.rows = np.empty(0, np.intp)
        self.variables = np.empty(0, np.intp)
        self._storage = np.empty((0, 0))

    @property
    def size(self) -> int:
        """The number of rows, and of variables."""
        return len(self.rows)

    @property
    def _inverse(self) -> Floats:
        """Indexed by row slot, then by variable slot."""
        return self._storage[: self.size, : self.size]

    def solve(self, by_row: Floats) -> Floats:
        """Return the weights of the kernel's columns that sum to `by_row`."""
        return _combine_rows(self._inverse, by_row)

    def solve_transposed(self, by_variable: Floats) -> Floats:
        """Return the weights of the kernel's rows that sum to `by_variable`."""
        return _combine_rows(self._inverse.T, by_variable)

    def append(self, row: int, variable: int, inverse_row: Floats, entry: float) -> None:
        """Add a row, and a variable that is `entry` there and zero in the kernel's other rows.

        `inverse_row` is the variable's row of the new inverse, over the old row slots.
        """
        size = self.size
        self._reserve(size + 1)
        self._storage[size, :size] = 0.0
        self._storage[:size, size] = inverse_row
        self._storage[size, size] = 1.0 / entry
        self.rows = np.concatenate((self.rows, [row]))
        self.variables = np.concatenate((self.variables, [variable]))

    def replace(self, slot: int, variable: int, solved: Floats) -> None:
        """Put `variable` in `slot`, where `solved` is `solve` of its column."""
        inverse = self._inverse
        inverse_row = inverse[:, slot] / solved[slot]
        subtract_outer(inverse, inverse_row, solved)
        inverse[:, slot] = inverse_row
        self.variables[slot] = variable

    def remove(self, row_slot: int, variable_slot: int) -> None:
        """Drop a row and a variable that occurs only there. The last of each takes the slot."""
        inverse = self._inverse
        inverse[row_slot] = inverse[-1]
        inverse[:, variable_slot] = inverse[:, -1]
        self.rows[row_slot] = self.rows[-1]
        self.variables[variable_slot] = self.variables[-1]
        self.rows, self.variables = self.rows[:-1], self.variables[:-1]

    def invert(self, columns: Floats) -> None:
        """Invert afresh by Gauss-Jordan elimination in `columns`, the kernel's transpose.

        Slots change. Dependent variables are dropped, along with as many rows.
        """
        row_lengths = np.count_nonzero(columns, axis=0)
        unused = np.ones(self.size)
        pivots = []
        for slot in np.argsort(np.count_nonzero(columns, axis=1), kind="stable"):
            sizes = np.abs(columns[slot]) * unused
            largest = sizes.max()
            if largest < _SINGULAR:
                continue
            stable = (sizes >= _PIVOT_THRESHOLD * largest).nonzero()[0]
            row = stable[row_lengths[stable].argmin()]
            pivot = columns[slot, row]
            column, multipliers = columns[slot].copy(), columns[:, row] / pivot
            multipliers[slot] = 0.0
            if multipliers.any():
                subtract_outer(columns, multipliers, column)
            columns[slot] = column / pivot
            columns[:, row] = -multipliers
            columns[slot, row] = 1.0 / pivot
            unused[row] = 0.0
            pivots.append((slot, row))
        slots: Indices = np.array(pivots, np.intp).reshape(-1, 2)
        self.variables, self.rows = self.variables[slots[:, 0]], self.rows[slots[:, 1]]
        self._reserve(self.size)
        self._inverse[:] = columns[np.ix_(slots[:, 0], slots[:, 1])]

    def _reserve(self, size: int) -> None:
        if size > len(self._storage):
            # An odd stride keeps a column's entries from competing for the same cache lines.
            capacity = (size + size // 2 + 32) | 1
            kept, self._storage = self._inverse, np.empty((capacity, capacity))
            self._storage[: len(kept), : len(kept)] = kept


def _combine_rows(matrix: Floats, weights: Floats) -> Floats:
    used = support(weights)
    if 2 * len(used) > len(weights):
        total: Floats = np.einsum("i,ij->j", weights, matrix)
        return total
    total = np.zeros(len(weights))
    for block in in_blocks(used, len(weights)):
        total += np.einsum("i,ij->j", weights[block], matrix[block])
    return total
