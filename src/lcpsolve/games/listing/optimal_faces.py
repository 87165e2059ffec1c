"""The route for a constant-sum game, which needs no search.

There any optimal x and any optimal y are an equilibrium. So one equilibrium shows both players'
optimal faces: each has the labels that the other player's strategy lacks.
"""

from lcpsolve.games.listing.faces import Polytope
from lcpsolve.games.listing.found import Found, weights_of
from lcpsolve.games.plan import settle
from lcpsolve.games.polytopes import constraint_matrices
from lcpsolve.model.problems import Game
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.verify.game import Mixture


def optimal_faces(game: Game, request: Request, budget: Budget, found: Found) -> None:
    """The faces grow from the first equilibrium, so that a run which is stopped has some."""
    first = settle(game, request.for_helper(exact=True), budget)
    x, y = (found.number_of(p, weights_of(each)) for p, each in enumerate([first.x, first.y]))
    known = found.mixtures[0][x], found.mixtures[1][y]
    polytopes = [Polytope.of(matrix[:, :]) for matrix in constraint_matrices(game)]
    on_face, spare = zip(*(_fixed_and_spare(known[p], known[1 - p]) for p in (0, 1)), strict=True)
    released = 0
    while True:
        numbers = []
        for player, polytope in enumerate(polytopes):
            held = set(spare[player][released:])
            is_fixed = [fixed or j in held for j, fixed in enumerate(on_face[player])]
            numbers.append([found.number_of(player, each) for each in polytope.vertices(is_fixed)])
        found.add(*numbers)
        if released >= max(map(len, spare)):
            return
        found.require_more()
        released = 2 * released + 4


def _fixed_and_spare(own: Mixture, other: Mixture) -> tuple[list[bool], list[int]]:
    """Which variables are zero on a player's whole face, and which others at the known vertex."""
    strategies, replies = range(len(own.weights)), range(len(other.weights))
    is_fixed = [not other.best_replies >> j & 1 for j in strategies] + list(
        map(bool, other.weights)
    )
    is_zero = [not each for each in own.weights] + [own.best_replies >> i & 1 for i in replies]
    return is_fixed, [j for j, zero in enumerate(is_zero) if zero and not is_fixed[j]]
