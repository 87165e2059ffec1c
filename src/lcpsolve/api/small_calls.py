"""Once numba is loaded, a small float problem goes straight to the first route of its plan.

That route is one compiled call, and making a problem, a request and a plan would take many times
as long. Whatever it does not settle, bad input included, goes the usual way.
"""

import logging
import math

import numpy as np

from lcpsolve.api.options import Options
from lcpsolve.games import stack as games
from lcpsolve.lcp import stack as lcps
from lcpsolve.model.excerpts import array_excerpt
from lcpsolve.model.numbers import Array
from lcpsolve.model.results import GameResult, LCPResult, Status
from lcpsolve.solving.runner import log
from lcpsolve.verify.linear import TOLERANCE

_MOST_STRATEGIES = 100
_FLOAT = np.dtype(np.float64)


def small_lcp(M: object, q: object, options: Options) -> LCPResult | None:
    if not (type(M) is type(q) is np.ndarray and M.dtype is q.dtype is _FLOAT and q.ndim == 1):
        return None
    n, tolerance = len(q), _tolerance(options)
    if M.shape != (n, n) or not 0 < n <= lcps.LARGEST or not tolerance:
        return None
    answer = lcps.solve_stack(_as_stack(M), _as_stack(q), tolerance)[0]
    residual, pivots = answer[lcps.RESIDUAL :].tolist()
    if residual == math.inf:
        return None
    return LCPResult(
        status=Status.SOLVED,
        pivots=int(pivots),
        route=lcps.ROUTE if pivots else "no pivot",
        z=answer[:n],
        w=answer[n : 2 * n],
        residual=residual,
    )


def small_game(A: object, B: object, options: Options) -> GameResult | None:
    if not (type(A) is np.ndarray and A.dtype is _FLOAT and A.ndim == 2):
        return None
    (m, n), B, tolerance = A.shape, -A if B is None else B, _tolerance(options)
    if not (type(B) is np.ndarray and B.dtype is _FLOAT and B.shape == A.shape and tolerance):
        return None
    if not (0 < m <= _MOST_STRATEGIES and 0 < n <= _MOST_STRATEGIES):
        return None
    answer = games.solve_stack(_as_stack(A), _as_stack(B), tolerance)[0]
    first, second, residual, pivots = answer[games.PAYOFFS :].tolist()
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
        names=excerpt.names,
        residual=residual,
        _excerpt=excerpt,
    )


def _tolerance(options: Options) -> float:
    """Zero unless the options, and the log, ask for nothing but an answer in floats."""
    tolerance = options.get("tolerance", TOLERANCE)
    is_plain = len(options) == ("tolerance" in options) + (options.get("exact") is False)
    if is_plain and type(tolerance) is float and 0 < tolerance < 1:
        return 0.0 if log.isEnabledFor(logging.INFO) else tolerance
    return 0.0


def _as_stack(array: Array) -> Array:
    """Every other layout would cost a compilation of its own."""
    return (array if array.flags.carray else array.copy())[None]
