"""Small dense float LCPs, each scaled, pivoted and checked within one compiled call."""

import threading
from functools import lru_cache, partial

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.bases.vectors import largest_magnitude
from lcpsolve.pivoting.jit.marks import entry_point, inlined
from lcpsolve.pivoting.loop import pivot
from lcpsolve.pivoting.methods.complementary import VARIABLE, ComplementaryPath, lemke_path
from lcpsolve.pivoting.outcomes import Outcome
from lcpsolve.pivoting.tolerances import NOISE_IN_ANSWER
from lcpsolve.pivoting.workspace import Workspace, workspace
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.verify.lcp import plain_residual

ROUTE = "float Lemke in one call"
LARGEST = 64
"""Beyond this size, one call saves little, and block pivots may save much."""
RESIDUAL, PIVOTS = -2, -1
"""Where an answer has what follows z and w. Its residual is infinite unless it was checked."""

PIVOTS_PER_ROW = 20
"""A path this many times as long as the LCP is large gives way to other routes, for a while."""


def solve_stack(M: Array, q: Array, tolerance: float, max_pivots: int = UNLIMITED) -> Array:
    """An answer for each LCP of two writable, C-ordered float stacks. The covering is ones."""
    count, n = q.shape
    answers, cap = np.empty((count, 2 * n + 2)), min(max_pivots, PIVOTS_PER_ROW * n)
    _solve_each(*_room(n, threading.get_ident()), M, q, tolerance, cap, answers)
    return answers


@lru_cache(maxsize=32)
def _room(n: int, thread: int) -> tuple[Workspace, ComplementaryPath]:
    return workspace(n, n + 1), lemke_path(n)


@partial(entry_point, types_are_fixed=True)
def _solve_each(
    room: Workspace,
    path: ComplementaryPath,
    M: Array,
    q: Array,
    tolerance: float,
    cap: int,
    answers: Array,
) -> None:
    basis, n = room.basis, q.shape[1]
    for k in range(len(answers)):
        answer, first = answers[k], _last_lowest(q[k])
        z, w = answer[:n], answer[n : 2 * n]
        unit, answer[PIVOTS] = _scale(room, M[k], q[k]), 0
        basic = room.rule.anchor.copy()
        if q[k, first] < 0 < cap:
            basic[first], path.upcoming[VARIABLE] = path.goal, first
        basis.move_to(basic)
        if basic[first] == path.goal:
            outcome, made = pivot(path, (basis, basis), (room.rule, room.rule), cap - 1)
            answer[PIVOTS] = made + 1
            if outcome == Outcome.FINISHED:
                basis.refresh()
        for j in range(n):
            value = basis.values[basis.row_of[j]] if basis.row_of[j] >= 0 else 0.0
            z[j] = value * basis.stretch[j] * unit if value > NOISE_IN_ANSWER else 0.0
        answer[RESIDUAL] = plain_residual(M[k], q[k], z, w, tolerance)


@inlined
def _last_lowest(q: Array) -> int:
    """Where z₀ enters: on a tie the lexicographic test picks the last row."""
    row = 0
    for i in range(len(q)):
        row = i if q[i] <= q[row] else row
    return row


@inlined
def _scale(room: Workspace, M: Array, q: Array) -> float:
    """Fills in w - Mz - z₀ = q, with each row and column of size 1. Returns the unit of q."""
    matrix, rhs, stretch, n = room.matrix, room.basis.rhs, room.basis.stretch, len(q)
    for j in range(n + 1):
        stretch[j] = 0
    for i in range(n):
        by_row = _reciprocal_power(largest_magnitude(M[i]))
        for j in range(n):
            matrix[i, j] = -M[i, j] * by_row
        matrix[i, n], rhs[i] = -by_row, q[i] * by_row
        for j in range(n + 1):
            stretch[j] = max(stretch[j], abs(matrix[i, j]))
    for j in range(n + 1):
        stretch[j] = _reciprocal_power(stretch[j])
    by_rhs = _reciprocal_power(largest_magnitude(rhs))
    for i in range(n):
        rhs[i] *= by_rhs
    return 1 / by_rhs


def _reciprocal_power(size: float) -> float:
    """One over the power of two in a float's exponent bits; 1 where there is none."""
    power = np.int64(np.float64(size).view(np.int64) & 0x7FF0_0000_0000_0000).view(np.float64)
    return float(1 / power) if 0 < power < np.inf else 1.0
