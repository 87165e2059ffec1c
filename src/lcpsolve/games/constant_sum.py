"""The extreme equilibria of a constant-sum game, without a walk over its whole polytopes.

There, any optimal x and any optimal y are an equilibrium. A player's optimal strategies are one
face of their polytope: they use only strategies that some optimum uses, and make every strategy
that the other player ever uses a best reply.
"""

from collections.abc import Iterator
from itertools import product, zip_longest

import numpy as np

from lcpsolve.games.nash import nash
from lcpsolve.games.pairs import NO_PAIRS, Pairs
from lcpsolve.games.polytopes import constraint_matrices, polytope
from lcpsolve.games.vertices import Walk, face_without
from lcpsolve.lp.solve import settle
from lcpsolve.model.matrices import independent_rows
from lcpsolve.model.numbers import Array, rationals, zeros
from lcpsolve.model.problems import Game, LinearProgram
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.system import System
from lcpsolve.verify.game import Incentive, incentives


class OptimalFaces:
    """Iterating walks both faces; `pairs` can be asked for at any pause."""

    def __init__(self, game: Game, run: Run) -> None:
        self._game, self._run = game, run
        self._matrices = [np.asarray(matrix) for matrix in constraint_matrices(game)]
        self._used: list[Array] = []
        self._walks: list[Walk] = []

    def __iter__(self) -> Iterator[object]:
        with self._run.subtask(exact=True):
            first = nash(self._game, self._run)
            if first.x is None or first.y is None:
                raise Stopped(first.status)
            optimal = rationals(first.x), rationals(first.y)
            found = incentives(self._game, *optimal)
            self._used = [self._ever_used(s, optimal[s], found[s], found[1 - s]) for s in (0, 1)]
        self._walks = [self._walk(s, optimal[s], found[1 - s].best_replies) for s in (0, 1)]
        yield from zip_longest(*self._walks)

    def pairs(self) -> Pairs:
        if not self._walks:
            return NO_PAIRS
        xs, ys = (dict(enumerate(self._strategies(side))) for side in (0, 1))
        return Pairs((xs, ys), list(product(xs, ys)))

    def _ever_used(self, side: int, optimal: Array, own: Incentive, other: Incentive) -> Array:
        """Only best replies can be used. Each LP puts all it can on those not yet seen in use."""
        candidates, matrix = own.best_replies, self._matrices[side]
        unseen = optimal[candidates] == 0
        while unseen.any():
            ceilings, ones = [other.payoff] * len(matrix), [[1] * len(candidates)]
            lp = LinearProgram(unseen, matrix[:, candidates], ceilings, ones, [1], maximize=True)
            best = settle(lp, self._run)
            if best.objective == 0:
                break
            unseen &= best.x == 0
        return np.asarray(candidates[~unseen])

    def _walk(self, side: int, optimal: Array, best_replies: Array) -> Walk:
        used = self._used[side]
        matrix = self._matrices[side][:, used]
        always_tight = len(used) + self._used[1 - side]
        zero_here = [always_tight, len(used) + best_replies, np.flatnonzero(optimal[used] == 0)]
        start = _basis_without(polytope(matrix, side, exact=True), np.concatenate(zero_here))
        return Walk(matrix, side, self._run, face_without(always_tight), start)

    def _strategies(self, side: int) -> Array:
        walk = self._walks[side]
        bases = walk.vertices().bases
        strategies = zeros((len(bases), self._game.shape[side]), exact=True)
        for strategy, basis in zip(strategies, bases, strict=True):
            strategy[self._used[side]] = walk.strategy(basis)
        return strategies


def _basis_without(system: System, variables: Array) -> Array:
    """A basis of the vertex at which the variables are zero. The earlier ones stay out first."""
    rows = np.column_stack([system.exact_column(j) for j in range(system.n)])
    normals = np.vstack([rationals(np.eye(system.n, dtype=np.int64)), rows])
    outside = variables[independent_rows(normals[variables])]
    return np.setdiff1d(np.arange(system.n + system.m), outside)
