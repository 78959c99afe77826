"""Cheap ways to a better first basis."""

import numpy as np

from pykit.simplex.primal import hand_over, handover_costs
from pykit.simplex.sparse import Floats
from pykit.simplex.tableau import TOLERANCE, Tableau

# A pivot of the triangular crash is at least this share of the largest that its row offers.
_PIVOT_THRESHOLD = 0.1
_GRADIENT_STEPS_PER_COLUMN = 2
_MOST_GRADIENT_STEPS = 2000


def crash(tableau: Tableau) -> None:
    """Prepare for the primal simplex if the program is tall and elastic, else for the dual."""
    matrix = tableau.matrix
    is_cold = np.array_equal(tableau.basis.cover, matrix.logicals)
    elastic_rows = np.count_nonzero(matrix.partner[matrix.logicals] >= 0)
    joining = matrix.columns.lengths > 1
    if elastic_rows > np.count_nonzero(joining) and 2 * elastic_rows > matrix.rows.count:
        # The primal crosses many elastic rows in a step, where the dual needs a pivot for each.
        if is_cold and tableau.violations().any():
            steps = _GRADIENT_STEPS_PER_COLUMN * int(np.count_nonzero(joining))
            estimate = _estimate_optimum(tableau, min(steps, _MOST_GRADIENT_STEPS))
            tableau.anchors[joining] = estimate[joining]
            tableau.sides[joining] = 0
            tableau.recompute()
        _cover_with_slacks(tableau)
    elif is_cold and not tableau.improving().any():
        _pivot_untouched_rows(tableau)


def _cover_with_slacks(tableau: Tableau) -> None:
    """Hand each violated row to its partner, where that can absorb the violation."""
    violated = tableau.violations().nonzero()[0]
    rates = np.where(tableau.values[violated] > tableau.upper[violated], 1.0, -1.0)
    hand_over(tableau, violated[np.isfinite(handover_costs(tableau, violated, rates))])


def _estimate_optimum(tableau: Tableau, steps: int) -> Floats:
    """Run the primal-dual hybrid gradient method, with Pock and Chambolle's step sizes."""
    rows, columns = tableau.matrix.rows, tableau.matrix.columns
    costs = np.abs(tableau.costs[tableau.costs != 0.0])
    violations = tableau.violations()
    balance = np.median(violations[violations > 0.0]) / (np.median(costs) if len(costs) else 1.0)
    column_sums = np.bincount(rows.places, np.abs(rows.values), rows.width)
    row_sums = np.bincount(columns.places, np.abs(columns.values), columns.width)
    primal_steps = balance / np.where(column_sums > 0.0, column_sums, np.inf)
    dual_steps = 1.0 / (balance * row_sums)

    values, duals = tableau.values, np.zeros(rows.count)
    for step in range(1, steps + 1):
        tableau.poll(step)
        moved = values - primal_steps * (tableau.costs - columns.dot(duals))
        moved = moved.clip(tableau.lower, tableau.upper)
        duals -= dual_steps * rows.dot(2.0 * moved - values)
        values = moved
    return values


def _pivot_untouched_rows(tableau: Tableau) -> None:
    """Make the dual pivots that need no inverse: those on rows with no basic structural yet.

    The kernel comes out triangular, and is inverted once at the end.
    """
    matrix, logicals = tableau.matrix, tableau.matrix.logicals
    sums, lower, upper = tableau.values[logicals], tableau.lower[logicals], tableau.upper[logicals]
    violations = tableau.violations(logicals)
    reduced_costs = tableau.reduced_costs.copy()
    untouched = np.ones(len(logicals), np.bool_)
    rows, entering = [], []
    for row in np.argsort(-violations, kind="stable")[: np.count_nonzero(violations)].tolist():
        if not untouched[row]:
            continue
        sign = 1.0 if sums[row] < lower[row] else -1.0
        variables, values = matrix.rows.line(row)
        rates = sign * values
        helpful = np.where(rates > 0.0, tableau.can_rise[variables], tableau.can_fall[variables])
        if not helpful.any():
            continue
        best = np.where(helpful, reduced_costs[variables] / rates, np.inf).argmin()
        if abs(rates[best]) < max(_PIVOT_THRESHOLD * np.abs(rates).max(), TOLERANCE):
            continue
        variable = variables[best]
        reduced_costs[variables] -= reduced_costs[variable] / rates[best] * rates
        untouched[matrix.columns.line(variable).indices] = False
        rows.append(row)
        entering.append(variable)
    if rows:
        tableau.sides[logicals[rows]] = np.where(sums[rows] > upper[rows], 1, -1)
        tableau.basis.install(np.array(rows), np.array(entering))
        tableau.recompute()
