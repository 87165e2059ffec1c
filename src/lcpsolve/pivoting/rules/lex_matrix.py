"""The lexicographic rule as first stated, carrying its matrix along (Benders §1)."""

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.protocols import Basis


class LexMatrix:
    """The order of `lex`, from an m × m matrix that every pivot transforms: no solves, m² memory.

    `columns[k]` is column k of B⁻¹P.
    """

    def __init__(self, basis: Basis, anchor: Array) -> None:
        self.columns = np.empty((len(anchor), len(basis.values)), basis.values.dtype)
        for k, variable in enumerate(anchor):
            self.columns[k] = basis.column(variable)

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        for entries in self.columns:
            if len(tied) == 1:
                break
            tied = basis.least_ratio(tied, entries, column)
        transform(self.columns, column, tied[0])
        return int(tied[0])


def transform(columns: Array, pivot_column: Array, row: int) -> None:
    """Apply a pivot to further right-hand sides, one in each row of `columns`."""
    for k in np.flatnonzero(columns[:, row]):
        step = columns[k, row] / pivot_column[row]
        columns[k] -= pivot_column * step
        columns[k, row] = step
