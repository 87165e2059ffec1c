"""Many problems of one shape: a compiled first pass on all cores, then the rest one by one."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Unpack

import numpy as np

from lcpsolve.api.cores import available_cores
from lcpsolve.api.options import Options, request_and_budget
from lcpsolve.api.solvers import nash, solve_lcp
from lcpsolve.games import small as games
from lcpsolve.lcp import small as lcps
from lcpsolve.model.errors import InputError, require_count
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, ArrayLike, FloatArray, floats
from lcpsolve.model.results import GameBatch, LCPBatch, Result, Status
from lcpsolve.pivoting.jit.units import SMALL_GAMES, SMALL_LCPS, Unit, advise_if_slow

# A slice of the stack this large stays in the cache, and ends soon enough for Ctrl-C.
_ENTRIES_PER_CALL = 40_000
# So many interpreted problems show how long the rest would take.
_SAMPLED_PROBLEMS = 20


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
    stack = _Stack(
        len(first), {"x": first.shape[1], "y": first.shape[2], "payoffs": 2}, intake, options
    )

    def solve_part(part: slice) -> FloatArray:
        return games.solve_stack(_floats(first, part), _floats(second, part), stack.tolerance)

    stack.first_pass(
        SMALL_GAMES, solve_part, math.prod(first.shape[1:]), ("x", "y", "payoffs"), threads
    )
    return GameBatch(**stack.finished(lambda k: nash(first[k], second[k], **stack.options)))


def lcp_batch(
    M: ArrayLike,
    q: ArrayLike,
    *,
    lower: ArrayLike = None,
    upper: ArrayLike = None,
    start: LCPBatch | ArrayLike = None,
    threads: int | None = None,
    **options: Unpack[Options],
) -> LCPBatch:
    """A solution, or a proof of none, for each LCP of a stack.

    Args:
        M, q: Of shapes (problems, n, n) and (problems, n). Either may be one for all problems.
        lower, upper: As for `solve_lcp`, for all problems; or of shape (problems, n).
        start: An earlier `LCPBatch`, or a guess of z for all problems or for each.
        threads: How many cores solve float problems; by default all.
        **options: As for `solve`. Limits apply to each LCP by itself.

    >>> lcp_batch([[2.0]], [[-1], [-4]], upper=1).z
    array([[0.5],
           [1. ]])
    """
    intake = Intake(options.get("exact"))
    given = _LCPs(intake, M, q, lower, upper, start)
    stack = _Stack(
        given.count, {"z": given.n, "w": given.n, "certificate": given.n}, intake, options
    )

    def solve_part(part: slice) -> FloatArray:
        return lcps.solve_stack(*given.in_floats(part), stack.tolerance, stack.max_pivots)

    if given.is_dense and given.n:
        stack.first_pass(SMALL_LCPS, solve_part, given.n**2, ("z", "w"), threads)
    return LCPBatch(**stack.finished(lambda k: solve_lcp(**given.one(k), **stack.options)))


class _LCPs:
    """The arguments of `lcp_batch`. Each has a first axis, of length 1 if it is for all."""

    def __init__(
        self,
        intake: Intake,
        M: Any,
        q: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        start: object,
    ) -> None:
        self.is_dense = not hasattr(M, "tocoo") or M.shape[0] <= lcps.LARGEST
        self._M = intake.stack("M", M, 2) if self.is_dense else [intake.matrix("M", M)]
        self._q = intake.stack("q", q, 1)
        self.count, self.n = len(self._M) if len(self._q) == 1 else len(self._q), self._q.shape[1]
        shape = self._M.shape if isinstance(self._M, np.ndarray) else (1, *M.shape)
        if shape not in ((self.count, self.n, self.n), (1, self.n, self.n)):
            raise InputError(
                f"M has shape {shape} and q {self._q.shape}; they must be (problems, n, n) and "
                "(problems, n), or one of them must be for all problems"
            )
        self._vectors: dict[str, Array] = {}
        for name, bound, absent in ("lower", lower, -math.inf), ("upper", upper, math.inf):
            if bound is not None:
                self._add(name, intake.stacked_bounds(name, bound, absent), self.n, 1)
        if isinstance(start, LCPBatch):  # An LCP that was not solved starts from zero.
            start = np.where((start.status == Status.SOLVED)[:, None], start.z, 0)
        if start is not None:
            self._add("start", Intake(None).stack("start", start, 1), self.n)

    def in_floats(
        self, part: slice
    ) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray, FloatArray]:
        vectors = {name: _floats(each, part) for name, each in self._vectors.items()}
        return (
            _floats(np.asarray(self._M), part),
            _floats(np.broadcast_to(self._q, (self.count, self.n)), part),
            vectors.get("lower", lcps.NO_LOWER),
            vectors.get("upper", lcps.NO_UPPER),
            vectors.get("start", lcps.NO_START),
        )

    def one(self, k: int) -> dict[str, Any]:
        named: dict[str, Any] = {"M": self._M, "q": self._q, **self._vectors}
        return {name: each[min(k, len(each) - 1)] for name, each in named.items()}

    def _add(self, name: str, rows: Array, *lengths: int) -> None:
        if len(rows) not in (1, self.count) or rows.shape[1] not in lengths:
            raise InputError(
                f"{name} has shape {rows.shape}; it needs {self.n} entries, for all problems or "
                f"for each of the {self.count}"
            )
        self._vectors[name] = rows


def _floats(stack: Array, part: slice) -> FloatArray:
    """In the one layout that compiled code takes."""
    return np.array(floats(stack if len(stack) == 1 else stack[part]), order="C")


class _Stack:
    """The results of so many problems: an array for each field, with so many columns."""

    def __init__(
        self, count: int, widths: dict[str, int], intake: Intake, options: Options
    ) -> None:
        self._request, budget = request_and_budget(intake.exact, options)
        self.tolerance, self.max_pivots = self._request.tolerance, budget.max_pivots
        self.options: Options = {**options, "exact": self._request.exact}
        self._blank = None if self._request.exact else np.nan
        self._fields = {name: np.full((count, each), self._blank) for name, each in widths.items()}
        self._pivots, self._solved = np.zeros(count, np.int64), np.zeros(count, dtype=bool)

    def first_pass(
        self,
        unit: Unit,
        solve: Callable[[slice], FloatArray],
        entries: int,
        fields: tuple[str, ...],
        threads: int | None,
    ) -> None:
        """`solve` gives the fields side by side, then a residual and the pivots."""
        if threads is not None:
            require_count("threads", threads, least=1)
        request, count = self._request, len(self._solved)
        if request.exact or request.path_wanted or self.options.get("time_limit") == 0:
            return

        def pass_over(part: slice) -> None:
            answers, start = solve(part), 0
            for field in map(self._fields.__getitem__, fields):
                field[part], start = answers[:, start:][:, : field.shape[1]], start + field.shape[1]
            residuals, self._pivots[part] = answers[:, start:].T
            self._solved[part] = (residuals < np.inf) & (answers[:, -1] <= self.max_pivots)

        if entries > _ENTRIES_PER_CALL:  # Uncompiled, the plan is far quicker on a large problem.
            unit.load_if_cached()
            if unit.code is None:
                return
        done, started = 0, time.thread_time()
        while done < count and unit.is_undecided:
            pass_over(slice(done, done := done + 1))
            if done >= _SAMPLED_PROBLEMS:
                unit.expect((time.thread_time() - started) * (count - done) / done)
        length = _ENTRIES_PER_CALL // entries + 1
        with ThreadPoolExecutor(threads or available_cores()) as pool:
            list(pool.map(pass_over, (slice(k, k + length) for k in range(done, count, length))))

    def finished(self, solve_one: Callable[[int], Result]) -> dict[str, Array]:
        statuses = np.empty(len(self._solved), dtype=object)
        statuses.fill(Status.SOLVED)
        for k in np.flatnonzero(~self._solved).tolist():
            result = solve_one(k)
            statuses[k], self._pivots[k] = result.status, result.pivots
            for name, field in self._fields.items():
                field[k] = self._blank if (value := getattr(result, name)) is None else value
        advise_if_slow()
        return self._fields | {"status": statuses, "pivots": self._pivots}
