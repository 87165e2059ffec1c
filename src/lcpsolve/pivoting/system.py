"""The equations that every method pivots on."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lcpsolve.model.matrices import product, rescale, side_by_side, take_columns
from lcpsolve.model.numbers import (
    EPSILON,
    Array,
    ExactArray,
    FloatArray,
    IntArray,
    is_exact,
    rationals,
    zeros,
)
from lcpsolve.model.scaling import reciprocal_power
from lcpsolve.model.sparse import Matrix, dense
from lcpsolve.pivoting.outcomes import NumericalTrouble


@dataclass(frozen=True, eq=False)
class System:
    """Ax + s = b with x ≥ 0 and s ≥ 0, for an m × n matrix A.

    Variables 0 … n-1 are the structural ones and n … n+m-1 the slacks. Column j of A is
    `(matrix[:, j] - offset[j]) * stretch[j]`, worked out only when it is needed, so that a large
    game is never copied. The arithmetic is that of `rhs`: floats or `fmpq`.

    A value times its variable's entry in `units` is in the caller's units. For deciding ties
    with certainty, `data_error` bounds the rounding in an entry, and if `grid` is positive the
    true entries of each column are multiples of a number no smaller than that.
    """

    matrix: Matrix
    rhs: Array
    name: Callable[[int], str]
    offset: Array | None = None
    stretch: FloatArray | None = None
    units: FloatArray | None = None
    data_error: float = EPSILON
    grid: float = 0.0

    @property
    def m(self) -> int:
        return int(self.matrix.shape[0])

    @property
    def n(self) -> int:
        return int(self.matrix.shape[1])

    @property
    def exact(self) -> bool:
        return is_exact(self.rhs)

    def slacks(self) -> IntArray:
        return np.arange(self.n, self.n + self.m)

    def kernel(self, basic: IntArray) -> tuple[IntArray, IntArray]:
        """The basic structural variables, and as many tight rows: those with no basic slack."""
        is_tight = np.ones(self.m, dtype=bool)
        is_tight[basic[basic >= self.n] - self.n] = False
        return basic[basic < self.n], np.flatnonzero(is_tight)

    def row_of(self, basic: IntArray) -> IntArray:
        """Each variable's row in the tableau, or -1 if it is not basic."""
        rows = np.full(self.n + self.m, -1)
        rows[basic] = np.arange(self.m)
        return rows

    def point(self, basic: IntArray, values: Array) -> Array:
        """All variables in the caller's units, given the values of the basic ones."""
        point = zeros(self.n + self.m, is_exact(values))
        point[basic] = values if self.units is None else values * self.units[basic]
        return point

    def combination(self, basic: IntArray, weights: Array) -> Array:
        """The vector whose tableau column at this basis is `weights`."""
        spread = zeros(self.n + self.m, self.exact)
        spread[basic] = weights
        return np.asarray(product(self.matrix, spread[: self.n]) + spread[self.n :])

    def stored_column(self, j: int) -> Array:
        return dense(take_columns(self.matrix, np.array([j]))).ravel()

    def exact_column(self, variable: int) -> ExactArray:
        if variable >= self.n:
            return rationals((self.slacks() == variable).astype(np.int64))
        column = rationals(self.stored_column(variable))
        return column if self.offset is None else np.asarray(column - self.offset[variable])

    def with_column(self, j: int, column: Array) -> "System":
        """Fills a spare column. A scaled dense matrix is our own copy, and is changed in place."""
        if self.units is not None and isinstance(self.matrix, np.ndarray):
            self.matrix[:, j] = column
            return self
        before = take_columns(self.matrix, np.arange(j))
        after = take_columns(self.matrix, np.arange(j + 1, self.n))
        return replace(self, matrix=side_by_side([before, column[:, None], after]))


def scaled_system(
    matrix: Matrix,
    rhs: FloatArray,
    name: Callable[[int], str],
    factors: tuple[Array, Array],
    size_of: Callable[[Array], float],
) -> System:
    """Scales a float matrix, in place, by its row and column factors, and `rhs` to size 1."""
    by_row, by_column = factors
    by_rhs = reciprocal_power(np.array(size_of(rhs * by_row)))
    units = np.concatenate([abs(by_column), 1 / by_row]) / by_rhs
    rescale(matrix, by_row, by_column)
    rhs = rhs * by_row * by_rhs
    if not np.isfinite(
        np.concatenate([rhs, units, 1 / units, matrix @ np.ones(len(by_column))])
    ).all():
        raise NumericalTrouble
    return System(matrix, rhs, name, units=units)
