"""A triangular first basis, which spares Phase I a pivot for nearly every equation."""

import numpy as np

from lcpsolve.model.numbers import IntArray, Mask
from lcpsolve.model.sparse import sparse
from lcpsolve.pivoting.system import System

# In a scaled system, a smaller pivot would make the basis ill-conditioned.
_LEAST_PIVOT = 0.1


def crash_basis(system: System, is_equation: Mask) -> IntArray:
    """Each equation takes a column that has no entry in any equation still waiting for one.

    When there is no such column, the longest equation keeps its artificial variable.
    """
    entries = sparse(system.matrix)
    kept = is_equation[entries.rows] & (entries.values != 0)
    rows, columns, values = entries.rows[kept], entries.columns[kept], entries.values[kept]
    waiting: dict[int, list[int]] = {}
    pivots: dict[int, dict[int, float]] = {}
    for i, j, value in zip(rows.tolist(), columns.tolist(), abs(values).tolist(), strict=True):
        waiting.setdefault(i, []).append(j)
        pivots.setdefault(j, {})[i] = value
    basic, by_length = system.slacks(), sorted(waiting, key=lambda i: len(waiting[i]))
    # Short columns are taken first, as they leave sparse factors.
    lengths = np.bincount(entries.columns, minlength=system.n)
    ready = sorted((j for j in pivots if len(pivots[j]) == 1), key=lambda j: -lengths[j])
    while waiting:
        if not ready:
            row = by_length.pop()
        else:
            column = ready.pop()
            row, size = next(iter(pivots[column].items()), (-1, 0.0))
            if size < _LEAST_PIVOT:
                continue
            basic[row] = column
        for j in waiting.pop(row, ()):
            del pivots[j][row]
            if len(pivots[j]) == 1:
                ready.append(j)
    return basic
