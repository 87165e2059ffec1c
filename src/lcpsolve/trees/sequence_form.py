"""Solves a game tree in its sequence form (Koller, Megiddo and von Stengel).

A player's strategy is a realisation plan x ≥ 0 with Ex = e: the empty sequence has weight 1, and
at each infoset the weight that arrives is shared among the actions.
"""

import math

import numpy as np

from lcpsolve.lcp.solve import solve_lcp
from lcpsolve.lp.solve import solve_lp
from lcpsolve.model.matrices import side_by_side, stacked
from lcpsolve.model.numbers import (
    Array,
    floats,
    fractions,
    published,
    published_number,
    rationals,
    zeros,
)
from lcpsolve.model.problems import LCP, LinearProgram
from lcpsolve.model.results import Result, Status, TreeResult
from lcpsolve.model.sequences import Choice, Sequences, sequences_of
from lcpsolve.model.sparse import Matrix, SparseMatrix
from lcpsolve.model.tree import GameTree
from lcpsolve.pivoting.outcomes import unverified
from lcpsolve.pivoting.run import Run
from lcpsolve.verify.tree import checked_payoffs, payoffs_and_gains

Plans = tuple[Array, Array] | None


def solve_tree(tree: GameTree, run: Run) -> TreeResult:
    sequences = sequences_of(tree)
    constant_sum = len({str(first + second) for first, second in sequences.leaf_payoffs}) == 1
    # A float plan says nothing reliable where its weights are tiny, so plans are always exact.
    with run.subtask(exact=True):
        result, plans = (_by_lp if constant_sum else _by_lemke)(sequences, run)
    if plans is None:
        return TreeResult(status=result.status, pivots=result.pivots, cycle=result.cycle)
    behaviour = [
        [_behaviour(choice, rationals(plan)) for choice in choices]
        for choices, plan in zip(sequences.choices, plans, strict=True)
    ]
    if (payoffs := checked_payoffs(sequences, behaviour)) is None:
        raise unverified()
    residual = None
    if not run.exact:
        rounded = [[rationals(floats(mix)) for mix in each] for each in behaviour]
        residual = max(0.0, *map(float, payoffs_and_gains(sequences, rounded)[1]))
    return TreeResult(
        status=Status.SOLVED,
        residual=residual,
        pivots=result.pivots,
        behaviour=tuple(tuple(published(mix, run.exact) for mix in each) for each in behaviour),
        payoffs=(published_number(payoffs[0], run.exact), published_number(payoffs[1], run.exact)),
    )


def _by_lp(sequences: Sequences, run: Run) -> tuple[Result, Plans]:
    """The second player minimises e·p with Ay ≤ Eᵀp and Fy = f; the duals are the first's plan."""
    A = _payoff_matrix(sequences, 0, shift=0)
    E, F = _flow_matrix(sequences, 0), _flow_matrix(sequences, 1)
    n, duals = A.shape[1], E.shape[0]
    lp = LinearProgram(
        np.concatenate([np.zeros(n, np.int64), _first_unit(duals)]),
        side_by_side([A, -E.T]),
        np.zeros(A.shape[0], np.int64),
        side_by_side([F, _nothing(F.shape[0], duals)]),
        _first_unit(F.shape[0]),
        bounds=[(0, None)] * n + [(None, None)] * duals,
    )
    result = solve_lp(lp, run)
    if result.x is None or result.duals_ub is None:
        return result, None
    return result, (-result.duals_ub, result.x[:n])


def _by_lemke(sequences: Sequences, run: Run) -> tuple[Result, Plans]:
    """x ⊥ Eᵀp - Ay and y ⊥ Fᵀq - Bᵀx, with p and q free to enforce Ex = e and Fy = f.

    Once all payoffs are negative, Lemke's method cannot end on a ray.
    """
    A, B = (
        _payoff_matrix(sequences, p, shift=max(each[p] for each in sequences.leaf_payoffs) + 1)
        for p in (0, 1)
    )
    E, F = _flow_matrix(sequences, 0), _flow_matrix(sequences, 1)
    (m, n), p, q = A.shape, E.shape[0], F.shape[0]
    M = stacked(
        [
            side_by_side([_nothing(m, m), -A, E.T, _nothing(m, q)]),
            side_by_side([-B.T, _nothing(n, n + p), F.T]),
            side_by_side([-E, _nothing(p, n + p + q)]),
            side_by_side([_nothing(q, m), -F, _nothing(q, p + q)]),
        ]
    )
    constants = np.concatenate([np.zeros(m + n, np.int64), _first_unit(p), _first_unit(q)])
    result = solve_lcp(LCP(M, constants, lower=[0] * (m + n) + [-math.inf] * (p + q)), run)
    return result, None if result.z is None else (result.z[:m], result.z[m : m + n])


def _behaviour(choice: Choice, plan: Array) -> Array:
    """Uniform at an infoset that the player's own moves avoid."""
    if plan[choice.parent] == 0:
        return np.asarray((zeros(len(choice.children), exact=True) + 1) / len(choice.children))
    return np.asarray(plan[choice.children.start : choice.children.stop] / plan[choice.parent])


def _payoff_matrix(sequences: Sequences, player: int, shift: object) -> Matrix:
    pairs = np.array(list(sequences.payoffs))
    values = [
        payoffs[player] - sequences.chances[pair] * shift
        for pair, payoffs in sequences.payoffs.items()
    ]
    shape = sequences.count(0), sequences.count(1)
    return SparseMatrix(shape, pairs[:, 0], pairs[:, 1], fractions(np.array(values, dtype=object)))


def _flow_matrix(sequences: Sequences, player: int) -> SparseMatrix:
    entries = [(0, 0, 1)]
    for row, choice in enumerate(sequences.choices[player], start=1):
        entries += [(row, choice.parent, -1), *((row, child, 1) for child in choice.children)]
    shape = len(sequences.choices[player]) + 1, sequences.count(player)
    return SparseMatrix(shape, *np.array(entries).T)


def _nothing(rows: int, columns: int) -> SparseMatrix:
    return SparseMatrix((rows, columns), *np.zeros((3, 0), np.int64))


def _first_unit(length: int) -> Array:
    return np.eye(1, length, dtype=np.int64).ravel()
