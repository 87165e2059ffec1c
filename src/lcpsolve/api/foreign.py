"""Games of Nashpy, QuantEcon and pygambit, known by their attributes and never imported."""

from typing import Any

from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Game, Problem


def from_other_library(game: Any, exact: bool | None) -> Problem | None:
    if hasattr(game, "payoff_matrices"):
        A, B = _for_two(game.payoff_matrices)
        return Game(A, B, exact=exact)
    if hasattr(game, "payoff_arrays"):
        # QuantEcon puts each player's own strategy first.
        A, B_transposed = _for_two(game.payoff_arrays)
        return Game(A, B_transposed.T, exact=exact)
    if hasattr(game, "players") and hasattr(game, "is_tree"):
        from lcpsolve.formats.reading import read_bytes

        _for_two(list(game.players))
        return read_bytes((game.to_efg() if game.is_tree else game.to_nfg()).encode(), "pygambit")
    return None


def _for_two(by_player: Any) -> Any:
    if len(by_player) != 2:
        raise InputError(f"the game has {len(by_player)} players; only two can be solved")
    return by_player
