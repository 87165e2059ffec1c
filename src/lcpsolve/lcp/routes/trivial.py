"""The route for an LCP at rest, on which pivoting would leave floats nothing but noise."""

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.model.numbers import Array, floats, is_finite, numbers_like
from lcpsolve.model.results import Status
from lcpsolve.pivoting.outcomes import GiveUp


def has_trivial_solution(job: Job) -> bool:
    return bool(_trivial_solutions(job))


def trivial_solution(job: Job) -> LCPCandidate:
    for z in _trivial_solutions(job):
        found = LCPCandidate(Status.SOLVED, numbers_like(z, job.request.exact))
        if not job.request.exact or job.checked_result(found):
            return found
    raise GiveUp("only floats take the LCP for one at rest")


def _trivial_solutions(job: Job) -> list[Array]:
    """The start, the bounds from which Lemke's method measures z, and zero, if they solve it."""
    lcp, zero = job.lcp, np.zeros(len(job.lcp.q))
    points = [] if job.start is None else [job.start]
    if lcp.bounded:
        upper = np.where(is_finite(lcp.upper), lcp.upper, 0)
        points += [np.where(is_finite(lcp.lower), lcp.lower, upper), zero]
    inside = (z for z in points if ((lcp.lower <= z) & (z <= lcp.upper)).all())
    solutions = [z for z in inside if job.is_solved_by(floats(z))]
    return solutions + [zero] * (not lcp.bounded and bool((lcp.q >= 0).all()))
