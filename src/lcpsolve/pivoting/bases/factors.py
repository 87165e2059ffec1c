"""Sparse triangular factors of a basis, kept up to date by Forrest and Tomlin's method.

Each solve skips the lines of a factor whose multiplier is zero, so its arithmetic follows the
nonzeros of its result.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.bases.blocks import largest_magnitude
from lcpsolve.pivoting.bases.ratios import blocking_rows, least_ratio, take_step
from lcpsolve.pivoting.jit.marks import inlined, state, state_with_entry_points
from lcpsolve.pivoting.tolerances import NEGLIGIBLE_IN_SOLVE, UPDATE_MISMATCH, Tolerances

Index: TypeAlias = int | np.uint64
"""Unsigned indices spare compiled code a test for negative ones."""

STATE = np.dtype(
    (
        np.record,
        [
            ("updates", np.int64),
            ("spiked", np.int64),  # the variable whose spike is at hand
            ("wasted", np.int64),  # entries that solves have visited because of the updates
            ("worn", np.int64),  # whether new factors are due
            ("trouble", np.int64),
        ],
    )
)


@state
class Lines(NamedTuple):
    """Rows or columns. Line k has `entries[p]` at `places[p]`, from `starts[k]` to the next."""

    starts: Array
    places: Array
    entries: Array


@state_with_entry_points
class Factors(NamedTuple):
    """A `Basis` until it is worn: R L⁻¹ B = U, with constraints numbered as `rank_of` says.

    Step t of U has its pivot in constraint `pivot_ranks[t]`, and gives the value of tableau row
    `step_rows[t]`. The first m steps are those of the factorisation, in the order of the ranks.
    An update retires a step, whose reciprocal pivot becomes 0, and appends one, with a line of R.
    Entries that stay in U's older columns meet only values that are spent, or not yet set.
    """

    basic: Array
    row_of: Array
    values: Array
    noise: float
    tolerances: Tolerances
    columns: Lines
    rows: Lines
    rank_of: Array
    lower_ranks: Array
    lower: Lines
    lower_by_rows: Lines
    upper: Lines
    upper_by_rows: Lines
    eliminations: Lines
    reciprocals: Array
    pivot_ranks: Array
    step_rows: Array
    step_of: Array
    spike: Array
    work: Array
    by_step: Array
    renewal_cost: int
    state: Array

    def column(self, variable: int) -> Array:
        _make_spike(self, variable)
        work, spike = self.work, self.spike
        for i in range(len(work)):
            work[i] = spike[i]
        column = _solve_upper(self, work)
        if not largest_magnitude(column) <= self.tolerances.growth:
            self.state[0].trouble = True
        return column

    def solve(self, vector: Array) -> Array:
        """B⁻¹ · vector."""
        for i in range(len(vector)):
            self.work[self.rank_of[i]] = vector[i]
        _solve_lower(self, self.work)
        return _solve_upper(self, self.work)

    def multipliers(self, weights: Array) -> Array:
        y, work, rank_of = np.empty(len(weights)), self.work, self.rank_of
        by_step, step_of = self.by_step, self.step_of
        for row in range(len(weights)):
            by_step[step_of[row]] = weights[row]
        _solve_upper_transposed(self, 0)
        _solve_lower_transposed(self)
        for i in range(len(y)):
            y[i] = work[rank_of[i]]
        return y

    def combine_rows(self, weights: Array) -> Array:
        y, n = self.multipliers(weights), len(self.row_of) - len(weights)
        combination, rows = np.zeros(len(self.row_of)), self.rows
        for i in range(len(y)):
            if y[i] != 0:
                combination[n + i] = y[i]
                _subtract(rows, i, -y[i], combination)
        return combination

    def blocking_rows(self, column: Array) -> Array:
        return blocking_rows(column, self.tolerances)

    def least_ratio(self, rows: Array, entries: Array, column: Array) -> Array:
        return least_ratio(rows, entries, column, self.tolerances)

    def exchange(self, row: int, entering: int, column: Array) -> None:
        _make_spike(self, entering)
        _update(self, row, column[row])
        take_step(self.values, column, row)
        self.row_of[self.basic[row]], self.row_of[entering] = -1, row
        self.basic[row] = entering

    def in_trouble(self) -> bool:
        return bool(self.state[0].trouble or self.state[0].worn)


def _make_spike(factors: Factors, variable: int) -> None:
    """R L⁻¹ times the variable's column: what U gets if the variable enters."""
    if factors.state[0].spiked == variable:
        return
    spike, columns, rank_of = factors.spike, factors.columns, factors.rank_of
    for i in range(len(spike)):
        spike[i] = 0
    for p in range(columns.starts[variable], columns.starts[variable + 1]):
        spike[rank_of[columns.places[p]]] = columns.entries[p]
    _solve_lower(factors, spike)
    factors.state[0].spiked = variable


