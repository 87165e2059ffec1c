"""A game's sequence form as an LP or an LCP (Koller, Megiddo and von Stengel).

A player's strategy is a realisation plan x ≥ 0 with Ex = e: the empty sequence has weight 1, and
at each infoset the weight that arrives is shared among the actions.
"""

import math
from itertools import chain

import numpy as np

from lcpsolve.model.matrices import side_by_side, stacked
from lcpsolve.model.numbers import IntArray, whole_numbers
from lcpsolve.model.problems import LCP, LinearProgram
from lcpsolve.model.sequences import Sequences
from lcpsolve.model.sparse import SparseMatrix


def as_lp(sequences: Sequences) -> LinearProgram:
    """For a constant sum. The second player minimises e·p with Ay ≤ Eᵀp and Fy = f, over (y, p).

    The duals of the inequalities are minus the first player's plan.
    """
    A = _payoff_matrix(sequences, 0, shift=0)
    E, F = _flow_matrix(sequences, 0), _flow_matrix(sequences, 1)
    n, duals = A.shape[1], E.shape[0]
    lp = LinearProgram(
        np.concatenate([np.zeros(n, np.int64), _first_unit(duals)]),
        side_by_side([A, -E.T]),
        np.zeros(A.shape[0], np.int64),
        side_by_side([F, _nothing(F.shape[0], duals)]),
        _first_unit(F.shape[0]),
    )
    lp.lower[n:] = -math.inf
    return lp


def as_lcp(sequences: Sequences, skew: bool = False) -> LCP:
    """x ⊥ Eᵀp - Ay and y ⊥ Fᵀq - Bᵀx, with p and q free to enforce Ex = e and Fy = f.

    Once all payoffs are negative, Lemke's method cannot end on a ray. Nor can it, from any basis,
    if a constant sum is made zero, so that M is `skew`.
    """
    shifts = [0 if skew else max(each[p] for each in sequences.outcomes) + 1 for p in (0, 1)]
    A = _payoff_matrix(sequences, 0, shifts[0])
    B = -A if skew else _payoff_matrix(sequences, 1, shifts[1])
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
    return LCP(M, constants, lower=np.repeat([0, -math.inf], [m + n, p + q]), exact=True)


def _payoff_matrix(sequences: Sequences, player: int, shift: object) -> SparseMatrix:
    """In whole numbers, which changes no plan, and which are far quicker to work with."""
    pairs = np.fromiter(chain.from_iterable(sequences.terms), np.int64).reshape(-1, 2)
    # Most pairs share their terms with many others.
    identities = np.fromiter(map(id, terms := list(sequences.terms.values())), np.int64)
    _, firsts, which = np.unique(identities, return_index=True, return_inverse=True)
    distinct = np.array([terms[k][player] - terms[k][2] * shift for k in firsts.tolist()])
    values = whole_numbers(distinct)[0][which]
    kept, shape = values != 0, (sequences.count(0), sequences.count(1))
    return SparseMatrix(shape, pairs[kept, 0], pairs[kept, 1], values[kept])


def _flow_matrix(sequences: Sequences, player: int) -> SparseMatrix:
    choices, count = sequences.choices[player], sequences.count(player)
    infosets, widths = np.arange(len(choices) + 1), [1, *(len(each.children) for each in choices)]
    rows = np.concatenate([np.repeat(infosets, widths), infosets[1:]])
    columns = np.array([*range(count), *(each.parent for each in choices)])
    return SparseMatrix(
        (len(infosets), count), rows, columns, np.repeat([1, -1], [count, len(choices)])
    )


def _nothing(rows: int, columns: int) -> SparseMatrix:
    return SparseMatrix((rows, columns), *np.zeros((3, 0), np.int64))


def _first_unit(length: int) -> IntArray:
    return np.eye(1, length, dtype=np.int64).ravel()
