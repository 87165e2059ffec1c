"""The ratio test in floats, shared by the dense and the sparse basis."""

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray
from lcpsolve.pivoting.bases.vectors import largest_magnitude, places_above
from lcpsolve.pivoting.jit.marks import inlined
from lcpsolve.pivoting.tolerances import Tolerances

# The first pass of a ratio test looks at one row in so many, which costs next to nothing.
_SAMPLED_EVERY = 128


@inlined
def blocking_rows(column: FloatArray, tolerances: Tolerances) -> IntArray:
    return places_above(column, tolerances.pivot * largest_magnitude(column))


def least_ratio(
    rows: IntArray, entries: FloatArray, column: FloatArray, tolerances: Tolerances
) -> IntArray:
    """Harris's test: the rows that the longest step allowed by the tolerance would reach."""
    tied = np.empty(len(rows), np.int64)
    longest, seen = np.inf, 0
    # On a grid the ratios fall from row to row. A sample first puts most of them out of reach.
    for i in range(len(rows) - 1, _SAMPLED_EVERY, -_SAMPLED_EVERY):
        longest = min(longest, _step_allowed(entries[rows[i]], column[rows[i]], tolerances))
    for i in range(len(rows)):
        row = np.uint64(rows[i])
        # The step only shrinks, so a row that is out of reach now stays so.
        if entries[row] <= longest * column[row]:
            longest = min(longest, _step_allowed(entries[row], column[row], tolerances))
            tied[seen] = row
            seen += 1
    largest_pivot = 0.0
    for i in range(seen):
        if entries[tied[i]] <= longest * column[tied[i]]:
            largest_pivot = max(largest_pivot, column[tied[i]])
    count = 0
    for i in range(seen):
        tied[count], entry, pivot = tied[i], entries[tied[i]], column[tied[i]]
        count += entry <= longest * pivot and pivot >= tolerances.stable * largest_pivot
    return tied[:count]


@inlined
def _step_allowed(entry: float, pivot: float, tolerances: Tolerances) -> float:
    return (entry + tolerances.tie * (1 + abs(entry))) / pivot


@inlined
def take_step(values: FloatArray, column: FloatArray, row: int) -> None:
    """Move along the edge. A value that the tolerance let slip below zero becomes zero."""
    step = max(values[row] / column[row], 0.0)
    for i in range(len(values)):
        values[i] = max(values[i] - step * column[i], 0.0)
    values[row] = step
