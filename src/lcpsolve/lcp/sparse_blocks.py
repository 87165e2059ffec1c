"""Factorises principal submatrices of a sparse float M with SuperLU, if there is time for it."""

from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.sparse import csc_array, csr_array, dia_array, diags_array
from scipy.sparse.linalg import splu

from lcpsolve.lcp.factor_cost import FactorCost
from lcpsolve.lcp.principal_blocks import PrincipalBlocks, Solve, positive, scattered
from lcpsolve.model import clock
from lcpsolve.model.matrices import row_maxima
from lcpsolve.model.numbers import FloatArray, IntArray, Mask
from lcpsolve.model.sparse import SparseMatrix
from lcpsolve.pivoting.outcomes import GiveUp, SingularBasis
from lcpsolve.solving.budget import Budget

# A diagonal entry with this share of its row's largest can serve as a pivot and as a scale.
_DOMINANT = 0.1
# Diagonals are quicker than rows even with this many times the entries.
_PADDING = 2
# A factorisation may end so long after the time limit. One with so few rows always does.
_OVERRUN_SECONDS, _SURELY_QUICK = 1.0, 1500
# A block is timed anew once it is this many times as large.
_SIMILAR_SIZE = 1.3
# This share of a row's size, on the diagonal, keeps a trial block from being singular.
_SHIFT = 1e-4


class SparseBlocks(PrincipalBlocks):
    """`stencil` is M in the form with the quickest product: by diagonals, if it has few."""

    def __init__(self, M: SparseMatrix, budget: Budget) -> None:
        self._given, self._budget, n = M, budget, M.shape[0]
        self.sizes, self.stencil = positive(row_maxima(abs(M))), _stencil(M)
        self.diagonal = self.stencil.diagonal()
        self.suits_krylov = bool((self.diagonal >= _DOMINANT * self.sizes).all())
        self._order, self._is_ordered = np.arange(n), False
        self._timed_size, self._seconds = float(_SURELY_QUICK), 0.0

    @property
    def factor_units(self) -> float:
        return self._cost.units

    def times(self, z: FloatArray) -> FloatArray:
        return np.asarray(self.stencil @ z)

    def scaled(self, by_row: FloatArray, by_column: FloatArray, dtype: type) -> Any:
        M = self._given
        values: FloatArray = (M.values * by_row[M.rows] * by_column[M.columns]).astype(dtype)
        return _stencil(M.with_values(values))

    def factorise(self, kept: Mask, added: FloatArray) -> Solve:
        self._require_time(kept)
        order, started = self._order[kept[self._order]], clock.now()
        factors = self._factors(order, added)
        self._seconds = max(self._seconds, clock.now() - started)
        if self._is_symmetric and kept.all() and not self._is_ordered:
            # The order of the whole serves every block.
            self._order, self._is_ordered = np.argsort(factors.perm_c), True
        return partial(scattered, factors.solve, order)

    def _factors(self, order: IntArray, added: FloatArray) -> Any:
        block = (self._M[:, order][order] + diags_array(added[order])).tocsc()
        try:
            if not self._is_symmetric:
                return splu(block)
            ordering = "NATURAL" if self._is_ordered else "MMD_AT_PLUS_A"
            # Narrow panels and supernodes suit the grids that such matrices come from.
            symmetric = {"SymmetricMode": True}
            return splu(block, ordering, 0.01, relax=2, panel_size=2, options=symmetric)
        except RuntimeError:  # SuperLU's word for a singular matrix.
            raise SingularBasis from None

    def _require_time(self, kept: Mask) -> None:
        """A block that is not much larger than one before it takes about as long."""
        size, allowed = int(kept.sum()), self._budget.seconds_left + _OVERRUN_SECONDS
        fits, (places,) = self._seconds <= allowed, kept.nonzero()
        if fits and allowed < np.inf and size > self._timed_size:
            cost = FactorCost(self._M[:, places][places], not self.suits_krylov)
            shift = _SHIFT * self.sizes
            fits = cost.fits_in(allowed, lambda part: self._factors(places[part], shift))
            self._timed_size = size * _SIMILAR_SIZE if fits else self._timed_size
        if not fits:
            raise GiveUp("a factorisation would outlast the time limit")

    @cached_property
    def _M(self) -> csc_array:
        return self._given.to_scipy()

    @cached_property
    def _cost(self) -> FactorCost:
        return FactorCost(self._M, not self.suits_krylov)

    @cached_property
    def _is_symmetric(self) -> bool:
        """A symmetric ordering leaves far less fill, while pivots can stay on the diagonal."""
        pattern = self._M != 0
        return self.suits_krylov and (pattern != pattern.T).nnz == 0


def _stencil(M: SparseMatrix) -> Any:
    n = M.shape[0]
    shifted = M.columns - M.rows + n
    is_used = np.bincount(shifted) > 0
    if np.count_nonzero(is_used) * n > _PADDING * len(M.values):
        return csr_array((M.values, (M.rows, M.columns)), shape=M.shape)
    diagonals = np.zeros((np.count_nonzero(is_used), n), M.dtype)
    diagonals.ravel()[((np.cumsum(is_used) - 1) * n)[shifted] + M.columns] = M.values
    return dia_array((diagonals, np.flatnonzero(is_used) - n), shape=M.shape)
