"""An exact basis for where floats end: it proves their answer, or mends it in a few pivots."""

import numpy as np

from lcpsolve.model.matrices import product, take_columns, take_rows
from lcpsolve.model.numbers import Array, rationals, zeros
from lcpsolve.model.sparse import converted
from lcpsolve.pivoting.bases.elimination import ExactFactors
from lcpsolve.pivoting.bases.rational import RationalBasis
from lcpsolve.pivoting.system import System


class InverseFreeBasis(RationalBasis):
    """Factorises the kernel anew each time, since its inverse has k times the digits of a solution.

    The system must have no offsets.
    """

    def __init__(self, system: System, basic: Array) -> None:
        self._system = system
        self.move_to(basic)

    def move_to(self, basic: Array) -> None:
        self.basic, self.row_of = basic.copy(), self._system.row_of(basic)
        self._take_kernel()
        self.values = self._solve(self._system.rhs)

    def column(self, variable: int) -> Array:
        if self.row_of[variable] >= 0:
            return rationals(self.basic == variable)
        return self._solve(self._system.exact_column(variable))

    def multipliers(self, weights: Array) -> Array:
        spread = self._system.point(self.basic, weights)
        y = spread[self._system.n :]
        missing = spread[self._members] - product(self._columns.T, y)
        y[self._tight] = self._factors.solve_transposed(missing)
        return y

    def combine_rows(self, weights: Array) -> Array:
        y = self.multipliers(weights)
        return np.concatenate([product(self._system.matrix.T, y), y])

    def exchange(self, row: int, entering: int, column: Array) -> None:
        self._take_step(row, entering, column)
        self._take_kernel()

    def _take_kernel(self) -> None:
        self._members, self._tight = self._system.kernel(self.basic)
        self._columns = converted(take_columns(self._system.matrix, self._members), rationals)
        self._factors = ExactFactors(take_rows(self._columns, self._tight))

    def _solve(self, rhs: Array) -> Array:
        x = zeros(self._system.n, exact=True)
        x[self._members] = self._factors.solve(rhs[self._tight])
        slacks = rhs - product(self._columns, x[self._members])
        return np.asarray(np.concatenate([x, slacks])[self.basic])
