"""What a search for equilibria has found."""

from typing import NamedTuple

from lcpsolve.model.numbers import Array


class Pairs(NamedTuple):
    """Each player's exact mixed strategies, none twice, and the two keys of each pair.

    A degenerate game has far more pairs than strategies, so work is done by strategy if it can be.
    """

    strategies: tuple[dict[int, Array], dict[int, Array]]
    keys: list[tuple[int, int]]


NO_PAIRS = Pairs(({}, {}), [])
