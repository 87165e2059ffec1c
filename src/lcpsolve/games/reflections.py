"""The route that looks for an equilibrium by reflections.

Each player's slacks r = u - Ay are a linear set, in which u is free and y has a mean of 1. Scaling
a row or a column, or adding a constant to a column, changes no best reply.
"""

from functools import cached_property

import numpy as np

from lcpsolve.games.answer import Profile
from lcpsolve.games.job import GameJob
from lcpsolve.games.lemke_howson import Polytopes
from lcpsolve.games.polytopes import column_ranges
from lcpsolve.lcp.reflections import (
    ROW_LENGTH,
    SCALING_PASSES,
    LinearSet,
    Reflections,
    root_mean_squares,
)
from lcpsolve.model.numbers import FloatArray, IntArray, Mask
from lcpsolve.model.problems import LCP
from lcpsolve.pivoting.outcomes import NumericalTrouble, Paused
from lcpsolve.solving.arithmetic import USUAL
from lcpsolve.verify.game import checked_incentives
from lcpsolve.verify.linear import TOLERANCE

# u is measured from minus this, far below any payoff, so that it never leaves a basis.
_LEAST_PAYOFF = 10.0


class ReflectionsRoute:
    """Each call is a turn, with twice as many fresh starts as the last."""

    def __init__(self, job: GameJob) -> None:
        self._job, self._batches = job, 1
        m, n = job.game.shape
        self._x = np.arange(m)
        self._y = self._x if job.symmetric else m + np.arange(n)

    def __call__(self) -> Profile:
        job, (reflections, units) = self._job, self._prepared
        batches, self._batches = self._batches, 2 * self._batches
        for _ in range(batches):
            for z in reflections.points():
                weights = z * units[:, None]
                pair = job.record(weights[self._x], weights[self._y])
                if pair is not None and self._is_close_enough(pair):
                    return pair
            for is_basic in reflections.bases(self._with_equal_supports):
                polytopes = Polytopes(job, USUAL)
                polytopes.move_to_supports(is_basic[self._x], is_basic[self._y])
                return polytopes.strategies()
        raise Paused

    def _is_close_enough(self, pair: Profile) -> bool:
        game, request = self._job.game, self._job.request
        is_loose = not request.exact and request.tolerance > TOLERANCE
        return is_loose and checked_incentives(game, *pair, request.tolerance) is not None

    def _with_equal_supports(self, differences: FloatArray) -> Mask:
        """Each player's largest entries of z - w: as many as the two have positive, on average."""
        players = self._x, self._y
        size = sum(np.count_nonzero(differences[each] > 0) for each in players) // 2
        size, is_basic = np.clip(size, 1, min(map(len, players))), np.zeros(len(differences), bool)
        for each in players:
            is_basic[each[np.argsort(-differences[each])[:size]]] = True
        return is_basic

    @cached_property
    def _prepared(self) -> tuple[Reflections, FloatArray]:
        """Also the factors that turn its z into weights of the game's own strategies."""
        job, (A, B), units = self._job, self._job.in_floats, np.zeros(self._job.labels)
        sides = [(A, self._y, self._x), (B.T, self._x, self._y)][: 1 if job.symmetric else 2]
        sets = [_linear_set(payoffs, own, replies, units) for payoffs, own, replies in sides]
        return Reflections(sets, _as_lcp(sets, job.labels), job.request, job.budget), units


def _linear_set(
    payoffs: FloatArray, variables: IntArray, slacks: IntArray, units: FloatArray
) -> LinearSet:
    """With rows and columns of one size. It fills in the `units` of its variables."""
    low, spread = column_ranges(payoffs)
    shifted, by_row = (payoffs - low) / spread, np.ones(len(payoffs))
    for passes_left in reversed(range(SCALING_PASSES + 1)):
        centred = shifted - by_row**2 @ shifted / (by_row @ by_row)
        by_column = 1 / root_mean_squares(centred * by_row[:, None], axis=0)
        if passes_left:
            by_row = 1 / root_mean_squares(centred * by_column, axis=1)
            by_row /= by_row.mean()
    M = centred * by_row[:, None] * by_column * (-ROW_LENGTH / np.sqrt(len(variables)))
    if not np.isfinite(M).all():
        raise NumericalTrouble
    units[variables] = by_column / spread
    return LinearSet(variables, slacks, M, direction=by_row)


def _as_lcp(sets: list[LinearSet], n: int) -> LCP:
    """Each set adds its u as a variable, which pairs with the mean of the z that it pays."""
    M, q = np.zeros((n + len(sets),) * 2), -np.ones(n + len(sets))
    for u, (variables, slacks, block, _, direction) in enumerate(sets, start=n):
        assert direction is not None
        M[np.ix_(slacks, variables)], M[slacks, u] = block, direction
        M[u, slacks], q[slacks] = 1 / len(slacks), -_LEAST_PAYOFF * direction
    return LCP(M, q)
