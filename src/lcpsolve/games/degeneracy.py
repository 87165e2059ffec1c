"""Whether a game is degenerate: whether some mixed strategy has more best replies than it uses."""

import numpy as np

from lcpsolve.games import bitsets
from lcpsolve.games.enumeration import Enumeration
from lcpsolve.games.polytopes import constraint_matrices
from lcpsolve.games.vertices import Vertices, Walk, faces_up_to
from lcpsolve.model.numbers import Array, published
from lcpsolve.model.problems import Game
from lcpsolve.model.results import Degeneracy
from lcpsolve.pivoting import clock
from lcpsolve.pivoting.outcomes import Stopped, unverified
from lcpsolve.pivoting.run import Run
from lcpsolve.verify.game import checked_mixture

SEARCH_PIVOTS = 500_000
"""The question is NP-hard. Where enumeration has not settled it, it gets this much more work."""


def degeneracy(
    game: Game, run: Run, enumeration: Enumeration | None, search: bool
) -> tuple[bool | None, Degeneracy | None]:
    """The verdict, or `None` if it stays open, and a witness. Any witness is a vertex."""
    for side, walk in enumeration.walks.items() if enumeration else ():
        if enumeration and (basis := _overfull(walk.vertices(), walk.system.n)) is not None:
            return True, _witness(game, run, side, enumeration.strategy(side, basis))
    if enumeration and enumeration.saw_every_vertex:
        return False, None
    try:
        return _search(game, run) if search else (None, None)
    except Stopped:
        return None, None


def _search(game: Game, run: Run) -> tuple[bool, Degeneracy | None]:
    """A witness uses fewer strategies than the other player has, which keeps the walk short."""
    seconds = max(0.0, run.deadline - clock.now())
    own_run = Run(exact=True, max_pivots=SEARCH_PIVOTS, time_limit=seconds)
    walks = [
        Walk(np.asarray(matrix), side, own_run, faces_up_to(matrix.shape[0] - 1, game.shape[side]))
        for side, matrix in enumerate(constraint_matrices(game))
    ]
    active = {side: iter(walk) for side, walk in enumerate(walks)}
    while active:
        for side, steps in list(active.items()):
            walk, found = walks[side], next(steps, None)
            if found is None:
                del active[side]
            elif (basis := _overfull(found, walk.system.n)) is not None:
                return True, _witness(game, run, side, walk.strategy(basis))
    return False, None


def _overfull(vertices: Vertices, dimension: int) -> Array | None:
    """The basis of a vertex that lies on more facets than the polytope has dimensions."""
    found = np.flatnonzero(bitsets.sizes(vertices.zeros) > dimension)
    return vertices.bases[found[0]] if len(found) else None


def _witness(game: Game, run: Run, side: int, strategy: Array) -> Degeneracy:
    mixture = checked_mixture(game, side, strategy)
    if mixture is None or len(mixture.best_replies) <= len(mixture.support):
        raise unverified()
    return Degeneracy(side, published(strategy, run.exact), tuple(sorted(mixture.best_replies)))
