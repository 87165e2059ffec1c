"""The generalised lexicographic rule, whose columns are defined on the way (Benders §2)."""

from collections.abc import Hashable

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, is_exact, numbers_like
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.lex_matrix import transform


class LexGeneralized:
    """Only rows with the deepest marker k take part, and right-hand side k decides among them.

    Markers count from 0, where Benders counts from 1. Right-hand side 0 is the basis's values,
    and right-hand side k > 0 is `columns[k - 1]`.
    """

    def __init__(self, basis: Basis, anchor: IntArray) -> None:
        self.markers = np.zeros(len(basis.values), np.int64)
        self.columns = np.empty((0, len(basis.values)), basis.values.dtype)

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        blocking = basis.blocking_rows(column)
        while True:
            k = len(self.columns)
            side = self.columns[-1] if k else basis.values
            rows = blocking[self.markers[blocking] == k]
            # As printed, case 3 raises every row marked k; figure 1 shows that only these rise.
            at_zero = (self.markers == k) & (side <= basis.noise)
            if len(rows) == 0:  # Case 1: unbounded at this level, so return to the one before.
                self.markers[self.markers == k] -= 1
                self.columns = self.columns[:-1].copy()
            elif at_zero[rows].any():  # Case 3: degenerate, so define another right-hand side.
                self.markers[at_zero] += 1
                ones = numbers_like(at_zero.astype(np.int64), is_exact(column))
                self.columns = np.vstack([self.columns, ones])
            else:  # Case 2: a positive step.
                row = int(basis.least_ratio(rows, side, column)[0])
                transform(self.columns, column, row)
                return row

    def state(self) -> Hashable:
        marked = np.flatnonzero(self.markers)
        return marked_state(self.markers, self.columns[self.markers[marked] - 1, marked])


def marked_state(markers: IntArray, entries: Array) -> Hashable:
    """Markers and the entries they point to, with floats cut short so that they can repeat."""
    return markers.tobytes(), tuple(entries if is_exact(entries) else entries.astype(np.float32))
