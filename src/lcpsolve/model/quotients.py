"""Exact numbers kept as pairs of integers, until somebody asks for them as fractions.

A large game file holds millions of decimals, of which one equilibrium needs a few thousand
exactly. Making a `Fraction` of each would take longer than all the rest of reading and solving.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, floats, reduced_fraction


@dataclass(frozen=True, eq=False)
class Quotients:
    """tops / bottoms, in lowest terms. Where a bottom is 0, the number is `others[top]`.

    Indexing gives an ordinary array of `int` and `Fraction`, and so does `np.asarray`.
    """

    tops: IntArray
    bottoms: IntArray
    others: Array
    dtype = np.dtype(object)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.tops.shape

    @property
    def T(self) -> "Quotients":
        return self.rearranged(np.transpose)

    def rearranged(self, move: Callable[[Array], Array]) -> "Quotients":
        return Quotients(move(self.tops), move(self.bottoms), self.others)

    def __getitem__(self, index: Any) -> Array:
        return self.rearranged(lambda part: part[index]).exact()

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        """As floats, the numbers are right to within two roundings."""
        if dtype != np.float64:
            return self.exact()
        is_other = self.bottoms == 0
        values: Array = self.tops / (self.bottoms + is_other)
        values[is_other] = floats(self.others)[self.tops[is_other]]
        return values

    def exact(self) -> Array:
        """int64 if all are integers that fit."""
        is_proper, is_other = self.bottoms > 1, self.bottoms == 0
        rest = self.others[self.tops[is_other]]
        fits = not is_proper.any() and (len(rest) == 0 or rest.dtype != object)
        values = self.tops.astype(np.int64 if fits else object)
        made = map(reduced_fraction, values[is_proper], self.bottoms[is_proper].tolist())
        values[is_proper] = np.fromiter(made, object, np.count_nonzero(is_proper))
        values[is_other] = rest
        return values
