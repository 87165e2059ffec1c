"""Routes that need no setting up: no pivot at all, or one compiled call."""

import numpy as np

from lcpsolve.lcp import stack
from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.model.numbers import Array, floats, is_finite, numbers_like
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.outcomes import GiveUp
from lcpsolve.solving.arithmetic import is_tiny


def trivial_solutions(job: Job) -> list[Array]:
    """The guess, where Lemke's method would start, and zero, if floats think that they solve it.

    Pivoting on a box at rest would leave floats nothing but noise.
    """
    lcp, exact = job.lcp, job.request.exact
    points = [] if job.guess is None else [job.guess]
    if lcp.bounded:
        upper = np.where(is_finite(lcp.upper), lcp.upper, 0)
        points.append(np.where(is_finite(lcp.lower), lcp.lower, upper))
    if lcp.bounded or (lcp.q >= 0).all():
        points.append(np.zeros(len(lcp.q)))
    inside = (z for z in points if ((lcp.lower <= z) & (z <= lcp.upper)).all())
    is_sure = job.guess is None and not lcp.bounded
    return [numbers_like(z, exact) for z in inside if is_sure or job.is_solved_by(floats(z))]


def suits_one_call(job: Job) -> bool:
    """Tiny exact data is better solved exactly, for an answer that is right to the last digit."""
    lcp, request = job.lcp, job.request
    if request.exact or request.path_wanted or lcp.bounded or job.guess is not None:
        return False
    return len(lcp.q) <= stack.LARGEST and not (lcp.exact and is_tiny(request, job.entries))


def in_one_call(job: Job) -> LCPCandidate:
    M, q = np.array([floats(dense(job.lcp.M))], order="C"), np.array([floats(job.lcp.q)])
    (answer,) = stack.solve_stack(M, q, job.request.tolerance, job.budget.pivots_left)
    job.budget.pivots += int(answer[stack.PIVOTS])
    z = answer[: len(job.lcp.q)]
    if not np.isfinite(z).all():
        raise GiveUp("the numbers are beyond floats")
    return LCPCandidate(Status.SOLVED, z)
