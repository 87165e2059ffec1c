"""Small float games, each scaled, pivoted and checked within one compiled call.

They take the path that `plan` would give them first, and fall back on it if that fails.
"""

import threading
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from lcpsolve.games.lemke_howson import CONSTANT_SUM_PIVOTS, capped_tries, complements
from lcpsolve.games.polytopes import variables_by_label
from lcpsolve.model.numbers import Array, FloatArray, IntArray
from lcpsolve.pivoting.jit.marks import inlined, state
from lcpsolve.pivoting.jit.units import SMALL_GAMES, Entry
from lcpsolve.pivoting.loop import pivot
from lcpsolve.pivoting.methods.complementary import END, SIDE, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import Outcome
from lcpsolve.pivoting.tolerances import NOISE_IN_ANSWER, TEXTBOOK_TOLERANCES, USUAL_TOLERANCES
from lcpsolve.pivoting.workspace import Workspace, workspace
from lcpsolve.verify.game import float_incentive

ROUTE = "float Lemke-Howson"
PAYOFFS, RESIDUAL, PIVOTS = -4, -2, -1
"""Where an answer has what follows x and y. Its residual is infinite unless it was checked."""

# Their caps add up to some ten thousand pivots, after which the plan takes over.
_TRIES = 256


@state
class _Polytopes(NamedTuple):
    """`variables[side, label]` has the label. Each of `tries` is a label and a cap; the last is
    for a constant sum."""

    P: Workspace
    Q: Workspace
    path: ComplementaryPath
    variables: IntArray
    tries: IntArray


def solve_stack(A: FloatArray, B: FloatArray, tolerance: float) -> FloatArray:
    """An answer for each game of two C-ordered float stacks."""
    count, m, n = A.shape
    answers = np.empty((count, m + n + 4))
    _solve_each(_polytopes(m, n, threading.get_ident()), A, B, tolerance, answers)
    return answers


def follow_label(
    A: FloatArray, B: FloatArray, tolerance: float, label: int, cap: int
) -> FloatArray:
    """For a stack of one game. After `cap` pivots, x and y are where the path has come to."""
    _, m, n = A.shape
    both, answers = _polytopes(m, n, threading.get_ident(), True), np.empty((1, m + n + 4))
    both.tries[:] = label, cap
    _solve_each(both, A, B, tolerance, answers)
    return np.asarray(answers[0])


@lru_cache(maxsize=32)
def _polytopes(m: int, n: int, thread: int, is_one_path: bool = False) -> _Polytopes:
    path = ComplementaryPath(complements(m, n).copy(), np.zeros(2, np.int64), goal=-1)
    tries = [*islice(capped_tries(m + n), 1 if is_one_path else _TRIES)]
    tries.append((0, CONSTANT_SUM_PIVOTS * (m + n)))
    tolerances = TEXTBOOK_TOLERANCES if is_one_path else USUAL_TOLERANCES
    P, Q = workspace(n, m, tolerances), workspace(m, n, tolerances)
    return _Polytopes(P, Q, path, variables_by_label(m, n), np.array(tries))


def entries() -> dict[str, Entry]:
    payoffs = np.zeros((1, 2, 2))
    example = _polytopes(2, 2, 0), payoffs, payoffs, 0.0, np.zeros((1, 8))
    return {"_solve_each": Entry(_solve_each, example)}


@SMALL_GAMES.entry_point
def _solve_each(both: _Polytopes, A: Array, B: Array, tolerance: float, answers: Array) -> None:
    for k in range(len(answers)):
        answer, m, n = answers[k], A.shape[1], A.shape[2]
        answer[RESIDUAL], answer[PIVOTS] = np.inf, 0
        _copy(B[k].T, both.P.matrix)
        _copy(A[k], both.Q.matrix)
        if _scale(both.P) and _scale(both.Q):
            has_ended = _reach_an_end(both, answer)
            x, y = _strategy(both.P, answer[:m]), _strategy(both.Q, answer[m : m + n])
            answer[PAYOFFS], _, gain_1, is_best_1 = float_incentive(both.Q.matrix, x, y, tolerance)
            answer[PAYOFFS + 1], _, gain_2, is_best_2 = float_incentive(
                both.P.matrix, y, x, tolerance
            )
            if has_ended and is_best_1 and is_best_2:
                answer[RESIDUAL] = max(gain_1, gain_2)


@inlined
def _copy(payoffs: Array, into: Array) -> None:
    for i in range(payoffs.shape[0]):
        for j in range(payoffs.shape[1]):
            into[i, j] = payoffs[i, j]


def _scale(polytope: Workspace) -> bool:
    """Maps columns onto [0, 1], and constant ones onto 1. False unless all payoffs are finite."""
    matrix, offset, stretch = polytope.matrix, polytope.basis.offset, polytope.basis.stretch
    nan_probe = 0.0
    for j in range(matrix.shape[1]):
        low = high = matrix[0, j]
        for i in range(len(matrix)):
            low, high = min(low, matrix[i, j]), max(high, matrix[i, j])
            nan_probe += matrix[i, j] * 0
        offset[j] = low if low < high else low - (abs(low) if low != 0 else 1.0)
        stretch[j] = 1 / (high - offset[j])
        nan_probe += (stretch[j] + 1 / stretch[j]) * 0
    return nan_probe == 0


@inlined
def _reach_an_end(both: _Polytopes, answer: Array) -> bool:
    P, Q, path, last = both.P, both.Q, both.path, len(both.tries) - 1
    outcome = Outcome.PAUSED
    for attempt in range(last, last + 1) if _is_constant_sum(Q.matrix, P.matrix) else range(last):
        label, cap = both.tries[attempt, 0], both.tries[attempt, 1]
        in_P, in_Q = both.variables[0, label], both.variables[1, label]
        P.basis.move_to(P.rule.anchor)
        Q.basis.move_to(Q.rule.anchor)
        side = int(P.basis.row_of[in_P] >= 0)
        path.upcoming[SIDE], path.upcoming[VARIABLE] = side, both.variables[side, label]
        path.complement[0, in_P, VARIABLE] = path.complement[1, in_Q, VARIABLE] = END
        outcome, made = pivot(path, (P.basis, Q.basis), (P.rule, Q.rule), cap)
        path.complement[0, in_P, VARIABLE], path.complement[1, in_Q, VARIABLE] = in_Q, in_P
        answer[PIVOTS] += made
        if outcome != Outcome.PAUSED:
            break
    return outcome == Outcome.FINISHED


def _is_constant_sum(A: Array, B_transposed: Array) -> bool:
    for i in range(A.shape[0]):
        for j in range(A.shape[1]):
            if A[i, j] + B_transposed[j, i] != A[0, 0] + B_transposed[0, 0]:
                return False
    return True


def _strategy(polytope: Workspace, into: Array) -> Array:
    """A mixture, or else NaN, which no check passes."""
    basis, total = polytope.basis, 0.0
    basis.refresh()
    for j in range(len(into)):
        value = basis.values[basis.row_of[j]] if basis.row_of[j] >= 0 else 0.0
        into[j] = value * basis.stretch[j] if value > NOISE_IN_ANSWER else 0.0
        total += into[j]
    for j in range(len(into)):
        into[j] /= total
    return into
