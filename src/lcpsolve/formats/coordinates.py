"""Checks a sparse matrix that a file lists entry by entry."""

import numpy as np

from lcpsolve.formats.limits import check_shape
from lcpsolve.formats.numerals import Complaint
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import SparseMatrix


def from_coordinates(
    shape: tuple[int, int], rows: Array, columns: Array, values: Array, complaint: Complaint
) -> SparseMatrix:
    """Indices count from 0. A repeated position is refused: some programs add, others overwrite."""
    check_shape(*shape, dense=False)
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
