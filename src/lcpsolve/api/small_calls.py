"""The first route of a small float problem, taken before any problem or plan is made.

Making those would take many times as long as the route's one compiled call. If the call does not
settle the problem, what it returned is the plan's *head start*: the plan charges its pivots, and
goes on from there. Whatever is not a plain float array gives `None`, and takes the usual intake.
"""

import logging
import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np

from lcpsolve.api.options import Options, request_of
from lcpsolve.api.planning import solve_by_plan
from lcpsolve.games import small as games
from lcpsolve.games.lemke_howson import PURE, HeadStart, are_opposed
from lcpsolve.lcp import small as lcps
from lcpsolve.lcp import time_step as steps
from lcpsolve.lcp.kept import Kept, hint_of, put_back, take
from lcpsolve.model.excerpts import array_excerpt
from lcpsolve.model.numbers import Array, FloatArray
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import GameResult, LCPResult, Status
from lcpsolve.pivoting.jit.units import SMALL_GAMES, SMALL_LCPS, TIME_STEPS
from lcpsolve.solving.arithmetic import TINY_IF_FLOAT
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import log

# What the plan of a small game takes beyond its pivots.
_SECONDS_TO_PLAN = 5e-4
_FLOAT = np.dtype(np.float64)
_NO_LOWER, _NO_UPPER = lcps.NO_LOWER[0], lcps.NO_UPPER[0]
_PLAIN_NUMBERS = np.ndarray, float, int, np.float64, list, tuple


def takes_one_call(request: Request, budget: Budget) -> bool:
    """A compiled call ends within milliseconds, so it needs only to begin in time."""
    return not (request.exact or request.path_wanted) and budget.has_time


def plain_lcp(
    M: object,
    q: Array,
    bounds: tuple[object, object],
    start: object,
    options: Options,
    budget: Budget,
    as_lcp: Callable[[Any], LCP],
) -> LCPResult:
    """An LCP for which no path is named. `as_lcp` takes in the whole of it, given its matrix."""
    kept: Kept | None = None
    found: Any = None
    is_small = _suits_small_call(M, q)
    before = start if type(start) is LCPResult and not options.get("exact") else None
    hint = hint_of(cast(FloatArray, M)) if before is not None and is_small else None
    if before is not None and hint in (None, before._last_row) and (kept := take(before, M)):
        # Factors to keep cost several small calls, so they wait until the same M comes again.
        wants_factors = kept.is_repeated or not is_small
        found = _time_step(kept, q, bounds, before, options, budget) if wants_factors else None
    if found is None and is_small:
        found = _small_lcp(cast(FloatArray, M), q, bounds, start, options, budget)
    if type(found) is not LCPResult:
        lcp = as_lcp(M if kept is None else kept.matrix)
        choices = {"start": start, "head_start": found, "kept": kept}
        found = solve_by_plan(lcp, request_of(lcp.exact, options), budget, **choices)
    if hint is not None:
        vars(found)["_last_row"] = hint
    return cast(LCPResult, found) if kept is None else put_back(kept, cast(LCPResult, start), found)


def _suits_small_call(M: object, q: object) -> bool:
    """Until its unit is loaded the plan interprets the same call, and heeds the clock in it."""
    if not (type(M) is type(q) is np.ndarray and M.dtype is q.dtype is _FLOAT and q.ndim == 1):
        return False
    n = len(q)
    return M.shape == (n, n) and 0 < n <= lcps.LARGEST and SMALL_LCPS.code is not None


def _small_lcp(
    M: FloatArray,
    q: FloatArray,
    bounds: tuple[object, object],
    start: object,
    options: Options,
    budget: Budget,
) -> LCPResult | FloatArray | None:
    n, (lower, upper) = len(q), bounds
    if type(start) is LCPResult:
        start = start.nearest if start.z is None else start.z
    lowest = lcps.NO_LOWER if lower is None else _as_row(lower, 1, n)
    highest = lcps.NO_UPPER if upper is None else _as_row(upper, 1, n)
    guess = lcps.NO_START if start is None else _as_row(start, n, n)
    if lowest is None or highest is None or guess is None:
        return None
    if not takes_one_call(request := request_of(False, options), budget):
        return None
    answers, problem = (
        np.empty((1, 2 * n + 2)),
        (_as_stack(M), _as_stack(q), lowest, highest, guess),
    )
    lcps.solve_stack(problem, request.tolerance, budget.pivots_left, answers)
    answer: FloatArray = answers[0]
    residual, pivots = answer[lcps.RESIDUAL :].tolist()
    if residual == math.inf:
        return answer
    return _solved(lcps.ROUTE, budget.pivots + pivots, answer[:n], answer[n : 2 * n], residual)


