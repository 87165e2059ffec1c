"""Row and column factors that make a float matrix independent of its units."""

from collections.abc import Iterator

import numpy as np

from lcpsolve.model import progress
from lcpsolve.model.matrices import in_floats, rescale, row_maxima
from lcpsolve.model.numbers import Array, FloatArray, IntArray
from lcpsolve.model.sparse import Matrix, SparseMatrix, converted

# Factors are rounded to powers of two, so a few passes are accurate enough.
_GEOMETRIC_PASSES = 8
# A dense matrix is balanced on about this many entries of each row and column.
_SAMPLED = 32
# An entry below this share of both its row and its column is taken for a rounded zero.
_ROUNDING = 1e-14
# Balance spreads one row a pass along a chain. Sums within 1% of each other are close enough.
# A few rows never get there, such as one that fixes a boundary value, so a small mean will do.
_LEAST_PASSES, _MOST_PASSES = 20, 300
_SINKHORN_IMBALANCE, _MEAN_IMBALANCE = 0.01, 0.0005
# Shares of a vector's largest entry below which another may be noise.
_NOISE_SHARES = 1e-20, 1e-17, 1e-15, 1e-13, 1e-11
# With more entries, SciPy's quicker product is worth its import.
_WORTH_COMPRESSING = 20_000


def equilibrate(matrix: Matrix) -> tuple[FloatArray, FloatArray]:
    """Powers of two, which round nothing, that bring the largest entries into (½, 1].

    Geometric means remove the units, whatever they were. Largest entries then have the last
    word, since tolerances are measured against them.
    """
    sizes = converted(matrix, np.abs)
    by_column = _geometric_column_factors(sizes)
    rescale(sizes, by_column=by_column)
    by_row = reciprocal_power(row_maxima(sizes))
    rescale(sizes, by_row)
    return by_row, by_column * reciprocal_power(row_maxima(sizes.T))


def equilibrate_pairs(matrix: Matrix) -> tuple[FloatArray, FloatArray]:
    """The same for a square matrix whose row i and column i belong together, as in an LCP.

    With a full diagonal, Sinkhorn's iteration makes all row and column sums alike. It keeps a
    symmetric matrix symmetric, and unlike geometric means it ignores entries that are only noise.
    """
    sizes = converted(matrix, np.abs)
    diagonal = sizes.diagonal()
    if not diagonal.all():
        return equilibrate(matrix)
    by_row = by_column = diagonal**-0.5
    is_large = isinstance(sizes, SparseMatrix) and len(sizes.values) > _WORTH_COMPRESSING
    forward = sizes.to_scipy() if isinstance(sizes, SparseMatrix) and is_large else sizes
    backward = forward.T
    for _ in range(min(_LEAST_PASSES + (n := len(diagonal)) // 2, _MOST_PASSES)):
        progress.checkpoint()
        in_rows, in_columns = by_row * (forward @ by_column), by_column * (backward @ by_row)
        imbalance = abs(np.log(in_rows / in_columns))
        if imbalance.max() < _SINKHORN_IMBALANCE or imbalance.sum() < _MEAN_IMBALANCE * n:
            break
        by_row, by_column = by_row / np.sqrt(in_rows), by_column / np.sqrt(in_columns)
    by_row, by_column = reciprocal_power(1 / by_row), reciprocal_power(1 / by_column)
    rescale(sizes, by_column=by_column)
    return by_row, by_column * reciprocal_power((row_maxima(sizes) * by_row).max(keepdims=True))


def uniform_factors(matrix: Matrix) -> tuple[FloatArray, FloatArray]:
    """One power of two for the whole matrix, which keeps the units that it came in."""
    largest = row_maxima(converted(matrix, np.abs)).max(keepdims=True)
    return np.ones(matrix.shape[0]), np.repeat(reciprocal_power(largest), matrix.shape[1])


def reciprocal_power(sizes: Array) -> FloatArray:
    """The power of two that brings each size into (½, 1]; 1 for a size of zero."""
    mantissas, exponents = np.frexp(sizes)
    return np.asarray(np.ldexp(1.0, np.minimum((mantissas == 0.5) - exponents, 1000)))


def without_tiny_entries(vector: FloatArray, matrix: Matrix) -> Iterator[FloatArray]:
    """The vector, and then versions with ever more of what may be noise set to zero.

    An entry is weighed by the largest one that it multiplies in the matrix.
    """
    yield vector
    weights = abs(vector) * row_maxima(converted(in_floats(matrix).T, np.abs))
    for share in _NOISE_SHARES:
        is_tiny = (weights > 0) & (weights < share * weights.max(initial=0)) & (vector != 0)
        if is_tiny.any():
            yield (vector := np.where(is_tiny, 0.0, vector))


def typical_size(values: FloatArray) -> float:
    """The median nonzero magnitude, which one huge or tiny entry does not move."""
    sizes = np.sort(np.abs(values[values != 0]))
    return float(sizes[len(sizes) // 2]) if len(sizes) else 1.0


def _geometric_column_factors(sizes: Matrix) -> FloatArray:
    m, n = sizes.shape
    rows, columns, values = _sampled_entries(sizes)
    logs = np.log2(values)
    in_row = np.maximum(np.bincount(rows, minlength=m), 1)
    in_column = np.maximum(np.bincount(columns, minlength=n), 1)
    column_logs: Array = np.zeros(n)
    for _ in range(_GEOMETRIC_PASSES):
        row_logs = np.bincount(rows, logs - column_logs[columns], m) / in_row
        previous, column_logs = column_logs, np.bincount(columns, logs - row_logs[rows], n)
        column_logs = column_logs / in_column
        if np.abs(column_logs - previous).max(initial=0) < 0.5:
            break
    return np.asarray(np.exp2(-np.clip(np.round(column_logs), -1000, 1000)))


def _sampled_entries(sizes: Matrix) -> tuple[IntArray, IntArray, FloatArray]:
    if isinstance(sizes, SparseMatrix):
        rows, columns, values = sizes.rows, sizes.columns, sizes.values
    else:
        places = np.flatnonzero(sizes > 0)
        enough = _SAMPLED * max(sizes.shape)
        if len(places) > 2 * enough:
            places = places[np.random.default_rng(0).integers(len(places), size=enough)]
        rows, columns = np.divmod(places, sizes.shape[1])
        values = sizes[rows, columns]
    in_row, in_column = np.zeros(sizes.shape[0]), np.zeros(sizes.shape[1])
    np.maximum.at(in_row, rows, values)
    np.maximum.at(in_column, columns, values)
    present = values > _ROUNDING * np.minimum(in_row[rows], in_column[columns])
    return rows[present], columns[present], values[present]
