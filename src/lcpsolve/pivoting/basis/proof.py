"""Exact solves at a basis that floats have found: integers prove what floats searched."""

from functools import cached_property

import numpy as np

from lcpsolve.model.matrices import from_flint, product, take_columns, take_rows, to_flint
from lcpsolve.model.numbers import Array, rationals, zeros
from lcpsolve.model.sparse import converted, dense
from lcpsolve.pivoting.outcomes import SingularBasis
from lcpsolve.pivoting.system import System


class FixedBasis:
    """A `Solver` for an exact system without offsets.

    It never forms an inverse, which would have k times as many digits as a solution.
    """

    def __init__(self, system: System, basic: Array) -> None:
        self._system = system
        self.basic = basic
        self._members, self._tight = system.kernel(basic)
        self._columns = take_columns(system.matrix, self._members)
        self._kernel = dense(converted(take_rows(self._columns, self._tight), rationals))

    def structural_values(self, rhs: Array) -> Array:
        x = zeros(self._system.n, exact=True)
        x[self._members] = solve_exactly(self._kernel, rhs[self._tight])
        return x

    @cached_property
    def values(self) -> Array:
        return self._solve(self._system.rhs)

    def column(self, variable: int) -> Array:
        return self._solve(self._system.exact_column(variable))

    def multipliers(self, weights: Array) -> Array:
        spread = self._system.point(self.basic, weights)
        y = spread[self._system.n :]
        missing = spread[self._members] - product(self._columns.T, y)
        y[self._tight] = solve_exactly(self._kernel.T, missing)
        return y

    def _solve(self, rhs: Array) -> Array:
        x = self.structural_values(rhs)
        return np.asarray(np.concatenate([x, rhs - product(self._system.matrix, x)])[self.basic])


def solve_exactly(matrix: Array, rhs: Array) -> Array:
    if len(rhs) == 0:
        return rhs
    try:
        return from_flint(to_flint(matrix).solve(to_flint(rhs[:, None]))).ravel()
    except ZeroDivisionError:
        raise SingularBasis from None
