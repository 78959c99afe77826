import random

import numpy as np
import pytest

from pykit.errors import InputError
from pykit.simplex import LinearProgram, Status, program, tableau

pytest.importorskip("scipy")

from tests.simplex.reference import INF, Mirrored, solve_and_check
from tests.simplex.workloads import cutting_planes, hinge_loss


def bounds_around(rng, centre, spread):
    lower, upper = centre - rng.randint(0, spread), centre + rng.randint(0, spread)
    return rng.choice([(lower, INF), (lower, INF), (-INF, upper), (lower, upper), (-INF, INF)])


def random_entries(rng, count):
    chosen = rng.sample(range(count), rng.randint(0, min(count, 6)))
    return {index: rng.choice([1, -1, 1, -1, 2, -3, 0.5, 0]) for index in chosen}


def random_program(rng, *, spread=3, feasible=True, bounded=True):
    """With a `spread` of 0, every bound passes through one point."""
    made = Mirrored()
    point = [rng.randint(-3, 3) for _ in range(rng.randint(1, 25))]
    for value in point:
        lower, upper = bounds_around(rng, value, spread + rng.randint(0, 1))
        cost = rng.randint(-3 * (upper < INF), 3 * (lower > -INF))
        made.add_variable(cost if bounded else rng.randint(-3, 3), lower, upper)
    elastic = rng.choice([0, 0, 0.5, 1])
    for _ in range(rng.randint(0, 35)):
        row = random_entries(rng, len(point))
        centre = sum(point[variable] * value for variable, value in row.items())
        if rng.random() < elastic:
            row[made.add_variable(rng.randint(0, 3))] = rng.choice([1, 2, -1])
        made.add_row(row, *bounds_around(rng, centre + (not feasible) * rng.randint(-6, 6), spread))
    return made


def change(rng, made):
    variable = rng.randrange(made.variable_count)
    bounds = bounds_around(rng, rng.randint(-3, 3), 6)
    match rng.randrange(5):
        case 0:
            made.add_variable(rng.randint(-1, 3), *bounds, random_entries(rng, made.row_count))
        case 1:
            made.set_cost(variable, rng.randint(-1, 3))
        case 2:
            made.set_variable_bounds(variable, *bounds)
        case 3 if made.row_count:
            made.set_row_bounds(rng.randrange(made.row_count), *bounds)
        case _:
            made.add_row(random_entries(rng, made.variable_count), *bounds)


@pytest.fixture(params=["default", "unperturbed", "bland", "refactoring"])
def seeds(request, monkeypatch):
    """Force the paths that small programs would not reach, each with seeds of its own."""
    if request.param in ("unperturbed", "bland"):
        monkeypatch.setattr(program, "_PERTURBATIONS", (0.0,) * 5)
    if request.param == "bland":
        monkeypatch.setattr(tableau, "_STALLS_BEFORE_BLAND", 0)
    if request.param == "refactoring":
        monkeypatch.setattr(tableau, "_UPDATES_PER_REFACTOR", 2)
    return [f"{request.param} {number}" for number in range(16)]


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({}, Status.OPTIMAL),
        ({"spread": 0}, Status.OPTIMAL),
        ({"feasible": False}, Status.INFEASIBLE),
        ({"bounded": False}, Status.UNBOUNDED),
    ],
    ids=["feasible", "degenerate", "infeasible", "unbounded"],
)
def test_random_programs_agree_with_highs(seeds, options, status):
    programs = [random_program(random.Random(seed), **options) for seed in seeds]
    assert [solve_and_check(made).status for made in programs].count(status) >= 3


def test_warm_starts_agree_with_highs_after_any_result(seeds):
    statuses = []
    for seed in seeds[:6]:
        rng = random.Random(seed)
        made = random_program(rng, feasible=rng.random() < 0.5)
        for _ in range(10):
            solution = solve_and_check(made)
            statuses.append(solution.status)
            for row in solution.conflict:
                made.set_row_bounds(row)
            for _ in range(rng.randint(1, 4)):
                change(rng, made)
    assert set(statuses) == set(Status)


@pytest.mark.usefixtures("seeds")
def test_beales_cycling_example():
    made = Mirrored()
    for cost in (-0.75, 150, -0.02, 6):
        made.add_variable(cost)
    made.add_row({0: 0.25, 1: -60, 2: -0.04, 3: 9}, upper=0)
    made.add_row({0: 0.5, 1: -90, 2: -0.02, 3: 3}, upper=0)
    made.add_row({2: 1}, upper=1)
    assert solve_and_check(made).values == pytest.approx([0.04, 0, 1, 0])


def test_cutting_planes_agree_with_highs():
    made = Mirrored()
    for _ in cutting_planes(made, corrections=40, rounds=8):
        assert solve_and_check(made).status is Status.OPTIMAL
    assert made.solve().pivots == 0


@pytest.mark.parametrize("boxed", [False, True])
def test_hinge_loss_takes_fewer_pivots_than_it_has_rows(boxed):
    made = Mirrored()
    hinge_loss(made, variables=30, rows=600, boxed=boxed)
    assert solve_and_check(made).pivots < 600


def test_a_tie_is_not_split_between_variables():
    made = LinearProgram()
    twins = {made.add_variable(1): 1, made.add_variable(1): 1}
    for _ in range(5):
        made.add_row(twins | {made.add_variable(1): 1}, lower=100)
    assert sorted(made.solve().values[:2]) == pytest.approx([0, 100])


def corrections():
    made = Mirrored()
    list(cutting_planes(made, corrections=60, rounds=1))
    return made


def test_the_same_calls_give_the_same_bits():
    assert corrections().solve().values.tobytes() == corrections().solve().values.tobytes()


def test_an_interrupted_solve_keeps_its_progress():
    def interrupt():
        raise TimeoutError

    made = corrections()
    for _ in range(2):
        with pytest.raises(TimeoutError):
            made.solve(interrupt)
    assert solve_and_check(made).pivots < corrections().solve().pivots - 32


def test_ctrl_c_inside_an_update_leaves_the_program_usable(monkeypatch):
    def ctrl_c(*_):
        raise KeyboardInterrupt

    made = corrections()
    with monkeypatch.context() as patch:
        patch.setattr("pykit.simplex.kernel.subtract_outer", ctrl_c)
        with pytest.raises(KeyboardInterrupt):
            made.solve()
    solve_and_check(made)


def test_empty_programs_and_rows():
    made = LinearProgram()
    assert made.solve().objective == 0
    made.add_row({}, lower=1)
    assert made.solve().conflict == (0,)
    made.add_variable(3, column={0: 2})
    assert made.solve().objective == 1.5


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("add_variable", (np.nan,), "cost must be finite"),
        ("add_variable", (1, 2, 1), "no number lies"),
        ("add_variable", (1, 0, 1, {1: 1}), "no row 1"),
        ("add_row", ({-1: 1},), "no variable -1"),
        ("add_row", ({0.5: 1},), "no variable 0.5"),
        ("add_row", ({0: INF},), "variable 0 must be finite"),
        ("set_row_bounds", (0, INF, INF), "no number lies"),
        ("set_variable_bounds", (0, np.nan, 1), "no number lies"),
        ("set_cost", (1, 1), "no variable 1"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(method, arguments, message):
    made = LinearProgram()
    made.add_row({made.add_variable(2): 1}, lower=3)
    with pytest.raises(InputError, match=message):
        getattr(made, method)(*arguments)
    assert (made.variable_count, made.row_count, made.solve().objective) == (1, 1, 6)
