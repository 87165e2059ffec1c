"""The dense float basis, which keeps only the inverse of the kernel.

The kernel is the k × k matrix of tight rows and basic structural columns. An entering column
costs mk + k² operations and an exchange k², where updating a tableau would cost m(m + n).
"""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray, RecordArray
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.bases.blocks import (
    BLOCK,
    FUSED,
    add_combination,
    add_multiple,
    aligned_arrays,
    blocks_in,
    dot,
    list_nonzero_blocks,
)
from lcpsolve.pivoting.bases.inverse import Inverse, empty_inverse
from lcpsolve.pivoting.bases.ratios import blocking_rows, least_ratio, take_step
from lcpsolve.pivoting.bases.vectors import largest_magnitude
from lcpsolve.pivoting.jit.marks import inlined, state_with_entry_points
from lcpsolve.pivoting.jit.units import DENSE
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances

# A solve and two refinements. If those do not suffice, more seldom would.
_PASSES = 3
# What interpreting a factorisation takes, for each entry of the kernel.
_SECONDS_PER_ENTRY = 5e-6
_REMAINDER, _INSIDE, _RESIDUAL, _MOVES = range(4)  # Rows of scratch space.
_OF_RESIDUAL = -1  # One more list of blocks, after those of the slots.
_STATE = np.dtype(
    (
        np.record,
        [
            ("refinements", np.int64),  # since the last factorisation
            ("residual", np.float64),  # of the last solve
            ("trouble", np.int64),
        ],
    )
)


@state_with_entry_points(DENSE)
class DenseBasis(NamedTuple):
    """A `Basis`. Slot s holds variable `members[s]`, its column `columns[s]`, and row `tight[s]`.

    The matrix is read where the caller keeps it: entry (i, j) is `entries[i * down + j * across]`.
    `blocks[s]` lists the `block_counts[s]` blocks in which a column is not zero.
    `constraint_in[row]` is the constraint whose slack is basic in a row, if a slack is.
    """

    basic: IntArray
    row_of: IntArray
    values: FloatArray
    noise: float
    tolerances: Tolerances
    entries: FloatArray
    down: int
    across: int
    offset: FloatArray
    stretch: FloatArray
    rhs: FloatArray
    constraint_in: IntArray
    members: IntArray
    tight: IntArray
    columns: FloatArray
    blocks: IntArray
    block_counts: IntArray
    inverse: Inverse
    scratch: FloatArray
    state: RecordArray

    def move_to(self, basic: IntArray) -> None:
        n, row_of = len(self.offset), self.row_of
        for variable in range(len(row_of)):
            row_of[variable] = -1
        kernel = self.inverse.state[0]
        kernel.k = 0
        for row in range(len(basic)):
            _place(self, row, basic[row])
            if basic[row] < n:
                _fill_slot(self, kernel.k, basic[row])
                kernel.k += 1
        k = kernel.k
        for constraint in range(len(basic)):
            if row_of[n + constraint] < 0:
                k -= 1
                self.tight[k] = constraint
        self.state[0].trouble = False
        _factorise(self)
        solve_for_values(self, self.tolerances.drift)

    def refresh(self) -> None:
        solve_for_values(self, 0.0)

    def column(self, variable: int) -> FloatArray:
        column = np.empty(len(self.basic))
        _load(self, variable, self.scratch[_REMAINDER])
        _solve(self, self.tolerances.drift, column)
        if not largest_magnitude(column) <= self.tolerances.growth:
            self.state[0].trouble = True
        return column

    def multipliers(self, weights: FloatArray) -> FloatArray:
        n, m, k = len(self.offset), len(self.basic), kernel_size(self)
        self.inverse.apply_pending_updates()
        rows, every = self.inverse.rows, self.inverse.every_block
        y = np.zeros(blocks_in(m) * BLOCK)
        for row in range(m):
            if self.basic[row] >= n:
                y[self.basic[row] - n] = weights[row]
        for _ in range(2):  # The second pass is a step of refinement.
            correction = np.zeros(blocks_in(k) * BLOCK)
            for slot in range(k):
                covered = dot(self.columns[slot], y, self.blocks[slot], self.block_counts[slot])
                missing = weights[self.row_of[self.members[slot]]] - covered
                add_multiple(correction, missing, rows[slot], every, blocks_in(k))
            for slot in range(k):
                y[self.tight[slot]] += correction[slot]
        return y[:m]

    def combine_rows(self, weights: FloatArray) -> FloatArray:
        n, y = len(self.offset), self.multipliers(weights)
        combination = np.zeros(n + len(y))
        offset, stretch, across = self.offset, self.stretch, self.across
        for i in range(len(y)):
            weight, stored = y[i], self.entries[i * self.down :]
            combination[n + i] = weight
            for j in range(n if weight != 0 else 0):
                combination[j] += weight * (stored[np.uint64(j * across)] - offset[j]) * stretch[j]
        return combination

    def blocking_rows(self, column: FloatArray) -> IntArray:
        return blocking_rows(column, self.tolerances)

    def least_ratio(self, rows: IntArray, entries: FloatArray, column: FloatArray) -> IntArray:
        return least_ratio(rows, entries, column, self.tolerances)

    def exchange(self, row: int, entering: int, column: FloatArray) -> None:
        n, leaving = len(self.offset), self.basic[row]
        if leaving >= n:
            _border(self, leaving)
        slot = _position(self.members, leaving)
        _replace(self, slot, column)
        if entering < n:
            _fill_slot(self, slot, entering)
        else:
            _trim(self, slot, entering)
        take_step(self.values, column, row)
        self.row_of[leaving] = -1
        _place(self, row, entering)
        # Refactorise once refinements have cost as much as that would.
        if self.state[0].refinements * len(column) > kernel_size(self) ** 2:
            _factorise(self)

    def in_trouble(self) -> bool:
        return bool(self.state[0].trouble)


