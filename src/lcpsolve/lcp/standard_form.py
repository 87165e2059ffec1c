"""An LCP with bounds as a plain one, and that as the `System` that Lemke's method pivots on."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from lcpsolve.bounds.substitution import Substitution
from lcpsolve.model.errors import InputError
from lcpsolve.model.matrices import in_floats, side_by_side, stacked, unit_rows
from lcpsolve.model.numbers import Array, FloatArray, Mask, floats, numbers_like, zeros
from lcpsolve.model.problems import LCP
from lcpsolve.model.scaling import equilibrate_pairs, uniform_factors
from lcpsolve.model.sparse import Matrix
from lcpsolve.pivoting.system import System, scaled_system


class StandardForm:
    """w = Mz + q with z ≥ 0, in the parts of a `Substitution` and a multiplier for each box.

    With U picking out the boxed parts, the matrix is [M Uᵀ; -U 0], which is positive
    semidefinite if M is. In the system, z₀ is variable `n`, and wᵢ is variable n + 1 + i.
    """

    def __init__(self, lcp: LCP, exact: bool) -> None:
        self.lcp, self.exact = lcp, exact
        self.substitution = parts = Substitution(lcp.lower, lcp.upper, exact)
        matrix = lcp.M if exact else in_floats(lcp.M)
        self.M = parts.columns(parts.columns(matrix).T).T
        q = numbers_like(lcp.q, exact)
        q = q + parts.at_offset(matrix) if parts.offset.any() else q
        self.q = np.concatenate([parts.signed(q), parts.widths])
        self.n = len(self.q)
        # Not a method, or a system would keep this form alive in a cycle, and a copy of M with it.
        self._names = partial(_name, parts, self.n)
        if len(parts.boxed):
            U = unit_rows(parts.boxed, self.M.shape[1], like=self.M)
            self.M = stacked(
                [side_by_side([self.M, U.T]), -unit_rows(parts.boxed, self.n, like=self.M)]
            )

    @cached_property
    def is_equation(self) -> Mask:
        """The rows of free variables. Each comes twice, with both signs, so its w is zero."""
        origins = self.substitution.origins
        is_free = np.bincount(origins, minlength=1)[origins] == 2
        return np.append(is_free, np.zeros(self.n - len(origins), bool))

    @cached_property
    def system(self) -> System:
        """w - Mz - dz₀ = q, with the column of z₀ still to be filled."""
        spare = np.zeros((self.n, 1), self.M.dtype)
        return System(side_by_side([-self.M, spare]), self.q, self._names)

    @cached_property
    def scaled_system(self) -> System:
        return self._scaled_by(equilibrate_pairs)

    @cached_property
    def unbalanced_system(self) -> System:
        """Balancing spreads a chain of amplifiers over more powers of ten than floats have."""
        return self._scaled_by(uniform_factors)

    def _scaled_by(self, factors_of: Callable[[Matrix], tuple[Array, Array]]) -> System:
        """What Lemke's method must undo is the negative part of q, so that sets the scale."""
        M = in_floats(self.M)
        by_row, by_column = factors_of(M)
        matrix, factors = (
            side_by_side([M, np.zeros((self.n, 1))]),
            (by_row, -np.append(by_column, 1)),
        )
        return scaled_system(
            matrix, floats(self.q), self._names, factors, lambda q: -min(q.min(), 0)
        )

    def nearest_point(self, parts: FloatArray) -> FloatArray:
        """The z within the bounds that is nearest to what these float parts give."""
        z = floats(self.substitution.offset) + self.substitution.direction(parts)
        return np.asarray(np.clip(z, floats(self.lcp.lower), floats(self.lcp.upper)))

    def covering(self) -> Array:
        """The caller's covering vector, or ones. The rows of the boxes need none."""
        given = (
            np.ones(len(self.lcp.q), np.int64) if self.lcp.covering is None else self.lcp.covering
        )
        origins = self.substitution.origins
        d = zeros(self.n, self.exact)
        d[: len(origins)] = numbers_like(given, self.exact)[origins]
        if len(bare := np.flatnonzero((d == 0) & (self.q < 0))):
            row = origins[bare[0]]
            raise InputError(f"covering[{row}] must be positive, as row {row} starts infeasible")
        return d


def _name(parts: Substitution, n: int, variable: int) -> str:
    if variable == n:
        return "z0"
    index = variable % (n + 1)
    if index < len(parts.origins):
        return parts.name("z" if variable < n else "w", index)
    return parts.name("μ" if variable < n else "u", parts.boxed[index - len(parts.origins)])
