"""Work, which routes share. It is counted from sizes and not timed, so one input gives one answer.

The unit is one entry of a sparse product. The other costs were measured against that, and need be
right only within a small factor.
"""

import math
from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from lcpsolve.model.numbers import is_exact
from lcpsolve.pivoting.outcomes import GiveUp, Outcome
from lcpsolve.pivoting.protocols import Basis

Value = TypeVar("Value")

Working: TypeAlias = Generator[float, None, Value]
"""Yields the work of each step before it takes that step, and returns a value."""

MILLISECOND = 1.6e6
CALLS = MILLISECOND / 10
"""What a step in Python costs, however small its arrays are."""

DENSE_ENTRY, DENSE_OPERATION = 1 / 4, 1 / 16
"""An entry of a dense product with a vector, and a multiplication with an addition in LAPACK."""

# An exact entry is handled in Python, and an exact operation by FLINT.
_EXACT_ENTRY, _EXACT_OPERATION = 2000, 100
_SPARSE_ROW, _FACTOR_ENTRY = 10, 10


class TooMuchWork(GiveUp):
    """A cap on the work of a subproblem was reached."""


def finished(working: Working[Value], most_work: float = math.inf) -> Value:
    """Takes all steps. Raises `TooMuchWork` before one that would exceed `most_work`."""
    try:
        while (most_work := most_work - next(working)) >= 0:
            pass
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]
    raise TooMuchWork("it would take too much work")


def dense_pivot(rows: int, kernel: float, exact: bool = False) -> float:
    if exact:
        return 2 * CALLS + _EXACT_ENTRY * rows * kernel + _EXACT_OPERATION * kernel**3
    return _SPARSE_ROW * rows + DENSE_ENTRY * (rows + kernel) * kernel


def sparse_pivot(rows: int, factor_entries: float) -> float:
    return _SPARSE_ROW * rows + _FACTOR_ENTRY * factor_entries


def pivot_work(basis: Basis) -> float:
    """From the present size of the basis's kernel, or of its factors."""
    rows, factored = len(basis.basic), getattr(basis, "factored", None)
    if factored is not None:
        return sparse_pivot(rows, _entries_of(factored.factors, rows))
    kernel = int(np.count_nonzero(basis.basic < len(basis.row_of) - rows))
    return dense_pivot(rows, kernel, is_exact(basis.values))


def _entries_of(factors: Any, rows: int) -> int:
    return int(factors.lower.starts[rows] + factors.upper.starts[rows])


def in_stretches(
    follow: Callable[[int], Outcome], bases: Sequence[Basis], first: int, cap: int
) -> Working[Outcome]:
    """Follows a path for up to `cap` pivots. The caller has announced the `first` of them."""
    made = min(first, cap)
    outcome = follow(made)
    while outcome == Outcome.PAUSED and (stretch := min(made // 2 + 1, cap - made)):
        yield stretch * max(map(pivot_work, bases))
        outcome, made = follow(stretch), made + stretch
    return outcome
