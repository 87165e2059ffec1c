"""Wolfe's rule of 1963: the generalised rule folded into one column (Benders §3)."""

from collections.abc import Hashable

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, Mask
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.lex_generalized import marked_state


class Wolfe1963:
    """A row marked k > 0 is zero in the right-hand sides before k; `folded` has its entry in k.

    The perturbation is thrown away on leaving a level and drawn afresh at the next degeneracy.
    An objective makes that safe. A complementary path has none, and can cycle.
    """

    def __init__(self, basis: Basis, anchor: IntArray) -> None:
        self.markers = np.zeros(len(basis.values), np.int64)
        self.folded = basis.values * 0
        self.depth = 0

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        blocking = basis.blocking_rows(column)
        while True:
            deepest = self.markers == self.depth
            side = self.folded if self.depth else basis.values
            rows = blocking[deepest[blocking]]
            at_zero = deepest & (side <= basis.noise)
            if len(rows) == 0:
                self._shift(deepest, -1)
            elif at_zero[rows].any():
                self._shift(at_zero, +1)
                self.folded[at_zero] += 1
            else:
                row = int(basis.least_ratio(rows, side, column)[0])
                if self.depth:
                    step = self.folded[row] / column[row]
                    self.folded[deepest] -= column[deepest] * step
                    self.folded[row] = step
                return row

    def state(self) -> Hashable:
        return marked_state(self.markers, self.folded[self.markers > 0])

    def _shift(self, rows: Mask, levels: int) -> None:
        self.markers[rows] += levels
        self.folded[rows] *= 0
        self.depth += levels
