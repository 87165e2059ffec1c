"""The sparse float basis as compiled code has it, from one factorisation to the next."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray, RecordArray
from lcpsolve.pivoting.bases.factors import (
    Factors,
    replace_column,
    solve,
    solve_transposed,
    swap_rows,
)
from lcpsolve.pivoting.bases.ratios import blocking_rows, least_ratio, take_step
from lcpsolve.pivoting.bases.sparse_vectors import Lines, add_at, clear, next_place
from lcpsolve.pivoting.bases.vectors import largest_magnitude, nonzero_places
from lcpsolve.pivoting.jit.marks import inlined, state_with_entry_points
from lcpsolve.pivoting.jit.units import SPARSE
from lcpsolve.pivoting.tolerances import BORDER_GROWTH, Tolerances

NONE = -1
STATE = np.dtype(
    (
        np.record,
        [
            ("solved", np.int64),  # the variable whose spike and solution the factors hold
            ("border_row", np.int64),
            ("placeholder", np.int64),
            ("trouble", np.int64),
        ],
    )
)


@state_with_entry_points(SPARSE)
class FactoredBasis(NamedTuple):
    """A `Basis` until it needs new factors. `ranked` lists the constraints by their `rank_of`.

    One dense column, such as that of Lemke's z₀, would fill every solve and update. So it may be
    kept out: in its `border_row` the factors have a `placeholder` variable, `border` is its own
    column at that basis, and each solve is put right by one more pivot.
    """

    basic: IntArray
    row_of: IntArray
    values: FloatArray
    noise: float
    tolerances: Tolerances
    columns: Lines
    rows: Lines
    rank_of: IntArray
    ranked: IntArray
    factors: Factors
    border: FloatArray
    state: RecordArray

    def column(self, variable: int) -> FloatArray:
        _solve_for(self, variable)
        column, largest = _read_solution(self)
        if not largest <= self.tolerances.growth:
            _report_growth(self)
        return column

    def times_inverse(self, vector: FloatArray) -> FloatArray:
        self.state[0].solved = NONE
        clear(self.factors.spike)
        for i in nonzero_places(vector):
            add_at(self.factors.spike, self.rank_of[i], vector[i])
        solve(self.factors)
        return _read_solution(self)[0]

    def multipliers(self, weights: FloatArray) -> FloatArray:
        _solve_transposed(self, weights)
        return np.asarray(self.factors.by_rank.values[self.rank_of])

    def combine_rows(self, weights: FloatArray) -> FloatArray:
        _solve_transposed(self, weights)
        combination, y, rows = np.zeros(len(self.row_of)), self.factors.by_rank, self.rows
        rank = next_place(y, 0)
        while rank >= 0:
            weight, i = y.values[rank], self.ranked[rank]
            for p in range(rows.starts[i], rows.starts[i + 1]):
                combination[rows.places[p]] += weight * rows.entries[p]
            rank = next_place(y, rank + 1)
        return combination

    def blocking_rows(self, column: FloatArray) -> IntArray:
        return blocking_rows(column, self.tolerances)

    def least_ratio(self, rows: IntArray, entries: FloatArray, column: FloatArray) -> IntArray:
        return least_ratio(rows, entries, column, self.tolerances)

    def exchange(self, row: int, entering: int, column: FloatArray) -> None:
        _solve_for(self, entering)
        state, solution, replaced = self.state[0], self.factors.solution.values, row
        if state.border_row == row:
            state.border_row = NONE
        elif state.border_row != NONE:
            # The larger pivot decides whether the placeholder leaves in the row's place.
            if abs(solution[state.border_row]) >= abs(solution[row]):
                replaced = state.border_row
            _pivot_border(self, replaced)
        replace_column(self.factors, replaced)
        if replaced != row:
            swap_rows(self.factors, row, replaced)
            self.border[row], self.border[replaced] = self.border[replaced], self.border[row]
            state.placeholder = self.basic[row] if state.placeholder != NONE else NONE
        take_step(self.values, column, row)
        self.row_of[self.basic[row]], self.row_of[entering] = -1, row
        self.basic[row], state.solved = entering, NONE

    def in_trouble(self) -> bool:
        return bool(self.state[0].trouble or self.factors.update_counts[0].needs_refactor)


def _solve_for(basis: FactoredBasis, variable: int) -> None:
    if basis.state[0].solved != variable:
        spike, columns = basis.factors.spike, basis.columns
        clear(spike)
        for p in range(columns.starts[variable], columns.starts[variable + 1]):
            add_at(spike, basis.rank_of[columns.places[p]], columns.entries[p])
        solve(basis.factors)
        basis.state[0].solved = variable


def _read_solution(basis: FactoredBasis) -> tuple[FloatArray, float]:
    """As a column of the tableau, with its largest magnitude."""
    solution, border, border_row = basis.factors.solution, basis.border, basis.state[0].border_row
    step = 0.0 if border_row == NONE else solution.values[border_row] / border[border_row]
    column = np.zeros(len(border)) if step == 0 else border * -step
    row, largest = next_place(solution, 0), 0.0
    while row >= 0:
        column[row] += solution.values[row]
        if not abs(solution.values[row]) <= largest:
            largest = abs(solution.values[row])
        row = next_place(solution, row + 1)
    if step == 0:
        return column, largest
    column[border_row] = step
    size = largest_magnitude(column)
    if (
        not largest <= BORDER_GROWTH * size
    ):  # The placeholder's basis is far worse than the true one.
        basis.state[0].placeholder, basis.factors.update_counts[0].needs_refactor = NONE, True
    return column, size


def _solve_transposed(basis: FactoredBasis, weights: FloatArray) -> None:
    factors, border_row, covered = basis.factors, basis.state[0].border_row, 0.0
    for row in nonzero_places(weights):
        if row != border_row:
            add_at(factors.by_step, factors.step_of[row], weights[row])
            covered += weights[row] * basis.border[row]
    if border_row != NONE:
        missing = (weights[border_row] - covered) / basis.border[border_row]
        add_at(factors.by_step, factors.step_of[border_row], missing)
    solve_transposed(factors)


@inlined
def _pivot_border(basis: FactoredBasis, row: int) -> None:
    solution, border = basis.factors.solution, basis.border
    step, other = border[row] / solution.values[row], next_place(solution, 0)
    while other >= 0:
        border[other] -= step * solution.values[other]
        other = next_place(solution, other + 1)
    border[row] = step


@inlined
def _report_growth(basis: FactoredBasis) -> None:
    """The updates may be to blame, and then new factors are all that it takes."""
    if basis.factors.update_counts[0].updates or basis.state[0].border_row != NONE:
        basis.state[0].placeholder, basis.factors.update_counts[0].needs_refactor = NONE, True
    else:
        basis.state[0].trouble = True
