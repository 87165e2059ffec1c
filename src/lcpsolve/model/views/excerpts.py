"""The corners of a matrix: as much of it as a person reads, taken without touching the rest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import Game, stored_payoffs

MOST_SHOWN = 12
_AT_EACH_END = 3


class GameExcerpt(NamedTuple):
    """Copies of the payoffs in `rows` and `columns`, with all of the game's names."""

    players: tuple[str, ...]
    names: tuple[tuple[str, ...], tuple[str, ...]]
    rows: Sequence[int]
    columns: Sequence[int]
    A: Array
    B: Array


def ends(count: int, most: int = MOST_SHOWN, each: int = _AT_EACH_END) -> Sequence[int]:
    """Every position if there are at most `most`, else the first and last few."""
    return range(count) if count <= most else [*range(each), *range(count - each, count)]


def game_excerpt(game: Game, most: int = MOST_SHOWN) -> GameExcerpt:
    rows, columns = (ends(count, most) for count in game.shape)
    A, B = stored_payoffs(game)
    block = np.array(rows)[:, None], np.array(columns)
    return GameExcerpt(game.players, (game.rows, game.columns), rows, columns, A[block], B[block])
