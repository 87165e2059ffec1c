"""Repairs a singular complementary basis, as the support of a degenerate solution often is."""

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray
from lcpsolve.pivoting.bases.vectors import largest_magnitude, places_above, subtract_multiple
from lcpsolve.pivoting.jit.units import DENSE
from lcpsolve.pivoting.tolerances import DEPENDENT


@DENSE.entry_point
def independent_members(matrix: FloatArray, members: IntArray) -> IntArray:
    """As many as leave a regular principal block of a scaled matrix.

    A member whose column depends on others takes its row with it, so one pass may not be enough.
    """
    while True:
        k = len(members)
        columns, sizes = np.empty((k, k)), np.zeros(k)
        for j in range(k):
            for i in range(k):
                columns[j, i] = matrix[members[i], members[j]]
        for j in range(k):
            sizes[j] = largest_magnitude(columns[j])
            if sizes[j] > DEPENDENT:
                _eliminate(columns, j, sizes[j])
        kept = places_above(sizes, DEPENDENT)
        if len(kept) == k:
            return members
        for j in range(len(kept)):
            kept[j] = members[kept[j]]
        members = kept


def _eliminate(columns: FloatArray, j: int, size: float) -> None:
    """From the later columns, in the row where column j is largest."""
    row = 0
    while abs(columns[j, row]) < size:
        row += 1
    for later in range(j + 1, len(columns)):
        if columns[later, row] != 0:
            subtract_multiple(columns[later], columns[later, row] / columns[j, row], columns[j])
