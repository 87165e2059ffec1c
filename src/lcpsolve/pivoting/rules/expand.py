"""EXPAND, the growing tolerance of Gill, Murray, Saunders and Wright (Hall and McKinnon §5)."""

from collections.abc import Hashable
from fractions import Fraction

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, is_exact, rational, zeros
from lcpsolve.pivoting.protocols import Basis


class Expand:
    """Every bound is relaxed by a tolerance that grows at each pivot, so every step is positive.

    A variable leaves the basis at whatever value it has reached, so the rule keeps its own
    `point`, with an entry for every variable, and goes back to the basis's values at each reset.
    The tolerance starts at `head_start` increments: the larger that is, the longer a cycle that
    EXPAND can break lasts before it does. Only rows that tie in the true ratio test compete, so
    that the basis itself stays feasible.
    """

    increment = Fraction(1, 10**12)
    head_start = 10
    reset_interval = 1000

    def __init__(self, basis: Basis, anchor: IntArray) -> None:
        exact = is_exact(basis.values)
        self._increment = rational(self.increment) if exact else float(self.increment)
        self.point = zeros(len(basis.row_of), exact)
        self.age = 0

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        if self.age % self.reset_interval == 0:
            self.age = 0
            self.point *= 0
            self.point[basis.basic] = np.maximum(basis.values, self.point[basis.basic])
        self.age += 1
        tolerance = (self.head_start + self.age) * self._increment
        values, pivots = self.point[basis.basic[tied]], column[tied]
        longest = ((values + tolerance) / pivots).min()
        acceptable = np.flatnonzero(values / pivots <= longest)
        best = acceptable[np.argmax(pivots[acceptable])]
        step = max(values[best], self._increment) / pivots[best]
        self.point[basis.basic] -= column * step
        self.point[entering] += step
        return int(tied[best])

    def state(self) -> Hashable:
        """The point never repeats between resets, and at a reset the basis alone decides it."""
        return () if self.age == 1 else None
