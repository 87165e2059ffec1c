"""Proximal steps, for a nearly singular M: solve (M + εI, q - εz) from the last z, and repeat.

Each step is well conditioned, and if M is positive semidefinite the steps approach a solution.
"""

from contextlib import suppress
from copy import copy

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.lemke import lemke, pivot_cap, warm_lemke
from lcpsolve.model.matrices import in_floats, plus_diagonal, row_maxima
from lcpsolve.model.numbers import Array, floats
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import converted
from lcpsolve.pivoting.outcomes import GiveUp
from lcpsolve.solving.arithmetic import PERTURBED
from lcpsolve.verify.linear import nearest_to_zero

# ε for each step, as a share of the size of its row.
_SHARES = (1e-3, 1e-5, 1e-7, *(1e-8,) * 3, *(1e-9,) * 3, *(1e-10,) * 3, *(1e-11,) * 4)


def proximal_steps(job: Job) -> LCPCandidate:
    lcp, M = job.lcp, in_floats(job.lcp.M)
    sizes = row_maxima(converted(M, np.abs))
    sizes = np.where(sizes > 0, sizes, sizes.max())
    z, guess = nearest_to_zero(lcp.lower, lcp.upper), None
    for share in _SHARES:
        nearby = copy(lcp)
        nearby.M, nearby.q = plus_diagonal(M, share * sizes), floats(lcp.q) - share * sizes * z
        z = guess = _solve(Job(nearby, job.request, job.budget, guess))
        if job.is_solved_by(z):
            return LCPCandidate(Status.SOLVED, z)
    raise GiveUp("its steps do not converge")


def _solve(step: Job) -> Array:
    cap = pivot_cap(step)
    if step.guess is not None:
        with suppress(GiveUp):
            return warm_lemke(step, PERTURBED[0], cap).vector
    return lemke(step, PERTURBED[0], cap).vector
