"""The exact basis, on rational numbers and with no tolerance."""

from functools import cache

import numpy as np

from lcpsolve.model.matrices import multiplier_by, product, take_columns, take_rows
from lcpsolve.model.numbers import ExactArray, IntArray, rationals, zeros
from lcpsolve.model.sparse import Matrix, SparseMatrix, converted
from lcpsolve.pivoting.bases.elimination import ExactFactors
from lcpsolve.pivoting.system import System


class ExactBasis:
    """A `Basis` that keeps no inverse, which would have k times the digits of a solution.

    It solves with the kernel instead: the `_tight` rows of the `_members`' columns.
    """

    noise = 0

    def __init__(self, system: System, basic: IntArray) -> None:
        self._system, self._exact_column = system, cache(system.exact_column)
        self.move_to(basic)

    def move_to(self, basic: IntArray) -> None:
        self.basic, self.row_of = basic.copy(), self._system.row_of(basic)
        self._take_kernel()
        self.values = self._solve(self._system.rhs)

    def refresh(self) -> None:
        """Exact values do not drift."""

    def column(self, variable: int) -> ExactArray:
        if self.row_of[variable] >= 0:
            return rationals(self.basic == variable)
        return self._solve(self._system.exact_column(variable))

    def multipliers(self, weights: ExactArray) -> ExactArray:
        spread = self._system.point(self.basic, weights)
        y = spread[self._system.n :]
        missing = spread[self._members] - product(self._columns.T, y)
        y[self._tight] = self._factors.solve_transposed(missing)
        return y

    def combine_rows(self, weights: ExactArray) -> ExactArray:
        system, y = self._system, self.multipliers(weights)
        shift = 0 if system.offset is None else system.offset * y.sum()
        return np.concatenate([product(system.matrix.T, y) - shift, y])

    def blocking_rows(self, column: ExactArray) -> IntArray:
        return np.flatnonzero(column > 0)

    def least_ratio(self, rows: IntArray, entries: ExactArray, column: ExactArray) -> IntArray:
        if len(rows) < 2:
            return rows
        ratios = entries[rows] / column[rows]
        return np.asarray(rows[ratios == ratios.min()])

    def exchange(self, row: int, entering: int, column: ExactArray) -> None:
        if step := self.values[row] / column[row]:
            self.values -= column * step
        self.values[row] = step
        self.row_of[self.basic[row]], self.row_of[entering] = -1, row
        self.basic[row] = entering
        self._take_kernel()

    def in_trouble(self) -> bool:
        return False

    def _take_kernel(self) -> None:
        self._members, self._tight = self._system.kernel(self.basic)
        self._columns = self._columns_of(self._members)
        self._times_columns = multiplier_by(self._columns)
        self._factors = ExactFactors(take_rows(self._columns, self._tight))

    def _columns_of(self, members: IntArray) -> Matrix:
        if isinstance(self._system.matrix, SparseMatrix):
            return converted(take_columns(self._system.matrix, members), rationals)
        columns = np.array(list(map(self._exact_column, members.tolist())), dtype=object)
        return columns.reshape(len(members), self._system.m).T

    def _solve(self, rhs: ExactArray) -> ExactArray:
        x = zeros(self._system.n, exact=True)
        x[self._members] = inside = self._factors.solve(rhs[self._tight])
        slacks = rhs - self._times_columns(inside)
        return np.asarray(np.concatenate([x, slacks])[self.basic])
