import numpy as np
import pytest

from pykit.simplex.basis import Basis
from pykit.simplex.sparse import Matrix


def basis_of(structural):
    """The basis of logicals, and the dense matrix that has them as its last columns."""
    height, width = np.shape(structural)
    dense = np.hstack([structural, -np.eye(height)])
    rows, columns = dense.nonzero()
    matrix = Matrix(rows, columns, dense[rows, columns], width + np.arange(height), width + height)
    return Basis(matrix), dense


def assert_solves(basis, dense):
    height, width = dense.shape
    target = np.arange(1.0, height + 1)
    assert dense @ basis.solve(target).dense(width) == pytest.approx(target)
    basic = basis.variables()
    inverse = [basis.inverse_row(variable).dense(height) for variable in basic]
    assert inverse @ dense[:, basic] == pytest.approx(np.eye(height), abs=1e-9)


def test_the_inverse_follows_exchanges_and_refactoring():
    rng = np.random.default_rng(0)
    basis, dense = basis_of(rng.choice([0, 0, 0, 0, 1, -2], (12, 20)))
    for turn in range(150):
        entering = rng.choice(np.setdiff1d(dense.any(axis=0).nonzero()[0], basis.variables()))
        column = basis.tableau_column(entering)
        leaving = column.indices[np.abs(column.values).argmax()]
        basis.exchange(leaving, entering, column, basis.inverse_row(leaving))
        if turn % 20 == 19:
            basis.refactor()
        assert_solves(basis, dense)


def test_refactoring_repairs_a_singular_kernel():
    basis, dense = basis_of([[1, 2], [2, 4]])
    basis.kernel.append(0, 0, np.zeros(0), 1)
    basis.kernel.append(1, 1, np.zeros(1), 1)
    basis.cover[:] = -1
    basis.refactor()
    assert basis.kernel.size == 1
    assert_solves(basis, dense)
