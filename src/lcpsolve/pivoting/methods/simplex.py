"""The primal simplex method, with its three ways of pricing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, Mask, Number
from lcpsolve.pivoting.bases.vectors import (
    copy_into,
    nonzero_places,
    places_above,
    squared_length,
    weighted_sum,
)
from lcpsolve.pivoting.jit.marks import inlined, state
from lcpsolve.pivoting.protocols import Basis

DANTZIG, STEEPEST_EDGE, LEAST_INDEX = range(3)
PRICINGS = {"dantzig": DANTZIG, "steepest-edge": STEEPEST_EDGE, "least-index": LEAST_INDEX}


# Updated gains drift in floats, so they are worked out afresh after so many pivots.
_PIVOTS_PER_PRICING = 100
CHOSEN, AGE = 0, 1


@state
class Simplex(NamedTuple):
    """Minimise costs · variables, letting only the `eligible` ones enter.

    `gains` are minus the reduced costs. `edge_lengths[j]` is the squared length 1 + |B⁻¹aⱼ|² of the
    edge on which variable j enters; only steepest-edge pricing keeps it. `notes` has the last
    variable to be picked, and the age of the gains in pivots, which is -1 while there are none.
    Phase I, whose objective cannot go below zero, sets `stop_at_zero`.
    """

    costs: Array
    eligible: Mask
    pricing: int
    gains: Array
    edge_lengths: Array
    tolerance: Number
    notes: IntArray
    stop_at_zero: bool

    def entering(self, bases: Sequence[Basis]) -> tuple[int, int]:
        basis, notes = bases[0], self.notes
        if self.stop_at_zero and weighted_sum(self.costs, basis.basic, basis.values) <= basis.noise:
            return 0, -1
        is_fresh = not 0 <= notes[AGE] < _PIVOTS_PER_PRICING
        while True:
            if is_fresh:
                copy_into(self.gains, basis.combine_rows(self.costs[basis.basic]) - self.costs)
                notes[AGE] = 0
            notes[CHOSEN] = _best_candidate(self, basis)
            if notes[CHOSEN] >= 0 or notes[AGE] == 0:
                return 0, notes[CHOSEN]
            is_fresh = True

    def goal_row(self, basis: Basis, tied: IntArray) -> int:
        return -1

    def exchanging(
        self, basis: Basis, side: int, entering: int, column: Array, tied: IntArray, row: int
    ) -> None:
        """Only the variables with a share in the pivot row are affected."""
        selector = np.full(len(column), column[row] * 0)
        selector[row] = 1 / column[row]
        shares, gains, gain = basis.combine_rows(selector), self.gains, self.gains[entering]
        affected = nonzero_places(shares)
        for j in affected:
            gains[j] -= gain * shares[j]
        self.notes[AGE] += self.notes[AGE] >= 0
        if self.pricing == STEEPEST_EDGE:
            _update_edge_lengths(self.edge_lengths, basis, column, row, shares, affected)


@inlined
def _best_candidate(method: Simplex, basis: Basis) -> int:
    gains, best, steepest = method.gains, -1, method.tolerance * 0
    for j in places_above(gains, method.tolerance):
        if method.eligible[j] and basis.row_of[j] < 0:
            if method.pricing == LEAST_INDEX:
                return int(j)
            slope = gains[j]
            if method.pricing == STEEPEST_EDGE:
                slope = slope * slope / method.edge_lengths[j]
            if best < 0 or slope > steepest:
                best, steepest = j, slope
    return best


@inlined
def _update_edge_lengths(
    lengths: Array, basis: Basis, column: Array, row: int, shares: Array, affected: IntArray
) -> None:
    """Goldfarb and Reid's recurrence, with a floor that only rounding can reach."""
    overlaps, entering_length = basis.combine_rows(column), 1 + squared_length(column)
    for j in affected:
        updated = lengths[j] + shares[j] * (shares[j] * entering_length - 2 * overlaps[j])
        lengths[j] = max(updated, 1 + shares[j] * shares[j])
    lengths[basis.basic[row]] = entering_length / (column[row] * column[row])
