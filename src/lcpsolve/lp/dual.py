"""The route that solves an LP by way of its dual.

With nearly all right-hand sides zero, as in a correlated equilibrium, the simplex method may stay
at one vertex for many thousands of pivots. The dual has the costs in their place.
"""

from collections.abc import Callable

import numpy as np

from lcpsolve.lp.answer import LPCandidate
from lcpsolve.model.matrices import stacked, take_rows, unit_rows
from lcpsolve.model.numbers import floats, is_exact, is_finite, numbers_like, zeros
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.results import LPResult, Status
from lcpsolve.pivoting.outcomes import GiveUp

# The dual is tried if at most this share of the right-hand sides is not zero, and of the costs is.
_FEW = 0.1
# With fewer rows, no stay at a vertex is long.
_FEWEST_ROWS = 100


def suits_dual(lp: LinearProgram) -> bool:
    rows, columns = len(lp.b_ub) + len(lp.b_eq), len(lp.c)
    is_degenerate = np.count_nonzero(lp.b_ub == 0) >= (1 - _FEW) * rows >= _FEWEST_ROWS
    return bool(is_degenerate and np.count_nonzero(lp.c == 0) <= _FEW * columns)


def by_the_dual(lp: LinearProgram, solve: Callable[[LinearProgram], LPResult]) -> LPCandidate:
    """min c·x with Gx ≥ h has the dual max h·y with Gᵀy ≤ c, and that has x as its duals.

    G has the constraints, and every bound but xⱼ ≥ 0. Without that one, row j is an equation.
    """
    n, sign, is_signed = len(lp.c), -1 if lp.maximize else 1, lp.lower == 0
    below, above = (
        np.flatnonzero(is_finite(lp.lower) & ~is_signed),
        np.flatnonzero(is_finite(lp.upper)),
    )
    G = stacked([-lp.A_ub, -lp.A_eq, unit_rows(below, n, lp.A_ub), -unit_rows(above, n, lp.A_ub)])
    h = np.concatenate([-lp.b_ub, -lp.b_eq, lp.lower[below], -lp.upper[above]])
    rows = len(lp.b_ub) + len(lp.b_eq)
    bounds = [(None if len(lp.b_ub) <= i < rows else 0, None) for i in range(len(h))]
    signed, free, c = np.flatnonzero(is_signed), np.flatnonzero(~is_signed), sign * lp.c
    G_signed, G_free = take_rows(G.T, signed), take_rows(G.T, free)
    dual = solve(LinearProgram(-h, G_signed, c[signed], G_free, c[free], bounds))
    if dual.status != Status.OPTIMAL:
        raise GiveUp(f"the dual is {dual.status}")
    assert dual.x is not None and dual.duals_ub is not None and dual.duals_eq is not None
    x = zeros(n, exact := is_exact(dual.x))
    x[signed], x[free] = (-numbers_like(each, exact) for each in (dual.duals_ub, dual.duals_eq))
    if not exact:  # Bounds that were rows hold only to within rounding.
        x = np.clip(x, floats(lp.lower), floats(lp.upper)) + 0.0
    return LPCandidate(Status.OPTIMAL, -sign * numbers_like(dual.x[:rows], exact), x)
