"""The inverse of a matrix that grows, shrinks and changes by one column at a time."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray, RecordArray
from lcpsolve.pivoting.bases.blocks import (
    BLOCK,
    FUSED,
    add_combination,
    add_multiple,
    blocks_in,
    dot,
)
from lcpsolve.pivoting.jit.marks import state

# From this size on, a pass over the inverse leaves the cache, so one pass makes several updates.
_DEFER_FROM = 64
_STATE = np.dtype(
    (np.record, [("k", np.int64), ("pending", np.int64), ("determinant", np.float64)])
)


@state
class Inverse(NamedTuple):
    """The k × k matrix `rows` + Σₚ `multiples[:, p]` ⊗ `updates[p]`, over the pending updates p.

    Rows are padded with zeros to whole blocks. `determinant` is the magnitude of the inverted
    matrix's own.
    """

    rows: FloatArray
    multiples: FloatArray
    updates: FloatArray
    every_block: IntArray
    state: RecordArray

    def times(self, vector: FloatArray, blocks: IntArray, count: int, into: FloatArray) -> None:
        """The product with a vector that is zero outside the listed blocks."""
        k, rows, multiples = self.state[0].k, self.rows, self.multiples
        for i in range(k):
            into[i] = dot(rows[i], vector, blocks, count)
        for p in range(self.state[0].pending):
            along = dot(self.updates[p], vector, blocks, count)
            for i in range(k):
                into[i] += multiples[i, p] * along

    def border(self, new_row: FloatArray) -> None:
        """The matrix gains this row, and a unit column that has its 1 in that row."""
        k, pending = self.state[0].k, self.state[0].pending
        rows, multiples, every = self.rows, self.multiples, self.every_block
        for j in range(blocks_in(k + 1) * BLOCK):
            rows[k, j] = j == k
        for j in range(blocks_in(k) * BLOCK, blocks_in(k + 1) * BLOCK):
            for i in range(k):
                rows[i, j] = 0
            for p in range(pending):
                self.updates[p, j] = 0
        for p in range(pending):
            multiples[k, p] = 0
        for i in range(k):
            if new_row[i] != 0:
                add_multiple(rows[k], -new_row[i], rows[i], every, blocks_in(k))
                for p in range(pending):
                    multiples[k, p] -= new_row[i] * multiples[i, p]
        self.state[0].k = k + 1

    def replace(self, slot: int, solved: FloatArray) -> None:
        """Column `slot` of the matrix gives way to the one that the inverse maps to `solved`."""
        state, multiples = self.state[0], self.multiples
        k, p = state.k, state.pending
        pivot_row, update, reciprocal = self.rows[slot], self.updates[p], 1 / solved[slot]
        for earlier in range(p):
            add_multiple(
                pivot_row,
                multiples[slot, earlier],
                self.updates[earlier],
                self.every_block,
                blocks_in(k),
            )
            multiples[slot, earlier] = 0
        for j in range(blocks_in(k) * BLOCK):
            update[j] = pivot_row[j] = pivot_row[j] * reciprocal
        for i in range(k):
            multiples[i, p] = -solved[i]
        multiples[slot, p] = 0
        state.pending += 1
        state.determinant *= abs(solved[slot])
        if k < _DEFER_FROM or state.pending == FUSED:
            self.apply_pending_updates()

    def trim(self, slot: int, place: int) -> None:
        """The matrix loses column `slot`, a unit vector, and its row `place`.

        Its last column and row fill the gaps.
        """
        last, pending = self.state[0].k - 1, self.state[0].pending
        rows, updates = self.rows, self.updates
        for j in range(last + 1):
            rows[slot, j] = rows[last, j]
        for p in range(pending):
            self.multiples[slot, p] = self.multiples[last, p]
            updates[p, place], updates[p, last] = updates[p, last], 0
        for i in range(last):
            rows[i, place], rows[i, last] = rows[i, last], 0
        self.state[0].k = last

    def invert(self, row_names: IntArray) -> None:
        """Gauss–Jordan, once `rows` holds the matrix itself.

        Partial pivoting swaps rows, and `row_names` with them. A singular matrix leaves entries
        that are not finite.
        """
        state, rows = self.state[0], self.rows
        k, state.pending, state.determinant = state.k, 0, 1.0
        for step in range(k):
            best = step
            for i in range(step + 1, k):
                if abs(rows[i, step]) > abs(rows[best, step]):
                    best = i
            for j in range(k):
                rows[step, j], rows[best, j] = rows[best, j], rows[step, j]
            row_names[step], row_names[best] = row_names[best], row_names[step]
            pivot, rows[step, step] = rows[step, step], 1
            state.determinant *= abs(pivot)
            for j in range(k):
                rows[step, j] /= pivot
            for i in range(k):
                if i != step and rows[i, step] != 0:
                    multiple, rows[i, step] = rows[i, step], 0
                    add_multiple(rows[i], -multiple, rows[step], self.every_block, blocks_in(k))

    def apply_pending_updates(self) -> None:
        """Make the pending updates, so that `rows` is the inverse."""
        k, pending = self.state[0].k, self.state[0].pending
        rows, multiples, updates, every = self.rows, self.multiples, self.updates, self.every_block
        if pending == FUSED:
            for i in range(k):
                add_combination(rows[i], multiples[i], updates, every, blocks_in(k))
        else:
            for p in range(pending):
                for i in range(k):
                    add_multiple(rows[i], multiples[i, p], updates[p], every, blocks_in(k))
        self.state[0].pending = 0


def empty_inverse(rows: FloatArray, updates: FloatArray) -> Inverse:
    """In the given room, from `aligned_arrays`: a square, and `FUSED` rows as long."""
    every_block = np.arange(rows.shape[1] // BLOCK)
    return Inverse(rows, np.empty((len(rows), FUSED)), updates, every_block, np.zeros(1, _STATE))
