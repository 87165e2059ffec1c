"""The ratio test in floats, shared by the dense and the sparse basis."""

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.compiled.bridge import compiled, inlined
from lcpsolve.pivoting.tolerances import Tolerances


@compiled
def largest_magnitude(vector: Array) -> float:
    # Magnitudes order as their bit patterns do, and an integer maximum vectorises. A NaN wins.
    bits = 0
    for i in range(len(vector)):
        bits = max(bits, np.float64(abs(vector[i])).view(np.int64))  # type: ignore[call-overload]
    return np.int64(bits).view(np.float64)


@inlined
def rows_above(column: Array, threshold: float) -> Array:
    rows = np.empty(len(column), np.int64)
    count = 0
    for row in range(len(column)):
        # Half the rows qualify, at random: a branch here would be the slowest step of a pivot.
        rows[count] = row
        count += column[row] > threshold
    return rows[:count]


@inlined
def blocking_rows(column: Array, tolerances: Tolerances) -> Array:
    return rows_above(column, tolerances.pivot * largest_magnitude(column))


@compiled
def least_ratio(rows: Array, entries: Array, column: Array, tolerances: Tolerances) -> Array:
    """Harris's two passes: the longest step that the tolerance allows, then the rows it reaches."""
    longest = np.inf
    for row in rows:
        allowed = entries[row] + tolerances.tie * (1 + abs(entries[row]))
        if allowed < longest * column[row]:
            longest = allowed / column[row]
    tied = np.empty(len(rows), np.int64)
    count = 0
    largest_pivot = 0.0
    for row in rows:
        if entries[row] <= longest * column[row]:
            tied[count] = row
            count += 1
            largest_pivot = max(largest_pivot, column[row])
    stable = 0
    for row in tied[:count]:
        tied[stable] = row
        stable += column[row] >= tolerances.stable * largest_pivot
    return tied[:stable]


@inlined
def take_step(values: Array, column: Array, row: int) -> None:
    """Move along the edge. A value that the tolerance let slip below zero becomes zero."""
    step = max(values[row] / column[row], 0.0)
    for i in range(len(values)):
        values[i] = max(values[i] - step * column[i], 0.0)
    values[row] = step
