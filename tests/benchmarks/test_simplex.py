"""The simplex against HiGHS's dual simplex, which SciPy starts cold for every solve."""

import time

import pytest

pytest.importorskip("scipy")

from scipy.optimize import linprog

from tests.simplex.reference import Mirrored
from tests.simplex.workloads import cutting_planes, hinge_loss


def compare(benchmark, program, rounds):
    """Solve after each round with both solvers, and record the ratio of their times."""
    ours = highs = 0.0

    def run():
        nonlocal ours, highs
        for _ in rounds:
            arguments = program.highs_arguments()
            start = time.perf_counter()
            solution = program.solve()
            middle = time.perf_counter()
            expected = linprog(program.costs, **arguments)
            ours += middle - start
            highs += time.perf_counter() - middle
            assert solution.objective == pytest.approx(expected.fun)

    benchmark.pedantic(run, rounds=1)
    benchmark.extra_info.update(seconds=ours, highs_seconds=highs, ratio_to_highs=ours / highs)
    print(f"\n{benchmark.name}: {ours:.2f} s, {ours / highs:.2f} times HiGHS's {highs:.2f} s")


@pytest.mark.parametrize(("rows", "rounds"), [(500, 1), (500, 20), (5000, 20)])
def test_cutting_planes(benchmark, rows, rounds):
    program = Mirrored()
    compare(benchmark, program, cutting_planes(program, rows // 5, rounds))


@pytest.mark.parametrize(("variables", "rows", "boxed"), [(100, 3000, False), (300, 5000, True)])
def test_hinge_loss(benchmark, variables, rows, boxed):
    program = Mirrored()
    hinge_loss(program, variables, rows, boxed=boxed)
    compare(benchmark, program, range(1))
