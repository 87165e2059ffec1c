"""Exact checks of best replies and of strict dominance, for the player who picks a row."""

import numpy as np

from lcpsolve.model.matrices import product
from lcpsolve.model.numbers import Array, ExactArray, IntArray, Mask, rationals
from lcpsolve.verify.game import incentive, is_mixture


def are_the_best_replies(column: Array, marked: Mask) -> bool:
    """Whether the mask has every best reply to the strategy with these payoffs, and no other."""
    best = column[marked]
    return bool(len(best) and (best == best[0]).all() and (column[~marked] < best[0]).all())


def dominates(
    payoffs: Array, mixture: ExactArray, row: int, rows: IntArray, columns: IntArray
) -> bool:
    """Whether this is a mixture of `rows` that pays more than `row` in each of `columns`."""
    used, weights = _support(mixture)
    if not (is_mixture(weights) and np.isin(used, rows).all()):
        return False
    earned = product(payoffs[np.ix_(used, columns)].T, weights)
    return bool((earned > rationals(payoffs[row, columns])).all())


def is_best_reply(
    payoffs: Array, row: int, belief: ExactArray, rows: IntArray, columns: IntArray
) -> bool:
    """Whether `belief` is a mixture of `columns` against which none of `rows` beats `row`.

    Then no mixture of them does either, so this proves that `row` is not strictly dominated.
    """
    used, weights = _support(belief)
    if not (row in rows and is_mixture(weights) and np.isin(used, columns).all()):
        return False
    return incentive(
        payoffs[np.ix_(rows, used)], (rows == row).astype(np.int64), weights
    ).is_best_response


def _support(mixture: ExactArray) -> tuple[IntArray, ExactArray]:
    used = np.flatnonzero(mixture)
    return used, rationals(mixture[used])
