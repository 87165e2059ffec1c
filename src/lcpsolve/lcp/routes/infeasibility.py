"""The route that follows a ray: does any z ≥ 0 have Mz + q ≥ 0 at all?"""

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lp.plan import solve_or_raise
from lcpsolve.model.numbers import numbers_like
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.results import Status
from lcpsolve.pivoting.outcomes import GiveUp


def infeasibility(job: Job, exact: bool) -> LCPCandidate:
    form = job.exact_form if exact else job.form
    lp = LinearProgram(np.zeros(form.n, np.int64), -form.M, form.q)
    weights = solve_or_raise(lp, job.request.for_subproblem(exact), job.budget).certificate
    if weights is None:
        raise GiveUp("the LCP is feasible")
    weights = numbers_like(weights, exact)
    if not exact:
        weights[form.substitution.boxed] = 0
    return LCPCandidate(Status.INFEASIBLE, form.substitution.direction(weights))
