"""Checks a sparse matrix that a file lists entry by entry."""

import numpy as np

from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.numerals import Complaint
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import SparseMatrix


def _by_number(index: int, cause: str) -> InputError:
    return InputError(f"entry {index} of the sparse matrix: {cause}")


def from_coordinates(
    shape: tuple[int, int],
    rows: Array,
    columns: Array,
    values: Array,
    complaint: Complaint = _by_number,
) -> SparseMatrix:
    """Indices count from 0. A repeated position is refused: some programs add, others overwrite."""
    check_shape(*shape, dense=False)
    if min(shape) < 0 or not rows.shape == columns.shape == values.shape == (values.size,):
        raise InputError("the sparse matrix's indices and values do not pair up; save it again")
    for indices, size in zip((rows, columns), shape, strict=True):
        outside = (indices < 0) | (indices >= size) | (indices % 1 != 0)
        if outside.any():
            cause = f"this is no position in a {shape[0]} × {shape[1]} matrix; check the indices"
            raise complaint(int(np.argmax(outside)), cause)
    rows, columns = rows.astype(np.int64), columns.astype(np.int64)
    positions = rows * shape[1] + columns
    order = np.argsort(positions, kind="stable")
    repeats = order[1:][np.diff(positions[order]) == 0]
    if repeats.size:
        raise complaint(int(repeats.min()), "this position is listed twice; keep one entry")
    return SparseMatrix(shape, rows, columns, values)


def from_compressed(
    shape: tuple[int, int], pointers: Array, indices: Array, values: Array, by_rows: bool
) -> SparseMatrix:
    """From compressed rows or columns; the lists may be longer than the pointers say."""
    check_shape(*shape, dense=False)
    counts: Array = np.diff(pointers.astype(np.int64))
    lines = shape[0 if by_rows else 1]
    if (
        len(pointers) != lines + 1
        or pointers[0]
        or (counts < 0).any()
        or pointers[-1] > len(values)
    ):
        raise InputError("the sparse matrix's pointers do not fit its entries; save it again")
    major, stored = np.repeat(np.arange(lines), counts), slice(int(pointers[-1]))
    rows, columns = (major, indices[stored]) if by_rows else (indices[stored], major)
    return from_coordinates(shape, rows, columns, values[stored])
