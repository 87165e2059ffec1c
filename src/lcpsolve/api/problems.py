"""What a caller passes as a game or a problem, as one of ours."""

import os
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.intake import Intake
from lcpsolve.model.labels import Frame, is_frame
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import (
    LCP,
    MANY_PLAYERS,
    Game,
    Problem,
    StrategicGame,
    as_bimatrix,
    require_symmetric,
)
from lcpsolve.model.tree import GameTree, Subtree


def as_problem(given: object, exact: bool | None = None) -> Problem:
    if is_frame(given):
        return _from_frames([given], None, exact)
    problem = given if isinstance(given, Problem) else from_other_library(given, exact)
    if problem is None:
        _refuse_near_miss(given)
        raise InputError(
            f"a {type(given).__name__} is not a problem; pass a Game, LCP or LinearProgram, "
            "or what lcpsolve.read returns"
        )
    return as_bimatrix(problem)


def bimatrix_game(A: object, B: object, exact: bool | None) -> Game:
    if isinstance(game := any_game(A, B, exact), StrategicGame):
        raise InputError(f"this needs a game of two players, and this one has {len(game.shape)}")
    return game


def any_game(A: object, B: object, exact: bool | None) -> Game | StrategicGame:
    problem = A if isinstance(A, Problem) else from_other_library(A, exact)
    if problem is None:
        return _from_payoffs(A, B, exact)
    if B is not None:
        raise InputError("B cannot be given beside a whole game; name a label as label=")
    if isinstance(problem, GameTree):
        from lcpsolve.trees.strategic_form import strategic_form

        return strategic_form(problem)
    if not isinstance(problem := as_bimatrix(problem), Game | StrategicGame):
        raise InputError(f"this needs a game, but the problem is {problem.kind.called}; use solve")
    return problem


def symmetric_game(A: object, B: object, exact: bool | None) -> Game:
    """One matrix is A, with B = Aᵀ. Anything more must be a symmetric game."""
    if B is None and is_frame(A):
        game = bimatrix_game(_from_frames([A], "game", exact, symmetric=True), None, exact)
    else:
        game = bimatrix_game(A, B, exact)
    if game.shape[0] != game.shape[1]:
        raise InputError(f"a symmetric game is square, but A is {game.shape[0]} × {game.shape[1]}")
    if B is None and (hasattr(A, "tocoo") or (_is_list(A) and np.ndim(cast(Any, A)) == 2)):
        return Game(game.A, game.A.T, exact=game.exact)
    require_symmetric(game)
    return game


def _from_payoffs(A: Any, B: Any, exact: bool | None) -> Game | StrategicGame:
    if isinstance(A, np.ndarray) and A.ndim == 2:
        return Game(A, B, exact=exact)
    _refuse_near_miss(A)
    if is_frame(A) and (B is None or is_frame(B)):
        return any_game(_from_frames([A] if B is None else [A, B], "game", exact), None, exact)
    if B is None and _is_list(A) and _is_list(A[0]) and _is_list(A[0][0]):
        return _from_pairs(A, exact)
    return Game(A, B, exact=exact)


def _refuse_near_miss(given: object) -> None:
    if isinstance(given, Subtree):
        raise InputError("this is only a node; pass lcpsolve.game_tree(node)")
    if isinstance(given, str | os.PathLike):
        path = repr(os.fspath(given)) if len(str(given)) < 200 else "path"
        raise InputError(
            f"a {type(given).__name__} is not a problem; for the one in a file, "
            f"pass lcpsolve.read({path})"
        )


def _from_frames(
    frames: list[Frame], kind: str | None, exact: bool | None, symmetric: bool = False
) -> Game | StrategicGame | LCP:
    from lcpsolve.formats.reading import read_frames
    from lcpsolve.formats.text.hints import Hints

    hints = Hints(kind, symmetric=symmetric, kind_is_implied=True)
    return read_frames(frames, hints, None if exact is None else Intake(exact).exact)


def _is_list(given: Any) -> bool:
    is_array = isinstance(given, np.ndarray) and given.ndim > 0
    return (is_array or isinstance(given, list | tuple)) and len(given) > 0


def _from_pairs(cells: Any, exact: bool | None) -> Game:
    """A matrix with a pair of payoffs in each cell."""
    intake = Intake(exact)
    if (pairs := intake.array("A", cells, None)).ndim > 3:
        raise InputError(f"A has the shape {pairs.shape}; {MANY_PLAYERS}")
    in_tuples = isinstance(cells[0][0], tuple)
    two_arrays = not isinstance(cells, np.ndarray) and getattr(cells[0], "ndim", 0) == 2
    if pairs.shape[2] != 2 or (len(pairs) == 2 and two_arrays):
        raise InputError(
            f"A has the shape {pairs.shape}; pass A and B as two arguments, "
            f"or a matrix with a pair of payoffs in each cell; {MANY_PLAYERS}"
        )
    A, B = pairs[..., 0].copy(), pairs[..., 1].copy()
    if len(pairs) == 2 and not in_tuples and not np.array_equal(A, B.T):
        warn(
            "the innermost lists are taken as pairs of payoffs; write them as tuples to say so, "
            "or if these are A and B, pass them as two arguments"
        )
    return Game(A, B, exact=intake.exact)


def from_other_library(game: Any, exact: bool | None) -> Problem | None:
    """Games of Nashpy, QuantEcon and pygambit are known by their attributes, and not imported."""
    if hasattr(game, "payoff_matrices"):
        return Game(*game.payoff_matrices, exact=exact)
    if hasattr(game, "payoff_arrays"):
        return _from_quantecon(game.payoff_arrays, exact)
    if hasattr(game, "players") and (hasattr(game, "to_nfg") or hasattr(game, "to_efg")):
        from lcpsolve.formats.reading import read_bytes

        # Gambit 16 has one class for both forms, and Gambit 17 has two.
        is_tree = getattr(game, "is_tree", type(game).__name__ == "ExtensiveGame")
        return read_bytes((game.to_efg() if is_tree else game.to_nfg()).encode(), "pygambit")
    return None


def _from_quantecon(arrays: Sequence[Array], exact: bool | None) -> Game | StrategicGame:
    """Each player's own strategy comes first there, and the others follow round the table."""
    places = np.arange(len(arrays))
    payoffs = [np.transpose(own, np.roll(places, player)) for player, own in enumerate(arrays)]
    return Game(*payoffs, exact=exact) if len(arrays) == 2 else StrategicGame(payoffs, exact=exact)
