"""Two tie-breaks that give no protection against cycling: the controls of any comparison."""

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.protocols import Basis


class FirstRow:
    """The tied row that stands first in the tableau."""

    def __init__(self, basis: Basis, anchor: Array) -> None:
        pass

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        return int(tied[0])


class LargestPivot(FirstRow):
    """The tied row with the largest pivot, as numerical stability would have it."""

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        return int(tied[np.argmax(column[tied])])
