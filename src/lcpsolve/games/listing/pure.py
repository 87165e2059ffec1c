"""The route to the equilibria in pure strategies."""

import numpy as np

from lcpsolve.games.listing.found import FoundEquilibria
from lcpsolve.model.problems import Game


def pure_equilibria(game: Game, found: FoundEquilibria) -> None:
    is_equilibrium = (game.A.max(axis=0) == game.A) & (game.B.max(axis=1, keepdims=True) == game.B)

    def number_of(player: int, strategy: int) -> int:
        weights = [0] * game.shape[player]
        weights[strategy] = 1
        return found.number_of(player, tuple(weights))

    columns = {j: number_of(1, j) for j in np.flatnonzero(is_equilibrium.any(axis=0)).tolist()}
    for i in np.flatnonzero(is_equilibrium.any(axis=1)).tolist():
        found.add(
            [number_of(0, i)], [columns[j] for j in np.flatnonzero(is_equilibrium[i]).tolist()]
        )
