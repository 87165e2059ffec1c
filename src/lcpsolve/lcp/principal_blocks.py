"""Factorises principal submatrices of a dense or a banded float M."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from lcpsolve.model.numbers import FloatArray, IntArray, Mask
from lcpsolve.model.sparse import SparseMatrix
from lcpsolve.pivoting.outcomes import SingularBasis
from lcpsolve.solving.background import Computed
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.work import CALLS, DENSE_OPERATION, MILLISECOND, Working
from lcpsolve.verify.linear import term_sizes

Solve: TypeAlias = Callable[[FloatArray], FloatArray]


# A pivot below this share of its row's largest entry is all that rounding has left of a zero.
_SINGULAR = 1e-13
# The work of a step on a band, for each entry.
_PER_BANDED_ENTRY = 30
# A factorisation of more work than this is left to a thread, so that it can be stopped.
LONG = 50 * MILLISECOND


class Factors(NamedTuple):
    """`solve` takes and gives whole vectors; a solution is zero outside the block.

    `pivots` gives the pivot of each of the block's `rows`. That may take a copy of the factors.
    """

    solve: Solve
    rows: IntArray
    pivots: Callable[[], FloatArray]


class PrincipalBlocks(ABC):
    """`sizes` has the largest entry of each row, which converts a z into the units of its w."""

    diagonal: FloatArray
    sizes: FloatArray
    budget: Budget
    _last: tuple[Mask, FloatArray, Factors] | None = None

    @abstractmethod
    def times(self, z: FloatArray) -> FloatArray: ...

    @abstractmethod
    def term_sizes(self, z: FloatArray) -> FloatArray:
        """|M|·|z|."""

    @abstractmethod
    def announce(self, kept: Mask, times: float) -> Working[None]:
        """The work of factorising this block and solving with it, so many times."""

    @abstractmethod
    def _factorise(self, kept: Mask, added: FloatArray) -> Factors: ...

    def has_factors(self, kept: Mask, added: FloatArray) -> bool:
        last = self._last
        return last is not None and np.array_equal(last[0], kept) and np.array_equal(last[1], added)

    def factorise(self, kept: Mask, added: FloatArray) -> Factors:
        """For M + diag(added), in the rows and columns that are `kept`. Raises `SingularBasis`.

        The last factors are kept, since a time step often has the sides of the one before.
        """
        if self._last is None or not self.has_factors(kept, added):
            self._last = None  # Two at once may not fit in memory.
            self._last = kept, added, self._factorise(kept, added)
        return self._last[2]

    def is_singular(self, factors: Factors) -> bool:
        """A row with no diagonal has what was added as its pivot, so that one says nothing."""
        rows = factors.rows
        is_lost = abs(factors.pivots()) < _SINGULAR * self.sizes[rows]
        return bool((is_lost & (self.diagonal[rows] != 0)).any())


class DenseBlocks(PrincipalBlocks):
    def __init__(self, M: FloatArray) -> None:
        self._M, self.diagonal = M, M.diagonal()
        self.sizes = positive(np.maximum(M.max(axis=1), -M.min(axis=1)))

    def times(self, z: FloatArray) -> FloatArray:
        return np.asarray(self._M @ z)

    def term_sizes(self, z: FloatArray) -> FloatArray:
        return term_sizes(self._M, z, np.zeros(len(z)))

    def announce(self, kept: Mask, times: float) -> Working[None]:
        yield times * (CALLS + self._M.size + _dense_work(int(np.count_nonzero(kept))))

    def _factorise(self, kept: Mask, added: FloatArray) -> Factors:
        (rows,) = kept.nonzero()
        block = self._M.take(rows, axis=0).take(rows, axis=1)
        block.flat[:: len(block) + 1] += added[kept]
        is_long = _dense_work(len(rows)) > LONG
        solve, pivots = Computed(partial(_dense_factors, block, is_long), is_long).value
        return Factors(partial(scattered, solve, rows), rows, lambda: pivots)


def _dense_work(size: int) -> float:
    return size**2 * (4 + DENSE_OPERATION * size / 3)


def _dense_factors(block: FloatArray, is_long: bool) -> tuple[Solve, FloatArray]:
    """LAPACK takes the transpose without a copy."""
    if linalg.issymmetric(block) and (upper := _cholesky(block, is_long)) is not None:
        return lambda b: lapack.dpotrs(upper, b)[0], upper.diagonal() ** 2
    lu, order, fault = lapack.dgetrf(block.T, overwrite_a=True)
    if fault:
        raise SingularBasis
    return lambda b: lapack.dgetrs(lu, order, b, trans=1)[0], lu.diagonal()


def _cholesky(block: FloatArray, is_long: bool) -> FloatArray | None:
    """SciPy's is quicker to call, but only NumPy's lets other threads run."""
    if is_long:
        with suppress(np.linalg.LinAlgError):
            return np.asarray(np.linalg.cholesky(block).T, np.float64)
        return None
    upper, fault = lapack.dpotrf(block.T, clean=False)
    return None if fault else upper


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
        return self._product(self._band, z)

    def term_sizes(self, z: FloatArray) -> FloatArray:
        return self._product(abs(self._band), abs(z))

    def _product(self, band: FloatArray, z: FloatArray) -> FloatArray:
        product = np.zeros(len(z))
        for entries, (rows, columns) in zip(band, self._spans, strict=True):
            product[rows] += entries[columns] * z[columns]
        return product

    def announce(self, kept: Mask, times: float) -> Working[None]:
        yield times * (CALLS + _PER_BANDED_ENTRY * self._band.size)

    def _factorise(self, kept: Mask, added: FloatArray) -> Factors:
        band, below, above = self._band * kept, self._below, self._above
        for entries, (rows, columns) in zip(band, self._spans, strict=True):
            entries[columns] *= kept[rows]
        band[above] += np.where(kept, added, 1)
        if below == above == 1:
            *factors, fault = lapack.dgttrf(band[2, :-1], band[1], band[0, 1:], True, True, True)
            solve, pivots = partial(lapack.dgttrs, *factors), factors[1]
        else:
            padded = np.vstack([np.zeros((below, len(kept))), band])
            lu, order, fault = lapack.dgbtrf(padded, below, above)
            solve, pivots = partial(lapack.dgbtrs, lu, below, above, ipiv=order), lu[below + above]
        if fault:
            raise SingularBasis
        return Factors(lambda b: solve(b * kept)[0], np.flatnonzero(kept), lambda: pivots[kept])


def scattered(solve: Solve, places: IntArray, b: FloatArray) -> FloatArray:
    solution = np.zeros(len(b))
    solution[places] = solve(b[places])
    return solution


def positive(sizes: FloatArray) -> FloatArray:
    """A row of zeros takes the size of the largest."""
    return np.asarray(np.where(sizes > 0, sizes, sizes.max() or 1))
