import random

import pytest

from pykit.errors import InputError
from pykit.simplex import LinearProgram, Status, minimal_conflict

pytest.importorskip("scipy")

from tests.simplex.test_program import random_program


def test_conflicts_are_infeasible_and_irreducible():
    sizes = []
    for seed in range(40):
        rng = random.Random(seed)
        program = random_program(rng, feasible=False)
        if program.is_feasible():
            continue
        rows = range(program.row_count)
        groups = [rng.sample(rows, min(len(rows), 2)) for _ in rows]
        always = set(rows).difference(*groups)
        conflict = [groups[position] for position in minimal_conflict(program, groups)]
        assert not program.is_feasible(always.union(*conflict))
        for dropped in range(len(conflict)):
            assert program.is_feasible(always.union(*conflict[:dropped], *conflict[dropped + 1 :]))
        sizes.append(len(conflict))
    assert {0, 1, 2} <= set(sizes)


def circular_order():
    program = LinearProgram()
    x, y, z = (program.add_variable(1) for _ in range(3))
    for row in ({x: 1, y: -1}, {x: 1, z: 1}, {y: 1, z: -1}, {z: 1, x: -1}):
        program.add_row(row, lower=1)
    return program


def test_the_program_is_left_as_it_was():
    program, twin = circular_order(), circular_order()
    assert minimal_conflict(program, [[0], [1], [2], [3]]) == [0, 2, 3]
    solution = program.solve()
    assert (solution.status, solution.pivots) == (Status.INFEASIBLE, twin.solve().pivots)
    program.set_row_bounds(3)
    assert program.solve().objective == 3


def test_a_feasible_program_has_no_conflict():
    program = circular_order()
    program.set_row_bounds(0)
    with pytest.raises(InputError, match="feasible"):
        minimal_conflict(program, [[0], [1, 2]])
