"""Complementary pivoting: the method of both Lemke and Lemke–Howson."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.jit.marks import state
from lcpsolve.pivoting.protocols import Basis

END = -1
SIDE, VARIABLE = 0, 1


@state
class ComplementaryPath(NamedTuple):
    """Whichever variable leaves, its complement enters.

    `complement[side, variable]` is the (side, variable) that enters next; the path ends where
    that variable is `END`. `upcoming` holds the pair that is due now. `goal` is a variable that
    wins every tie it is in, or -1: Lemke's z₀ must, or the path can pass a solution and end on
    a false ray.
    """

    complement: IntArray
    upcoming: IntArray
    goal: int

    def entering(self, bases: Sequence[Basis]) -> tuple[int, int]:
        return self.upcoming[SIDE], self.upcoming[VARIABLE]

    def goal_row(self, basis: Basis, tied: IntArray) -> int:
        for row in tied:
            if basis.basic[row] == self.goal:
                return int(row)
        return -1

    def exchanging(
        self, basis: Basis, side: int, entering: int, column: Array, tied: IntArray, row: int
    ) -> None:
        leaving = basis.basic[row]
        self.upcoming[SIDE] = self.complement[side, leaving, SIDE]
        self.upcoming[VARIABLE] = self.complement[side, leaving, VARIABLE]


def lemke_path(n: int) -> ComplementaryPath:
    """zᵢ and wᵢ are complements; z₀ enters first, and the path ends when it leaves."""
    complement = np.zeros((1, 2 * n + 1, 2), np.int64)
    complement[0, :, VARIABLE] = np.concatenate([np.arange(n) + n + 1, [END], np.arange(n)])
    return ComplementaryPath(complement, np.array([0, n]), goal=n)
