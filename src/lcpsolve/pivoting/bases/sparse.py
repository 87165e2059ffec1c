"""The sparse float basis. It refactorises when that is needed, which compiled code cannot do."""

import numpy as np
from scipy.sparse import eye_array, hstack

from lcpsolve.model.numbers import Array, FloatArray, IntArray
from lcpsolve.model.sparse import sparse
from lcpsolve.pivoting.bases.factored import NONE, STATE, FactoredBasis
from lcpsolve.pivoting.bases.superlu import factorise, inverse, lines_of
from lcpsolve.pivoting.bases.vectors import largest_magnitude
from lcpsolve.pivoting.jit.units import SPARSE
from lcpsolve.pivoting.outcomes import SingularBasis
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances

# What interpreting the first few solves takes, for each row.
_SECONDS_PER_ROW = 2e-5


class SparseBasis:
    """A `Basis` that lends the compiled loop its `factored` form."""

    def __init__(self, system: System, basic: IntArray, tolerances: Tolerances) -> None:
        SPARSE.expect(_SECONDS_PER_ROW * system.m)
        self._system, self._tolerances, self.noise = system, tolerances, tolerances.tie
        parts = [sparse(system.matrix).to_scipy(), eye_array(system.m, format="csc")]
        self._matrix = hstack(parts, format="csc")
        self._matrix.eliminate_zeros()
        self._columns, self._rows = (
            lines_of(each.indptr, each.indices, each.data)
            for each in (self._matrix, self._matrix.tocsr())
        )
        self.basic = basic
        self.move_to(basic)

    def move_to(self, basic: IntArray) -> None:
        """If all that changes is that a dense column enters, it becomes the border."""
        changed, lengths = np.flatnonzero(basic != self.basic), np.diff(self._matrix.indptr)
        is_border = len(changed) == 1 and lengths[basic[changed[0]]] > len(basic) / 4
        row, placeholder = (changed[0], self.basic[changed[0]]) if is_border else (NONE, NONE)
        self.basic, self.row_of = basic.copy(), self._system.row_of(basic)
        self.values = np.zeros(len(basic))
        self._factorise(row, placeholder)
        self.refresh()

    def refresh(self) -> None:
        self.values[:] = 0
        for _ in range(0 if self._is_singular else 3):
            spread = np.zeros(len(self.row_of))
            spread[self.basic] = self.values
            residual = self._system.rhs - self._matrix @ spread
            if size := largest_magnitude(residual):  # A solve drops what is tiny beside 1.
                self.values += size * self.factored.times_inverse(residual / size)

    def column(self, variable: int) -> FloatArray:
        column = self.factored.column(variable)
        return self.factored.column(variable) if self.refactorise() else column

    def multipliers(self, weights: FloatArray) -> FloatArray:
        y = self.factored.multipliers(weights)
        residual = weights - (self._matrix.T @ y)[self.basic]
        size = largest_magnitude(residual)
        return y + size * self.factored.multipliers(residual / size) if size else y

    def combine_rows(self, weights: FloatArray) -> FloatArray:
        return self.factored.combine_rows(weights)

    def blocking_rows(self, column: FloatArray) -> IntArray:
        return self.factored.blocking_rows(column)

    def least_ratio(self, rows: IntArray, entries: FloatArray, column: Array) -> IntArray:
        return self.factored.least_ratio(rows, entries, column)

    def exchange(self, row: int, entering: int, column: FloatArray) -> None:
        self.factored.exchange(row, entering, column)
        self.refactorise()

    def in_trouble(self) -> bool:
        return self._is_singular or bool(self.factored.state[0].trouble)

    def refactorise(self) -> bool:
        """Makes new factors if they are needed. True if nothing else was wrong."""
        if self.in_trouble() or not self.factored.in_trouble():
            return False
        state = self.factored.state[0]
        self._factorise(NONE if state.placeholder == NONE else state.border_row, state.placeholder)
        return not self._is_singular

    def _factorise(self, border_row: int, placeholder: int) -> None:
        held = np.where(np.arange(len(self.basic)) == border_row, placeholder, self.basic)
        try:
            factors, rank_of = factorise(self._matrix, held)
        except SingularBasis:
            self._is_singular = True
            return self._factorise(NONE, NONE) if border_row != NONE else None
        self._is_singular, border = False, np.zeros(len(held))
        self.factored = FactoredBasis(
            basic=self.basic,
            row_of=self.row_of,
            values=self.values,
            noise=self.noise,
            tolerances=self._tolerances,
            columns=self._columns,
            rows=self._rows,
            rank_of=rank_of,
            ranked=inverse(rank_of),
            factors=factors,
            border=border,
            state=np.array([(NONE, NONE, placeholder, 0)], STATE),
        )
        if border_row != NONE:
            border[:] = self.factored.column(int(self.basic[border_row]))
            self.factored.state[0].border_row = border_row
            if self.factored.in_trouble() or border[border_row] == 0:
                self._factorise(NONE, NONE)
        return None
