"""The primal simplex, with Devex pricing and long steps across elastic rows."""

from typing import NamedTuple

import numpy as np

from pykit.simplex.sparse import Flags, Floats, Indices, Vector
from pykit.simplex.tableau import SMALLEST_PIVOT, TOLERANCE, Tableau, jitter, largest_of_nearest

# Devex weights only grow, so they start again once one overestimates by this factor.
_WEIGHT_DRIFT = 9.0


class _Step(NamedTuple):
    length: float
    leaving: int | None
    """None if the entering variable reaches its own bound first."""
    crossed: Indices
    """Singletons that pass their bound on the way, and hand their row to their partner."""


def cover_with_slacks(tableau: Tableau) -> None:
    """Hand each violated row to its elastic slack, if that makes the whole basis feasible."""
    violated = tableau.violations().nonzero()[0]
    rates = np.where(tableau.values[violated] > tableau.upper[violated], 1.0, -1.0)
    if len(violated) and np.isfinite(_handover_costs(tableau, violated, rates)).all():
        _hand_over(tableau, violated)


class PrimalSimplex:
    """Lowers the objective from a feasible basis, keeping it feasible."""

    def __init__(self, tableau: Tableau, perturbation: float) -> None:
        self._tableau = tableau
        # Ties are broken by widening a variable's bounds when it first is basic.
        self._margins = perturbation * jitter(len(tableau.costs)) * (tableau.lower < tableau.upper)
        self._widen(tableau.basis.variables())
        self._reset_weights()

    def run(self) -> bool:
        """Pivot until optimal and return True, or return False if the objective is unbounded."""
        tableau = self._tableau
        while (entering := self._choose_entering()) is not None:
            sign = 1.0 if tableau.reduced_costs[entering] < 0.0 else -1.0
            column = tableau.basis.tableau_column(entering)
            step = self._choose_step(entering, column, sign)
            if step.length == np.inf:
                if tableau.is_fresh:
                    return False
                tableau.recompute()
                continue

            if step.leaving is None:
                tableau.values[column.indices] -= sign * step.length * column.values
                tableau.rest(entering, sign > 0)
            elif not self._pivot(step.leaving, entering, column, sign, step.length):
                continue
            if len(step.crossed):
                self._widen(_hand_over(tableau, step.crossed))
            tableau.count_pivot(progressed=step.length > SMALLEST_PIVOT)
        return True

    def _widen(self, variables: Indices | int) -> None:
        self._tableau.lower[variables] -= self._margins[variables]
        self._tableau.upper[variables] += self._margins[variables]
        self._margins[variables] = 0.0

    def _reset_weights(self) -> None:
        self._reference = self._tableau.can_rise | self._tableau.can_fall
        self._weights = np.ones(len(self._reference))

    def _choose_entering(self) -> int | None:
        tableau = self._tableau
        candidates = tableau.improving().nonzero()[0]
        if not len(candidates):
            return None
        if tableau.is_stalled:
            return int(candidates[0])
        scores = tableau.reduced_costs[candidates] ** 2 / self._weights[candidates]
        return int(candidates[scores.argmax()])

    def _choose_step(self, entering: int, column: Vector, sign: float) -> _Step:
        tableau = self._tableau
        moving = np.abs(column.values) > SMALLEST_PIVOT
        variables, rates = column.indices[moving], -sign * column.values[moving]
        bounds = np.where(rates > 0.0, tableau.upper[variables], tableau.lower[variables])
        ratios = (bounds - tableau.values[variables]) / rates
        own_bound = (tableau.upper if sign > 0 else tableau.lower)[entering]
        room = abs(own_bound - tableau.values[entering])

        blocking = (ratios < room).nonzero()[0]
        if not len(blocking):
            return _Step(room, None, blocking)
        if tableau.is_stalled:
            first = np.lexsort((variables[blocking], ratios[blocking].clip(min=0.0)))[0]
            chosen = blocking[first]
            return _Step(max(ratios[chosen], 0.0), int(variables[chosen]), blocking[:0])

        # Each elastic row that is crossed flattens the descent. Go on while it is a descent.
        blocking = _smallest_first(ratios, blocking)
        variables, rates, ratios = variables[blocking], rates[blocking], ratios[blocking]
        flattening = _handover_costs(tableau, variables, rates).cumsum()
        level = flattening >= abs(tableau.reduced_costs[entering]) - TOLERANCE
        level[-1] = True
        passed = level.argmax()
        chosen = passed + largest_of_nearest(ratios[passed:], rates[passed:])
        return _Step(max(ratios[chosen], 0.0), int(variables[chosen]), variables[:passed])

    def _pivot(
        self, leaving: int, entering: int, column: Vector, sign: float, length: float
    ) -> bool:
        """Exchange two variables. Return False if the basis had to be refactored instead."""
        tableau = self._tableau
        inverse_row = tableau.basis.inverse_row(leaving)
        row = tableau.matrix.rows.combine(inverse_row)
        pivot = column.values[column.indices == leaving].sum()
        if tableau.refactor_if_due(row[entering], pivot):
            return False

        tableau.values[column.indices] -= sign * length * column.values
        tableau.values[entering] += sign * length
        at_upper = bool(sign * pivot < 0.0)
        # Moving the bound onto the value keeps the rows balanced after a tolerated overshoot.
        if tableau.lower[leaving] < tableau.upper[leaving]:
            (tableau.upper if at_upper else tableau.lower)[leaving] = tableau.values[leaving]
        tableau.rest(leaving, at_upper)
        tableau.can_rise[entering] = tableau.can_fall[entering] = False
        self._widen(entering)

        row /= pivot
        tableau.reduced_costs -= tableau.reduced_costs[entering] * row
        tableau.reduced_costs[entering] = 0.0
        self._update_weights(leaving, entering, column, row)
        tableau.basis.exchange(leaving, entering, column, inverse_row)
        return True

    def _update_weights(self, leaving: int, entering: int, column: Vector, row: Floats) -> None:
        counted = column.values[self._reference[column.indices]]
        weight = max((counted**2).sum() + self._reference[entering], 1.0)
        if self._weights[entering] > _WEIGHT_DRIFT * weight:
            self._reset_weights()
            return
        self._weights[leaving] = 1.0
        np.maximum(self._weights, weight * row**2, out=self._weights)


