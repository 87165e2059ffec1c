"""Trades variables with any bounds for nonnegative ones."""

import numpy as np

from lcpsolve.model.matrices import product, side_by_side, take_columns
from lcpsolve.model.numbers import Array, is_exact, is_finite, numbers_like, zeros
from lcpsolve.model.sparse import Matrix
from lcpsolve.pivoting.tolerances import AT_BOUND


class Substitution:
    """x = offset + (rising parts) - (falling parts), with every part ≥ 0.

    A variable rises from its lower bound, or else falls from its upper bound. A free variable
    does both and a fixed one neither. The parts in `boxed` may not exceed their `widths`.
    """

    def __init__(self, lower: Array, upper: Array, exact: bool) -> None:
        has_lower, has_upper = is_finite(lower), is_finite(upper)
        self._size = len(lower)
        self._ceilings = zeros(self._size, exact)
        self._ceilings[has_upper] = numbers_like(upper[has_upper], exact)
        self.offset = self._ceilings.copy()
        self.offset[has_lower] = numbers_like(lower[has_lower], exact)
        widths = self._ceilings - self.offset
        is_box = has_lower & has_upper & (widths != 0)
        self.rising = np.flatnonzero(~has_upper | is_box)
        self.falling = np.flatnonzero(~has_lower)
        self.origins = np.concatenate([self.rising, self.falling])
        self.boxed = np.flatnonzero(is_box[self.origins])
        self.widths = widths[is_box]

    def columns(self, matrix: Matrix) -> Matrix:
        """The matrix that does to the parts what the given one does to x - offset."""
        if len(self.rising) == self._size and len(self.falling) == 0:
            return matrix
        return side_by_side(
            [take_columns(matrix, self.rising), -take_columns(matrix, self.falling)]
        )

    def signed(self, vector: Array) -> Array:
        return np.concatenate([vector[self.rising], -vector[self.falling]])

    def at_offset(self, matrix: Matrix) -> Array:
        return product(matrix, self.offset)

    def direction(self, parts: Array) -> Array:
        change = zeros(self._size, is_exact(parts))
        change[self.rising] = parts[: len(self.rising)]
        change[self.falling] -= parts[len(self.rising) : len(self.origins)]
        return change

    def point(self, parts: Array) -> Array:
        x = self.offset + self.direction(parts)
        if len(self.boxed) and not is_exact(x):
            full = self.origins[self.boxed[parts[self.boxed] >= self.widths * (1 - AT_BOUND)]]
            x[full] = self._ceilings[full]
            boxed = self.origins[self.boxed]
            x[boxed] = np.minimum(x[boxed], self._ceilings[boxed])
        return np.asarray(x)

    def name(self, letter: str, part: int) -> str:
        return f"{'-' if part >= len(self.rising) else ''}{letter}{self.origins[part] + 1}"
