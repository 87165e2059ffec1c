"""Dense row operations, and the inversion that is built from them."""

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.compiled.bridge import callable_when_compiled


@callable_when_compiled
def eliminate(matrix: Array, k: int, multiples: Array, pivot_row: int) -> None:
    """On the leading k × k block, the row operations that turn `multiples` into a unit vector."""
    source = matrix[pivot_row]
    reciprocal = 1 / multiples[pivot_row]
    for j in range(k):
        source[j] *= reciprocal
    for i in range(k):
        multiple = multiples[i]
        if i != pivot_row and multiple != 0:
            target = matrix[i]
            for j in range(k):
                target[j] -= multiple * source[j]


@callable_when_compiled
def invert(matrix: Array, k: int, row_names: Array) -> float:
    """Gauss–Jordan in place on the leading k × k block; returns the determinant's magnitude.

    Partial pivoting swaps rows, and `row_names` with them: the result is the inverse of the
    matrix with its rows in the new order. A singular matrix leaves entries that are not finite.
    """
    determinant = 1.0
    multiples = np.empty(k)
    for step in range(k):
        best = step
        for i in range(step + 1, k):
            if abs(matrix[i, step]) > abs(matrix[best, step]):
                best = i
        for j in range(k):
            matrix[step, j], matrix[best, j] = matrix[best, j], matrix[step, j]
        row_names[step], row_names[best] = row_names[best], row_names[step]
        for i in range(k):
            multiples[i] = matrix[i, step]
            matrix[i, step] = i == step
        determinant *= abs(multiples[step])
        eliminate(matrix, k, multiples, step)
    return determinant
