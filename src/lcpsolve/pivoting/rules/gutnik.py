"""Gutnik's rule of 1965, in which columns of the tableau itself serve as the perturbation."""

import numpy as np

from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.protocols import Basis

_INFINITE = np.iinfo(np.int64).max


class Gutnik:
    """Row i stands for the polynomial bᵢ + aᵢ,k₁ z + … + aᵢ,kₗ zˡ, which is positive or zero.

    `sequence` is k₁ … kₗ. `estimates[i]` is the lowest power in row i, infinite if the polynomial
    is zero. The estimates alone say which column and which rows decide a pivot.
    """

    def __init__(self, basis: Basis, anchor: IntArray) -> None:
        self.sequence: list[int] = []
        self.estimates = np.where(basis.values > basis.noise, 0, _INFINITE)

    @property
    def markers(self) -> IntArray:
        return np.where(self.estimates == _INFINITE, len(self.sequence) + 1, self.estimates)

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        t = int(self.estimates[tied].max())
        rows = tied[self.estimates[tied] == t]
        if t == _INFINITE:
            # Case 2: the entering column becomes the next power. After the pivot it is a unit
            # vector, so only the pivot row's polynomial changes. Any of the rows will do.
            self.sequence.append(entering)
            self.estimates[rows[0]] = len(self.sequence)
            return int(rows[0])
        # Case 1: an ordinary ratio test on power t, after which higher powers are dropped.
        if t > 0:
            rows = basis.least_ratio(rows, basis.column(self.sequence[t - 1]), column)
        del self.sequence[t:]
        higher = self.estimates > t
        self.estimates[higher] = np.where(abs(column[higher]) > basis.noise, t, _INFINITE)
        self.estimates[rows[1:]] = _INFINITE
        return int(rows[0])
