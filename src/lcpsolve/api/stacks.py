"""Many problems of one shape: a compiled first pass on all cores, then the rest one by one."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Unpack

import numpy as np

from lcpsolve.api.cores import available_cores
from lcpsolve.api.options import Options, request_and_budget
from lcpsolve.api.solvers import nash, solve_lcp
from lcpsolve.games import stack as games
from lcpsolve.lcp import stack as lcps
from lcpsolve.model.errors import InputError, require_count
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, ArrayLike, floats
from lcpsolve.model.results import GameBatch, LCPBatch, Result, Status
from lcpsolve.pivoting.jit import switch

SolveStack = Callable[[Array, Array, float], Array]

# A slice of the stack this large stays in the cache, and ends soon enough for Ctrl-C.
_ENTRIES_PER_CALL = 40_000


def nash_batch(
    A: ArrayLike, B: ArrayLike = None, *, threads: int | None = None, **options: Unpack[Options]
) -> GameBatch:
    """An equilibrium of each game (A[k], B[k]) of a stack.

    Args:
        A, B: The players' payoffs, of shape (games, rows, columns). Without B, zero-sum games.
        threads: How many cores solve float games; by default all.
        **options: As for `solve`. Limits apply to each game by itself.

    >>> nash_batch([[[1.0, 0], [0, 3]], [[1, 2], [0, 3]]]).x
    array([[0.75, 0.25],
           [1.  , 0.  ]])
    """
    intake = Intake(options.get("exact"))
    first = intake.array("A", A, 3)
    second = -first if B is None else intake.array("B", B, 3)
    if second.shape != first.shape or 0 in first.shape[1:]:
        raise InputError(
            f"A has shape {first.shape} and B {second.shape}; both must be (games, rows, columns)"
        )
    widths = {"x": first.shape[1], "y": first.shape[2], "payoffs": 2}
    stack = _Stack(first, second, widths, intake.exact, options)
    stack.first_pass(games.solve_stack, ("x", "y", "payoffs"), threads)
    return GameBatch(**stack.finished(nash))


def lcp_batch(
    M: ArrayLike, q: ArrayLike, *, threads: int | None = None, **options: Unpack[Options]
) -> LCPBatch:
    """A solution, or a proof of none, for each LCP (M[k], q[k]) of a stack.

    Args:
        M, q: Of shapes (problems, n, n) and (problems, n).
        threads: How many cores solve float problems; by default all.
        **options: As for `solve`. Limits apply to each LCP by itself.

    >>> lcp_batch([[[2.0]], [[4.0]]], [[-1], [-1]]).z
    array([[0.5 ],
           [0.25]])
    """
    intake = Intake(options.get("exact"))
    matrices, vectors = intake.array("M", M, 3), intake.array("q", q, 2)
    count, n = vectors.shape
    if matrices.shape != (count, n, n) or n == 0:
        raise InputError(
            f"M has shape {matrices.shape} and q {vectors.shape}; "
            "they must be (problems, n, n) and (problems, n)"
        )
    stack = _Stack(matrices, vectors, {"z": n, "w": n, "certificate": n}, intake.exact, options)
    stack.first_pass(lcps.solve_stack, ("z", "w"), threads)
    return LCPBatch(**stack.finished(solve_lcp))


class _Stack:
    """The problems, and an array for each field of their results, with so many columns."""

    def __init__(
        self, first: Array, second: Array, widths: dict[str, int], exact: bool, options: Options
    ) -> None:
        self._first, self._second = first, second
        self._request, self._budget = request_and_budget(exact, options)
        self._options: Options = {**options, "exact": self._request.exact}
        count, self._blank = len(first), None if self._request.exact else np.nan
        self._fields = {name: np.full((count, each), self._blank) for name, each in widths.items()}
        self._pivots, self._solved = np.zeros(count, np.int64), np.zeros(count, dtype=bool)

    def first_pass(self, solve: SolveStack, fields: tuple[str, ...], threads: int | None) -> None:
        """`solve` gives the fields side by side, then a residual and the pivots."""
        if threads is not None:
            require_count("threads", threads, least=1)
        request, count = self._request, len(self._first)
        if request.exact or request.path_wanted or self._options.get("time_limit") == 0:
            return

        def pass_over(part: slice) -> None:
            data = (np.array(floats(each[part]), order="C") for each in (self._first, self._second))
            answers, start = solve(next(data), next(data), request.tolerance), 0
            for field in map(self._fields.__getitem__, fields):
                field[part], start = answers[:, start:][:, : field.shape[1]], start + field.shape[1]
            residuals, self._pivots[part] = answers[:, start:].T
            self._solved[part] = (residuals < np.inf) & (answers[:, -1] <= self._budget.max_pivots)

        switch.expect(self._first.size)
        length = _ENTRIES_PER_CALL // math.prod(self._first.shape[1:]) + 1
        with ThreadPoolExecutor(threads or available_cores()) as pool:
            parts = [slice(k, k + length) for k in range(0, count, length)]
            # The first part goes alone, so that it is compiled where Ctrl-C can reach.
            list(map(pass_over, parts[:1]))
            list(pool.map(pass_over, parts[1:]))

    def finished(self, solve_one: Callable[..., Result]) -> dict[str, Array]:
        statuses = np.empty(len(self._solved), dtype=object)
        statuses.fill(Status.SOLVED)
        for k in np.flatnonzero(~self._solved):
            result = solve_one(self._first[k], self._second[k], **self._options)
            statuses[k], self._pivots[k] = result.status, result.pivots
            for name, field in self._fields.items():
                field[k] = self._blank if (value := getattr(result, name)) is None else value
        return self._fields | {"status": statuses, "pivots": self._pivots}
