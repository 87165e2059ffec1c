"""A small basis as its whole dictionary, in floats or exact numbers, for a search that backtracks.

Going back to an earlier basis is a copy, and any row can be read without a solve.
"""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, Number, is_exact
from lcpsolve.pivoting.bases.vectors import copy_into, places_above, subtract_multiple
from lcpsolve.pivoting.jit.marks import state

# The compiler's unrolled vector loops take so many floats a step.
_LANES = 16


@state
class Dictionary(NamedTuple):
    """basic[i] + Σₛ table[i, s] · nonbasic[s] = values[i], on a face where some `is_fixed` at 0.

    Its arrays are views of `numbers[0]` and `indices[0]`; the other rows are saved states.
    `is_free_slot` is 1 or 0, a factor that spares the passes over a row their branches.
    """

    basic: IntArray
    row_of: IntArray
    values: Array
    noise: Number
    table: Array
    nonbasic: IntArray
    slot_of: IntArray
    is_fixed: IntArray
    is_free_slot: Array
    numbers: Array
    indices: IntArray

    def column(self, variable: int) -> Array:
        column, slot = self.values.copy(), self.slot_of[variable]
        for row in range(len(column)):
            column[row] = self.table[row, slot] if slot >= 0 else column[row] * 0
        if slot < 0:
            column[self.row_of[variable]] += 1
        return column

    def blocking_rows(self, column: Array) -> IntArray:
        return places_above(column, self.noise)

    def least_ratio(self, rows: IntArray, entries: Array, column: Array) -> IntArray:
        if len(rows) < 2:
            return rows
        least = entries[rows[0]] / column[rows[0]]
        for row in rows:
            least = min(least, entries[row] / column[row])
        tied, count = np.empty(len(rows), np.int64), 0
        for row in rows:
            tied[count] = row
            count += not entries[row] - least * column[row] > self.noise * (1 + abs(entries[row]))
        return tied[:count]

    def exchange(self, row: int, entering: int, column: Array) -> None:
        table, values, slot = self.table, self.values, self.slot_of[entering]
        pivot_row, reciprocal, leaving = table[row], 1 / column[row], self.basic[row]
        for other in range(len(pivot_row)):
            pivot_row[other] = reciprocal if other == slot else pivot_row[other] * reciprocal
        values[row] *= reciprocal
        for other in range(len(values)):
            if other != row and column[other] != 0:
                subtract_multiple(table[other], column[other], pivot_row)
                table[other, slot] = -column[other] * reciprocal
                values[other] -= column[other] * values[row]
        self.basic[row], self.row_of[entering], self.row_of[leaving] = entering, row, -1
        self.nonbasic[slot], self.slot_of[leaving], self.slot_of[entering] = leaving, slot, -1
        self.is_free_slot[slot] = 0 if self.is_fixed[leaving] else 1

    def fix(self, variable: int) -> None:
        self.is_fixed[variable] = True
        if self.slot_of[variable] >= 0:
            self.is_free_slot[self.slot_of[variable]] = 0

    def in_trouble(self) -> bool:
        """Floats only propose here, so nothing that they do is trouble."""
        return False

    def is_positive(self, variable: int) -> bool:
        row = self.row_of[variable]
        return bool(row >= 0 and self.values[row] > self.noise)

    def copy_state(self, source: int, target: int) -> None:
        copy_into(self.numbers[target], self.numbers[source])
        copy_into(self.indices[target], self.indices[source])


def dictionary(matrix: Array, rhs: Array, saved_states: int, noise: float = 0) -> Dictionary:
    """At the slack basis of matrix · x + s = rhs, with variables numbered as in a `System`."""
    m, n = matrix.shape
    # Rows of floats are padded with zeros, to a length that vector instructions take whole.
    width = n if is_exact(rhs) else -(-n // _LANES) * _LANES
    numbers = np.empty((saved_states + 1, (m + 1) * width + m), rhs.dtype)
    rows, values = numbers[0, :-m].reshape(m + 1, width), numbers[0, -m:]
    table, is_free_slot = rows[:m], rows[m]
    rows[:, n:], table[:, :n], is_free_slot[:n], values[:] = 0, matrix, 1, rhs
    indices = np.empty((saved_states + 1, 4 * (m + n)), np.int64)
    order, row_of, slot_of, is_fixed = indices[0].reshape(4, m + n)
    order[:], row_of[:], slot_of[:], is_fixed[:] = np.arange(m + n), -1, -1, False
    row_of[n:], slot_of[:n] = np.arange(m), np.arange(n)
    return Dictionary(
        order[n:],
        row_of,
        values,
        noise,
        table,
        order[:n],
        slot_of,
        is_fixed,
        is_free_slot,
        numbers,
        indices,
    )
