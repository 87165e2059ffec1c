"""Factorises principal submatrices of a dense or a banded float M."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from lcpsolve.model.numbers import FloatArray, IntArray, Mask
from lcpsolve.model.sparse import SparseMatrix
from lcpsolve.pivoting.outcomes import SingularBasis

Solve: TypeAlias = Callable[[FloatArray], FloatArray]


class PrincipalBlocks(ABC):
    """`sizes` has the largest entry of each row, which converts a z into the units of its w."""

    diagonal: FloatArray
    sizes: FloatArray
    suits_krylov = False

    @property
    def factor_units(self) -> float:
        """What a factorisation costs if it fills in, counted in entries of a product."""
        return 0.0

    @abstractmethod
    def times(self, z: FloatArray) -> FloatArray: ...

    @abstractmethod
    def factorise(self, kept: Mask, added: FloatArray) -> Solve:
        """For M + diag(added), in the rows and columns that are `kept`. Raises `SingularBasis`.

        The solver takes and gives whole vectors, and the rest of a solution is zero.
        """


class DenseBlocks(PrincipalBlocks):
    def __init__(self, M: FloatArray) -> None:
        self._M, self.diagonal = M, M.diagonal()
        self.sizes = positive(np.maximum(M.max(axis=1), -M.min(axis=1)))

    def times(self, z: FloatArray) -> FloatArray:
        return np.asarray(self._M @ z)

    def factorise(self, kept: Mask, added: FloatArray) -> Solve:
        (indices,) = kept.nonzero()
        block = self._M.take(indices, axis=0).take(indices, axis=1)
        block.flat[:: len(block) + 1] += added[kept]
        return partial(scattered, self._solver(block), indices)

    @staticmethod
    def _solver(block: FloatArray) -> Solve:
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


class BandedBlocks(PrincipalBlocks):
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
        self.sizes = positive(self.sizes)

    def times(self, z: FloatArray) -> FloatArray:
        product = np.zeros(len(z))
        for entries, (rows, columns) in zip(self._band, self._spans, strict=True):
            product[rows] += entries[columns] * z[columns]
        return product

    def factorise(self, kept: Mask, added: FloatArray) -> Solve:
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


def scattered(solve: Solve, places: IntArray, b: FloatArray) -> FloatArray:
    solution = np.zeros(len(b))
    if len(places):
        solution[places] = solve(b[places])
    return solution


def positive(sizes: FloatArray) -> FloatArray:
    """A row of zeros takes the size of the largest."""
    return np.asarray(np.where(sizes > 0, sizes, sizes.max() or 1))