def _time_step(
    kept: Kept,
    q: Array,
    bounds: tuple[object, object],
    start: LCPResult,
    options: Options,
    budget: Budget,
) -> LCPResult | None:
    n, (lower, upper) = kept.matrix.shape[0], bounds
    lowest = _NO_LOWER if lower is None else _as_vector(lower, 1, n)
    highest = _NO_UPPER if upper is None else _as_vector(upper, 1, n)
    q_, z, w = _as_vector(q, n, n), _as_vector(start.z, n, n), _as_vector(start.w, n, n)
    if lowest is None or highest is None or q_ is None or z is None or w is None:
        return None
    request = request_of(False, options)
    if not (q.dtype is _FLOAT and takes_one_call(request, budget) and kept.suits_one_call):
        return None
    if TIME_STEPS.code is None:
        TIME_STEPS.charge(_SECONDS_TO_PLAN)
    if TIME_STEPS.code is None or kept.pause:
        kept.pause = max(kept.pause - 1, 0)
        return None
    block, answer, limits = kept.block, np.empty(2 * n), (request.tolerance, budget.max_pivots)
    assert block is not None
    residual, pivots = steps.SETTLE[type(block)](
        block, kept.room, not kept.has_factors, q_, lowest, highest, z, w, *limits, answer
    )
    kept.has_factors = residual < math.inf
    if not kept.has_factors:
        kept.pause, kept.failures = 2**kept.failures - 1, kept.failures + 1
        budget.pivots += pivots
        log.info("%s: gave up (%d pivots)", steps.ROUTE, pivots)
        return None
    kept.failures = 0
    return _solved(steps.ROUTE, pivots, answer[:n], answer[n:], residual)


def _solved(route: str, pivots: float, z: FloatArray, w: FloatArray, residual: float) -> LCPResult:
    """A frozen dataclass sets its fields one by one, which takes as long as a small solve."""
    result = object.__new__(LCPResult)
    vars(result).update(
        status=Status.SOLVED,
        pivots=int(pivots),
        route=_logged(route, pivots),
        z=z,
        w=w,
        residual=residual,
    )
    return result


def small_game(
    A: object, B: object, label: object, options: Options, budget: Budget
) -> GameResult | HeadStart | None:
    """Until its unit is loaded the plan is quicker, and takes the same path."""
    if not (type(A) is np.ndarray and A.dtype is _FLOAT and A.ndim == 2):
        return None
    m, n = A.shape
    if not (0 < m <= games.LARGEST and 0 < n <= games.LARGEST):
        return None
    B = -A if B is None else B
    if not (type(B) is np.ndarray and B.dtype is _FLOAT and B.shape == A.shape):
        return None
    if not takes_one_call(request := request_of(False, options), budget):
        return None
    if SMALL_GAMES.code is None:
        SMALL_GAMES.charge(_SECONDS_TO_PLAN)
        return None
    if label is None:
        if are_opposed(A, B) and not np.array_equal(A, -B):
            return None
    elif not (type(label) is int and 0 <= label < m + n and m * n > TINY_IF_FLOAT):
        return None  # The path of a tiny game is followed exactly.
    limits = request.tolerance, budget.max_pivots
    answer: FloatArray = games.solve_stack(_as_stack(A), _as_stack(B), *limits, label)[0]
    first, second, residual, pivots = answer[games.PAYOFFS :].tolist()
    if residual == math.inf:
        return games.head_start(answer, n)
    excerpt = array_excerpt(A, B)
    return GameResult(
        status=Status.SOLVED,
        pivots=int(pivots),
        route=_logged(games.ROUTE if pivots else PURE, pivots),
        x=answer[:m],
        y=answer[m : m + n],
        payoffs=(first, second),
        label=label,
        names=excerpt.names,
        residual=residual,
        _excerpt=excerpt,
    )


def _logged(route: str, pivots: float) -> str:
    if log.isEnabledFor(logging.INFO):
        log.info("%s: solved (%d pivots)", route, pivots)
    return route


def _as_row(given: object, least: int, most: int) -> FloatArray | None:
    """A stack of one vector, if it is plain numbers and has one of the two lengths."""
    if type(given) not in _PLAIN_NUMBERS:
        return None
    try:
        row = np.array(given, ndmin=2)
    except ValueError:
        return None
    if row.dtype is not _FLOAT and row.dtype.kind in "if":
        row = row.astype(_FLOAT)
    return row if row.dtype is _FLOAT and row.shape in ((1, most), (1, least)) else None


def _as_vector(given: object, least: int, most: int) -> FloatArray | None:
    is_plain = type(given) is np.ndarray and given.dtype is _FLOAT and given.shape == (most,)
    if is_plain and given.flags.carray:  # type: ignore[attr-defined]
        return cast(FloatArray, given)
    return None if (row := _as_row(given, least, most)) is None else row[0]


def _as_stack(array: FloatArray) -> FloatArray:
    """Compiled code takes one layout."""
    return (array if array.flags.carray else array.copy())[None]
