"""Rough solves with principal submatrices of a sparse M, by SciPy's Krylov methods."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, bicgstab, cg

from lcpsolve.lcp.sparse_blocks import SparseBlocks
from lcpsolve.model.numbers import FloatArray, Mask
from lcpsolve.pivoting.outcomes import GiveUp
from lcpsolve.solving.generic import generic_integers

FINEST = 1e-4
"""Single precision makes a step twice as quick, and gains no more than this in one solve."""

# M is taken to be symmetric if Mv and Mᵀv agree this well for a generic v.
_ASYMMETRY = 1e-9


class Krylov:
    """On M scaled to a unit diagonal, which is Jacobi's preconditioner at no cost for each step.

    `count_product` is called before each product, and may raise to end a solve.
    """

    def __init__(self, M: SparseBlocks, count_product: Callable[[], None]) -> None:
        probe = generic_integers(0, len(M.diagonal)) / 2**21
        asymmetry = abs(M.stencil @ probe - probe @ M.stencil) / M.sizes
        is_symmetric = asymmetry.max() <= _ASYMMETRY
        self._method, self._count_product = cg if is_symmetric else bicgstab, count_product
        self._by_column = M.diagonal**-0.5 if is_symmetric else np.ones(len(probe))
        self._by_row = 1 / (M.diagonal * self._by_column)
        self._matrix = M.scaled(self._by_row, self._by_column, np.float32)

    def solve(self, kept: Mask, b: FloatArray, accuracy: float) -> FloatArray:
        """In the rows and columns that are `kept`, until the residual is this share of b."""
        b, mask = b * self._by_row * kept, kept.astype(np.float32)
        if (size := abs(b).max()) == 0:
            return b

        def times(vector: FloatArray) -> FloatArray:
            self._count_product()
            product = self._matrix @ vector
            product *= mask
            if not np.isfinite(product[0] + product[-1]):
                raise GiveUp("the iteration diverged")
            return np.asarray(product)

        block = LinearOperator(self._matrix.shape, times, dtype=np.float32)
        # After a breakdown the point is still a step forward, or the caller sees that it is not.
        solution, _ = self._method(block, (b / size).astype(np.float32), rtol=accuracy, atol=0)
        return np.asarray(solution * (size * self._by_column))
