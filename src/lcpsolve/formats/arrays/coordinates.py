"""Checks a sparse matrix that a file lists entry by entry."""

import numpy as np

from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.numerals import ErrorAt
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.model.sparse import SparseMatrix


def _by_number(index: int, cause: str) -> InputError:
    return InputError(f"entry {index} of the sparse matrix: {cause}")


def from_coordinates(
    shape: tuple[int, int],
    rows: Array,
    columns: Array,
    values: Array,
    error_at: ErrorAt = _by_number,
    sum_duplicates: bool = False,
) -> SparseMatrix:
    """Indices count from 0.

    A repeated position is refused, since some programs add and others overwrite, unless the
    format is known to `sum_duplicates`.
    """
    check_shape(*shape, dense=False)
    if min(shape) < 0 or not rows.shape == columns.shape == values.shape == (values.size,):
        raise InputError("the sparse matrix's indices and values do not pair up; save it again")
    for indices, size in zip((rows, columns), shape, strict=True):
        outside = (indices < 0) | (indices >= size) | (indices % 1 != 0)
        if outside.any():
            cause = f"this is no position in a {shape[0]} × {shape[1]} matrix; check the indices"
            raise error_at(int(np.argmax(outside)), cause)
    rows, columns = rows.astype(np.int64), columns.astype(np.int64)
    positions = rows * shape[1] + columns
    order = np.argsort(positions, kind="stable")
    repeats = order[1:][np.diff(positions[order]) == 0]
    if repeats.size and sum_duplicates:
        firsts = np.flatnonzero(np.diff(positions[order], prepend=-1))
        # In their own type, small integers would overflow.
        terms = values.astype(object) if values.dtype.kind in "iu" else values
        sums = np.add.reduceat(terms[order], firsts, dtype=terms.dtype)
        return SparseMatrix(shape, rows[order[firsts]], columns[order[firsts]], sums)
    if repeats.size:
        raise error_at(int(repeats.min()), "this position is listed twice; keep one entry")
    return SparseMatrix(shape, rows, columns, values)


def compressed_to_coordinates(
    lines: int, pointers: Array, indices: Array, values: Array
) -> tuple[IntArray, Array, Array]:
    """Each entry's line, its index there and its value, from `lines` compressed rows or columns.

    The lists may be longer than the pointers say.
    """
    starts: IntArray = pointers.astype(np.int64)
    counts = starts[1:] - starts[:-1]
    rising = len(pointers) == lines + 1 and not pointers[0] and (counts >= 0).all()
    if not rising or pointers[-1] > len(values):
        raise InputError("the sparse matrix's pointers do not fit its entries; save it again")
    stored = slice(int(pointers[-1]))
    return np.repeat(np.arange(lines), counts), indices[stored], values[stored]
