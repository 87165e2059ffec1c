"""What `explain` returns."""

from dataclasses import dataclass

from lcpsolve.model.display import Displayed
from lcpsolve.model.numbers import ExactArray, Mask
from lcpsolve.model.problems import Game
from lcpsolve.model.results import Result


@dataclass(frozen=True, eq=False, repr=False)
class Elimination(Displayed):
    """`by` is a mixed strategy of `player` (0 or 1) that pays strictly more than `strategy`.

    It does so against all that the other player has left at the start of `round`, counted from 1.
    """

    round: int
    player: int
    strategy: int
    by: ExactArray


@dataclass(frozen=True, eq=False, repr=False)
class Survivor(Displayed):
    """`strategy` of `player` stays, as a best reply to `belief`: a mix of the other's survivors."""

    player: int
    strategy: int
    belief: ExactArray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Explanation(Result):
    """`best_replies[player][i, j]` says whether that player's part of cell (i, j) is a best reply.

    `pure_equilibria` are the (row, column) pairs where both are. After the time limit, what is
    listed holds, but `survivors` is `None`, and so are those two if they were not reached.
    """

    game: Game
    best_replies: tuple[Mask, Mask] | None = None
    pure_equilibria: tuple[tuple[int, int], ...] | None = None
    eliminated: tuple[Elimination, ...] = ()
    survivors: tuple[Survivor, ...] | None = None
