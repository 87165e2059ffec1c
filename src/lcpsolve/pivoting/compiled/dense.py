"""The dense float basis, which keeps only the inverse of the kernel.

The kernel is the k × k matrix of tight rows and basic structural columns. An entering column
costs mk + k² operations and an exchange k², where updating a tableau would cost m(m + n).
"""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.compiled import ratios
from lcpsolve.pivoting.compiled.bridge import callable_when_compiled, compiled_methods
from lcpsolve.pivoting.compiled.inversion import eliminate, invert
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances

_PASSES = 3
_REMAINDER, _INSIDE, _RESIDUAL = range(3)  # Rows of scratch space.
_STATE = np.dtype(
    [
        ("k", np.int64),
        ("refinements", np.int64),  # since the last factorisation
        ("residual", np.float64),  # of the last solve
        ("determinant", np.float64),
        ("trouble", np.bool_),
    ],
    align=True,
)


@compiled_methods
class DenseBasis(NamedTuple):
    """A `Basis`. Slot s holds variable `members[s]`, its column `columns[s]`, and row `tight[s]`.

    The matrix is read where the caller keeps it: entry (i, j) is `entries[i * down + j * across]`.
    """

    basic: Array
    row_of: Array
    values: Array
    noise: float
    tolerances: Tolerances
    entries: Array
    down: int
    across: int
    offset: Array
    stretch: Array
    rhs: Array
    members: Array
    tight: Array
    columns: Array
    inverse: Array
    scratch: Array
    state: Array

    def move_to(self, basic: Array) -> None:
        n, state = len(self.offset), self.state[0]
        for variable in range(len(self.row_of)):
            self.row_of[variable] = -1
        state.k = 0
        for row in range(len(basic)):
            self.basic[row] = basic[row]
            self.row_of[basic[row]] = row
            if basic[row] < n:
                self.members[state.k] = basic[row]
                _load(self, basic[row], self.columns[state.k])
                state.k += 1
        slot = 0
        for constraint in range(len(basic)):
            if self.row_of[n + constraint] < 0:
                self.tight[slot] = constraint
                slot += 1
        state.trouble = False
        _factorise(self)
        solve_for_values(self, 0.0)

    def column(self, variable: int) -> Array:
        m, state = len(self.basic), self.state[0]
        column = np.empty(m)
        # Refactorise once refinements have cost as much as that would.
        if state.refinements * m > state.k * state.k:
            _factorise(self)
        _load(self, variable, self.scratch[_REMAINDER])
        _solve(self, self.tolerances.drift, column)
        if not ratios.largest_magnitude(column) <= self.tolerances.growth:
            state.trouble = True
        return column

    def multipliers(self, weights: Array) -> Array:
        n, m, k = len(self.offset), len(self.basic), self.state[0].k
        y = np.zeros(m)
        for row in range(m):
            if self.basic[row] >= n:
                y[self.basic[row] - n] = weights[row]
        for _ in range(2):  # The second pass is a step of refinement.
            correction = np.zeros(k)
            for slot in range(k):
                missing = weights[self.row_of[self.members[slot]]] - _dot(self.columns[slot], y, m)
                _add_multiple(correction, missing, self.inverse[slot], k)
            for slot in range(k):
                y[self.tight[slot]] += correction[slot]
        return y

    def combine_rows(self, weights: Array) -> Array:
        n, y = len(self.offset), self.multipliers(weights)
        combination = np.zeros(n + len(y))
        offset, stretch, across = self.offset, self.stretch, self.across
        for i in range(len(y)):
            weight = combination[n + i] = y[i]
            stored = self.entries[i * self.down :]
            for j in range(n if weight != 0 else 0):
                combination[j] += weight * (stored[np.uint64(j * across)] - offset[j]) * stretch[j]
        return combination

    def blocking_rows(self, column: Array) -> Array:
        return ratios.blocking_rows(column, self.tolerances)

    def least_ratio(self, rows: Array, entries: Array, column: Array) -> Array:
        return ratios.least_ratio(rows, entries, column, self.tolerances)

    def exchange(self, row: int, entering: int, column: Array) -> None:
        n, leaving = len(self.offset), self.basic[row]
        if leaving >= n:
            _border(self, leaving)
        slot = _position(self.members, leaving)
        _replace(self, slot, entering, column)
        if entering >= n:
            _trim(self, slot)
        ratios.take_step(self.values, column, row)
        self.basic[row] = entering
        self.row_of[leaving] = -1
        self.row_of[entering] = row

    def in_trouble(self) -> bool:
        return bool(self.state[0].trouble)


def dense_basis(system: System, basic: Array, tolerances: Tolerances) -> DenseBasis:
    m, n = system.m, system.n
    matrix = dense(system.matrix)
    by_columns = matrix.flags.f_contiguous
    entries = np.require(matrix.T if by_columns else matrix, requirements="CA").reshape(-1)
    entries.flags.writeable = False  # Read-only input must not cost a second compilation.
    slots = min(m, n) + 1
    basis = DenseBasis(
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
        members=np.empty(slots, np.int64),
        tight=np.empty(slots, np.int64),
        # Slots that are never used are never touched, and so take no memory.
        columns=np.empty((slots, m)),
        inverse=np.empty((slots, slots)),
        scratch=np.empty((3, m + 1)),
        state=np.zeros(1, _STATE),
    )
    basis.move_to(basic)
    return basis


