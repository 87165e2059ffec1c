"""The simplex method with one variable as its objective, on a face of a dictionary."""

from collections.abc import Sequence
from typing import NamedTuple

from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.bases.dictionary import Dictionary
from lcpsolve.pivoting.jit.marks import state

DOWN, UP = 1, -1
VARIABLE, DIRECTION = 0, 1


@state
class Push(NamedTuple):
    """`aim` is a variable and a direction. It goes down as far as it can, or up until positive."""

    aim: IntArray

    def entering(self, bases: Sequence[Dictionary]) -> tuple[int, int]:
        face, variable, direction = bases[0], self.aim[VARIABLE], int(self.aim[DIRECTION])
        row = face.row_of[variable]
        if row < 0:
            return 0, variable if direction == UP and _is_blocked(face, variable) else -1
        if face.is_positive(variable) == (direction == UP):
            return 0, -1
        best, steepest = -1, face.noise
        for slot in range(len(face.nonbasic)):
            # No branches: the processor could not predict them.
            slope = direction * face.is_free_slot[slot] * face.table[row, slot]
            best += (slot - best) * (slope > steepest)
            steepest = max(steepest, slope)
        return 0, face.nonbasic[best] if best >= 0 else -1

    def goal_row(self, basis: Dictionary, tied: IntArray) -> int:
        for row in tied:
            if basis.basic[row] == self.aim[VARIABLE]:
                return int(row)
        return -1

    def exchanging(
        self, basis: Dictionary, side: int, entering: int, column: Array, tied: IntArray, row: int
    ) -> None:
        """There is nothing to keep up to date."""


def _is_blocked(face: Dictionary, variable: int) -> bool:
    """Whether a basic variable at zero keeps this nonbasic one from rising at once."""
    slot = face.slot_of[variable]
    for row in range(len(face.values)):
        if face.values[row] <= face.noise < face.table[row, slot]:
            return True
    return False
