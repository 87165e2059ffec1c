"""Guarded floats that prove ties modulo primes, for surveying a degenerate polytope.

A guarded basis takes a number below its `gap` for zero, as a whole multiple of the gap must be. But
the gap shrinks with the kernel's determinant, and is soon below the rounding. If that multiple is
also divisible by some primes, the gap may be widened by their product.
"""

from typing import NamedTuple

import numpy as np
from flint import fmpz

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.bases.guarded import GuardedBasis, guarded_basis
from lcpsolve.pivoting.jit.bridge import compiled, inlined, methods_callable_when_compiled
from lcpsolve.pivoting.system import System

# Products of two residues fit in an int64.
_PRIMES = np.array([p for p in range(2**31 - 1, 2**31 - 400, -2) if fmpz(p).is_prime()])
_WIDE_GAP = 1e-5
_STATE = np.dtype([("primes", np.int64)])


@methods_callable_when_compiled
class ResidueBasis(NamedTuple):
    """What `survey` needs of a basis. A column is known by its variable, and `values` is one too.

    `solved[v]` is column v in floats, if `is_solved[v]`. `tableaux[p]` is the condensed tableau
    modulo prime p, in which `places[p, v]` is the row of a basic variable, or else its column.
    """

    basic: Array
    row_of: Array
    values: int
    guard: GuardedBasis
    solved: Array
    is_solved: Array
    primes: Array
    integers: Array
    tableaux: Array
    places: Array
    state: Array

    def move_to(self, basic: Array) -> None:
        self.guard.move_to(basic)
        for variable in range(self.values):
            self.is_solved[variable] = False
        _store(self, self.values, self.guard.values)
        bounds, state = self.guard.state[0], self.state[0]
        state.primes = 0
        while 0 < bounds.gap < _WIDE_GAP and state.primes < len(self.primes):
            if not _reduce(self, state.primes):
                break
            bounds.gap *= self.primes[state.primes]
            state.primes += 1

    def column(self, variable: int) -> int:
        if not self.is_solved[variable]:
            _store(self, variable, self.guard.column(variable))
        return variable

    def blocking_rows(self, column: int) -> Array:
        entries = self.solved[column]
        error = self.guard.error_in(entries)
        for row in range(len(entries)):
            if abs(entries[row]) <= error:
                self.guard.doubt_unless(_is_divisible(self, row, column))
        return self.guard.blocking_rows(entries)

    def least_ratio(self, rows: Array, entries: int, column: int) -> Array:
        tied = self.guard.least_ratio(rows, self.solved[entries], self.solved[column])
        for other in range(1, len(tied)):
            self.guard.doubt_unless(_is_congruent(self, tied[0], tied[other], entries, column))
        return tied

    def is_zero(self, row: int) -> bool:
        is_zero = self.guard.is_zero(row)
        self.guard.doubt_unless(not is_zero or _is_divisible(self, row, self.values))
        return is_zero

    def in_trouble(self) -> bool:
        return self.guard.in_trouble()


def residue_basis(system: System, integers: Array) -> ResidueBasis:
    """`integers` is the system's matrix and right-hand side, each column in units of its grid."""
    guard, columns = guarded_basis(system, system.slacks()), system.n + system.m + 1
    return ResidueBasis(
        basic=guard.basic,
        row_of=guard.row_of,
        values=columns - 1,
        guard=guard,
        solved=np.empty((columns, system.m)),
        is_solved=np.zeros(columns, dtype=bool),
        primes=_PRIMES,
        integers=np.ascontiguousarray(integers % _PRIMES[:, None, None], dtype=np.int64),
        tableaux=np.empty((len(_PRIMES), *integers.shape), np.int64),
        places=np.empty((len(_PRIMES), columns), np.int64),
        state=np.zeros(1, _STATE),
    )


@inlined
def _store(basis: ResidueBasis, variable: int, column: Array) -> None:
    for row in range(len(column)):
        basis.solved[variable, row] = column[row]
    basis.is_solved[variable] = True


@compiled
def _residue(basis: ResidueBasis, p: int, row: int, column: int) -> int:
    return int(basis.tableaux[p, basis.places[p, basis.basic[row]], basis.places[p, column]])


@compiled
def _is_divisible(basis: ResidueBasis, row: int, column: int) -> bool:
    p = 0
    while p < basis.state[0].primes and _residue(basis, p, row, column) == 0:
        p += 1
    return bool(p == basis.state[0].primes)


@compiled
def _is_congruent(basis: ResidueBasis, first: int, second: int, entries: int, column: int) -> bool:
    """Whether the two rows have the same ratio modulo each prime."""
    for p in range(basis.state[0].primes):
        pivot = _residue(basis, p, first, column)
        minor = _residue(basis, p, second, entries) * pivot
        minor -= _residue(basis, p, first, entries) * _residue(basis, p, second, column)
        if pivot == 0 or minor % basis.primes[p] != 0:
            return False
    return True


@compiled
def _reduce(basis: ResidueBasis, p: int) -> bool:
    """Pivot each basic structural variable into a tight row, unless the prime divides det K."""
    tableau, places, row_of = basis.tableaux[p], basis.places[p], basis.row_of
    m, n = tableau.shape[0], tableau.shape[1] - 1
    for i in range(m):
        places[n + i] = i if row_of[n + i] >= 0 else -1
        for j in range(n + 1):
            tableau[i, j] = basis.integers[p, i, j]
    places[basis.values] = n
    for j in range(n):
        places[j] = j
        if row_of[j] >= 0:
            i = 0
            while i < m and (places[n + i] >= 0 or tableau[i, j] == 0):
                i += 1
            if i == m:
                return False
            _exchange(tableau, i, j, basis.primes[p])
            places[j], places[n + i] = i, j
    return True


@inlined
def _exchange(tableau: Array, row: int, column: int, prime: int) -> None:
    reciprocal = _reciprocal(tableau[row, column], prime)
    tableau[row, column] = 1
    for j in range(tableau.shape[1]):
        tableau[row, j] = tableau[row, j] * reciprocal % prime
    for i in range(tableau.shape[0]):
        if i != row and tableau[i, column] != 0:
            multiple, tableau[i, column] = prime - tableau[i, column], 0
            for j in range(tableau.shape[1]):
                tableau[i, j] = (tableau[i, j] + multiple * tableau[row, j]) % prime


@inlined
def _reciprocal(residue: int, prime: int) -> int:
    """By Euclid's algorithm."""
    remainder, following, factor, next_factor = prime, residue, 0, 1
    while following:
        quotient = remainder // following
        remainder, following = following, remainder - quotient * following
        factor, next_factor = next_factor, factor - quotient * next_factor
    return factor % prime
