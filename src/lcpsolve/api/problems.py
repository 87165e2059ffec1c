"""What a caller passes as a game or a problem, as one of ours."""

from typing import Any

from lcpsolve.api.foreign import from_other_library
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import LCP, Game, Problem
from lcpsolve.model.tree import GameTree


def as_problem(given: Any, exact: bool | None = None) -> Problem:
    problem = given if isinstance(given, Problem) else from_other_library(given, exact)
    if problem is None:
        raise InputError(
            f"a {type(given).__name__} is not a problem; pass a Game, LCP or LinearProgram, "
            "or what lcpsolve.read returns"
        )
    return problem


def bimatrix_game(A: Any, B: Any, exact: bool | None) -> Game:
    problem = A if isinstance(A, Problem) else from_other_library(A, exact)
    if problem is None:
        return Game(A, B, exact=exact)
    if B is not None:
        raise InputError("B cannot be given beside a whole game; name a label as label=")
    if isinstance(problem, GameTree):
        from lcpsolve.trees.strategic_form import strategic_form

        return strategic_form(problem)
    if not isinstance(problem, Game):
        kind = "an LCP" if isinstance(problem, LCP) else "an LP"
        raise InputError(f"this needs a game, but the problem is {kind}; use solve")
    return problem
