"""What the two exact bases have in common: rational values, and comparisons without tolerance."""

import numpy as np

from lcpsolve.model.numbers import Array


class RationalBasis:
    noise = 0
    basic: Array
    row_of: Array
    values: Array

    def blocking_rows(self, column: Array) -> Array:
        return np.flatnonzero(column > 0)

    def least_ratio(self, rows: Array, entries: Array, column: Array) -> Array:
        if len(rows) < 2:
            return rows
        ratios = entries[rows] / column[rows]
        return np.asarray(rows[ratios == ratios.min()])

    def refresh(self) -> None:
        """Exact values do not drift."""

    def in_trouble(self) -> bool:
        return False

    def _take_step(self, row: int, entering: int, column: Array) -> None:
        step = self.values[row] / column[row]
        if step:
            self.values -= column * step
        self.values[row] = step
        self.row_of[self.basic[row]], self.row_of[entering] = -1, row
        self.basic[row] = entering
