"""Complementary paths for a whole stack of small problems, in one compiled call."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting import loop
from lcpsolve.pivoting.bases.dense import DenseBasis, dense_basis
from lcpsolve.pivoting.jit import loop as _parts  # noqa: F401  (registers them with numba)
from lcpsolve.pivoting.jit.bridge import (
    compiled,
    entry_point,
    methods_callable_when_compiled,
)
from lcpsolve.pivoting.methods.complementary import END, SIDE, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import Outcome
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances


@methods_callable_when_compiled
class Stack(NamedTuple):
    """Scaled systems of one shape, one basis that serves each in turn, and the points reached.

    The arrays are transposed: the last index is the problem.
    """

    matrices: Array
    right_sides: Array
    points: Array
    basis: DenseBasis
    basis_matrix: Array
    rule: Lex

    def begin(self, problem: int, basic: Array) -> None:
        matrices, matrix = self.matrices, self.basis_matrix
        for i in range(matrix.shape[0]):
            self.basis.rhs[i] = self.right_sides[i, problem]
            for j in range(matrix.shape[1]):
                matrix[i, j] = matrices[j, i, problem]
        self.basis.move_to(basic)

    def record_point(self, problem: int) -> None:
        for row in range(len(self.basis.basic)):
            if self.basis.basic[row] < len(self.points):
                self.points[self.basis.basic[row], problem] = self.basis.values[row]


def stack_of(matrices: Array, right_sides: Array) -> Stack:
    count, m, n = matrices.shape
    system = System(np.zeros((m, n)), np.ones(m), str)
    return Stack(
        np.ascontiguousarray(matrices.T),
        np.ascontiguousarray(right_sides.T),
        np.zeros((n, count)),
        dense_basis(system, system.slacks(), Tolerances()),
        np.asarray(system.matrix),
        Lex(system.slacks()),
    )


_pivot = compiled(loop.pivot)


@entry_point
def follow_label_paths(
    P: Stack, Q: Stack, path: ComplementaryPath, ends: Array, tries: Array, pivots: Array
) -> None:
    """Lemke–Howson. Each of `tries` is a label and a cap; `ends[:, label]` are its variables."""
    for problem in range(len(pivots)):
        for attempt in range(len(tries)):
            label, cap = tries[attempt, 0], tries[attempt, 1]
            P.begin(problem, P.rule.anchor)
            Q.begin(problem, Q.rule.anchor)
            side = int(P.basis.row_of[ends[0, label]] >= 0)
            path.upcoming[SIDE], path.upcoming[VARIABLE] = side, ends[side, label]
            _link(path, ends[0, label], ends[1, label], END, END)
            outcome, made = _pivot(path, (P.basis, Q.basis), (P.rule, Q.rule), cap)
            _link(path, ends[0, label], ends[1, label], ends[1, label], ends[0, label])
            pivots[problem] += made
            if outcome == Outcome.FINISHED:
                P.record_point(problem)
                Q.record_point(problem)
                break


@compiled
def _link(path: ComplementaryPath, in_P: int, in_Q: int, after_P: int, after_Q: int) -> None:
    path.complement[0, in_P, VARIABLE] = after_P
    path.complement[1, in_Q, VARIABLE] = after_Q


@entry_point
def follow_lemke_paths(
    stack: Stack, path: ComplementaryPath, first_rows: Array, cap: int, pivots: Array
) -> None:
    """Lemke's method. z₀ enters in each problem's first row, which is -1 if z = 0 solves it."""
    basis, rule = stack.basis, stack.rule
    for problem in range(len(pivots)):
        if first_rows[problem] >= 0:
            basic = rule.anchor.copy()
            basic[first_rows[problem]] = path.goal
            stack.begin(problem, basic)
            path.upcoming[VARIABLE] = first_rows[problem]
            outcome, made = _pivot(path, (basis, basis), (rule, rule), cap)
            pivots[problem] = made + 1
            if outcome == Outcome.FINISHED:
                stack.record_point(problem)
