"""The primal simplex method, with its three ways of pricing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array, Number
from lcpsolve.pivoting.jit.marks import state
from lcpsolve.pivoting.protocols import Basis

DANTZIG, STEEPEST_EDGE, LEAST_INDEX = range(3)
PRICINGS = {"dantzig": DANTZIG, "steepest-edge": STEEPEST_EDGE, "least-index": LEAST_INDEX}


@state
class Simplex(NamedTuple):
    """Minimise costs · variables, letting only the `eligible` ones enter.

    `edge_lengths[j]` is the squared length 1 + |B⁻¹aⱼ|² of the edge on which variable j enters;
    only steepest-edge pricing keeps it. `chosen` remembers the last variable to be picked.
    Phase I, whose objective cannot go below zero, sets `stop_at_zero`.
    """

    costs: Array
    eligible: Array
    pricing: int
    edge_lengths: Array
    tolerance: Number
    chosen: Array
    stop_at_zero: bool

    def entering(self, bases: Sequence[Basis]) -> tuple[int, int]:
        basis = bases[0]
        basic_costs = self.costs[basis.basic]
        if self.stop_at_zero and (basic_costs * basis.values).sum() <= basis.noise:
            return 0, -1
        reduced = self.costs - basis.combine_rows(basic_costs)
        improving = np.flatnonzero((reduced < -self.tolerance) & self.eligible & (basis.row_of < 0))
        if len(improving) == 0:
            return 0, -1
        slopes = reduced[improving]
        if self.pricing == STEEPEST_EDGE:
            slopes = -slopes * slopes / self.edge_lengths[improving]
        self.chosen[0] = improving[0 if self.pricing == LEAST_INDEX else np.argmin(slopes)]
        return 0, self.chosen[0]

    def goal_row(self, basis: Basis, tied: Array) -> int:
        return -1

    def exchanging(
        self, basis: Basis, side: int, entering: int, column: Array, tied: Array, row: int
    ) -> None:
        if self.pricing == STEEPEST_EDGE:
            self.update_edge_lengths(basis, column, row)

    def update_edge_lengths(self, basis: Basis, column: Array, row: int) -> None:
        """Goldfarb and Reid's recurrence, with a floor that only rounding can reach."""
        selector = column * 0
        selector[row] = 1 / column[row]
        shares = basis.combine_rows(selector)
        overlaps = basis.combine_rows(column)
        entering_length = 1 + (column * column).sum()
        lengths = self.edge_lengths
        updated = lengths + shares * (shares * entering_length - 2 * overlaps)
        lengths *= 0  # Assigning to a slice instead would take numba seconds to compile.
        lengths += np.maximum(updated, 1 + shares * shares)
        lengths[basis.basic[row]] = entering_length * selector[row] * selector[row]
