"""The corners of a matrix: as much of it as a person reads, taken without touching the rest."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lcpsolve.model.matrices import take_columns, take_rows
from lcpsolve.model.numbers import Array, FloatArray, IntArray
from lcpsolve.model.problems import Game, stored_payoffs
from lcpsolve.model.sparse import Matrix, dense

# About as many columns as a page holds. A larger matrix keeps three at each end.
MOST_SHOWN = 12
_KEPT_OF_A_CUT = 6


class GameExcerpt(NamedTuple):
    """Copies of the payoffs in `rows` and `columns`, with all of the game's names."""

    players: tuple[str, ...]
    names: tuple[tuple[str, ...], tuple[str, ...]]
    rows: Sequence[int]
    columns: Sequence[int]
    A: Array
    B: Array


def ends(count: int, most: int = MOST_SHOWN) -> Sequence[int]:
    """Every position if there are at most `most`, else the first and last few."""
    kept = min(most, _KEPT_OF_A_CUT)
    first, last = range(kept - kept // 2), range(count - kept // 2, count)
    return range(count) if count <= most else [*first, *last]


def array_excerpt(A: FloatArray, B: FloatArray) -> GameExcerpt:
    """For a game without names, in a few microseconds."""
    names, rows, columns, places = _unnamed(*A.shape)
    return GameExcerpt(("", ""), names, rows, columns, A.take(places), B.take(places))


@lru_cache(maxsize=32)
def _unnamed(
    m: int, n: int
) -> tuple[tuple[tuple[str, ...], tuple[str, ...]], Sequence[int], Sequence[int], IntArray]:
    return (("",) * m, ("",) * n), ends(m), ends(n), np.add.outer(np.array(ends(m)) * n, ends(n))


def game_excerpt(game: Game, most: int = MOST_SHOWN) -> GameExcerpt:
    return game_part(game, ends(game.shape[0], most), ends(game.shape[1], most))


def game_part(game: Game, rows: Sequence[int], columns: Sequence[int]) -> GameExcerpt:
    A, B = stored_payoffs(game)
    block = np.array(rows)[:, None], np.array(columns)
    return GameExcerpt(game.players, (game.rows, game.columns), rows, columns, A[block], B[block])


def matrix_part(matrix: Matrix, rows: Sequence[int], columns: Sequence[int]) -> Array:
    some_rows = take_rows(matrix, np.array(rows, np.int64))
    return dense(take_columns(some_rows, np.array(columns, np.int64)))
