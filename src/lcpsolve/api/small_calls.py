"""The one place where a call passes its plan by: a small float problem, in one compiled call.

Making a problem, a request and a plan would take many times as long as that call. Whatever it does
not settle, bad input included, gives `None` here and goes to the plan.
"""

import logging
import math
from typing import cast

import numpy as np

from lcpsolve.api.options import Options
from lcpsolve.games import small as games
from lcpsolve.games.lemke_howson import are_opposed
from lcpsolve.lcp import small as lcps
from lcpsolve.model.excerpts import array_excerpt
from lcpsolve.model.numbers import FloatArray
from lcpsolve.model.results import GameResult, LCPResult, Status
from lcpsolve.pivoting.jit.units import SMALL_GAMES
from lcpsolve.solving.arithmetic import TINY_IF_FLOAT
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.solving.runner import log
from lcpsolve.verify.game import incentive, is_mixture
from lcpsolve.verify.linear import TOLERANCE

# With more, copying the payoffs costs what the plan would.
_MOST_STRATEGIES = 100
# A longer path is left to the plan, which heeds the clock and Ctrl-C.
_LONGEST_PATH = 10_000
# What the plan of a small game takes beyond its pivots.
_SECONDS_TO_PLAN = 5e-4
_FLOAT = np.dtype(np.float64)
_PLAIN_NUMBERS = np.ndarray, float, int, np.float64, list, tuple
_NO_LIMITS = TOLERANCE, UNLIMITED


def small_lcp(
    M: object, q: object, lower: object, upper: object, start: object, options: Options
) -> LCPResult | None:
    """It is interpreted until its unit is loaded, so that the answer does not depend on that."""
    if not (type(M) is type(q) is np.ndarray and M.dtype is q.dtype is _FLOAT and q.ndim == 1):
        return None
    n, limits = len(q), _limits(options) if options else _NO_LIMITS
    if M.shape != (n, n) or not 0 < n <= lcps.LARGEST or limits is None:
        return None
    if type(start) is LCPResult:
        start = start.nearest if start.z is None else start.z
    lowest = lcps.NO_LOWER if lower is None else _as_row(lower, 1, n)
    highest = lcps.NO_UPPER if upper is None else _as_row(upper, 1, n)
    guess = lcps.NO_START if start is None else _as_row(start, n, n)
    if lowest is None or highest is None or guess is None:
        return None
    answer = lcps.solve_stack(_as_stack(M), _as_stack(q), lowest, highest, guess, *limits)[0]
    residual, pivots = answer[lcps.RESIDUAL :].tolist()
    if residual == math.inf:
        return None
    route = lcps.ROUTE if pivots else "no pivot"
    if log.isEnabledFor(logging.INFO):
        log.info("%s: solved (%d pivots)", route, pivots)
    return LCPResult(
        status=Status.SOLVED,
        pivots=int(pivots),
        route=route,
        z=answer[:n],
        w=answer[n : 2 * n],
        residual=residual,
    )


def small_game(A: object, B: object, options: Options, label: object = None) -> GameResult | None:
    """Until its unit is loaded the plan is quicker, and takes the same path."""
    if not (type(A) is np.ndarray and A.dtype is _FLOAT and A.ndim == 2):
        return None
    (m, n), limits = A.shape, _limits(options) if options else _NO_LIMITS
    if not (0 < m <= _MOST_STRATEGIES and 0 < n <= _MOST_STRATEGIES) or limits is None:
        return None
    B = -A if B is None else B
    if not (type(B) is np.ndarray and B.dtype is _FLOAT and B.shape == A.shape):
        return None
    if SMALL_GAMES.code is None:
        SMALL_GAMES.charge(_SECONDS_TO_PLAN)
    if SMALL_GAMES.code is None or log.isEnabledFor(logging.INFO):
        return None
    if label is not None:
        # The path of a tiny game is followed exactly.
        is_label = type(label) is int and 0 <= label < m + n and m * n > TINY_IF_FLOAT
        return _one_path(A, B, cast(int, label), *limits) if is_label else None
    if are_opposed(A, B) and not np.array_equal(A, -B):
        return None
    answer = games.solve_stack(_as_stack(A), _as_stack(B), limits[0])[0]
    return _equilibrium(A, B, answer) if answer[games.PIVOTS] <= limits[1] else None


def _one_path(
    A: FloatArray, B: FloatArray, label: int, tolerance: float, most: int
) -> GameResult | None:
    cap, (m, n) = min(most, _LONGEST_PATH), A.shape
    answer = games.follow_label(_as_stack(A), _as_stack(B), tolerance, label, cap)
    x, y = answer[:m], answer[m : m + n]
    if (result := _equilibrium(A, B, answer, label)) or not 0 < answer[games.PIVOTS] == most:
        return result
    if not (is_mixture(x) and is_mixture(y)):
        return None
    gain = float(max(incentive(A, x, y).gain, incentive(B.T, y, x).gain))
    return GameResult(
        status=Status.PIVOT_LIMIT, pivots=most, label=label, nearest=(x, y), residual=gain
    )


def _equilibrium(
    A: FloatArray, B: FloatArray, answer: FloatArray, label: int | None = None
) -> GameResult | None:
    (m, n), (first, second, residual, pivots) = A.shape, answer[games.PAYOFFS :].tolist()
    if residual == math.inf:
        return None
    excerpt = array_excerpt(A, B)
    return GameResult(
        status=Status.SOLVED,
        pivots=int(pivots),
        route=games.ROUTE,
        x=answer[:m],
        y=answer[m : m + n],
        payoffs=(first, second),
        label=label,
        names=excerpt.names,
        residual=residual,
        _excerpt=excerpt,
    )


def _limits(options: Options) -> tuple[float, int] | None:
    """The tolerance and the most pivots, if the options ask only for floats within limits.

    One call ends within milliseconds, so only a time limit of zero is left to the plan.
    """
    tolerance, most = _NO_LIMITS
    for name, value in options.items():
        if name == "time_limit" and isinstance(value, int | float) and value > 0:
            continue
        if name == "max_pivots" and type(value) is int and value >= 0:
            most = min(value, most)
        elif name == "tolerance" and type(value) is float and 0 < value < 1:
            tolerance = value
        elif name not in Options.__annotations__ or not (
            value is None or (name == "exact" and value is False)
        ):
            return None
    return tolerance, most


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


def _as_stack(array: FloatArray) -> FloatArray:
    """Compiled code takes one layout."""
    return (array if array.flags.carray else array.copy())[None]
