"""Factorises principal submatrices of a float M, in the way that suits it."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np
from scipy import linalg
from scipy.linalg import lapack
from scipy.sparse import diags_array
from scipy.sparse.linalg import splu

from lcpsolve.model.matrices import in_floats, row_maxima
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import Matrix, SparseMatrix
from lcpsolve.pivoting.outcomes import SingularBasis

Solve: TypeAlias = Callable[[Array], Array]

# LAPACK's band solver beats SuperLU up to about this many diagonals.
_WIDEST_BAND = 12


class PrincipalBlocks(ABC):
    """`sizes` has the largest entry of each row, which converts a z into the units of its w."""

    diagonal: Array
    sizes: Array

    @abstractmethod
    def times(self, z: Array) -> Array: ...

    @abstractmethod
    def factorise(self, kept: Array, added: Array) -> Solve:
        """For M + diag(added), in the rows and columns that are `kept`. Raises `SingularBasis`.

        The solver takes and gives whole vectors, and the rest of a solution is zero.
        """


def principal_blocks(M: Matrix) -> PrincipalBlocks:
    M = in_floats(M)
    if not isinstance(M, SparseMatrix):
        return _Dense(M)
    offsets = M.rows - M.columns
    below, above = int(offsets.max(initial=0)), -int(offsets.min(initial=0))
    is_narrow = below + above <= _WIDEST_BAND and M.shape[0] > 2
    return _Banded(M, max(below, 1), max(above, 1)) if is_narrow else _Sparse(M)


class _Dense(PrincipalBlocks):
    def __init__(self, M: Array) -> None:
        self._M, self.diagonal = M, M.diagonal()
        self.sizes = _positive(np.maximum(M.max(axis=1), -M.min(axis=1)))

    def times(self, z: Array) -> Array:
        return np.asarray(self._M @ z)

    def factorise(self, kept: Array, added: Array) -> Solve:
        (indices,) = kept.nonzero()
        block = self._M.take(indices, axis=0).take(indices, axis=1)
        block.flat[:: len(block) + 1] += added[kept]
        return partial(_scattered, self._solver(block), indices)

    @staticmethod
    def _solver(block: Array) -> Solve:
        # LAPACK takes the transpose without a copy.
        if len(block) and linalg.issymmetric(block):
            factor, fault = lapack.dpotrf(block.T, clean=False)
            if not fault:
                return lambda b: lapack.dpotrs(factor, b)[0]
        with warnings.catch_warnings(action="ignore"):
            factors = linalg.lu_factor(block.T, overwrite_a=True, check_finite=False)
        if not factors[0].diagonal().all():
            raise SingularBasis
        return partial(linalg.lu_solve, factors, trans=1, check_finite=False)


class _Sparse(PrincipalBlocks):
    def __init__(self, M: SparseMatrix) -> None:
        self._M, self.sizes = M.to_scipy(), _positive(row_maxima(abs(M)))
        self.diagonal, pattern = self._M.diagonal(), self._M != 0
        # A symmetric ordering leaves far less fill, but only while pivots can stay on the diagonal.
        is_dominant = (self.diagonal >= 0.1 * self.sizes).all()
        self._is_symmetric = is_dominant and (pattern != pattern.T).nnz == 0
        self._order, self._is_ordered = np.arange(M.shape[0]), False

    def times(self, z: Array) -> Array:
        return np.asarray(self._M @ z)

    def factorise(self, kept: Array, added: Array) -> Solve:
        order = self._order[kept[self._order]]
        block = (self._M[:, order][order] + diags_array(added[order])).tocsc()
        try:
            if not self._is_symmetric:
                return partial(_scattered, splu(block).solve, order)
            ordering = "NATURAL" if self._is_ordered else "MMD_AT_PLUS_A"
            # Narrow panels and supernodes suit the grids that such matrices come from.
            symmetric = {"SymmetricMode": True}
            factors = splu(block, ordering, 0.01, relax=2, panel_size=2, options=symmetric)
        except RuntimeError:  # SuperLU's word for a singular matrix.
            raise SingularBasis from None
        if kept.all() and not self._is_ordered:  # The order of the whole serves every block.
            self._order, self._is_ordered = np.argsort(factors.perm_c), True
        return partial(_scattered, factors.solve, order)


class _Banded(PrincipalBlocks):
    """In LAPACK's storage. What is not kept becomes part of an identity, so the band stays."""

    def __init__(self, M: SparseMatrix, below: int, above: int) -> None:
        self._below, self._above, n = below, above, M.shape[0]
        self._band = np.zeros((below + above + 1, n))
        self._band[above + M.rows - M.columns, M.columns] = M.values
        self.diagonal = self._band[above]
        # For each diagonal, the rows that it meets and the columns.
        self._spans = [
            (slice(max(k, 0), n + min(k, 0)), slice(max(-k, 0), n - max(k, 0)))
            for k in range(-above, below + 1)
        ]
        self.sizes = np.zeros(n)
        for entries, (rows, columns) in zip(self._band, self._spans, strict=True):
            np.maximum(self.sizes[rows], abs(entries[columns]), out=self.sizes[rows])
        self.sizes = _positive(self.sizes)

    def times(self, z: Array) -> Array:
        product = np.zeros(len(z))
        for entries, (rows, columns) in zip(self._band, self._spans, strict=True):
            product[rows] += entries[columns] * z[columns]
        return product

    def factorise(self, kept: Array, added: Array) -> Solve:
        band, below, above = self._band * kept, self._below, self._above
        for entries, (rows, columns) in zip(band, self._spans, strict=True):
            entries[columns] *= kept[rows]
        band[above] += np.where(kept, added, 1)
        if below == above == 1:
            *factors, fault = lapack.dgttrf(band[2, :-1], band[1], band[0, 1:], True, True, True)
            solve = partial(lapack.dgttrs, *factors)
        else:
            padded = np.vstack([np.zeros((below, len(kept))), band])
            lu, order, fault = lapack.dgbtrf(padded, below, above)
            solve = partial(lapack.dgbtrs, lu, below, above, ipiv=order)
        if fault:
            raise SingularBasis
        return lambda b: solve(b * kept)[0]


def _scattered(solve: Solve, places: Array, b: Array) -> Array:
    solution = np.zeros(len(b))
    if len(places):
        solution[places] = solve(b[places])
    return solution


def _positive(sizes: Array) -> Array:
    return np.asarray(np.where(sizes > 0, sizes, sizes.max() or 1))
