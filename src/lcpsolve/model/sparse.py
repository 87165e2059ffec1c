"""A sparse matrix that, unlike scipy's, can hold exact numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, FloatArray, IntArray, floats

if TYPE_CHECKING:
    from scipy.sparse import csc_array

# Exact terms between two looks at the clock.
_EXACT_STRIP = 64


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """`values[k]` stands at `(rows[k], columns[k])`; no position occurs twice."""

    shape: tuple[int, int]
    rows: IntArray
    columns: IntArray
    values: Array

    @property
    def T(self) -> "SparseMatrix":
        return SparseMatrix((self.shape[1], self.shape[0]), self.columns, self.rows, self.values)

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.values.dtype

    def with_values(self, values: Array) -> "SparseMatrix":
        return SparseMatrix(self.shape, self.rows, self.columns, values)

    def __neg__(self) -> "SparseMatrix":
        return self.with_values(-self.values)

    def __abs__(self) -> "SparseMatrix":
        return self.with_values(abs(self.values))

    def __matmul__(self, vector: Array) -> Array:
        product = np.zeros(self.shape[0], dtype=np.result_type(self.values, vector))
        # Exact terms may have thousands of digits, so they are taken a few at a time.
        strip = _EXACT_STRIP if product.dtype == object else len(self.values) + 1
        for part in (slice(k, k + strip) for k in range(0, len(self.values), strip)):
            progress.checkpoint()
            np.add.at(product, self.rows[part], self.values[part] * vector[self.columns[part]])
        return product

    def diagonal(self) -> FloatArray:
        entries, on_it = np.zeros(min(self.shape), self.dtype), self.rows == self.columns
        entries[self.rows[on_it]] = self.values[on_it]
        return entries

    def toarray(self) -> Array:
        full = np.zeros(self.shape, dtype=self.dtype)
        full[self.rows, self.columns] = self.values
        return full

    def to_scipy(self) -> "csc_array":
        """The nearest floats, as a `scipy.sparse.csc_array`."""
        from scipy.sparse import csc_array

        return csc_array((floats(self.values), (self.rows, self.columns)), shape=self.shape)


Matrix: TypeAlias = Array | SparseMatrix


def dense(matrix: Matrix) -> Array:
    return matrix.toarray() if isinstance(matrix, SparseMatrix) else matrix


def sparse(matrix: Matrix) -> SparseMatrix:
    if isinstance(matrix, SparseMatrix):
        return matrix
    rows, columns = np.nonzero(matrix)
    return SparseMatrix((matrix.shape[0], matrix.shape[1]), rows, columns, matrix[rows, columns])


def converted(matrix: Matrix, convert: Callable[[Array], Array]) -> Matrix:
    """The matrix with `convert` applied to the entries that it stores."""
    if isinstance(matrix, SparseMatrix):
        return matrix.with_values(convert(matrix.values))
    return convert(matrix)


def stored_size(matrix: Matrix) -> int:
    """A measure of size: the entries stored, and for a sparse matrix its rows and columns too."""
    return (
        len(matrix.values) + sum(matrix.shape) if isinstance(matrix, SparseMatrix) else matrix.size
    )