def _solve_lower(factors: Factors, vector: Array) -> None:
    lower, eliminations, m = factors.lower, factors.eliminations, len(vector)
    for rank in factors.lower_ranks:
        if abs(vector[rank]) > NEGLIGIBLE_IN_SOLVE:
            _subtract(lower, rank, vector[rank], vector)
    for update in range(factors.state[0].updates):
        vector[factors.pivot_ranks[m + update]] += _dot(eliminations, update, vector)


def _solve_upper(factors: Factors, vector: Array) -> Array:
    upper, reciprocals = factors.upper, factors.reciprocals
    pivot_ranks, step_rows = factors.pivot_ranks, factors.step_rows
    solution, steps = np.zeros(len(vector)), len(vector) + factors.state[0].updates
    for back in range(steps):
        step = np.uint64(steps - 1 - back)
        value = vector[pivot_ranks[step]] * reciprocals[step]
        if not abs(value) <= NEGLIGIBLE_IN_SOLVE:
            solution[step_rows[step]] = value
            _subtract(upper, step, value, vector)
    return solution


def _solve_upper_transposed(factors: Factors, first: int) -> None:
    """From `by_step`, which is zero before step `first` and is left zero, into `work`."""
    work, by_step, reciprocals = factors.work, factors.by_step, factors.reciprocals
    upper_by_rows, m = factors.upper_by_rows, len(work)
    for i in range(m):
        work[i] = 0
    for step in range(np.uint64(first), np.uint64(m)):
        if by_step[step] != 0:
            value, by_step[step] = by_step[step] * reciprocals[step], 0
            if abs(value) > NEGLIGIBLE_IN_SOLVE:
                work[step] = value
                _subtract(upper_by_rows, step, value, by_step)
    for added in range(max(first, m), m + factors.state[0].updates):
        if reciprocals[added] != 0:
            missing, by_step[added] = by_step[added] - _dot(factors.upper, added, work), 0
            work[factors.pivot_ranks[added]] = missing * reciprocals[added]


@inlined
def _solve_lower_transposed(factors: Factors) -> None:
    work, lower_by_rows, m = factors.work, factors.lower_by_rows, len(factors.work)
    for update in range(factors.state[0].updates - 1, -1, -1):
        value = work[factors.pivot_ranks[m + update]]
        if abs(value) > NEGLIGIBLE_IN_SOLVE:
            _subtract(factors.eliminations, update, -value, work)
    for back in range(m - factors.lower_ranks[0] if len(factors.lower_ranks) else 0):
        rank = np.uint64(m - 1 - back)
        if abs(work[rank]) > NEGLIGIBLE_IN_SOLVE:
            _subtract(lower_by_rows, rank, work[rank], work)


@inlined
def _update(factors: Factors, row: int, pivot: float) -> None:
    """The spike becomes U's last column, and a line of R clears the old pivot's row before it."""
    state, work, m = factors.state[0], factors.work, len(factors.work)
    old, new = int(factors.step_of[row]), m + state.updates
    rank, old_pivot = int(factors.pivot_ranks[old]), 1 / factors.reciprocals[old]
    factors.by_step[old] = old_pivot
    _solve_upper_transposed(factors, old)
    _store(factors.eliminations, state.updates, work, rank)
    _store(factors.upper, new, factors.spike, rank)
    new_pivot = factors.spike[rank] + _dot(factors.eliminations, state.updates, factors.spike)
    factors.reciprocals[old], factors.reciprocals[new] = 0, 1 / new_pivot
    factors.pivot_ranks[new], factors.step_rows[new], factors.step_of[row] = rank, row, new
    state.updates += 1
    state.spiked = -1
    added = int(factors.upper.starts[new + 1]) - int(factors.upper.starts[m])
    state.wasted += added + int(factors.eliminations.starts[state.updates]) + state.updates
    # The new pivot is known in two ways, which rounding drives apart.
    is_accurate = abs(new_pivot - pivot * old_pivot) <= UPDATE_MISMATCH * abs(new_pivot)
    has_room = _has_room(factors.upper, new + 1, m) & _has_room(
        factors.eliminations, state.updates, m
    )
    state.worn = not (is_accurate and has_room and state.wasted < factors.renewal_cost)


@inlined
def _has_room(lines: Lines, k: int, length: int) -> bool:
    return k + 1 < len(lines.starts) and int(lines.starts[k]) + length <= len(lines.entries)


@inlined
def _subtract(lines: Lines, k: Index, multiple: float, target: Array) -> None:
    for p in range(lines.starts[k], lines.starts[np.uint64(k) + np.uint64(1)]):
        target[lines.places[p]] -= multiple * lines.entries[p]


@inlined
def _dot(lines: Lines, k: int, vector: Array) -> float:
    total = 0.0
    for p in range(lines.starts[k], lines.starts[k + 1]):
        total += lines.entries[p] * vector[lines.places[p]]
    return total


def _store(lines: Lines, k: int, vector: Array, left_out: int) -> None:
    places, entries, end = lines.places, lines.entries, np.int64(lines.starts[k])
    for i in range(len(vector)):
        if abs(vector[i]) > NEGLIGIBLE_IN_SOLVE and i != left_out:
            places[end], entries[end] = i, vector[i]
            end += 1
    lines.starts[k + 1] = end
