"""A control with no protection against cycling: the plainest tie-break there is."""

from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.protocols import Basis


class FirstRow:
    """The tied row that stands first in the tableau."""

    def __init__(self, basis: Basis, anchor: IntArray) -> None:
        pass

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        return int(tied[0])
