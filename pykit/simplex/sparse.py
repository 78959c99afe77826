"""Sparse vectors and matrices, with the few products that the simplex needs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

NOISE = 1e-12
"""A computed entry smaller than this is taken for a zero with a rounding error."""

# Up to this many lines are added up one by one, which takes fewer NumPy calls than gathering.
_FEW_LINES = 3
# An entry picked out of the matrix costs about as much as this many in a pass over all of it.
_GATHER_COST = 4
_BLOCK_ENTRIES = 32768


class Vector(NamedTuple):
    """The non-zero entries of a vector."""

    indices: Indices
    values: Floats

    def dense(self, length: int) -> Floats:
        """Return the vector with its zeros."""
        dense = np.zeros(length)
        dense[self.indices] = self.values
        return dense


def support(dense: Floats) -> Indices:
    """Return where `dense` is more than noise."""
    return (np.abs(dense) > NOISE).nonzero()[0]


def compress(dense: Floats) -> Vector:
    """Return the entries of `dense` that are more than noise."""
    indices = support(dense)
    return Vector(indices, dense[indices])


def subtract_outer(matrix: Floats, left: Floats, right: Floats) -> None:
    """Subtract the outer product of two vectors from `matrix`, skipping their zeros."""
    rows, columns = support(left), support(right)
    if 6 * len(columns) < len(right):
        matrix[rows[:, None], columns] -= left[rows, None] * right[columns]
    else:
        for block in in_blocks(rows, len(right)):
            matrix[block] -= np.einsum("i,j->ij", left[block], right)


def in_blocks(rows: Indices, width: int) -> list[Indices]:
    """Split rows of a dense matrix into blocks whose copies fit in the processor's cache."""
    height = 1 + _BLOCK_ENTRIES // (width + 1)
    return [rows[start : start + height] for start in range(0, len(rows), height)]


class Lines:
    """A sparse matrix stored line by line, where the lines are either its rows or its columns."""

    def __init__(
        self, lines: Indices, places: Indices, values: Floats, count: int, width: int
    ) -> None:
        order = np.argsort(lines, kind="stable")
        self.count = count
        self.width = width
        self.places = places[order]
        self.values = values[order]
        self.lengths = np.bincount(lines, minlength=count)
        self.ends = self.lengths.cumsum()
        self._starts = self.ends - self.lengths
        self._filled = self.lengths.nonzero()[0]
        self._filled_starts = self._starts[self._filled]

    def line(self, index: int) -> Vector:
        """Return one line."""
        span = slice(self._starts[index], self.ends[index])
        return Vector(self.places[span], self.values[span])

    def gather(self, lines: Indices) -> Vector:
        """Return a copy of the entries of `lines`, one line after another."""
        lengths = self.lengths[lines]
        entries = (self.ends[lines] - lengths.cumsum()).repeat(lengths)
        entries += np.arange(len(entries))
        return Vector(self.places[entries], self.values[entries])

    def combine(self, weights: Vector, crosswise: "Lines") -> Floats:
        """Return a weighted sum of lines. `crosswise` is this matrix stored the other way."""
        lines = weights.indices
        if len(lines) <= _FEW_LINES:
            total = np.zeros(self.width)
            for line, weight in zip(lines.tolist(), weights.values.tolist(), strict=True):
                places, values = self.line(line)
                total[places] += weight * values
            return total
        lengths = self.lengths[lines]
        if _GATHER_COST * lengths.sum() > len(self.values):
            return crosswise.dot(weights.dense(self.count))
        places, values = self.gather(lines)
        values *= weights.values.repeat(lengths)
        return np.bincount(places, values, self.width).astype(np.float64, copy=False)

    def dot(self, dense: Floats) -> Floats:
        """Return the product of each line with a dense vector."""
        terms = dense.take(self.places, mode="wrap")  # Quicker than checking the bounds.
        terms *= self.values
        products = np.zeros(self.count)
        products[self._filled] = np.add.reduceat(terms, self._filled_starts)
        return products


class Matrix:
    """The matrix A of the system A x = 0, in which each row has a logical variable of its own.

    A logical variable has the coefficient -1, so it equals the sum of the rest of its row and
    carries the row's bounds.
    """

    def __init__(
        self, rows: Indices, columns: Indices, values: Floats, logicals: Indices, width: int
    ) -> None:
        self.logicals = logicals
        self.rows = Lines(rows, columns, values, len(logicals), width)
        self.columns = Lines(columns, rows, values, width, len(logicals))

        alone = self.columns.lengths[columns] == 1
        self.sole_row = np.full(width, -1, np.intp)
        """The row of each singleton, which is a column with one entry; -1 for other columns."""
        self.sole_row[columns[alone]] = rows[alone]
        self.sole_value = np.zeros(width)
        """The entry of each singleton."""
        self.sole_value[columns[alone]] = values[alone]

        self.partner = np.full(width, -1, np.intp)
        """Pairs a row's logical with the row's elastic slack: its only other singleton. Else -1."""
        alone &= columns != logicals[rows]
        alone &= (np.bincount(rows[alone], minlength=len(logicals)) == 1)[rows]
        elastic_rows, slacks = rows[alone], columns[alone]
        self.partner[slacks] = logicals[elastic_rows]
        self.partner[logicals[elastic_rows]] = slacks

    def combine_rows(self, weights: Vector) -> Floats:
        """Return a weighted sum of rows."""
        return self.rows.combine(weights, self.columns)

    def combine_columns(self, weights: Vector) -> Floats:
        """Return a weighted sum of columns."""
        return self.columns.combine(weights, self.rows)
