"""What follows a ray: is the LCP feasible, and if so, is any feasible point complementary?"""

import numpy as np

from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.lp.solve import settle
from lcpsolve.model.matrices import product, take_rows
from lcpsolve.model.numbers import Array, numbers_like, rationals
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.results import LPResult, Status
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.pivoting.run import Run

SEARCH_PIVOTS = 200_000
"""Where the caller sets no limit, the complete search ends as `pivot_limit` after so many."""

_OPEN, _Z_IS_ZERO, _W_IS_ZERO = range(3)


def infeasibility_certificate(run: Run, form: StandardForm) -> Array | None:
    """Weights on the LCP's own rows, or `None` if some z ≥ 0 has Mz + q ≥ 0."""
    weights = _relaxation(run, form, np.full(form.n, _OPEN)).certificate
    if weights is None:
        return None
    weights = numbers_like(weights, form.exact)
    if not form.exact:
        weights[form.substitution.boxed] = 0
    return form.substitution.direction(weights)


def complete_search(run: Run, form: StandardForm) -> Array | None:
    """A solution of an exact form, or `None` once every branch has been proved infeasible.

    A branch settles some pairs, by zᵢ = 0 or by wᵢ = 0, and leaves the rest to an LP. If the LP's
    point is not complementary, its worst pair is settled next, the nearer way first.
    """
    last_pivot = run.max_pivots if run.limited else run.pivots + SEARCH_PIVOTS
    branches = [np.full(form.n, _OPEN)]
    while branches:
        if run.pivots > last_pivot:
            raise Stopped(Status.PIVOT_LIMIT)
        run.checkpoint()
        choices = branches.pop()
        if (point := _relaxation(run, form, choices).x) is None:
            continue
        z = rationals(point)
        w = product(form.M, z) + form.q
        worst = int(np.argmax(z * w))
        if z[worst] * w[worst] == 0:
            return z
        nearer_last = (_W_IS_ZERO, _Z_IS_ZERO) if z[worst] < w[worst] else (_Z_IS_ZERO, _W_IS_ZERO)
        for choice in nearer_last:
            branches.append(choices.copy())
            branches[-1][worst] = choice
    return None


def _relaxation(run: Run, form: StandardForm, choices: Array) -> LPResult:
    loose, tight = np.flatnonzero(choices != _W_IS_ZERO), np.flatnonzero(choices == _W_IS_ZERO)
    lp = LinearProgram(
        np.zeros(form.n, np.int64),
        -take_rows(form.M, loose),
        form.q[loose],
        -take_rows(form.M, tight),
        form.q[tight],
        bounds=[(0, 0 if choice == _Z_IS_ZERO else None) for choice in choices],
    )
    with run.subtask(form.exact):
        return settle(lp, run)