def _smallest_first(ratios: Floats, among: Indices) -> Indices:
    return among[ratios[among].argsort(kind="stable")]


def _handover_costs(tableau: Tableau, variables: Indices, rates: Floats) -> Floats:
    """Return the extra cost when partners take over from variables that move at `rates`.

    It is infinite for a variable that has no partner, or one that cannot move without limit.
    """
    matrix = tableau.matrix
    costs = np.full(len(variables), np.inf)
    paired: Flags = matrix.partner[variables] >= 0
    partners = matrix.partner[variables[paired]]
    moves = rates[paired] * matrix.sole_value[variables[paired]] / matrix.sole_value[partners]
    unlimited = np.isinf(np.where(moves > 0.0, tableau.upper[partners], tableau.lower[partners]))
    costs[paired] = np.where(unlimited, moves * tableau.reduced_costs[partners], np.inf)
    return costs


def _hand_over(tableau: Tableau, variables: Indices) -> Indices:
    """Replace basic singletons at or past a bound by their partners, and return those."""
    matrix = tableau.matrix
    partners = matrix.partner[variables]
    before = tableau.values[variables]
    tableau.rest(variables, tableau.upper[variables] - before < before - tableau.lower[variables])
    excess = (before - tableau.values[variables]) * matrix.sole_value[variables]
    tableau.values[partners] += excess / matrix.sole_value[partners]
    tableau.can_rise[partners] = tableau.can_fall[partners] = False
    tableau.basis.swap_singletons(partners)
    tableau.price_out(partners)
    return partners