def dense_basis(system: System, basic: IntArray, tolerances: Tolerances) -> DenseBasis:
    basis = blank_basis(system, tolerances)
    DENSE.expect(_SECONDS_PER_ENTRY * np.count_nonzero(basic < system.n) ** 2)
    basis.move_to(basic)
    return basis


def blank_basis(system: System, tolerances: Tolerances) -> DenseBasis:
    """It is at no basis until `move_to`."""
    m, n = system.m, system.n
    matrix = dense(system.matrix)
    by_columns = matrix.flags.f_contiguous
    entries = np.require(matrix.reshape(-1, order="A"), requirements=["C", "A"])
    entries.flags.writeable = False  # Compiled code has one version, and input may be read-only.
    slots = min(m, n) + 1
    columns, rows, updates, scratch = aligned_arrays(
        (slots, m), (slots, slots), (FUSED, slots), (4, m + 1)
    )
    scratch.fill(0)
    return DenseBasis(
        basic=np.empty(m, np.int64),
        row_of=np.empty(n + m, np.int64),
        values=np.empty(m),
        noise=tolerances.tie,
        tolerances=tolerances,
        entries=entries,
        down=1 if by_columns else n,
        across=m if by_columns else 1,
        offset=np.zeros(n) if system.offset is None else system.offset,
        stretch=np.ones(n) if system.stretch is None else system.stretch,
        rhs=system.rhs.copy(),
        constraint_in=np.empty(m, np.uint64),
        members=np.empty(slots, np.uint64),
        tight=np.empty(slots, np.uint64),
        columns=columns,
        blocks=np.empty((slots + 1, m // BLOCK + 1), np.int64),
        block_counts=np.empty(slots, np.int64),
        inverse=empty_inverse(rows, updates),
        scratch=scratch,
        state=np.zeros(1, _STATE),
    )


@inlined
def kernel_size(basis: DenseBasis) -> int:
    return int(basis.inverse.state[0].k)


@inlined
def _place(basis: DenseBasis, row: int, variable: int) -> None:
    basis.basic[row], basis.row_of[variable] = variable, row
    basis.constraint_in[row] = max(variable - len(basis.offset), 0)


@inlined
def solve_for_values(basis: DenseBasis, accuracy: float) -> None:
    for i in range(len(basis.rhs)):
        basis.scratch[_REMAINDER, i] = basis.rhs[i]
    _solve(basis, accuracy, basis.values)


def _solve(basis: DenseBasis, accuracy: float, into: FloatArray) -> None:
    """B⁻¹ times the scratch remainder, refined while the residual is above `accuracy`."""
    state, k, tight = basis.state[0], kernel_size(basis), basis.tight
    row_of, members, constraint_in = basis.row_of, basis.members, basis.constraint_in
    remainder, inside = basis.scratch[_REMAINDER], basis.scratch[_INSIDE, :k]
    residual = basis.scratch[_RESIDUAL, :k]
    for slot in range(k):
        inside[slot], residual[slot] = 0, remainder[tight[slot]]
    for attempt in range(_PASSES):
        _correct(basis, residual, inside, remainder)
        for slot in range(k):
            residual[slot] = remainder[tight[slot]]
        state.residual = largest_magnitude(residual)
        size = largest_magnitude(inside)
        if state.residual <= accuracy * size:
            break
        state.refinements += attempt == 0 and accuracy > 0
    if not state.residual <= basis.tolerances.drift * size:
        state.trouble = True
    for row in range(len(into)):
        into[row] = remainder[constraint_in[row]]
    for slot in range(k):
        into[row_of[members[slot]]] = inside[slot]


@inlined
def _correct(
    basis: DenseBasis, residual: FloatArray, inside: FloatArray, remainder: FloatArray
) -> None:
    """Move the members by K⁻¹ · residual, and take their columns off the remainder."""
    columns, blocks, counts = basis.columns, basis.blocks, basis.block_counts
    moves = basis.scratch[_MOVES]
    count = list_nonzero_blocks(basis.scratch[_RESIDUAL], len(residual), blocks[_OF_RESIDUAL])
    basis.inverse.times(residual, blocks[_OF_RESIDUAL], count, moves)
    k, whole = len(residual), blocks_in(len(basis.basic))
    for slot in range(k):
        inside[slot] += moves[slot]
        moves[slot] = -moves[slot]
    for first in range(0, k, FUSED):
        if first + FUSED <= k and _all_equal(counts, first, first + FUSED, whole):
            add_combination(remainder, moves[first:], columns[first:], blocks[first], whole)
        else:
            for slot in range(first, min(first + FUSED, k)):
                add_multiple(remainder, moves[slot], columns[slot], blocks[slot], counts[slot])


@inlined
def _all_equal(items: IntArray, start: int, stop: int, wanted: int) -> bool:
    while start < stop and items[start] == wanted:
        start += 1
    return start == stop


def _load(basis: DenseBasis, variable: int, into: FloatArray) -> None:
    n, m = len(basis.offset), len(basis.basic)
    if variable < n:
        stored, down = basis.entries[variable * basis.across :], basis.down
        offset, stretch = basis.offset[variable], basis.stretch[variable]
        for i in range(m):
            into[i] = (stored[np.uint64(i * down)] - offset) * stretch
    else:
        for i in range(m):
            into[i] = i == variable - n


def _fill_slot(basis: DenseBasis, slot: int, variable: int) -> None:
    column = basis.columns[slot]
    basis.members[slot] = variable
    _load(basis, variable, column)
    basis.block_counts[slot] = list_nonzero_blocks(column, len(basis.basic), basis.blocks[slot])


def _factorise(basis: DenseBasis) -> None:
    k, rows, columns = kernel_size(basis), basis.inverse.rows, basis.columns
    for i in range(k):
        for slot in range(blocks_in(k) * BLOCK):
            rows[i, slot] = columns[slot, basis.tight[i]] if slot < k else 0
    basis.inverse.invert(basis.tight)
    basis.state[0].refinements = 0


@inlined
def _border(basis: DenseBasis, slack: int) -> None:
    """Take a basic slack and its row into the kernel, so that it can leave like any member."""
    k, constraint = kernel_size(basis), slack - len(basis.offset)
    new_row, columns = basis.scratch[_MOVES], basis.columns
    for slot in range(k):
        new_row[slot] = columns[slot, constraint]
    basis.inverse.border(new_row)
    basis.members[k], basis.tight[k] = slack, constraint


@inlined
def _replace(basis: DenseBasis, slot: int, column: FloatArray) -> None:
    solved, row_of, members = basis.scratch[_MOVES], basis.row_of, basis.members
    for other in range(kernel_size(basis)):
        solved[other] = column[row_of[members[other]]]
    basis.inverse.replace(slot, solved)


@inlined
def _trim(basis: DenseBasis, slot: int, slack: int) -> None:
    """Drop a slack that has just entered, and its row; the last slot fills the gaps."""
    last, place = kernel_size(basis) - 1, _position(basis.tight, slack - len(basis.offset))
    basis.inverse.trim(slot, place)
    basis.tight[place] = basis.tight[last]
    if slot != last:
        _fill_slot(basis, slot, np.int64(basis.members[last]).item())


@inlined
def _position(items: IntArray, wanted: int) -> int:
    position = 0
    while np.int64(items[position]) != wanted:
        position += 1
    return position
