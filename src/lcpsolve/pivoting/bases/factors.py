"""Sparse triangular factors of a basis, kept up to date by Forrest and Tomlin's method.

Each solve visits only the places that can be nonzero, and the lines of a factor that they need.
"""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray, RecordArray
from lcpsolve.pivoting.bases.sparse_vectors import (
    Lines,
    SparseVector,
    add_at,
    clear,
    dot_line,
    has_room,
    next_place,
    previous_place,
    store_line,
    subtract_line,
)
from lcpsolve.pivoting.jit.marks import inlined, state
from lcpsolve.pivoting.tolerances import NEGLIGIBLE_IN_SOLVE, UPDATE_GROWTH, UPDATE_MISMATCH

# `wasted` counts the entries that solves have visited because of the updates.
UPDATE_COUNTS = np.dtype(
    (np.record, [("updates", np.int64), ("wasted", np.int64), ("needs_refactor", np.int64)])
)


@state
class Factors(NamedTuple):
    """R L⁻¹ B = U, with the constraints numbered by rank.

    Step t of U has its pivot at rank `pivot_ranks[t]`, and gives the value of tableau row
    `step_rows[t]`. The first m steps are those of the factorisation, and step t has rank t.
    An update retires a step, whose reciprocal pivot becomes 0, and appends one, with a line of R.
    Entries that stay in U's older columns meet only values that are spent, or not yet set.

    `spike` and `by_rank` are by rank, `solution` by row and `by_step` by step.
    """

    lower: Lines
    lower_by_rows: Lines
    upper: Lines
    upper_by_rows: Lines
    eliminations: Lines
    reciprocals: FloatArray
    pivot_ranks: IntArray
    step_rows: IntArray
    step_of: IntArray
    spike: SparseVector
    solution: SparseVector
    by_rank: SparseVector
    by_step: SparseVector
    refactor_cost: int
    update_counts: RecordArray


def solve(factors: Factors) -> None:
    """From `spike` into `solution`. The spike is left as what U gets if that column enters."""
    spike, work = factors.spike, factors.by_rank
    _solve_lower(factors, spike)
    clear(work)
    rank = next_place(spike, 0)
    while rank >= 0:
        add_at(work, rank, spike.values[rank])
        rank = next_place(spike, rank + 1)
    clear(factors.solution)
    m = len(factors.step_of)
    for step in range(m + factors.update_counts[0].updates - 1, m - 1, -1):
        _substitute(factors, step, work.values[factors.pivot_ranks[step]])
    rank = previous_place(work, m)
    while rank >= 0:
        _substitute(factors, rank, work.values[rank])
        rank = previous_place(work, rank)


def solve_transposed(factors: Factors) -> None:
    """From `by_step`, which is left zero, into `by_rank`."""
    work, m = factors.by_rank, len(factors.step_of)
    _solve_upper_transposed(factors)
    for update in range(factors.update_counts[0].updates - 1, -1, -1):
        value = work.values[factors.pivot_ranks[m + update]]
        if abs(value) > NEGLIGIBLE_IN_SOLVE:
            subtract_line(work, -value, factors.eliminations, update)
    rank = previous_place(work, m)
    while rank >= 0:
        if abs(work.values[rank]) > NEGLIGIBLE_IN_SOLVE:
            subtract_line(work, work.values[rank], factors.lower_by_rows, rank)
        rank = previous_place(work, rank)


def replace_column(factors: Factors, row: int) -> None:
    """The last spike becomes U's last column, and a line of R clears the old pivot's row for it."""
    update_counts, m, spike = factors.update_counts[0], len(factors.step_of), factors.spike
    old, new = factors.step_of[row], m + update_counts.updates
    rank, old_pivot = factors.pivot_ranks[old], 1 / factors.reciprocals[old]
    add_at(factors.by_step, old, old_pivot)
    _solve_upper_transposed(factors)
    growth = store_line(factors.by_rank, rank, factors.eliminations, update_counts.updates)
    growth = max(growth, store_line(spike, rank, factors.upper, new))
    pivot = spike.values[rank] + dot_line(spike, factors.eliminations, update_counts.updates)
    factors.reciprocals[old], factors.reciprocals[new] = 0, 1 / pivot
    factors.pivot_ranks[new], factors.step_rows[new], factors.step_of[row] = rank, row, new
    update_counts.updates += 1
    # The new pivot is known in two ways, which rounding drives apart.
    mismatch = abs(1 - factors.solution.values[row] * old_pivot / pivot)
    if not (mismatch <= UPDATE_MISMATCH and growth <= UPDATE_GROWTH and _is_worth_keeping(factors)):
        update_counts.needs_refactor = True


@inlined
def swap_rows(factors: Factors, first: int, second: int) -> None:
    step_of = factors.step_of
    step_of[first], step_of[second] = step_of[second], step_of[first]
    factors.step_rows[step_of[first]], factors.step_rows[step_of[second]] = first, second


@inlined
def _solve_lower(factors: Factors, vector: SparseVector) -> None:
    rank, m = next_place(vector, 0), len(factors.step_of)
    while rank >= 0:
        if abs(vector.values[rank]) > NEGLIGIBLE_IN_SOLVE:
            subtract_line(vector, vector.values[rank], factors.lower, rank)
        rank = next_place(vector, rank + 1)
    for update in range(factors.update_counts[0].updates):
        change = dot_line(vector, factors.eliminations, update)
        if change != 0:
            add_at(vector, factors.pivot_ranks[m + update], change)


@inlined
def _substitute(factors: Factors, step: int, entry: float) -> None:
    value = entry * factors.reciprocals[step]
    if not abs(value) <= NEGLIGIBLE_IN_SOLVE:
        add_at(factors.solution, factors.step_rows[step], value)
        subtract_line(factors.by_rank, value, factors.upper, step)


def _solve_upper_transposed(factors: Factors) -> None:
    work, by_step, reciprocals = factors.by_rank, factors.by_step, factors.reciprocals
    clear(work)
    m = len(factors.step_of)
    first = step = next_place(by_step, 0)
    while 0 <= step < m:
        value = by_step.values[step] * reciprocals[step]
        if abs(value) > NEGLIGIBLE_IN_SOLVE:
            add_at(work, step, value)
            subtract_line(by_step, value, factors.upper_by_rows, step)
        step = next_place(by_step, step + 1)
    for added in range(max(first, m), m + factors.update_counts[0].updates):
        if reciprocals[added] != 0:
            missing = by_step.values[added] - dot_line(work, factors.upper, added)
            if missing != 0:
                add_at(work, factors.pivot_ranks[added], missing * reciprocals[added])
    clear(by_step)


@inlined
def _is_worth_keeping(factors: Factors) -> bool:
    """Until the updates have cost as much as new factors would, or have no more room."""
    update_counts, m = factors.update_counts[0], len(factors.step_of)
    upper, eliminations, steps = factors.upper, factors.eliminations, m + update_counts.updates
    spikes = np.int64(upper.starts[steps]) - np.int64(upper.starts[m])
    update_counts.wasted += (
        spikes + np.int64(eliminations.starts[update_counts.updates]) + 4 * update_counts.updates
    )
    has_space = has_room(upper, steps, m) and has_room(eliminations, update_counts.updates, m)
    return bool(has_space and update_counts.wasted < factors.refactor_cost)
