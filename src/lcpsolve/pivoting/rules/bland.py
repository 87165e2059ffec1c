"""Bland's rule. Its other half, that the least index enters, is the pricing `least-index`."""

import numpy as np

from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.protocols import Basis


class Bland:
    """Of the tied variables, the one of least index leaves. Structurals come before slacks."""

    def __init__(self, basis: Basis, anchor: IntArray) -> None:
        pass

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        return int(tied[np.argmin(basis.basic[tied])])
