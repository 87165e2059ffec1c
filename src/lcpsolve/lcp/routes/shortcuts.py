"""Routes that need no setting up: no pivot at all, or one compiled call."""

import numpy as np

from lcpsolve.lcp import stack
from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.model.numbers import floats
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.outcomes import GiveUp


def suits_one_call(job: Job) -> bool:
    """Tiny exact data is better solved exactly, for an answer that is right to the last digit."""
    lcp, request = job.lcp, job.request
    if request.exact or request.path_wanted or lcp.bounded or job.start is not None:
        return False
    return len(lcp.q) <= stack.LARGEST and not (lcp.exact and job.is_tiny)


def in_one_call(job: Job) -> LCPCandidate:
    M, q = np.array([floats(dense(job.lcp.M))], order="C"), np.array([floats(job.lcp.q)])
    (answer,) = stack.solve_stack(M, q, job.request.tolerance, job.budget.pivots_left)
    job.budget.pivots += int(answer[stack.PIVOTS])
    z = answer[: len(job.lcp.q)]
    if not np.isfinite(z).all():
        raise GiveUp("the numbers are beyond floats")
    return LCPCandidate(Status.SOLVED, z)
