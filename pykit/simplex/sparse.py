"""Sparse vectors and matrices, with the few products that the simplex needs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

NOISE = 1e-12
"""A computed entry smaller than this is taken for a zero with a rounding error."""

# From this mean length on, copying whole lines is faster than indexing their entries.
_LONG_LINE = 96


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
    elif 2 * len(rows) < len(left):
        matrix[rows] -= np.einsum("i,j->ij", left[rows], right)
    else:
        matrix -= np.einsum("i,j->ij", left, right)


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
        self.starts = self.lengths.cumsum() - self.lengths

    def line(self, index: int) -> Vector:
        """Return one line."""
        start = self.starts[index]
        span = slice(start, start + self.lengths[index])
        return Vector(self.places[span], self.values[span])

    def gather(self, lines: Indices) -> Vector:
        """Return a copy of the entries of `lines`, one line after another."""
        starts, lengths = self.starts[lines], self.lengths[lines]
        ends = lengths.cumsum()
        total = ends[-1] if len(lines) else 0
        if total > _LONG_LINE * len(lines):
            spans = list(map(slice, starts.tolist(), (starts + lengths).tolist()))
            return Vector(
                np.concatenate([self.places[span] for span in spans]),
                np.concatenate([self.values[span] for span in spans]),
            )
        entries = (starts + lengths - ends).repeat(lengths)
        entries += np.arange(total)
        return Vector(self.places[entries], self.values[entries])

    def combine(self, weights: Vector) -> Floats:
        """Return the weighted sum of some lines as a dense vector."""
        if len(weights.indices) <= 1:
            total = np.zeros(self.width)
            if len(weights.indices):
                places, values = self.line(weights.indices[0])
                total[places] = values * weights.values[0]
            return total
        places, values = self.gather(weights.indices)
        values *= weights.values.repeat(self.lengths[weights.indices])
        return np.bincount(places, values, self.width).astype(np.float64, copy=False)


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
        """Pairs a row's logical with the row's first other singleton, such as an elastic slack."""
        alone &= columns != logicals[rows]
        elastic_rows, first = np.unique(rows[alone], return_index=True)
        slacks = columns[alone][first]
        self.partner[slacks] = logicals[elastic_rows]
        self.partner[logicals[elastic_rows]] = slacks

    @property
    def is_tall(self) -> bool:
        """Whether rows outnumber the columns that join them."""
        return self.rows.count > int(np.count_nonzero(self.columns.lengths > 1))
