"""The route that looks for an equilibrium by reflections.

Each player's slacks r = u - Ay are a linear set, in which u is free and y has a mean of 1. Scaling
a row or a column, or adding a constant to a column, changes no best reply.
"""

from contextlib import suppress

import numpy as np

from lcpsolve.games.answer import Profile
from lcpsolve.games.job import GameJob
from lcpsolve.games.lemke_howson import Polytopes
from lcpsolve.games.polytopes import column_ranges
from lcpsolve.lcp.douglas_rachford import (
    ROW_LENGTH,
    SCALING_PASSES,
    LinearSet,
    Reflections,
    batch_work,
    finished_basis,
    root_mean_squares,
    round_work,
)
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model.numbers import FloatArray, IntArray, Mask
from lcpsolve.model.problems import LCP
from lcpsolve.pivoting.outcomes import GiveUp, NumericalTrouble
from lcpsolve.solving.arithmetic import USUAL
from lcpsolve.solving.runner import Steps
from lcpsolve.verify.game import checked_incentives
from lcpsolve.verify.linear import TOLERANCE

# u is measured from minus this, far below any payoff, so that it never leaves a basis.
_LEAST_PAYOFF = 10.0
# The projections and a batch that is cut short take as long as so many rounds.
_SHORT_BATCH = 5


def reflections(job: GameJob) -> Steps[Profile]:
    """Batch after batch of fresh starts."""
    sizes = [sum(job.game.shape)] * (1 if job.symmetric else 2)
    work = batch_work(sizes)
    # With few factors the first batch is short as a rule: it has one round, and then the plain one.
    first = min(work, _SHORT_BATCH * round_work(sizes)) if job.has_few_factors else work
    owed = work - first
    yield first
    game = ScaledGame(job)
    search = Reflections(game.sets, game.form, job.request, job.budget)
    while True:
        for z in search.points():
            weights = z * game.units[:, None]
            pair = job.record(weights[game.x], weights[game.y])
            if pair is not None and _is_close_enough(job, pair):
                return pair
        for is_basic in search.bases(game.with_equal_supports):
            return game.strategies(is_basic)
        yield work + owed
        owed = 0.0


def _is_close_enough(job: GameJob, pair: Profile) -> bool:
    is_loose = not job.request.exact and job.request.tolerance > TOLERANCE
    return is_loose and checked_incentives(job.game, *pair, job.request.tolerance) is not None


class ScaledGame:
    """The game as an LCP with rows and columns of one size. `units` turn its z into weights."""

    def __init__(self, job: GameJob) -> None:
        (A, B), (m, n) = job.in_floats, job.game.shape
        self.job, self.x, self.units = job, np.arange(m), np.zeros(job.labels)
        self.y = self.x if job.symmetric else m + np.arange(n)
        sides = [(A, self.y, self.x), (B.T, self.x, self.y)][: 1 if job.symmetric else 2]
        self.sets = [
            _linear_set(payoffs, own, replies, self.units) for payoffs, own, replies in sides
        ]
        self.form = StandardForm(_as_lcp(self.sets, job.labels), exact=False)

    def finished_from(self, weights: FloatArray, slacks: FloatArray, cap: int) -> Profile | None:
        """The equilibrium at the end of a path from a point that is nearly complementary."""
        job, z = self.job, weights / self.units
        job.record(weights[self.x, None], weights[self.y, None])
        for each in self.x, self.y:
            z[each] /= z[each].mean()
        is_basic = self.with_equal_supports(np.log(z / slacks))
        with suppress(GiveUp):
            values = np.where(is_basic, z, slacks)
            return self.strategies(
                finished_basis(self.form, job.request, job.budget, is_basic, values, cap)
            )
        return None

    def strategies(self, is_basic: Mask) -> Profile:
        polytopes = Polytopes(self.job, USUAL)
        polytopes.move_to_supports(is_basic[self.x], is_basic[self.y])
        return polytopes.strategies()

    def with_equal_supports(self, differences: FloatArray) -> Mask:
        """Each player's largest entries of z - w: as many as the two have positive, on average."""
        players = self.x, self.y
        size = sum(np.count_nonzero(differences[each] > 0) for each in players) // 2
        size, is_basic = np.clip(size, 1, min(map(len, players))), np.zeros(len(differences), bool)
        for each in players:
            is_basic[each[np.argsort(-differences[each])[:size]]] = True
        return is_basic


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
