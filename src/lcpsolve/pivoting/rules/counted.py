"""Counts what a rule does by standing between it and the loop, in compiled code too."""

from typing import NamedTuple, Self, cast

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, Number
from lcpsolve.pivoting.jit.marks import by_address, inlined, state
from lcpsolve.pivoting.protocols import Basis, LeavingRule

DEGENERATE_PIVOTS, TIE_SOLVES, DEEPEST_MARKER = range(3)
"""The places in an array of counts."""


def no_counts() -> IntArray:
    return np.zeros(3, np.int64)


@state
class CountingBasis(NamedTuple):
    """Compiled code knows no `__getattr__`, so what compiled rules use is spelt out."""

    basis: Basis
    counts: IntArray
    row_of: IntArray
    values: Array
    noise: Number

    def column(self, variable: int) -> Array:
        # A basic variable's column is a unit vector, and is known without solving.
        if self.row_of[variable] < 0:
            self.counts[TIE_SOLVES] += 1
        return self.basis.column(variable)

    def least_ratio(self, rows: IntArray, entries: Array, column: Array) -> IntArray:
        return self.basis.least_ratio(rows, entries, column)

    def __getattr__(self, name: str) -> object:
        return getattr(self.basis, name)


@inlined
def counting(basis: Basis, counts: IntArray) -> CountingBasis:
    return CountingBasis(basis, counts, basis.row_of, basis.values, basis.noise)


@state
class Counted(NamedTuple):
    """`row_markers` is the rule's own array of markers, or zeros if it keeps none."""

    rule: LeavingRule
    row_markers: IntArray
    counts: IntArray

    @classmethod
    def around(cls, rule: LeavingRule, rows: int, counts: IntArray) -> Self:
        return cls(rule, cast(Array, getattr(rule, "markers", np.zeros(rows, np.int64))), counts)

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        counts = self.counts
        watched = by_address(counting(basis, counts))
        row = self.rule.choose(watched, entering, column, tied)  # type: ignore[arg-type]
        if basis.values[row] <= basis.noise:
            counts[DEGENERATE_PIVOTS] += 1
        # Under `wolfe` only a tied row gets a new deepest marker, so the rest need no scan.
        for each in tied:
            counts[DEEPEST_MARKER] = max(counts[DEEPEST_MARKER], self.row_markers[each])
        return row
