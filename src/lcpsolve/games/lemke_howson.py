"""Lemke–Howson: one label's path, or the first of several that ends."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import count

import numpy as np

from lcpsolve.games.answer import Profile
from lcpsolve.games.polytopes import (
    constraint_matrices,
    exact_strategy_at,
    polytope,
    strategy_at,
    variables_by_label,
    with_error_bounds,
)
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import Game
from lcpsolve.pivoting.methods.complementary import END, SIDE, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import GiveUp, NumericalTrouble, Outcome
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.solving.arithmetic import (
    EXACT,
    Arithmetic,
    is_tiny,
    searching_floats,
    textbook_floats,
)
from lcpsolve.solving.budget import UNLIMITED, Budget
from lcpsolve.solving.driver import follow
from lcpsolve.solving.guarded_path import GuardedPath
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route

Tries = Iterable[tuple[int, int]]
"""Labels to drop in turn, each with the most pivots that its path may take."""

# Most random games have a label whose path is shorter than this.
_FIRST_CAP = 10
_CAP_GROWTH = 4
# Paths in random zero-sum games take up to about a third of this many pivots for each label.
_CONSTANT_SUM_CAP = 40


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

    def __init__(
        self, game: Game, request: Request, budget: Budget, arithmetic: Arithmetic
    ) -> None:
        self._request, self._budget, self._arithmetic = request, budget, arithmetic
        self._matrices = constraint_matrices(game)
        self.systems = [polytope(self._matrices[side], side, arithmetic.exact) for side in (0, 1)]
        self._follow = follow
        if arithmetic.guarded:
            guarded = GuardedPath(
                lambda: [polytope(self._matrices[s], s, exact=True) for s in (0, 1)]
            )
            self._follow = guarded.follow
            # Only lex may meet ties there: the guard does not bound what other rules carry along.
            pairs = zip(self.systems, self._matrices, strict=True)
            self.systems = [with_error_bounds(*pair, on_grid=request.rule is LEX) for pair in pairs]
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
        outcome = self._follow(
            self._request, self._budget, path, self.systems, self.bases, self.origin, cap
        )
        if outcome == Outcome.RAY:  # The polytopes are bounded, so rounding made it.
            raise NumericalTrouble
        return outcome == Outcome.FINISHED

    def strategies(self) -> Profile:
        return self._strategy(0), self._strategy(1)

    def _strategy(self, side: int) -> Array:
        system, basis = self.systems[side], self.bases[side]
        if self._arithmetic.exact:
            return strategy_at(system, basis.basic, basis.values)
        if self._request.exact:
            return exact_strategy_at(self._matrices[side], system, basis.basic)
        basis.refresh()
        return strategy_at(system, basis.basic, without_noise(basis.values))


class PathRoutes:
    """Follows the first path that ends within its cap, in ever stronger arithmetic."""

    def __init__(
        self, game: Game, request: Request, budget: Budget, method: str, tries: Callable[[], Tries]
    ) -> None:
        self._game, self._request, self._budget = game, request, budget
        self._method, self._tries, self._all_too_long = method, tries, False

    def __iter__(self) -> Iterator[Route[Profile]]:
        for arithmetic in *self._floats(), EXACT:
            entries = math.prod(self._game.shape) * arithmetic.exact
            yield Route(
                arithmetic.route_name(self._method), partial(self._search, arithmetic), entries
            )

    def _floats(self) -> list[Arithmetic]:
        """A tiny game is pivoted exactly at once, unless any answer to float data will do."""
        request, entries = self._request, math.prod(self._game.shape)
        if is_tiny(request, entries) and (request.path_wanted or self._game.exact):
            return []
        if request.path_wanted:
            return textbook_floats(request, entries, guardable=True)
        return searching_floats(request, entries)

    def _search(self, arithmetic: Arithmetic) -> Profile:
        if not self._all_too_long:
            polytopes = Polytopes(self._game, self._request, self._budget, arithmetic)
            for label, cap in self._tries():
                if polytopes.follow(label, cap):
                    return polytopes.strategies()
                polytopes.move_to(polytopes.origin)
        self._all_too_long = True
        raise GiveUp("the path is long")


def capped_tries(labels: int) -> Iterator[tuple[int, int]]:
    """Labels and caps. Path lengths have a heavy tail, so many short tries beat one long one.

    Every fourth try has four times the cap, every sixteenth sixteen times, and so on: each size
    gets the same share of the pivots, and any path is followed to its end sooner or later.
    """
    for attempt in count(1):
        turn, cap = attempt, _FIRST_CAP
        while turn % _CAP_GROWTH == 0:
            turn, cap = turn // _CAP_GROWTH, cap * _CAP_GROWTH
        yield (turn - turn // _CAP_GROWTH - 1) % labels, cap


def constant_sum_tries(labels: int) -> Tries:
    """As a rule all its paths are moderately long, so short tries would only waste pivots."""
    return [(0, _CONSTANT_SUM_CAP * labels)]
