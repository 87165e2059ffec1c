"""Iterated removal of strictly dominated strategies, which no equilibrium uses."""

import numpy as np

from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, IntArray, Mask
from lcpsolve.model.problems import Game


def undominated(game: Game) -> tuple[IntArray, IntArray]:
    """The rows and the columns that are left."""
    A, B = _comparable(game.A), _comparable(game.B)
    rows, columns = np.arange(game.shape[0]), np.arange(game.shape[1])
    while True:
        before = len(rows), len(columns)
        rows = rows[_undominated_rows(A[np.ix_(rows, columns)])]
        columns = columns[_undominated_rows(B[np.ix_(rows, columns)].T)]
        if (len(rows), len(columns)) == before:
            return rows, columns


def _comparable(payoffs: Array) -> Array:
    """Only the order of payoffs matters here, and ranks compare faster than fractions."""
    if payoffs.dtype != object:
        return payoffs
    return np.unique(payoffs, return_inverse=True)[1].reshape(payoffs.shape)


def _undominated_rows(payoffs: Array) -> Mask:
    survives = np.ones(len(payoffs), dtype=bool)
    for row in range(len(payoffs)):
        progress.checkpoint()
        if survives[row]:
            survives &= ~(payoffs < payoffs[row]).all(axis=1)
    return survives
