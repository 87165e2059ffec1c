"""Lemke–Howson: one label's path, or the first of several that ends."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

from lcpsolve.games.polytopes import (
    constraint_matrices,
    exact_strategy_at,
    polytope,
    strategy_at,
    variables_by_label,
    with_error_bounds,
)
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array, floats, is_exact, published, published_number
from lcpsolve.model.problems import Game
from lcpsolve.model.results import GameResult, Status
from lcpsolve.model.views.excerpts import game_excerpt
from lcpsolve.pivoting.arithmetic import Arithmetic
from lcpsolve.pivoting.driver import follow
from lcpsolve.pivoting.escort import Escort
from lcpsolve.pivoting.methods.complementary import END, SIDE, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome, Stopped, unverified
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.pivoting.run import UNLIMITED, Run, require_count
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.verify.game import checked_incentives, incentives

Tries = Iterable[tuple[int, int]]
"""Labels to drop in turn, each with the most pivots that its path may take."""


@lru_cache(maxsize=8)
def complements(m: int, n: int) -> Array:
    """The table of a `ComplementaryPath` with no end: same label, other polytope. Copy it."""
    variables = variables_by_label(m, n)
    table = np.empty((*variables.shape, 2), np.int64)
    for side in 0, 1:
        table[side, variables[side], SIDE] = 1 - side
        table[side, variables[side], VARIABLE] = variables[1 - side]
    return table


class Polytopes:
    """A basis in each of the two polytopes, at first the artificial equilibrium (0, 0)."""

    def __init__(self, game: Game, run: Run, arithmetic: Arithmetic) -> None:
        self._run, self._arithmetic = run, arithmetic
        self._matrices = constraint_matrices(game)
        self.systems = [polytope(self._matrices[side], side, arithmetic.exact) for side in (0, 1)]
        self._follow = follow
        if arithmetic.guarded:
            escort = Escort(lambda: [polytope(self._matrices[s], s, exact=True) for s in (0, 1)])
            self._follow = escort.follow
            # Only lex may meet ties there: the guard does not bound what other rules carry along.
            pairs = zip(self.systems, self._matrices, strict=True)
            self.systems = [with_error_bounds(*pair, on_grid=run.rule is LEX) for pair in pairs]
        self.origin = [system.slacks() for system in self.systems]
        self.bases = list(map(arithmetic.basis, self.systems, self.origin))
        self._variables = variables_by_label(*game.shape)
        self._complements = complements(*game.shape)

    def move_to(self, position: list[Array]) -> None:
        for basis, basic in zip(self.bases, position, strict=True):
            basis.move_to(basic)

    def follow(self, label: int, cap: int = UNLIMITED) -> bool:
        """Drop the label and pivot until it is picked up again; false if `cap` came first."""
        variables = self._variables[:, label]
        side = int(self.bases[0].row_of[variables[0]] >= 0)
        complement = self._complements.copy()
        complement[0, variables[0], VARIABLE] = complement[1, variables[1], VARIABLE] = END
        path = ComplementaryPath(complement, np.array([side, variables[side]]), goal=-1)
        outcome = self._follow(self._run, path, self.systems, self.bases, self.origin, cap)
        if outcome == Outcome.RAY:  # The polytopes are bounded, so rounding made it.
            raise NumericalTrouble
        return outcome == Outcome.FINISHED

    def strategies(self) -> tuple[Array, Array]:
        return self._strategy(0), self._strategy(1)

    def _strategy(self, side: int) -> Array:
        system, basis = self.systems[side], self.bases[side]
        if self._arithmetic.exact:
            return strategy_at(system, basis.basic, basis.values)
        if self._run.exact:
            return exact_strategy_at(self._matrices[side], system, basis.basic)
        basis.refresh()
        return strategy_at(system, basis.basic, without_noise(basis.values))


def lemke_howson(game: Game, run: Run, label: int) -> GameResult:
    require_count("label", label)
    if label >= sum(game.shape):
        raise InputError(f"label must be from 0 to {sum(game.shape) - 1}, rows first, not {label}")
    run.textbook = True
    result = first_end(game, run, lambda: [(int(label), UNLIMITED)], int(label))
    assert result is not None
    return result


def first_end(
    game: Game, run: Run, tries: Callable[[], Tries], label: int | None = None
) -> GameResult | None:
    """The end of the first path that ends within its cap, or `None` if none does."""
    run.require_rule_for_paths("Lemke–Howson")
    for arithmetic in run.attempts(math.prod(game.shape), guardable=True):
        if run.textbook and arithmetic.seed is not None:
            continue
        try:
            with np.errstate(all="ignore"):
                polytopes = Polytopes(game, run, arithmetic)
                if not _reach_an_end(polytopes, tries()):
                    return None
                if result := checked_result(game, run, *polytopes.strategies(), label):
                    return result
        except NumericalTrouble:
            continue
        except Stopped as stop:
            return GameResult(status=stop.status, pivots=run.pivots, cycle=stop.cycle, label=label)
    raise unverified()


def _reach_an_end(polytopes: Polytopes, tries: Tries) -> bool:
    for label, cap in tries:
        if polytopes.follow(label, cap):
            return True
        polytopes.move_to(polytopes.origin)
    return False


def checked_result(
    game: Game, run: Run, x: Array, y: Array, label: int | None = None
) -> GameResult | None:
    if (found := checked_incentives(game, x, y)) is None:
        return None
    residual = None
    if not run.exact:
        # An exact answer that is rounded has the residual of its rounded self.
        rounded = incentives(game, floats(x), floats(y)) if is_exact(x) else found
        residual = float(max(each.gain for each in rounded))
    first, second = (published_number(each.payoff, run.exact) for each in found)
    return GameResult(
        status=Status.SOLVED,
        pivots=run.pivots,
        x=published(x, run.exact),
        y=published(y, run.exact),
        payoffs=(first, second),
        label=label,
        names=(game.rows, game.columns),
        _excerpt=game_excerpt(game),
        residual=residual,
    )
