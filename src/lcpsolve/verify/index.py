"""The index of an equilibrium, worked out from its supports alone."""

import numpy as np

from lcpsolve.model.matrices import from_flint, product, to_flint
from lcpsolve.model.numbers import Array, IntArray, rationals
from lcpsolve.model.problems import Game


def index_at(game: Game, x: Array, y: Array) -> int | None:
    """Shapley's index of the regular equilibrium with these supports, or `None` if there is none.

    Only the supports count, so the answer is exact for strategies that were rounded.
    """
    rows, columns = np.flatnonzero(x), np.flatnonzero(y)
    if len(rows) != len(columns):
        return None
    sign = _orientation(game.A, rows, columns) * _orientation(game.B.T, columns, rows)
    return sign * (-1) ** (len(rows) + 1) or None


def _orientation(payoffs: Array, replies: IntArray, support: IntArray) -> int:
    """The sign of the determinant of the equations that make the `replies` pay alike.

    It is 0 unless they have one solution, which uses all of `support` and has no other best reply.
    """
    k = len(support)
    equations = np.ones((k + 1, k + 1), dtype=object)
    equations[:k, :k], equations[:k, k], equations[k, k] = payoffs[np.ix_(replies, support)], -1, 0
    matrix = to_flint(rationals(equations))
    if not (determinant := matrix.det()):
        return 0
    solution = from_flint(matrix.solve(to_flint(rationals(np.eye(k + 1, 1, -k, np.int64))))).ravel()
    mixture, payoff = solution[:k], solution[k]
    others = product(np.delete(payoffs[:, support], replies, axis=0), mixture)
    if not ((mixture > 0).all() and (others < payoff).all()):
        return 0
    return 1 if determinant > 0 else -1
