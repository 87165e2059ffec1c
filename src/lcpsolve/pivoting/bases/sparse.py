"""The sparse float basis: SuperLU on the kernel, with updates in product form."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import sparse
from lcpsolve.pivoting.bases import ratios
from lcpsolve.pivoting.jit.bridge import compiled_methods, entry_point
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances

_MOST_UPDATES = 64

_blocking_rows = entry_point(ratios.blocking_rows)
_least_ratio = entry_point(ratios.least_ratio)
_take_step = entry_point(ratios.take_step)
_largest_magnitude = entry_point(ratios.largest_magnitude)


@compiled_methods
class Updates(NamedTuple):
    """The pivot columns since the last factorisation: the product form of the inverse.

    Update u pivoted on `pivots[u]` in row `pivot_rows[u]`; its other nonzero entries are
    `entries[starts[u]:starts[u + 1]]`, in `rows`.
    """

    pivot_rows: Array
    pivots: Array
    starts: Array
    rows: Array
    entries: Array

    def record(self, update: int, column: Array, row: int) -> None:
        end = self.starts[update]
        for i in range(len(column)):
            if column[i] != 0 and i != row:
                self.rows[end], self.entries[end] = i, column[i]
                end += 1
        self.pivot_rows[update], self.pivots[update] = row, column[row]
        self.starts[update + 1] = end

    def apply(self, count: int, vector: Array) -> None:
        for update in range(count):
            step = vector[self.pivot_rows[update]] / self.pivots[update]
            vector[self.pivot_rows[update]] = step
            if step != 0:
                for k in range(self.starts[update], self.starts[update + 1]):
                    vector[self.rows[k]] -= step * self.entries[k]

    def apply_transposed(self, count: int, vector: Array) -> None:
        for update in range(count - 1, -1, -1):
            total = vector[self.pivot_rows[update]]
            for k in range(self.starts[update], self.starts[update + 1]):
                total -= self.entries[k] * vector[self.rows[k]]
            vector[self.pivot_rows[update]] = total / self.pivots[update]


class Factors:
    """One basis in factorised form. Slacks need no factors, so SuperLU sees only the kernel."""

    def __init__(self, system: System, matrix: Any, basic: Array) -> None:
        members, self._tight = system.kernel(basic)
        self._member_rows = np.flatnonzero(basic < system.n)
        self._slack_rows = np.flatnonzero(basic >= system.n)
        self._loose = basic[self._slack_rows] - system.n
        columns = matrix[:, members].tocsr()
        self._loose_part = columns[self._loose]
        self._loose_part_transposed = self._loose_part.T
        self.lu = splu(columns[self._tight].tocsc(), relax=1) if len(members) else None

    def solve(self, vector: Array) -> Array:
        inside = self.lu.solve(vector[self._tight]) if self.lu else np.zeros(0)
        solution = np.empty(len(vector))
        solution[self._member_rows] = inside
        solution[self._slack_rows] = vector[self._loose] - self._loose_part @ inside
        return solution

    def solve_transposed(self, weights: Array) -> Array:
        y = np.empty(len(weights))
        y[self._loose] = on_slacks = weights[self._slack_rows]
        if self.lu:
            missing = weights[self._member_rows] - self._loose_part_transposed @ on_slacks
            y[self._tight] = self.lu.solve(missing, "T")
        return y


class SparseBasis:
    """A `Basis` with no inverse at hand: every column, for a tie too, costs a pair of solves."""

    def __init__(self, system: System, basic: Array, tolerances: Tolerances) -> None:
        self._system = system
        self._matrix = sparse(system.matrix).to_scipy()
        self._transposed = self._matrix.T
        self._tolerances = tolerances
        self.noise = tolerances.tie
        room = _MOST_UPDATES * system.m
        self._updates = Updates(
            np.empty(_MOST_UPDATES, np.int64),
            np.empty(_MOST_UPDATES),
            np.zeros(_MOST_UPDATES + 1, np.int64),
            np.empty(room, np.uint32),
            np.empty(room),
        )
        self.move_to(basic)

    def move_to(self, basic: Array) -> None:
        self.basic = basic.copy()
        self.row_of = self._system.row_of(basic)
        self._trouble = False
        self._factorise()
        self.refresh()

    def refresh(self) -> None:
        self.values = np.zeros(self._system.m)
        for _ in range(0 if self._trouble else 3):
            self.values += self._solve(self._residual(self._system.rhs, self.values))

    def column(self, variable: int) -> Array:
        vector, matrix = np.zeros(self._system.m), self._matrix
        if variable < self._system.n:
            stored = slice(matrix.indptr[variable], matrix.indptr[variable + 1])
            vector[matrix.indices[stored]] = matrix.data[stored]
        else:
            vector[variable - self._system.n] = 1
        column = self._solve(vector)
        size, residual = _largest_magnitude(column), self._residual(vector, column)
        if not size <= self._tolerances.growth:
            self._trouble = True
        elif _largest_magnitude(residual) > self._tolerances.drift * size:
            if self._update_count:
                self._factorise()
            column += self._solve(residual)
        return column

    def multipliers(self, weights: Array) -> Array:
        y = self._solve_transposed(weights)
        return y + self._solve_transposed(weights - self._times_columns(y)[self.basic])

    def combine_rows(self, weights: Array) -> Array:
        return self._times_columns(self._solve_transposed(weights))

    def blocking_rows(self, column: Array) -> Array:
        return _blocking_rows(column, self._tolerances)

    def least_ratio(self, rows: Array, entries: Array, column: Array) -> Array:
        return _least_ratio(rows, entries, column, self._tolerances)

    def exchange(self, row: int, entering: int, column: Array) -> None:
        _take_step(self.values, column, row)
        self.row_of[self.basic[row]], self.row_of[entering] = -1, row
        self.basic[row] = entering
        if self._update_count == _MOST_UPDATES:
            self._factorise()
        else:
            self._updates.record(self._update_count, column, row)
            self._update_count += 1

    def in_trouble(self) -> bool:
        return self._trouble

    def _factorise(self) -> None:
        try:
            self.factors = Factors(self._system, self._matrix, self.basic)
        except RuntimeError:  # SuperLU's word for a singular matrix.
            self._trouble = True
        else:
            self._update_count = 0

    def _solve(self, vector: Array) -> Array:
        solution = self.factors.solve(vector)
        self._updates.apply(self._update_count, solution)
        return solution

    def _solve_transposed(self, weights: Array) -> Array:
        weights = weights.copy()
        self._updates.apply_transposed(self._update_count, weights)
        return self.factors.solve_transposed(weights)

    def _residual(self, vector: Array, solution: Array) -> Array:
        n, spread = self._system.n, np.zeros(len(self.row_of))
        spread[self.basic] = solution
        return np.asarray(vector - self._matrix @ spread[:n] - spread[n:])

    def _times_columns(self, y: Array) -> Array:
        return np.concatenate([self._transposed @ y, y])
