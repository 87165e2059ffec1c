"""Games whose payoffs have a constant sum, and the route that solves them as an LP."""

from contextlib import suppress

import numpy as np

from lcpsolve.games.answer import Profile
from lcpsolve.games.job import GameJob
from lcpsolve.model.numbers import numbers_like, rationals
from lcpsolve.model.problems import Game, LinearProgram, stored_payoffs


def is_constant_sum(game: Game) -> bool:
    if game.A.dtype == game.B.dtype and np.array_equal(game.A, -game.B):
        return True
    rows = (rationals(a) + rationals(b) for a, b in zip(game.A, game.B, strict=True))
    first = next(rows)
    return bool((first == first[0]).all()) and all((row == first[0]).all() for row in rows)


def looks_constant_sum(game: Game) -> bool:
    """Quick, but for floats only up to rounding."""
    A, B = stored_payoffs(game)
    with suppress(OverflowError):
        first = A[0] + B[0]
        return bool((first == first[0]).all() and (first[0] == game.A + game.B).all())
    return False


def by_simplex(job: GameJob, exact: bool) -> Profile:
    """The second player minimises v with Ay ≤ v; the duals are the first player's strategy."""
    from lcpsolve.lp.plan import solve_or_raise

    game, (m, n) = job.game, job.game.shape
    lp = LinearProgram(
        [0] * n + [1],
        np.column_stack([game.A, np.full(m, -1, game.A.dtype)]),
        [0] * m,
        [[1] * n + [0]],
        [1],
        bounds=[(0, None)] * n + [(None, None)],
    )
    found = solve_or_raise(lp, job.request.for_subproblem(exact), job.budget)
    assert found.x is not None and found.duals_ub is not None
    y = numbers_like(found.x[:n], exact)
    return y if job.symmetric else numbers_like(-found.duals_ub, exact), y
