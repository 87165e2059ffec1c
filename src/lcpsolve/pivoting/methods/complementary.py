"""Complementary pivoting: the method of both Lemke and Lemke–Howson."""

from collections.abc import Sequence
from typing import NamedTuple

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.protocols import Basis

END = -1
SIDE, VARIABLE = 0, 1


class ComplementaryPath(NamedTuple):
    """Whichever variable leaves, its complement enters.

    `complement[side, variable]` is the (side, variable) that enters next; the path ends where
    that variable is `END`. `upcoming` holds the pair that is due now. `goal` is a variable that
    wins every tie it is in, or -1: Lemke's z₀ must, or the path can pass a solution and end on
    a false ray.
    """

    complement: Array
    upcoming: Array
    goal: int

    def entering(self, bases: Sequence[Basis]) -> tuple[int, int]:
        return self.upcoming[SIDE], self.upcoming[VARIABLE]

    def goal_row(self, basis: Basis, tied: Array) -> int:
        for row in tied:
            if basis.basic[row] == self.goal:
                return int(row)
        return -1

    def exchanging(
        self, basis: Basis, side: int, entering: int, column: Array, tied: Array, row: int
    ) -> None:
        leaving = basis.basic[row]
        self.upcoming[SIDE] = self.complement[side, leaving, SIDE]
        self.upcoming[VARIABLE] = self.complement[side, leaving, VARIABLE]