@callable_when_compiled
def solve_for_values(basis: DenseBasis, accuracy: float) -> None:
    _copy(basis.rhs, basis.scratch[_REMAINDER], len(basis.rhs))
    _solve(basis, accuracy, basis.values)


@callable_when_compiled
def _load(basis: DenseBasis, variable: int, into: Array) -> None:
    n, m = len(basis.offset), len(basis.basic)
    if variable < n:
        stored, down = basis.entries[variable * basis.across :], basis.down
        offset, stretch = basis.offset[variable], basis.stretch[variable]
        for i in range(m):
            into[i] = (stored[np.uint64(i * down)] - offset) * stretch
    else:
        for i in range(m):
            into[i] = i == variable - n


@callable_when_compiled
def _solve(basis: DenseBasis, accuracy: float, into: Array) -> None:
    """B⁻¹ times the scratch remainder. What that keeps in the tight rows is the residual."""
    n, m, state = len(basis.offset), len(basis.basic), basis.state[0]
    k, basic, tight = state.k, basis.basic, basis.tight
    remainder, inside = basis.scratch[_REMAINDER], basis.scratch[_INSIDE, :k]
    residual = basis.scratch[_RESIDUAL, :k]
    for slot in range(k):
        inside[slot], residual[slot] = 0, remainder[tight[slot]]
    for attempt in range(_PASSES):
        for slot in range(k):
            correction = _dot(basis.inverse[slot], residual, k)
            inside[slot] += correction
            if correction != 0:
                _add_multiple(remainder, -correction, basis.columns[slot], m)
        for slot in range(k):
            residual[slot] = remainder[tight[slot]]
        state.residual = ratios.largest_magnitude(residual)
        size = ratios.largest_magnitude(inside)
        if state.residual <= accuracy * size:
            break
        state.refinements += attempt == 0 and accuracy > 0
    if not state.residual <= basis.tolerances.drift * size:
        state.trouble = True
    for row in range(m):
        into[row] = remainder[np.uint64(max(basic[row] - n, 0))]
    for slot in range(k):
        into[basis.row_of[basis.members[slot]]] = inside[slot]


@callable_when_compiled
def _factorise(basis: DenseBasis) -> None:
    state = basis.state[0]
    for i in range(state.k):
        for slot in range(state.k):
            basis.inverse[i, slot] = basis.columns[slot, basis.tight[i]]
    state.determinant = invert(basis.inverse, state.k, basis.tight)
    state.refinements = 0


@callable_when_compiled
def _border(basis: DenseBasis, slack: int) -> None:
    """Take a basic slack and its row into the kernel, so that it can leave like any member."""
    k, constraint = basis.state[0].k, slack - len(basis.offset)
    new_row = basis.inverse[k]
    for slot in range(k):
        new_row[slot] = basis.inverse[slot, k] = 0
    for slot in range(k):
        _add_multiple(new_row, -basis.columns[slot, constraint], basis.inverse[slot], k)
    new_row[k] = 1
    basis.members[k] = slack
    basis.tight[k] = constraint
    basis.state[0].k = k + 1


@callable_when_compiled
def _replace(basis: DenseBasis, slot: int, entering: int, column: Array) -> None:
    state = basis.state[0]
    multiples = basis.scratch[_INSIDE]
    for other in range(state.k):
        multiples[other] = column[basis.row_of[basis.members[other]]]
    eliminate(basis.inverse, state.k, multiples, slot)
    state.determinant *= abs(multiples[slot])
    basis.members[slot] = entering
    _load(basis, entering, basis.columns[slot])


@callable_when_compiled
def _trim(basis: DenseBasis, slot: int) -> None:
    """Drop a slack that has just entered, and its row; the last slot fills the gaps."""
    last = basis.state[0].k - 1
    place = _position(basis.tight, basis.members[slot] - len(basis.offset))
    _copy(basis.inverse[last], basis.inverse[slot], last + 1)
    _copy(basis.columns[last], basis.columns[slot], len(basis.basic))
    for other in range(last):
        basis.inverse[other, place] = basis.inverse[other, last]
    basis.members[slot] = basis.members[last]
    basis.tight[place] = basis.tight[last]
    basis.state[0].k = last


@callable_when_compiled
def _position(items: Array, wanted: int) -> int:
    position = 0
    while items[position] != wanted:
        position += 1
    return position


@callable_when_compiled
def _dot(left: Array, right: Array, length: int) -> float:
    total = 0.0
    for i in range(length):
        total += left[i] * right[i]
    return total


@callable_when_compiled
def _add_multiple(target: Array, multiple: float, source: Array, length: int) -> None:
    for i in range(length):
        target[i] += multiple * source[i]


@callable_when_compiled
def _copy(source: Array, target: Array, length: int) -> None:
    for i in range(length):
        target[i] = source[i]
