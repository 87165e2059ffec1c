"""Many problems of one shape: a compiled first pass on all cores, then the rest one by one."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Unpack

import numpy as np

from lcpsolve.api.cores import available_cores
from lcpsolve.api.solvers import Options, nash, solve_lcp
from lcpsolve.games import stack as game_batch
from lcpsolve.lcp import stack as lcp_batch_pass
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, floats, published
from lcpsolve.model.results import GameBatch, LCPBatch, Result, Status
from lcpsolve.pivoting.run import Run, require_count

FirstPass = Callable[[Array, Array], tuple[Array, Array, dict[str, Array]]]

# A slice of the stack this large stays in the cache, and ends soon enough for Ctrl-C.
_ENTRIES_PER_CALL = 40_000


def nash_batch(
    A: Any, B: Any = None, *, threads: int | None = None, **options: Unpack[Options]
) -> GameBatch:
    """An equilibrium of each game (A[k], B[k]). Limits apply to each game by itself."""
    intake = Intake(options.get("exact"))
    first = intake.array("A", A, 3)
    second = -first if B is None else intake.array("B", B, 3)
    if second.shape != first.shape or 0 in first.shape[1:]:
        raise InputError(
            f"A has shape {first.shape} and B {second.shape}; both must be (games, rows, columns)"
        )
    widths = {"x": first.shape[1], "y": first.shape[2], "payoffs": 2}
    options["exact"] = intake.exact
    return GameBatch(**_solve(first, second, game_batch.first_pass, nash, widths, threads, options))


def lcp_batch(
    M: Any, q: Any, *, threads: int | None = None, **options: Unpack[Options]
) -> LCPBatch:
    """A solution, or a proof of none, for each LCP (M[k], q[k]). Limits apply to each by itself."""
    intake = Intake(options.get("exact"))
    matrices, vectors = intake.array("M", M, 3), intake.array("q", q, 2)
    count, n = vectors.shape
    if matrices.shape != (count, n, n) or n == 0:
        raise InputError(
            f"M has shape {matrices.shape} and q {vectors.shape}; "
            "they must be (problems, n, n) and (problems, n)"
        )
    widths = {"z": n, "w": n, "certificate": n}
    options["exact"] = intake.exact
    first_pass = lcp_batch_pass.first_pass
    return LCPBatch(**_solve(matrices, vectors, first_pass, solve_lcp, widths, threads, options))


def _solve(
    first: Array,
    second: Array,
    first_pass: FirstPass,
    solve_one: Callable[..., Result],
    widths: dict[str, int],
    threads: int | None,
    options: Options,
) -> dict[str, Array]:
    if threads is not None:
        require_count("threads", threads, least=1)
    run = Run(**options)  # type: ignore[arg-type]
    count, blank = len(first), None if run.exact else np.nan
    arrays: dict[str, Array] = {
        name: np.full((count, width), blank) for name, width in widths.items()
    }
    arrays |= {"status": np.empty(count, dtype=object), "pivots": np.zeros(count, np.int64)}
    arrays["status"].fill(Status.SOLVED)
    solved = np.zeros(count, dtype=bool)

    def pass_over(part: slice) -> None:
        with np.errstate(all="ignore"):
            passed, pivots, answers = first_pass(_by_entry(first[part]), _by_entry(second[part]))
        solved[part], arrays["pivots"][part] = passed & (pivots <= run.max_pivots), pivots
        for name, values in answers.items():
            arrays[name][part] = published(values, exact=False)

    if not (run.exact or run.textbook or options.get("time_limit") == 0) and count:
        length = max(1, _ENTRIES_PER_CALL // first[0].size)
        _in_threads(pass_over, [slice(k, k + length) for k in range(0, count, length)], threads)
    for k in np.flatnonzero(~solved):
        result = solve_one(first[k], second[k], **options)
        arrays["status"][k], arrays["pivots"][k] = result.status, result.pivots
        for name in widths:
            value = getattr(result, name)
            arrays[name][k] = blank if value is None else value
    return arrays


def _by_entry(stack: Array) -> Array:
    """With the same entry of all problems side by side in memory, numpy's loops are long ones."""
    return np.asfortranarray(floats(stack))


def _in_threads(work: Callable[[slice], None], parts: list[slice], threads: int | None) -> None:
    # The first part goes alone, so that compiling happens once and where Ctrl-C can reach it.
    work(parts[0])
    pool = ThreadPoolExecutor(threads or available_cores())
    try:
        list(pool.map(work, parts[1:]))
    finally:
        pool.shutdown(cancel_futures=True)
