"""Every pivot out of a basis, without making any: the step of vertex enumeration."""

from typing import Protocol

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.protocols import Basis, LeavingRule


class DecidingBasis(Basis, Protocol):
    def is_zero(self, row: int) -> bool:
        """Whether the value in this row is exactly zero."""


def survey(
    basis: DecidingBasis,
    rule: LeavingRule,
    is_open: Array,
    is_basic: Array,
    may_enter: Array,
    leaving: Array,
    is_zero: Array,
) -> None:
    """Each row of the arrays is one basis of a polytope, and each column one variable.

    For each basis that `is_open`, fills in who is `leaving` for every variable that `may_enter`,
    and which basic variables are zero. A basis stays open if floats were in doubt about it.
    """
    for b in np.flatnonzero(is_open):
        basis.move_to(np.flatnonzero(is_basic[b]))
        for row in range(len(basis.basic)):
            is_zero[b, basis.basic[row]] = basis.is_zero(row)
        for entering in range(len(basis.row_of)):
            if may_enter[b, entering]:
                column = basis.column(entering)
                tied = basis.least_ratio(basis.blocking_rows(column), basis.values, column)
                if basis.in_trouble():
                    break
                leaving[b, entering] = basis.basic[rule.choose(basis, entering, column, tied)]
        is_open[b] = basis.in_trouble()
