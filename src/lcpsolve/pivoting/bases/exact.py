"""The exact basis: the kernel's inverse as integers over one determinant."""

from functools import cached_property

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from lcpsolve.model.matrices import from_flint
from lcpsolve.model.numbers import Array, Number, common_denominator, rationals
from lcpsolve.model.sparse import Matrix, SparseMatrix, converted
from lcpsolve.pivoting.bases.rational import RationalBasis
from lcpsolve.pivoting.outcomes import SingularBasis
from lcpsolve.pivoting.system import System

_quotients = np.frompyfunc(fmpq, 2, 1)


class ExactBasis(RationalBasis):
    """Fraction-free pivoting (Edmonds, Bareiss) on the kernel alone.

    Each column is stored as integers and one denominator. Of the integer kernel K, with rows
    `_tight` and columns `_members`, we keep `_determinant` and `_adjugate` = determinant · K⁻¹,
    so that an update divides exactly and needs no gcd. `_columns` has a row for each member.
    """

    def __init__(self, system: System, basic: Array) -> None:
        self._system = system
        self._integer_columns: dict[int, tuple[Array, Number]] = {}
        self._integer_rhs = common_denominator(system.rhs)
        self.move_to(basic)

    def move_to(self, basic: Array) -> None:
        self.basic = basic.copy()
        self.row_of = self._system.row_of(basic)
        members, tight = self._system.kernel(basic)
        self._members: list[int] = members.tolist()
        self._tight: list[int] = tight.tolist()
        k = len(members)
        columns = [self._integers(member)[0] for member in self._members]
        self._columns = np.array(columns, dtype=object).reshape(k, self._system.m)
        kernel = fmpz_mat(k, k, self._columns[:, tight].T.ravel().tolist())
        self._determinant = kernel.det()
        if self._determinant == 0:
            raise SingularBasis
        adjugate = (kernel.inv() * self._determinant).numer_denom()[0] if k else kernel
        self._adjugate = from_flint(adjugate)
        self.values = self._solve(*self._integer_rhs)

    def column(self, variable: int) -> Array:
        return self._solve(*self._integers(variable))

    def multipliers(self, weights: Array) -> Array:
        numerators, denominator = self._integer_multipliers(weights)
        return np.asarray(_quotients(numerators, denominator))

    def combine_rows(self, weights: Array) -> Array:
        numerators, denominator = self._integer_multipliers(weights)
        matrix, used = self._rational_matrix, np.flatnonzero(numerators)
        if isinstance(matrix, SparseMatrix):
            structural = matrix.T @ numerators
        else:
            structural = numerators[used] @ matrix[used]
        return np.asarray(np.concatenate([structural, numerators]) / fmpq(denominator))

    def exchange(self, row: int, entering: int, column: Array) -> None:
        leaving = int(self.basic[row])
        if leaving >= self._system.n:
            self._border(leaving)
        slot = self._members.index(leaving)
        self._replace(slot, int(entering), column)
        if entering >= self._system.n:
            self._trim(slot)
        self._take_step(row, entering, column)

    def _border(self, slack: int) -> None:
        """Take a basic slack and its row into the kernel, so that it can leave like any member."""
        k, constraint = len(self._members), slack - self._system.n
        bordered = np.full((k + 1, k + 1), fmpz(0), dtype=object)
        bordered[:k, :k] = self._adjugate
        bordered[k, :k] = -self._columns[:, constraint] @ self._adjugate
        bordered[k, k] = self._determinant
        self._adjugate = bordered
        self._columns = np.vstack([self._columns, self._integers(slack)[0]])
        self._members.append(slack)
        self._tight.append(constraint)

    def _replace(self, slot: int, entering: int, column: Array) -> None:
        integers, denominator = self._integers(entering)
        whole = column[self.row_of[self._members]] * (self._determinant * denominator)
        scaled = np.array([entry.p for entry in whole / self._denominators()], dtype=object)
        pivot, pivot_row = scaled[slot], self._adjugate[slot]
        self._adjugate = (self._adjugate * pivot - scaled[:, None] * pivot_row) // self._determinant
        self._adjugate[slot] = pivot_row
        self._determinant = pivot
        self._members[slot] = entering
        self._columns[slot] = integers

    def _trim(self, slot: int) -> None:
        """Drop a slack that has just entered, and its row, from the kernel."""
        place = self._tight.index(self._members.pop(slot) - self._system.n)
        del self._tight[place]
        self._adjugate = np.delete(np.delete(self._adjugate, slot, axis=0), place, axis=1)
        self._columns = np.delete(self._columns, slot, axis=0)

    def _solve(self, integers: Array, denominator: Number) -> Array:
        inside = self._adjugate @ integers[self._tight]
        used = np.flatnonzero(inside)
        remainder = integers * self._determinant - inside[used] @ self._columns[used]
        numerators = remainder[np.maximum(self.basic - self._system.n, 0)]
        numerators[self.row_of[self._members]] = inside * self._denominators()
        return np.asarray(_quotients(numerators, self._determinant * denominator))

    def _integer_multipliers(self, weights: Array) -> tuple[Array, Number]:
        integers, denominator = common_denominator(weights)
        is_slack = self.basic >= self._system.n
        numerators = np.full(self._system.m, fmpz(0), dtype=object)
        numerators[self.basic[is_slack] - self._system.n] = integers[is_slack]
        used = np.flatnonzero(numerators)
        wanted = integers[self.row_of[self._members]] * self._denominators()
        missing = wanted - self._columns[:, used] @ numerators[used]
        numerators *= self._determinant
        numerators[self._tight] = missing @ self._adjugate
        return numerators, self._determinant * denominator

    def _denominators(self) -> Array:
        return np.array([self._integers(member)[1] for member in self._members], dtype=object)

    def _integers(self, variable: int) -> tuple[Array, Number]:
        if variable not in self._integer_columns:
            column = self._system.exact_column(variable)
            self._integer_columns[variable] = common_denominator(column)
        return self._integer_columns[variable]

    @cached_property
    def _rational_matrix(self) -> Matrix:
        if self._system.offset is None:
            return converted(self._system.matrix, rationals)
        return np.column_stack([self._system.exact_column(j) for j in range(self._system.n)])
