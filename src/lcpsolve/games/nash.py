"""One equilibrium by the fastest route: short tries of Lemke–Howson, or the simplex method."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count

import numpy as np

from lcpsolve.games.lemke_howson import checked_result, first_end
from lcpsolve.model.numbers import numbers_like, rationals
from lcpsolve.model.problems import Game, LinearProgram, stored_payoffs
from lcpsolve.model.results import GameResult
from lcpsolve.pivoting.outcomes import unverified
from lcpsolve.pivoting.run import Run

_FIRST_CAP = 10
_CAP_GROWTH = 4
# Paths in random zero-sum games take up to about a third of this many pivots for each label.
_CONSTANT_SUM_CAP = 40


def nash(game: Game, run: Run) -> GameResult:
    labels = sum(game.shape)
    if _looks_constant_sum(game):
        # As a rule all its paths are moderately long, so short tries would only waste pivots.
        if result := first_end(game, run, lambda: [(0, _CONSTANT_SUM_CAP * labels)]):
            return result
        if is_constant_sum(game):
            return _by_simplex(game, run)
    result = first_end(game, run, lambda: capped_tries(labels))
    assert result is not None
    return result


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


def is_constant_sum(game: Game) -> bool:
    if game.A.dtype == game.B.dtype and np.array_equal(game.A, -game.B):
        return True
    rows = (rationals(a) + rationals(b) for a, b in zip(game.A, game.B, strict=True))
    first = next(rows)
    return bool((first == first[0]).all()) and all((row == first[0]).all() for row in rows)


def _looks_constant_sum(game: Game) -> bool:
    """Quick, but for floats only up to rounding."""
    A, B = stored_payoffs(game)
    with np.errstate(all="ignore"), suppress(OverflowError):
        first = A[0] + B[0]
        return bool((first == first[0]).all() and (first[0] == game.A + game.B).all())
    return False


def _by_simplex(game: Game, run: Run) -> GameResult:
    """The second player minimises v with Ay ≤ v; the duals are the first player's strategy."""
    from lcpsolve.lp.solve import solve_lp

    m, n = game.shape
    lp = LinearProgram(
        [0] * n + [1],
        np.column_stack([game.A, np.full(m, -1, game.A.dtype)]),
        [0] * m,
        [[1] * n + [0]],
        [1],
        bounds=[(0, None)] * n + [(None, None)],
    )
    for exact in (True,) if run.exact else (False, True):
        with run.subtask(exact):
            found = solve_lp(lp, run)
        if found.x is None or found.duals_ub is None:
            return GameResult(status=found.status, pivots=run.pivots, cycle=found.cycle)
        x, y = (numbers_like(each, exact) for each in (-found.duals_ub, found.x[:n]))
        if result := checked_result(game, run, x, y):
            return result
    raise unverified()
