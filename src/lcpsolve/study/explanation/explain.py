"""The public function."""

from contextlib import suppress

import numpy as np

from lcpsolve.api.problems import bimatrix_game
from lcpsolve.model.numbers import Array, Mask
from lcpsolve.model.results import Status
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.budget import Budget
from lcpsolve.study.explanation.elimination import Player, eliminations, require
from lcpsolve.study.explanation.result import Explanation
from lcpsolve.verify.dominance import are_the_best_replies


def explain(game: object, B: object = None, *, time_limit: float | None = None) -> Explanation:
    """A game's best replies, its pure equilibria, and the strategies that are never played.

    A strategy is strictly dominated if another, pure or mixed, pays more whatever the other player
    does. These are removed round by round until none is left; no equilibrium uses one. A strategy
    that is only weakly dominated stays. Everything is exact and checked, and a float payoff means
    the decimal that prints it.

    `game` is a `Game`, a tree (taken in its reduced strategic form), a Nashpy, QuantEcon or
    pygambit game, or the row player's m × n payoffs with the column player's in `B`. After
    `time_limit` seconds, the result has what was found by then and the status `time_limit`.

    Here no single row beats the last, but an even mixture of the other two does:

    >>> import lcpsolve
    >>> found = lcpsolve.explain([[3, 0], [0, 3], [1, 1]], [[1, 0], [1, 0], [0, 5]])
    >>> found.pure_equilibria
    ((0, 0),)
    >>> for step in found.eliminated:
    ...     print(step)
    Elimination(round=1, player=0, strategy=2, by=[1/2, 1/2, 0])
    Elimination(round=2, player=1, strategy=1, by=[1, 0])
    Elimination(round=3, player=0, strategy=1, by=[1, 0, 0])
    """
    budget, known = Budget(time_limit=time_limit), bimatrix_game(game, B, None)
    marks = pure = survivors = None
    eliminated = []
    with suppress(Stopped):
        marks = _best_replies(known.A, budget), _best_replies(known.B.T, budget).T
        pure = tuple((i, j) for i, j in np.argwhere(marks[0] & marks[1]).tolist())
        first, second = Player(0, known.A, budget), Player(1, known.B.T, budget)
        for step in eliminations(first, second):
            eliminated.append(step)
        survivors = (*first.survivors(), *second.survivors())
    return Explanation(
        status=Status.TIME_LIMIT if survivors is None else Status.SOLVED,
        pivots=budget.pivots,
        game=known,
        best_replies=marks,
        pure_equilibria=pure,
        eliminated=tuple(eliminated),
        survivors=survivors,
    )


def _best_replies(payoffs: Array, budget: Budget) -> Mask:
    marks = np.zeros(payoffs.shape, bool)
    for j, column in enumerate(payoffs.T):
        budget.check_time("best replies")
        marks[:, j] = column == column.max()
        require(are_the_best_replies(column, marks[:, j]))
    return marks
