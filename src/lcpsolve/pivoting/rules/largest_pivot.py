"""A control with no protection against cycling: the choice of numerical stability."""

import numpy as np

from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.first_row import FirstRow


class LargestPivot(FirstRow):
    """The tied row with the largest pivot, and the first of those."""

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        return int(tied[np.argmax(column[tied])])
